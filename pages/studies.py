"""Studies: what the paper found, worked out on the day in hand."""

from functools import partial

import streamlit as st

from planner.export.csv_file import csv_bytes
from planner.studies.paper import paper_studies
from planner.ui import charts, download, shell, text
from planner.ui.lab import Lab

desk = shell.open_page()
day, lab = shell.need_day(desk, "run the studies"), shell.helper(Lab, desk)
title, button = st.columns([4, 1], vertical_alignment="center")
with title:
    text.headline(
        "The paper's studies, on this day", "Phase I and II on each hour's traffic, with the settings on Plan."
    )
shell.wait_for_job(desk)
if button.button("Run the studies", type="primary", width="stretch"):
    lab.start("paper", partial(paper_studies, day, desk.inputs.travel.source, desk.inputs.settings))

if found := lab.found("paper"):
    text.small(found.note)
    for study in found.studies:
        st.subheader(study.title, anchor=False)
        text.callout(study.sentence, "note")
        for column, y in zip(st.columns(len(study.ys), gap="large"), study.ys, strict=True):
            column.altair_chart(charts.of_study(study, y, found.day), width="stretch")
        with st.expander("The table"):
            st.dataframe(study.rows, hide_index=True, placeholder="–")
            download.button("Download", partial(csv_bytes, study.rows), f"{study.name}.csv")
