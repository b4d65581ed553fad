"""Data goes one way, so imports go the other."""

import ast
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "planner"
LAYERS = [
    "model",
    "paths",
    "environment",
    "intake",
    "travel",
    "solve",
    "planning",
    "zoning",
    "studies",
    "live",
    "maps",
    "export",
    "store",
]
BARRED = {
    **{layer: {"streamlit", "streamlit_folium", "folium", "typer"} for layer in LAYERS},
    "solve": {"streamlit", "folium", "httpx", "sqlite3", "planner.intake", "planner.travel", "planner.paths"},
    "ui": {"planner.cli"},
    "cli": {"planner.ui", "folium"},
}


def test_each_layer_imports_only_those_before_it():
    faults = []
    for path in PACKAGE.glob("[!_]*/**/*.py"):
        layer = path.relative_to(PACKAGE).parts[0]
        later = [*LAYERS[LAYERS.index(layer) + 1 :], "ui", "cli"] if layer in LAYERS else []
        barred = BARRED[layer] | {f"planner.{name}" for name in later}
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = [".".join(filter(None, [getattr(node, "module", ""), each.name])) for each in node.names]
                faults += [(path.name, name) for name in names if any(f"{name}.".startswith(f"{b}.") for b in barred)]
    assert faults == []
