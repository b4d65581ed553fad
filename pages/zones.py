"""Zone editor: change the zones as a draft, and see each driver's day."""

import streamlit as st

from planner.model.messages import message, say
from planner.office import first_zones, overview
from planner.office.zone_draft import ZoneDraft
from planner.ui.managers import zone_versions
from planner.ui.shell import page
from planner.ui.widgets import layout, maps, text

desk = page.open_page(progress=False)
draft, in_use = page.helper(ZoneDraft, desk), desk.checked.zones
if overview.is_empty(desk.inputs):
    page.send_to_orders(desk, message("zones_page.needs", "To draw zones, first upload some orders or set the depot."))
draft.prepare()

title, buttons = layout.heading_row(1.2)
with title:
    if desk.work.zone_steps:
        state = message("zones_page.draft", "A draft, not yet saved or in use")
    elif in_use:
        state = message("zones_page.in_use", "Zones in use: {name}", name=in_use.name)
    else:
        state = message("zones_page.none", "No zones yet")
    if draft.timer:
        note = message(
            "zones_page.timed", "Days are for the orders in hand, timed from {source}.", source=draft.timer.source_name
        )
    elif first_zones.are_lacking(desk):
        note = message("zones_page.draw_first", "Draw a zone for each driver, and then save them and use them.")
    else:
        note = message("zones_page.no_orders", "Load orders to see each driver's day.")
    if desk.job:
        page.watch_job(desk)
    else:
        text.headline(state, note)
with buttons, st.container(horizontal=True, horizontal_alignment="right", gap="xsmall"):
    st.button(say("button.undo", "Undo"), on_click=draft.undo, disabled=not desk.work.zone_steps)
    st.button(say("button.redo", "Redo"), on_click=draft.redo, disabled=not desk.work.zones_undone)
    zone_versions.versions(draft)
    zone_versions.export(draft.zones)
    if st.button(say("zones_page.save", "Save as a version"), type="primary", disabled=not draft.zones):
        zone_versions.save(draft, draft.zones)
if in_use and in_use.is_table:
    by_table = message(
        "zones_page.table",
        "The zones in use go by postcode or district, so they have no borders of their own. The map draws them around "
        "the day's orders. If you save and use a drawing, it takes the table's place.",
    )
    text.callout(by_table, "note")
if draft.is_overtaken:
    overtaken = message("zones_page.overtaken", "This draft was begun on other zones than those now in use.")
    text.callout_with([overtaken], {say("zones_page.discard", "Discard the draft"): draft.discard}, "warning")
maps.editor_map(desk, draft)
