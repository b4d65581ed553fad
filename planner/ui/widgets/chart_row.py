"""Columns for charts, which stand under each other where the window is too narrow for them."""

from collections.abc import Sequence
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator


def columns(number: int, key: str) -> Sequence[DeltaGenerator]:
    """Make so many equal columns. The `key` tells the row from the page's others."""
    st.html(Path(__file__).with_suffix(".css"))
    return st.container(key=f"chart-row-{key}").columns(number, gap="medium")
