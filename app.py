"""Navigation and page set-up."""

import streamlit as st

from planner.ui import shell

st.set_page_config(page_title="Zoneplan", page_icon=shell.ICON, layout="wide")
shell.run_app()
