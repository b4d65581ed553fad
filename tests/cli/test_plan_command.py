import datetime
import json
import sys

import pytest

from planner.cli.main import main
from planner.model import languages
from planner.travel.services import matrices
from tests.export.pseudo import latin_words, write_catalogue
from tests.towns import at, write_grid, write_zones
from tests.travel.services.fakes import fake_services


@pytest.fixture
def zoneplan(tmp_path, monkeypatch, capsys):
    """Runs the command in a folder with a small day; gives the exit code, output and errors."""
    monkeypatch.chdir(tmp_path)
    write_grid(tmp_path / "town.osm.pbf")
    write_zones(tmp_path / "z.geojson", {"West": (-1, 2.5), "East": (2.5, 5)})
    spots = {"a": at(0, 1), "b": at(1, 1), "c": at(2, 1), "d": at(3, 1), "far": at(20, 0)}
    (tmp_path / "o.csv").write_text("id,lat,lon\n" + "".join(f"{k},{p.lat},{p.lon}\n" for k, p in spots.items()))

    def run(line):
        monkeypatch.setattr(sys, "argv", ["zoneplan", *line.split()])
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code, *capsys.readouterr()

    return run


DAY = "plan --orders o.csv --zones z.geojson --depot 0,30 --out plan.json"


def test_a_plan_is_written_with_the_promised_keys(zoneplan, tmp_path):
    code, out, errors = zoneplan(f"{DAY} --roads town.osm.pbf --method adjust --service 60 --limit 150")
    plan = json.loads((tmp_path / "plan.json").read_text())
    assert (code, plan["format"], plan["method"]) == (0, 1, "adjust")
    assert [(route["driver"], route["stops"]) for route in plan["before"]] == [
        ("West", ["a", "b", "c"]),
        ("East", ["d"]),
    ]
    assert plan["swaps"] == [{"stop": "c", "from": "West", "to": "East"}]
    assert [route["km"] for route in plan["routes"]] == pytest.approx([4, 8], abs=0.01)
    assert all(120 < route["minutes"] < 150 for route in plan["routes"])
    assert [order["id"] for order in plan["unplanned"]] == ["far"]
    assert "none does" in out and "modelled traffic" in out
    assert "Why 1 order is on no route:\n  far: It is 16.0 km" in errors and errors.count("16.0 km") == 1


def test_each_deferred_order_has_its_reason_once(zoneplan, tmp_path):
    code, _, errors = zoneplan(f"{DAY} --roads town.osm.pbf --method adjust --limit 100 --service 60 --defer")
    deferred = json.loads((tmp_path / "plan.json").read_text())["deferred"]
    assert code == 0 and errors.count("would run late") == len(deferred) > 0
    assert all(f"  {order['id']}: {order['reason']}" in errors for order in deferred)


def test_overtime_is_still_a_plan(zoneplan):
    code, _, errors = zoneplan(f"{DAY} --straight-line --limit 5")
    assert code == 0 and "Over the limit of 5 min: East by" in errors


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (DAY, "exactly one of --roads"),
        (f"{DAY} --straight-line --roads town.osm.pbf", "exactly one of --roads"),
        (f"{DAY} --roads nowhere.osm.pbf", "nowhere.osm.pbf: There is no such file"),
        (f"{DAY} --straight-line --orders .", ".: It cannot be opened"),
        (f"{DAY} --matrix o.csv", "o.csv: It is not an .npz file"),
        (f"{DAY} --straight-line --start 9", 'The start must be a clock time such as 09:00, not "9"'),
        (f"{DAY} --straight-line --limit soon", "--limit"),
        (f"{DAY} --straight-line --out o.csv", "would overwrite"),
        (f"{DAY} --straight-line --out missing/plan.json", "folder that exists"),
        (f"{DAY} --straight-line --date 31/03/2027", 'YYYY-MM-DD, such as 2026-03-31, not "31/03/2027"'),
        (f"{DAY} --straight-line --date 2027-02-30", "--date must be a date"),
        (f"{DAY} --straight-line --date 20270302", "--date must be a date"),
        ("study --sample a --out tables --date soon", "--date must be a date"),
        (f"{DAY} --sample a", "cannot go with --orders"),
        ("plan --sample d --out plan.json", "Choose a, b or c"),
        ("plan --orders o.csv --out plan.json", "Missing: --zones and --depot"),
    ],
)
def test_bad_input_exits_2_with_a_plain_message(zoneplan, tmp_path, line, message):
    code, _, errors = zoneplan(line)
    assert code == 2 and message in errors
    assert not (tmp_path / "plan.json").exists()


@pytest.mark.parametrize(("sample", "stops", "drivers", "late"), [("a", 609, 10, 3), ("b", 978, 15, 7)])
def test_the_samples_are_the_papers_size(zoneplan, tmp_path, sample, stops, drivers, late):
    code, out, errors = zoneplan(f"plan --sample {sample} --method zones --out plan.json")
    routes = json.loads((tmp_path / "plan.json").read_text())["routes"]
    assert (code, sum(len(route["stops"]) for route in routes), len(routes)) == (0, stops, drivers)
    assert sum(route["minutes"] > 480 for route in routes) == late
    assert "generated" in out and "outside" not in errors


def test_drivers_and_hand_outs(zoneplan, tmp_path):
    (tmp_path / "d.csv").write_text("driver,absent\nEast,yes")
    assert zoneplan(f"{DAY} --roads town.osm.pbf --drivers d.csv --method zones --hand-out out")[0] == 0
    plan = json.loads((tmp_path / "out" / "plan.json").read_text())
    assert (plan["absent"], plan["routes"][0]["stops"]) == (["East"], list("abcd"))
    assert 'class="main"' in (tmp_path / "out" / "driver-sheets.html").read_text(encoding="utf-8")


def test_the_date_is_today_unless_given_and_heads_the_hand_outs(zoneplan, tmp_path):
    def date_of(flags):
        assert zoneplan(f"{DAY} --straight-line --method zones {flags}")[0] == 0
        return json.loads((tmp_path / "plan.json").read_text())["date"]

    started = datetime.date.today().isoformat()
    assert started <= date_of("") <= datetime.date.today().isoformat()
    assert date_of("--date 2027-03-02 --hand-out out") == "2027-03-02"
    for name in "driver-sheets.html", "report.html", "routes.gpx":
        assert "Tue 02 Mar 2027" in (tmp_path / "out" / name).read_text(encoding="utf-8")


def test_what_is_printed_is_in_the_readers_language(zoneplan, tmp_path, monkeypatch):
    # A made-up language with no Latin letter in it stands in for Thai, which keeps a few.
    made_up, real = languages.read(write_catalogue(tmp_path)), languages.translation
    monkeypatch.setattr(languages, "translation", lambda tag: made_up if tag == "th" else real(tag))
    code, out, errors = zoneplan(f"{DAY} --roads town.osm.pbf --method adjust --limit 5 --language th")
    refusal = zoneplan(f"{DAY} --straight-line --date 1 --language th")[2]
    assert code == 0 and latin_words(out, errors, refusal) == latin_words("East West far town.osm.pbf")


def test_check_prints_what_was_read(zoneplan, tmp_path):
    (tmp_path / "odd.csv").write_text("No;N;E\n007;0,01;30,01\n8;;")
    code, out, _ = zoneplan("check --orders odd.csv --zones z.geojson --column lat=N --column lon=E")
    found = json.loads(out)
    assert (code, found["orders"]) == (0, [{"id": "007", "name": "", "lat": 0.01, "lon": 30.01, "load": 0}])
    assert [(zone["driver"], round(zone["area_km2"])) for zone in found["zones"]] == [("West", 21), ("East", 15)]
    assert found["problems"] == [{"row": 3, "message": "It has no coordinates.", "file": "odd.csv"}]


def test_longdo_is_asked_only_with_consent_and_a_failed_service_exits_3(zoneplan, monkeypatch):
    with fake_services() as (fake, variables):
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        code, _, errors = zoneplan(f"{DAY} --longdo")
        assert (code, fake.asked) == (2, []) and "in 11 requests" in errors
        fake.faults = {1: (401, "")}
        assert zoneplan(f"{DAY} --longdo --yes")[0] == 3
        assert zoneplan(f"{DAY} --longdo --yes --method zones --save-matrix m.npz")[0] == 0
    # With the service gone, times that have lapsed still make a plan.
    monkeypatch.setattr(matrices, "LAPSE_DAYS", 0)
    code, _, errors = zoneplan(f"{DAY} --longdo --method zones")
    assert code == 0 and "stand in until" in errors
    assert zoneplan(f"{DAY} --matrix m.npz --method zones")[0] == 0


def test_study_writes_a_table_for_each_study(zoneplan, tmp_path):
    code, out, _ = zoneplan("study --orders o.csv --zones z.geojson --depot 0,30 --roads town.osm.pbf --out tables")
    assert (code, len(list(tmp_path.glob("tables/*.csv")))) == (0, 7) and "1 order on no route" in out


@pytest.mark.usefixtures("brief_search")
def test_the_list_of_deferred_orders_does_not_outlast_its_plan(zoneplan, tmp_path):
    for flags, listed in ("--limit 100 --service 60 --defer", True), ("", False):
        assert zoneplan(f"{DAY} --straight-line --method adjust --hand-out out {flags}")[0] == 0
        assert (tmp_path / "out" / "deferred.csv").exists() == listed


@pytest.mark.usefixtures("brief_search")
def test_searching_longer_says_what_came_of_it_and_needs_the_optimiser(zoneplan):
    code, out, _ = zoneplan(f"{DAY} --straight-line --longer 2")
    assert code == 0 and "Searching longer found nothing better" in out
    code, _, errors = zoneplan(f"{DAY} --straight-line --longer 1 --method adjust")
    assert code == 2 and "--longer needs" in errors


def test_rates_give_the_saving_on_the_terminal_and_in_the_report(zoneplan, tmp_path):
    day = f"{DAY} --roads town.osm.pbf --method adjust --service 60 --limit 150"
    code, out, _ = zoneplan(f"{day} --pay 60 --overtime-pay 90 --currency THB --days-a-month 20 --hand-out files")
    [line] = [line for line in out.splitlines() if line.startswith("This plan saves about")]
    assert code == 0 and "this one day times 20" in out
    assert line in (tmp_path / "files" / "report.html").read_text(encoding="utf-8")
    code, _, errors = zoneplan(f"{day} --currency THB")
    assert code == 2 and "Give the pay for an hour" in errors
