"""Data goes one way, so imports go the other."""

import ast
from pathlib import Path

from planner.compiled import FROM_MODEL

PACKAGE = Path(__file__).parents[1] / "planner"
LAYERS = [
    "model",
    "paths",
    "garbage",
    "environment",
    "compiled",
    "intake",
    "travel",
    "addresses",
    "solve",
    "planning",
    "learning",
    "simulation",
    "studies",
    "export",
    "store",
    "office",
]
FRONT_ENDS = {"streamlit", "streamlit_folium", "folium", "altair", "typer"}
BARRED = {
    **dict.fromkeys(LAYERS, FRONT_ENDS),
    "solve": {
        *FRONT_ENDS,
        "httpx",
        "sqlite3",
        "planner.intake",
        "planner.travel",
        "planner.paths",
        "planner.environment",
    },
    "store": {
        *FRONT_ENDS,
        *(f"planner.{name}" for name in LAYERS[LAYERS.index("environment") : LAYERS.index("store")]),
    },
    "web": {*FRONT_ENDS, "planner.ui", "planner.cli"},
    "ui": {"planner.cli", "planner.web"},
    "pages": {"planner.cli", "planner.solve", "folium", "sqlite3", "httpx"},
    "cli": {"planner.ui", "folium"},
}


def test_each_layer_imports_only_those_before_it():
    faults = []
    layers = {path: path.relative_to(PACKAGE).parts[0].removesuffix(".py") for path in PACKAGE.rglob("*.py")}
    layers |= dict.fromkeys([PACKAGE.parent / "app.py", *PACKAGE.parent.glob("pages/*.py")], "pages")
    for path, layer in layers.items():
        if layer.startswith("_"):
            continue
        later = [*LAYERS[LAYERS.index(layer) + 1 :], "ui", "web", "cli"] if layer in LAYERS else []
        barred = BARRED[layer] | {f"planner.{name}" for name in later}
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [".".join(filter(None, [getattr(node, "module", ""), each.name])) for each in node.names]
                faults += [(path.name, name) for name in names if any(f"{name}.".startswith(f"{b}.") for b in barred)]
    assert faults == []


def test_compiled_code_is_renewed_with_each_constant_that_it_takes_from_the_model():
    trees = [ast.parse(path.read_text(encoding="utf-8")) for path in (PACKAGE / "solve").rglob("*.py")]
    imports = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    names = {each.name for node in imports if node.module.startswith("planner.model") for each in node.names}
    assert set(filter(str.isupper, names)) == set(FROM_MODEL)
