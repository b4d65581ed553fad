"""The templates in pages/. Whatever goes into one is escaped."""

import re
from pathlib import Path

import jinja2

PAGES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent / "pages"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
PAGES.filters["dialled"] = lambda phone: re.sub(r"[^\d+]", "", re.split("[,;/a-zต]", phone.lower())[0])
