"""The sections of the page Planned and driven."""

from functools import partial

import streamlit as st

from planner.export.csv_file import csv_bytes
from planner.export.maps import ground
from planner.export.summary import learned, source_note
from planner.export.summary.explanations import explained
from planner.model.experience import Experience
from planner.model.inputs import SavedPlan
from planner.model.messages import joined, message, say, worded
from planner.office import days, experience, overview, sources
from planner.office.desk import Desk
from planner.office.driven import Driven
from planner.office.studying import Studying
from planner.studies import columns
from planner.studies.driven import driven_rows, totals_by
from planner.studies.gain import Gain, gain_from_log, gain_rows
from planner.ui.managers import log_files, study_days
from planner.ui.shell import menu, page
from planner.ui.widgets import chart_row, charts, download, driven_charts, maps, risk_charts, table, text

MOST_DRIVERS_CHARTED = 30
_TO_COME = {
    message("driven_page.come_days", "Overtime and error"): message(
        "driven_page.come_days_about", "What was driven beside what was planned, by day and by driver."
    ),
    message("driven_page.come_slow", "A map of slow areas"): message(
        "driven_page.come_slow_about", "Where driving or the time at the door takes longer than usual."
    ),
    message("driven_page.come_knows", "A map of who knows where"): message(
        "driven_page.come_knows_about", "A stop that must move then goes to a driver who knows the ground."
    ),
    message("driven_page.come_plans", "Plans that hold on the road"): message(
        "driven_page.come_plans_about", "Plans use the learned times by themselves, if those predict better."
    ),
}


def before_any_log(desk: Desk) -> None:
    """Show what a log will bring, and the one next step."""
    text.cards(_TO_COME)
    if desk.viewer:
        text.callout(message("driven_page.viewer_waits", "This page fills once a dispatcher adds a log."), "note")
    if desk.job or desk.viewer:
        return
    if experience.sample_has_log(desk):
        st.button(
            say("driven_page.use_sample_log", "Use this sample's generated log"),
            type="primary",
            on_click=experience.use_sample_log,
            args=(desk,),
        )
        text.small(
            message(
                "driven_page.sample_log_about",
                "Its deliveries are made up, to show what a real log does. To use a log of your own, first load "
                "your own orders under Orders and zones.",
            )
        )
        return
    with st.container(width=700):
        log_files.upload_box(desk)
    if overview.is_empty(desk.inputs):
        st.button(say("driven_page.try_sample", "Try it on a sample"), on_click=_try_sample, args=(desk,))


def days_and_drivers(desk: Desk, known: Experience) -> None:
    """Chart overtime and error by date and by driver, and list each driver's day."""
    driven = page.helper(Driven, desk)
    if not (found := driven.days(known)):
        text.callout(message("driven_page.no_days", "No driver's day in the log has enough scans to be timed."), "note")
        return
    text.strong(learned.overtime_driven(found))
    text.small(learned.set_beside(found))
    several_years = found[-1].date.year - found[0].date.year > 0
    by_date = totals_by(
        found,
        lambda day: (
            say("driven_page.date_with_year", "{date:%d %b %y}", date=day.date)
            if several_years
            else say("driven_page.date", "{date:%d %b}", date=day.date)
        ),
    )
    most_overtime = sorted(totals_by(found, lambda day: day.driver).items(), key=lambda item: -item[1].overtime)
    by_driver = dict(most_overtime[:MOST_DRIVERS_CHARTED])
    colours = charts.themed(dict(driven.drivers(_logged_names(known)).values()))
    drawn = (
        (say("driven_page.overtime_by_day", "Overtime by day"), driven_charts.overtime(by_date)),
        (say("driven_page.overtime_by_driver", "Overtime by driver"), driven_charts.overtime(by_driver, colours)),
        (say("driven_page.error_by_day", "Longer than expected, by day"), driven_charts.errors(by_date, by_date=True)),
        (
            say("driven_page.error_by_driver", "Longer than expected, by driver"),
            driven_charts.errors(by_driver, by_date=False),
        ),
    )
    places = [*chart_row.columns(2, "overtime"), *chart_row.columns(2, "errors")]
    for column, (title, chart) in zip(places, drawn, strict=True):
        column.subheader(title, anchor=False)
        about = say("driven_page.chart", "{title}. The figures are in the table of each driver's day.", title=title)
        column.altair_chart(chart, width="stretch", alt=about)
    text.small(
        message(
            "driven_page.about_errors",
            "In the last two charts, a mark above 0 means that the work took longer than expected, and one below that "
            "it took less. Days that are held out were not learned from, so they are the fair test.",
        )
    )
    if len(most_overtime) > len(by_driver):
        text.small(
            message(
                "driven_page.some_drivers",
                "The charts show the {number} drivers with the most overtime.",
                number=len(by_driver),
            )
        )
    rows = driven_rows(found)
    with st.expander(say("driven_page.each_day", "Each driver's day")):
        no_plans = not any(day.route for day in found)
        table.show(rows, hidden=[columns.STOPS_PLANNED] * no_plans, placeholder="–")
        download.button(message("button.download", "Download"), partial(csv_bytes, rows), "planned-and-driven.csv")


def slow_areas(desk: Desk, known: Experience) -> None:
    if known.report.areas:
        maps.ground_map(desk, "slow", ground.slow_areas(known.report.areas))
    else:
        text.callout(message("driven_page.no_areas", "The log has too few stops to tell areas apart yet."), "note")


def who_knows_where(desk: Desk, known: Experience) -> None:
    if not (cells := known.known_cells()):
        text.callout(message("driven_page.no_ground", "The log has too few stops to show who knows where."), "note")
        return
    drivers = page.helper(Driven, desk).drivers(_logged_names(known))
    maps.ground_map(desk, "knows", ground.who_knows_where(cells, drivers))


def gain(desk: Desk, known: Experience) -> None:
    """Plan the open day without the log and with it, and show both under the learned times."""
    studying, inputs = page.helper(Studying, desk), desk.inputs
    found, out_of_date = studying.found("gain")
    if found and not out_of_date:
        _gain_found(desk, found)
        return
    text.small(
        message(
            "driven_page.gain_about",
            "This plans the open day on paper and with the log, and times both as the log says they would go.",
        )
    )
    if not (day := desk.day):
        text.callout(message("driven_page.gain_needs", "First load a day that can be planned."), "note")
    elif st.button(say("driven_page.show_gain", "Show the gain"), type="primary", disabled=desk.job is not None):
        plain, source = sources.without_log(inputs.travel), sources.source_of(inputs.travel)
        study_days.start(studying, "gain", partial(gain_from_log, day, plain, source, inputs.settings))


def the_log(desk: Desk, known: Experience | None) -> None:
    """Show the uploads, what was learned and what was tidied, beside the box for more."""
    log = experience.kept(desk)
    held, more = st.columns(2, gap="large")
    with held:
        log_files.uploads(desk, log)
        if known:
            text.tag_lists(learned.parts(known.report))
            log_files.cleaning(known.report)
    if not (log.generated or desk.viewer):
        with more:
            log_files.upload_box(desk)


def _logged_names(known: Experience) -> set[str]:
    """Name every driver in the log. One who is not on the roster gets a colour that depends on all the others."""
    return {day.driver for day in known.report.driver_days} | {driver.name for driver in known.drivers}


def _gain_found(desk: Desk, found: Gain) -> None:
    text.callout(learned.gain_verdict(found), "note")
    if st.button(say("driven_page.use_plan", "Use the plan made with the log"), disabled=desk.job is not None):
        desk.use(SavedPlan(found.learned, desk.inputs, desk.log.key.id))
        st.switch_page(menu.page("plan"))
    sides = (
        (say("driven_page.made_on_paper", "Made on paper"), found.paper, found.learned),
        (say("driven_page.made_with_log", "Made with the log"), found.learned, found.paper),
    )
    for column, (title, plan, other) in zip(chart_row.columns(2, "gain"), sides, strict=True):
        if plan.figures().stops:
            column.subheader(title, anchor=False)
            chart = risk_charts.ranges_against_limit(plan, MOST_DRIVERS_CHARTED, beside=other)
            column.altair_chart(chart, width="stretch", alt=worded(risk_charts.ABOUT_RANGES))
    table.plain(rows := gain_rows(found), message("driven_page.gain", "The gain"), upright=True)
    text.small(explained(rows[0]))
    caveat = message(
        "driven_page.gain_caveat",
        "The dot is an average day, and 8 days in 10 end within the bar. The learned times judge a plan that was made "
        "for them, so on the road the gain may be smaller.",
    )
    text.small(joined(caveat, source_note(found.learned)))


def _try_sample(desk: Desk) -> None:
    days.open_sample(desk, "b")
    experience.use_sample_log(desk)
