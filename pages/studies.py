"""Studies: what the paper found, worked out on the day in hand."""

from functools import partial

import streamlit as st

from planner.export.csv_file import csv_bytes
from planner.export.summary.explanations import explained
from planner.model.messages import joined, message, say, worded
from planner.office import sources
from planner.office.studying import Studying
from planner.studies.paper import paper_studies
from planner.ui.managers import study_days
from planner.ui.managers.study_guide import QUESTIONS
from planner.ui.shell import page
from planner.ui.widgets import chart_row, charts, download, layout, table, text

desk = page.open_page()
day = page.need_day(desk, lambda steps: message("studies_page.needs", "To run the studies, {steps}.", steps=steps))
studying = page.helper(Studying, desk)
title, button = layout.heading_row(4)
with title:
    about = message(
        "studies_page.about",
        "The published method has two steps. In Phase I, all drivers keep to their own zones. In Phase II, late "
        "drivers hand stops to their neighbours, one swap at a time. The studies use the settings on Plan.",
    )
    text.headline(message("studies_page.title", "The paper's studies, on this day"), about)
run = say("studies_page.run", "Run the studies")
if button.button(run, type="primary", width="stretch", disabled=desk.job is not None):
    source = sources.sending_nothing(sources.source_of(desk.inputs.travel))
    study_days.start(studying, "paper", partial(paper_studies, day, source, desk.inputs.settings))

if not (found := study_days.found(studying, "paper")):
    text.small(
        message(
            "studies_page.not_run",
            "Seven studies, each with a chart, a sentence and a table. They take about as long as three plans.",
        )
    )
    questions = list(QUESTIONS.values())
    for row in questions[:4], questions[4:]:
        text.cards(dict(row))
else:
    text.small(found.note)
    for study in found.studies:
        question = QUESTIONS[study.name]
        st.subheader(worded(question.asks), anchor=False)
        text.callout(study.sentence, "note")
        text.small(joined(question.shows, explained(study.ys)))
        # A line needs two points.
        ys = study.ys if study.mark != "line" or len({row[study.x] for row in study.rows}) > 1 else ()
        for column, y in zip(chart_row.columns(len(study.ys), study.name), ys, strict=False):
            described = say("studies_page.chart", "A chart of {figure} against {across}", figure=y, across=study.x)
            column.altair_chart(charts.of_study(study, y, found.day), width="stretch", alt=described)
        with st.expander(say("studies_page.table", "The table: {study}", study=study.title)):
            table.show(study.rows, placeholder="–", alt=worded(study.title))
            download.button(message("button.download", "Download"), partial(csv_bytes, study.rows), f"{study.name}.csv")
