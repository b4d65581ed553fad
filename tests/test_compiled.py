"""What we rely on in numba beyond its public interface. These must pass before its version bound is raised."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import numpy as np
import platformdirs
import pytest
from numba.core.errors import NumbaError

import planner
from planner.compiled import compiled, is_ready


def double(x):
    return 2 * x


def first(values):
    return values[0]


def allocate(size):
    return np.zeros(size)[0]


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """The folder that is tried first. The one to fall back on is "user" beside it."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "chosen"))
    monkeypatch.setattr(platformdirs, "user_cache_path", lambda _: tmp_path / "user")
    return tmp_path / "chosen"


def loads_from_disk():
    again = compiled(double)
    assert again(2) == 4
    return bool(again.stats.cache_hits)


def test_compiled_code_is_kept_for_the_next_start(cache):
    assert not is_ready(compiled(double))
    assert not loads_from_disk()
    assert is_ready(compiled(double)) and loads_from_disk()
    assert str(cache) == numba.config.CACHE_DIR


@pytest.mark.parametrize("files", ["*.nbi", "*.nbc"], ids=["index", "code"])
@pytest.mark.parametrize("length", [0, 40])
def test_a_damaged_file_is_compiled_again_and_replaced(cache, files, length):
    loads_from_disk()
    [path] = cache.rglob(files)
    path.write_bytes(path.read_bytes()[:length])
    assert not loads_from_disk()
    assert loads_from_disk()


def test_a_cache_that_stops_taking_files_does_not_stop_the_work(cache):
    function = compiled(double)
    shutil.rmtree(cache)
    cache.write_text("A file is in the way, whoever runs this.")
    assert function(2) == 4


def test_an_unwritable_folder_gives_way_to_the_users_own_with_the_same_version(cache):
    usual = Path(compiled(double).stats.cache_path).relative_to(cache)
    shutil.rmtree(cache)
    cache.touch()
    assert not loads_from_disk() and loads_from_disk()
    assert Path(compiled(double).stats.cache_path) == cache.with_name("user") / "compiled" / usual


def test_with_nowhere_to_write_the_code_is_compiled_at_every_start(cache):
    cache.touch()
    cache.with_name("user").touch()
    assert not loads_from_disk() and not loads_from_disk() and not is_ready(compiled(double))


def test_arrays_are_passed_without_reference_counting(cache):
    def counts_references(function):
        assert function(np.ones(1)) == 1
        return "NRT_decref" in function.inspect_llvm(function.signatures[0])

    assert counts_references(numba.njit(first)) and not counts_references(compiled(first))
    with pytest.raises(NumbaError, match="zeros"):
        compiled(allocate)(1)


def test_an_edit_to_a_constant_in_the_model_reaches_the_compiled_code(tmp_path):
    for folder in "solve", "model":
        source = Path(planner.__file__).with_name(folder)
        shutil.copytree(source, tmp_path / "planner" / folder, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copy(Path(planner.__file__).with_name("compiled.py"), tmp_path / "planner")
    (tmp_path / "planner" / "__init__.py").touch()
    script = "from planner.solve.objective import Score, beats; print(beats(Score(0.0, 1, 0.0), Score(1.0, 0, 0.0)))"
    variables = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": str(tmp_path)}

    def a_second_outweighs_a_move():
        return subprocess.check_output([sys.executable, "-B", "-c", script], env=variables, cwd=tmp_path).strip()

    assert a_second_outweighs_a_move() == b"True"
    with (tmp_path / "planner" / "model" / "plan.py").open("a") as file:
        file.write("TOLERANCE = 1.0\n")
    assert a_second_outweighs_a_move() == b"False"
