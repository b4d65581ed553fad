"""The arrangements that pages share, which small_screens.css fits to a tablet and a phone."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator


def side_and_main() -> list[DeltaGenerator]:
    """Make a narrow column of controls and a wide one beside it."""
    return list(st.container(key="side-and-main").columns([1, 3.1], gap="medium"))


def heading_row(share: float) -> list[DeltaGenerator]:
    """Make a place for the page's heading, `share` times as wide as the place for its buttons."""
    return list(st.container(key="heading-row").columns([share, 1], vertical_alignment="center"))


def findings() -> DeltaGenerator:
    """Make a place for what was found in the files. On a phone it stands above the side's controls."""
    return st.container(key="findings")
