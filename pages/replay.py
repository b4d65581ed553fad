"""Replay: from Phase I to the plan, one step at a time."""

from planner.ui import maps, shell

desk = shell.open_page()
plan = shell.need_plan(desk)
shell.plan_heading(desk, plan, warn=False)
if not plan.steps:
    shell.send_to("plan", "This plan changes nothing after Phase I, so there is nothing to replay.")
maps.replay_map(desk, plan)
