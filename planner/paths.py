"""Where the app, its samples and the user's caches are."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).parent
# A wheel carries app.py, pages/ and sample_data/ inside the package; a checkout has them beside it.
APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
SAMPLE_FOLDER = APP_FOLDER / "sample_data"


def cache_folder() -> Path:
    home = os.environ.get("ZONEPLAN_HOME")
    return Path(home).expanduser().absolute() / "cache" if home else platformdirs.user_cache_path("zoneplan")
