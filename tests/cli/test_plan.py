import json
import os
import random
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from stowline.model import Search
from stowline.model.files import parse_plan, read_plans, to_json
from stowline.planner import Planner, verify
from stowline.verify import ensure_valid
from tests.builders import booking, line, offer

EXAMPLES = Path(__file__).parents[2] / "examples"
TOO_LONG = booking([line("A"), line("POLE", (500, 10, 10))], id="left")


def endless(id):
    """Too much mixed cargo for its one container, so no plan is ever proved best."""
    draw = random.Random(0).randint
    cargo = [line(f"L{n}", (draw(20, 90), draw(20, 90), draw(20, 90)), 30) for n in range(40)]
    offers = [offer(sides=(590, 235, 239), available=1)]
    return booking(cargo, offers, id=id, search=Search(time_limit_s=600))


def ids(stdout):
    return [parse_plan(text).booking_id for text in stdout.splitlines()]


def test_the_readme_example_costs_its_known_optimum(stowline, tmp_path):
    example, rates = EXAMPLES / "wong.json", ("--rates", EXAMPLES / "hong-kong-rotterdam.csv")
    budget = "--effort", 5000, "--time-limit", 600
    result = stowline("plan", example, *rates, *budget, "--out", tmp_path / "p.json")
    assert result.exit_code == 0
    assert "for HKD 21,730" in result.stdout
    assert "Terminal handling" in result.stdout
    assert stowline("verify", example, tmp_path / "p.json", *rates).exit_code == 0


def test_json_prints_only_the_plan(stowline):
    result = stowline("plan", EXAMPLES / "booking.json", "--json", "--effort", 100)
    assert result.exit_code == 0
    (printed,) = map(json.loads, result.stdout.splitlines())
    assert (printed["booking_id"], printed["unloaded"]) == ("B-1042", [])


def test_cargo_left_over_exits_3_with_its_reason(stowline, saved):
    result = stowline("plan", saved("b.json", TOO_LONG))
    assert result.exit_code == 3
    assert "1 of 2 boxes loaded" in result.stdout
    assert "500" in next(row for row in result.stdout.splitlines() if "POLE" in row)


def test_a_packing_list_is_planned_and_its_reading_is_told(stowline, tmp_path):
    path = tmp_path / "list.csv"
    path.write_text("Item,Length,Width,Height,Cartons\nTV,1350,175,830,20\n")
    result = stowline("plan", path, "--length-unit", "mm", "--json")
    assert result.exit_code == 0
    assert parse_plan(result.stdout).cargo[0].sides_cm == (135, 17.5, 83)
    assert "mm" in result.stderr


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--out", "plan.doc"], "no format has the ending '.doc'"),
        (["--out", "nowhere/plan.pdf"], "does not exist"),
        (["--out", "b.json"], "overwrite its own input"),
        (["--length-unit", "mm"], "always in centimetres"),
        (["--rates", "none.csv"], "none.csv"),
        (["--origin", "CNSHA", "--destination", "NLRTM", "--ship-date", "2026-12-21"], "b.json: "),
        (["--threads", "0"], "--threads"),
    ],
)
def test_bad_flags_exit_2_with_no_plan(stowline, saved, tmp_path, monkeypatch, flags, words):
    monkeypatch.chdir(tmp_path)
    result = stowline("plan", saved("b.json", booking(offers=[])), *flags)
    assert (result.exit_code, result.stdout) == (2, "")
    assert words in result.stderr


def test_a_lane_with_no_rate_does_not_wait_for_the_compiler(stowline, saved, monkeypatch):
    monkeypatch.setattr(Planner, "warm_up", lambda *_, **__: pytest.fail("it compiled"))
    result = stowline("plan", saved("b.json", booking(offers=[], origin="A", destination="B")))
    assert (result.exit_code, result.stdout) == (2, "")
    assert "b.json: " in result.stderr


def test_several_plans_are_not_written_to_one_json_file(stowline, saved, tmp_path):
    result = stowline("plan", saved("b.jsonl", booking(), booking()), "--out", tmp_path / "p.json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "End the name in .jsonl" in result.stderr


def test_every_out_file_is_written(stowline, saved, tmp_path):
    out = [tmp_path / "p.jsonl", tmp_path / "p.html"]
    result = stowline("plan", saved("b.jsonl", booking(), TOO_LONG), *(f"--out={p}" for p in out))
    assert result.exit_code == 3
    assert result.stdout.endswith("2 bookings: 1 all loaded, 1 with cargo left over.\n")
    assert [plan.booking_id for plan in read_plans(out[0])] == ["B-1", "left"]
    assert "POLE" in out[1].read_text(encoding="utf-8")


def command(*arguments, cores=None):
    """The real program. `cores` makes it use that many processes on any machine."""
    pretend = f"import os; os.sched_getaffinity = lambda _: range({cores}); " if cores else ""
    program = f"{pretend}from stowline.cli import main; main()"
    return [sys.executable, "-c", program, *map(str, arguments)]


@pytest.mark.parametrize("cores", [1, 3])
def test_bad_bookings_stop_no_others_and_plans_keep_their_order(tmp_path, cores):
    slow = replace(endless("slow"), search=Search(effort=100))
    no_rate = booking(offers=[], origin="A", destination="B")
    rows = [to_json(slow), "{", to_json(no_rate), *(to_json(booking(id=n)) for n in "abcde")]
    path = tmp_path / "b.jsonl"
    path.write_text("\n".join(rows))
    done = subprocess.run(command("plan", path, "--json", cores=cores), capture_output=True)
    assert done.returncode == 2
    assert ids(done.stdout) == ["slow", *"abcde"]
    assert b"line 2: broken JSON" in done.stderr
    assert b"b.jsonl, line 3: " in done.stderr
    assert b"Traceback" not in done.stderr


def interrupted(*arguments, cores=None):
    """Press Ctrl-C once the program shows progress."""
    with subprocess.Popen(
        command(*arguments, cores=cores),
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as process:
        try:
            next(row for row in process.stderr if " s: " in row)
            os.killpg(process.pid, signal.SIGINT)
            stdout, stderr = process.communicate(timeout=120)
        finally:
            process.kill()
    assert "Traceback" not in stderr
    return process.returncode, list(map(parse_plan, stdout.splitlines())), stderr


def test_ctrl_c_gives_the_best_plan_so_far(saved):
    status, (plan,), _ = interrupted("plan", saved("b.json", endless("one")), "--json")
    assert (status, plan.stats.stopped_by) == (3, "interrupt")
    assert plan.containers
    assert verify(endless("one"), plan) == []


def test_ctrl_c_finishes_the_bookings_in_hand_and_says_that_others_have_no_plan(saved):
    path = saved("b.jsonl", *map(endless, "abcd"))
    status, plans, stderr = interrupted("plan", path, "--json", cores=2)
    assert (status, [plan.booking_id for plan in plans]) == (130, ["a", "b"])
    assert "Interrupted after 2 bookings" in stderr


def test_a_plan_that_fails_verification_is_a_loud_error_and_is_not_printed(
    stowline, saved, monkeypatch
):
    honest = Planner.plan

    def lose_the_containers(planner, given, **options):
        ensure_valid(given.booking, replace(honest(planner, given, **options), containers=()))

    monkeypatch.setattr(Planner, "plan", lose_the_containers)
    result = stowline("plan", saved("b.json", booking()))
    assert (result.exit_code, result.stdout) == (70, "")
    assert "Internal error" in result.stderr
    assert "withheld" in result.stderr
