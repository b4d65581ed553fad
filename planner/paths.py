"""Where the app, its samples and the user's data and caches are."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).parent
# A wheel carries app.py, pages/ and sample_data/ inside the package; a checkout has them beside it.
APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
SAMPLE_FOLDER = APP_FOLDER / "sample_data"


def data_folder() -> Path:
    home = os.environ.get("ZONEPLAN_HOME")
    return Path(home).expanduser().absolute() if home else platformdirs.user_data_path("zoneplan")


def cache_folder() -> Path:
    return data_folder() / "cache" if os.environ.get("ZONEPLAN_HOME") else platformdirs.user_cache_path("zoneplan")
