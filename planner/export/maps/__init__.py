"""What a map is drawn from, and the scripts that draw it: in the app, and in a report that opens without it."""

from pathlib import Path

ASSETS = Path(__file__).parent / "assets"
SHARED_SCRIPTS = ("kit.js", "layout.js", "touch.js", "keys.js", "basemap.js", "scene.js", "bars.js")
# In this order, since the last two override the others.
STYLES = ("maps.css", "board.css", "orders.css", "small_screens.css", "touch_and_keys.css")
