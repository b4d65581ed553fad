"""What whoever runs Zoneplan has set, under names that begin with ZONEPLAN_."""

import os

from planner.model.errors import InputError


def setting(name: str, usual: str = "") -> str:
    """From the environment, into which Streamlit also copies its secrets."""
    return os.environ.get(f"ZONEPLAN_{name}", "").strip() or usual


def number_setting(name: str, usual: float) -> float:
    try:
        if (value := float(setting(name, str(usual)))) > 0:
            return value
    except ValueError:
        pass
    raise InputError(f"ZONEPLAN_{name} must be a number above 0.")
