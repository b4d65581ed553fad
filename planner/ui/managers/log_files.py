"""Adding to the delivery log, and what it holds."""

from functools import partial

import streamlit as st

from planner.export.example_log import deliveries_csv
from planner.model.delivery import KeptLog, LogFile
from planner.model.learning_report import CLEANED, Report
from planner.model.messages import message, say
from planner.model.words import count, long_date
from planner.office import experience, kept_log
from planner.office.desk import Desk
from planner.ui.widgets import download, table, text
from planner.ui.widgets.uploader import uploader


def upload_box(desk: Desk) -> None:
    """Show the box for a log, with an example file and what becomes of an upload."""
    about = message(
        "log_files.columns",
        "A table with a row for each scan: the order's id, the driver, the date and time, and the position.",
    )
    uploader(
        message("log_files.upload", "Delivery log from your scanner app"),
        "log",
        lambda file: experience.add_log(desk, file, utc=bool(st.session_state.get("log-utc"))),
        help=about,
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        download.button(message("log_files.example", "Example file"), deliveries_csv, "deliveries.csv")
        st.checkbox(
            say("log_files.utc", "Its times are in UTC"),
            key="log-utc",
            help=say("log_files.utc_help", "Tick this before uploading if the scanner app does not write local time."),
        )
    text.small(
        message(
            "log_files.what_is_kept",
            "Only the id, driver, time, position and outcome of each scan are kept, on the computer that runs "
            "Zoneplan. A row that is uploaded twice counts once.",
        )
    )


def uploads(desk: Desk, log: KeptLog) -> None:
    """List the uploads, each with how it was read and a way to take it out."""
    text.strong(
        message(
            "log_files.kept",
            "The log holds {deliveries:,} deliveries by {drivers} on {days}.",
            deliveries=log.deliveries,
            drivers=count(len(log.drivers), "driver"),
            days=count(len(log.dates), "day"),
        )
    )
    busy = desk.job is not None or desk.viewer
    if log.generated:
        text.small(message("log_files.generated", "It is generated for this sample, and never used on your own days."))
        stop = partial(experience.use_sample_log, desk, on=False)
        st.button(say("log_files.stop_sample", "Stop using the generated log"), on_click=stop, disabled=busy)
        return
    if taps := [file for file in log.files if kept_log.is_taps(file)]:
        _taps(desk, taps, busy=busy)
    for file in (file for file in log.files if file not in taps):
        with st.container(border=True):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                with st.container(gap=None):
                    text.strong(file.name)
                    text.small(_described(file))
                with st.popover(say("log_files.take_out", "Take out"), disabled=busy, key=f"log-menu-{file.id}"):
                    text.small(
                        message("log_files.take_out_about", "Its rows are deleted, and the rest is learned again.")
                    )
                    forget = partial(experience.forget, desk, file.id)
                    st.button(say("log_files.confirm", "Delete this upload"), on_click=forget, key=f"log-{file.id}")
            text.remarks(file.notices)


def _taps(desk: Desk, files: list[LogFile], *, busy: bool) -> None:
    """Show the days of taps together, since each day adds one, with a way to take a day out."""
    with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False):
        with st.container(gap=None):
            text.strong(message("log_files.taps", "Drivers' taps"))
            text.small(
                message(
                    "log_files.taps_about",
                    "Stops: {stops:,}, on {days}. A day's taps join the log once it is over.",
                    stops=sum(file.rows for file in files),
                    days=count(len(files), "day"),
                )
            )
        with st.popover(say("log_files.take_out", "Take out"), disabled=busy, key="log-menu-taps"):
            dates = {
                file.id: long_date(file.first) for file in sorted(files, key=lambda file: file.first, reverse=True)
            }
            chosen = st.selectbox(say("log_files.which_day", "Day"), list(dates), format_func=text.option_names(dates))
            forget = partial(experience.forget, desk, chosen)
            st.button(say("log_files.forget_day", "Do not learn from this day"), on_click=forget)


def cleaning(report: Report) -> None:
    """List what learning joined or left out of the log."""
    what, number = message("log_files.cleaned", "Tidied before learning"), message("log_files.how_many", "how many")
    rows: table.Rows = [{what: CLEANED[key], number: times} for key, times in report.cleaned if times]
    if rows:
        table.plain(rows, next(iter(rows[0])))


def _described(file: LogFile) -> str:
    return message(
        "log_files.described",
        "{first} to {last}. Rows: {rows:,}, of which {new:,} were new. Added on {added}.",
        first=long_date(file.first),
        last=long_date(file.last),
        rows=file.rows,
        new=file.new,
        added=long_date(file.added.date()),
    )
