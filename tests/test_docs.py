"""The docs' links and pictures exist, and the manual names buttons as the app does."""

import re
import unicodedata
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest
from babel.messages.pofile import read_po
from markdown_it import MarkdownIt

from planner.model.languages import LOCALE_FOLDER, translation

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "sample_data" / "README.md", *sorted(DOCS.rglob("*.md"))]
# On these pages, bold type is kept for words that are on the screen.
MANUAL = [
    ROOT / "README.md",
    *sorted(DOCS.glob("walkthroughs/*.md")),
    *(DOCS / f"{name}.md" for name in ("dispatchers", "drivers", "managers", "board", "rescue", "touch-and-keyboard")),
    DOCS / "th" / "quick-start.md",
]


def name(page):
    return page.relative_to(ROOT).as_posix()


@cache
def blocks(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def inline(page):
    return [token for block in blocks(page) for token in block.children or ()]


def targets(page):
    """The file and the anchor of each link or picture that stays within the project."""
    addresses = [token.attrGet("href") or token.attrGet("src") for token in inline(page)]
    parts = [urlsplit(address) for address in addresses if address]
    return [
        ((page.parent / unquote(each.path)).resolve() if each.path else page, unquote(each.fragment))
        for each in parts
        if not each.scheme
    ]


def anchors(page):
    """The anchors that GitHub gives a page's headings."""
    found = set()
    for opening, heading in zip(blocks(page), blocks(page)[1:], strict=False):
        if opening.type == "heading_open":
            text = "".join(token.content for token in heading.children).lower()
            kept = [sign for sign in text if sign in " -_" or unicodedata.category(sign)[0] in "LMN"]
            found.add("".join(kept).replace(" ", "-"))
    return found


def bold_labels(page):
    """Each bold text. A way through the menu, such as "Review > Compare", gives its parts."""
    labels, text = set(), None
    for token in inline(page):
        if token.type == "strong_open":
            text = ""
        elif token.type == "strong_close":
            labels, text = labels | set(text.split(" > ")), None
        elif text is not None:
            text += " " if token.type == "softbreak" else token.content
    return labels


@cache
def texts_of_the_app(language):
    """Each text up to its first value, so that "Days" stands for "Days: {number}"."""
    if language == "en":
        with (LOCALE_FOLDER / "zoneplan.pot").open("rb") as file:
            wordings = [entry.id if entry.pluralizable else [entry.id] for entry in read_po(file)]
    else:
        wordings = translation(language).wordings.values()
    return {form.partition("{")[0].strip(" .:◆") for forms in wordings for form in forms}


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_every_link_and_picture_leads_somewhere(page):
    broken = [
        (str(path), anchor)
        for path, anchor in targets(page)
        if not path.exists() or (anchor and anchor not in anchors(path))
    ]
    assert broken == []


def test_every_page_and_picture_is_linked_from_another_page():
    linked = {path for page in PAGES for path, _ in targets(page) if path != page}
    files = {path.resolve() for path in DOCS.rglob("*") if path.suffix in (".md", ".png", ".gif")}
    assert files - linked == set()


def test_every_picture_is_described_and_is_remade_by_the_script():
    pictures = [token for page in PAGES for token in inline(page) if token.type == "image"]
    script = (DOCS / "pictures" / "remake" / "stories.py").read_text(encoding="utf-8")
    assert [picture.attrGet("src") for picture in pictures if not picture.content] == []
    assert {Path(picture.attrGet("src")).stem for picture in pictures} == set(re.findall(r'\.save\w*\("(.+?)"', script))


@pytest.mark.parametrize("page", MANUAL, ids=name)
def test_bold_words_are_texts_of_the_app(page):
    assert bold_labels(page) - texts_of_the_app("th" if page.parent.name == "th" else "en") == set()
