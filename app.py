"""Navigation and page set-up."""

import streamlit as st

from planner.ui import start

st.set_page_config(page_title="Zoneplan", page_icon=start.ICON, layout="wide")
start.run_app()
