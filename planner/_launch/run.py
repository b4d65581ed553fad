"""Runs app.py from a folder with no pages/ beside it, where Streamlit would open a page without the app."""

import runpy

from planner.paths import APP_FOLDER

runpy.run_path(str(APP_FOLDER / "app.py"), run_name="__main__")
