"""The sweep, solve, batch and report commands."""

import csv
import io
import json
import os
import shutil
import signal
import subprocess
import sys

import psutil
import pytest
from pytest import approx

import models
from cli import main
from models.explore.links import MOST_ROWS
from scripts.build_hook import nested
from tests.support import ROOT


@pytest.fixture
def call(capsys):
    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def batch(call, saved, tmp_path):
    def run(content, *words):
        (tmp_path / "links.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        status, out, err = call("batch", saved, tmp_path / "links.csv", *words)
        return status, list(csv.DictReader(io.StringIO(out))), err

    return run


def margin(link, range_km):
    return models.run(link.with_changes({"link.range_km": range_km})).margin_db


def test_sweep_prints_a_header_and_a_row_a_point(call, saved, link):
    status, out, _ = call("sweep", saved, "--vary", "link.range_km=0.1:0.5:5", "--result", "margin_db")
    header, *rows = csv.reader(io.StringIO(out))
    assert (status, header) == (0, ["link.range_km", "margin_db"])
    assert [list(map(float, row)) for row in rows] == [[km, margin(link, km)] for km in (0.1, 0.2, 0.3, 0.4, 0.5)]


def test_sweep_takes_ratios_and_a_second_input_and_reports_refused_points(call, saved):
    vary = ["--vary", "link.range_km=0.01:1:3:log", "--vary", "pointing.jitter_mrad=0,0.1"]
    status, out, err = call("sweep", saved, *vary, "--result", "margin_db")
    rows = list(csv.reader(io.StringIO(out)))[1:]
    assert [row[:2] for row in rows] == [[km, sway] for sway in ("0", "0.1") for km in ("0.01", "0.1", "1")]
    assert [bool(row[2]) for row in rows] == [True] * 3 + [False] * 3
    assert status == 2 and "Gaussian beam" in err and "3 of 6" in err


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ("link.range_km=1:2:1e12", "limit of 100000"),
        ("link.range_km=1:2", "FROM:TO:POINTS"),
        ("link.range_km=1:2:0", "at least 2"),
        ("link.range_km=1:2:2.5", "whole number"),
        ("link.range_km=-1:2:5", "too small"),
        ("link.range_km=nan:2:5", "not a number"),
        ("link.range_km=", "no values"),
        ("link.rnge_km=1:2:5", "Did you mean range_km"),
        ("transmitter.power_dbm=0:20:5:log", "above zero"),
    ],
)
def test_a_bad_sweep_is_refused_before_any_output(call, saved, vary, words):
    status, out, err = call("sweep", saved, "--vary", vary, "--result", "margin_db")
    assert (status, out) == (2, "") and words in err


def test_solve_prints_the_value_or_why_there_is_none(call, saved, link):
    status, out, _ = call("solve", saved, "--vary", "link.range_km", "--for", "margin_db=3", "--json")
    assert status == 0 and margin(link, json.loads(out)["value"]) == approx(3)
    status, out, _ = call("solve", saved, "--vary", "link.range_km=2:5", "--for", "margin_db>=3", "--json")
    assert status == 2 and json.loads(out)["value"] is None and "stays below 3 dB" in json.loads(out)["error"]
    assert "RESULT=VALUE" in call("solve", saved, "--vary", "link.range_km", "--for", "margin_db")[2]


def test_a_bad_row_gets_its_error_and_the_rest_run(batch, link):
    lines = ["name,link.range_km,margin_db", "=SUM(A1),0.5,-3", "b,far,", "c,0,5,1", "<script>,,", "e,500", "f,2,"]
    status, rows, err = batch("\n".join(lines))
    assert status == 2 and "3 of 6" in err and "only copied: name, margin_db" in err
    assert [row["name"] for row in rows] == ["'=SUM(A1)", "b", "c", "<script>", "e", "f"]
    assert [row["error"] for row in (rows[0], rows[3], rows[5])] == ["", "", ""]
    assert "not a number" in rows[1]["error"] and "more cells" in rows[2]["error"] and "too large" in rows[4]["error"]
    assert [float(rows[n]["margin_db"]) for n in (0, 3, 5)] == [margin(link, km) for km in (0.5, link.link.range_km, 2)]
    assert rows[0]["margin_db (given)"] == "-3" and list(rows[0])[-1] == "error"
    assert set(models.run(link).to_dict()) < set(rows[0])


def test_a_spreadsheets_file_is_read_as_it_was_meant(batch, link):
    status, rows, _ = batch("Links\r\nName;Range (km)\r\nZürich;0,5\r\nGenève;1,250\r\n".encode("utf-16"))
    assert status == 0 and [row["Name"] for row in rows] == ["Zürich", "Genève"]
    assert [float(row["margin_db"]) for row in rows] == [margin(link, 0.5), margin(link, 1.25)]


def test_a_column_with_no_effect_is_pointed_out(batch):
    assert "weather.visibility_km has no effect" in batch("weather.visibility_km\n0.2\n")[1][0]["warnings"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("name,link.rnge_km\na,1\n", "Did you mean range_km"),
        ("name,aperture_m\na,1\n", "transmitter.aperture_m or receiver.aperture_m"),
        ("range_km,link.range_km\n1,2\n", "two columns"),
        ("link.range_km,record.file\n1,weather.csv\n", "record.file"),
        ("name,owner\na,b\n", "such as link.range_km"),
        ("link.range_km (dB)\n500\n", "must be in km"),
        ('link.range_km\n"1,500"\n', "--option decimal="),
        ("link.range_km\n", "no rows"),
        ("link.range_km\n" + "1\n" * (MOST_ROWS + 1), f"limit is {MOST_ROWS}"),
    ],
    ids=["misspelt", "ambiguous", "twice", "path", "no input", "unit", "decimal mark", "empty", "too long"],
)
def test_a_bad_file_of_links_is_refused_before_any_output(batch, content, words):
    status, rows, err = batch(content)
    assert (status, rows) == (2, []) and words in err


def test_report_writes_a_file_but_never_over_the_scenario(call, saved, tmp_path):
    out = tmp_path / "report.html"
    assert call("report", saved, "-o", out, "--set", "link.range_km=0.25", "--pin", saved)[0] == 0
    assert "<td>Range (km) · Link</td><td>0.25</td>" in out.read_text("utf-8")
    assert "would replace" in call("report", saved, "-o", saved)[2]
    assert "cannot be written" in call("report", saved, "-o", tmp_path / "missing" / "report.html")[2]


def test_a_full_disk_leaves_the_old_report_and_says_so(call, saved, tmp_path):
    resource = pytest.importorskip("resource")
    out, limits = tmp_path / "report.html", resource.getrlimit(resource.RLIMIT_FSIZE)
    out.write_text("The old one")
    resource.setrlimit(resource.RLIMIT_FSIZE, (1_000_000, limits[1]))
    try:
        status, _, err = call("report", saved, "-o", out)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert status == 2 and "Make room" in err and "unchanged" in err
    assert out.read_text() == "The old one"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["link.toml", "report.html"]


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX links and permissions")
def test_a_report_goes_through_a_link_and_keeps_the_permissions(call, saved, tmp_path):
    kept, link = tmp_path / "kept.html", tmp_path / "latest.html"
    kept.touch(0o640)
    link.symlink_to(kept)
    assert call("report", saved, "-o", link)[0] == 0
    assert link.is_symlink() and kept.stat().st_size and kept.stat().st_mode & 0o777 == 0o640


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_standard_output_on_a_full_disk_gives_a_message():
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-m", "cli", "example", "relays"]
        done = subprocess.run(command, cwd=ROOT, stdout=full, stderr=subprocess.PIPE, encoding="utf-8")
    assert done.returncode == 2 and done.stderr.startswith("The output is incomplete") and done.stderr.count("\n") == 1


SWEEP = ["--vary", "link.range_km=0.1:5:60", "--vary", "pointing.jitter_mrad=0,0.1", "--result", "availability_pct"]


def test_worker_processes_of_the_installed_layout_give_identical_results(call, saved, tmp_path):
    for folder in ("cli", "models", "data"):
        shutil.copytree(ROOT / folder, tmp_path / "fadeline" / folder)
    for path in (tmp_path / "fadeline").rglob("*.py"):
        path.write_text(nested(path.read_text("utf-8")), "utf-8")
    clean = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    command = [sys.executable, "-m", "fadeline.cli", "sweep", saved, *SWEEP, "--workers", "2"]
    done = subprocess.run(command, cwd=tmp_path, env=clean, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stdout) == call("sweep", saved, *SWEEP, "--workers", 1)[:2]


def test_a_dask_cluster_gives_identical_results(call, batch, saved):
    from distributed import LocalCluster

    links = "name,link.range_km\n" + "".join(f"link {n},{n / 10}\n" for n in range(40))
    here = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
    scheduler = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    with LocalCluster(n_workers=1, threads_per_worker=2, scheduler_kwargs=scheduler, **here) as cluster:
        there = ("--scheduler", cluster.scheduler_address)
        assert call("sweep", saved, *SWEEP, *there)[:2] == call("sweep", saved, *SWEEP, "--workers", 1)[:2]
        assert batch(links, *there)[:2] == batch(links, "--workers", 1)[:2]
        assert cluster.scheduler.n_tasks > 4


@pytest.mark.skipif(os.name == "nt", reason="sends a signal to a process group")
def test_stopping_keeps_the_finished_rows(saved, link):
    words = ["sweep", saved, "--vary", "link.range_km=0.1:5:100000", "--result", "margin_db", "--workers", "2"]
    process = subprocess.Popen(
        [sys.executable, "-m", "cli", *words], cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
        start_new_session=True, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )  # fmt: skip
    with process:
        lines = [process.stdout.readline() for _ in range(200)]
        os.killpg(process.pid, signal.SIGINT)
        lines += process.stdout.readlines()
        err = process.stderr.read()
    assert process.returncode == 130 and "Stopped" in err and "Traceback" not in err
    assert 200 <= len(lines) < 100_000
    range_km, margin_db = map(float, lines[-1].split(","))
    assert margin_db == margin(link, range_km)


def test_a_killed_worker_is_named_as_the_cause(saved):
    words = ["sweep", saved, "--vary", "link.range_km=0.1:5:100000", "--result", "margin_db", "--workers", "2"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-m", "cli", *words], cwd=ROOT, text=True, **pipes) as process:
        process.stdout.readline()
        next(c for c in psutil.Process(process.pid).children() if "spawn_main" in " ".join(c.cmdline())).kill()
        _, err = process.communicate()
    assert process.returncode == 2 and "fewer workers" in err and "Traceback" not in err


@pytest.mark.parametrize("port", ["99999", "-1", "http"])
def test_an_impossible_port_is_refused(port, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["--port", port])
    assert f"{port} is not a port" in capsys.readouterr().err


@pytest.mark.parametrize(("command", "loading"), [("validate", "numpy"), ("serve", "streamlit")])
def test_stopping_while_the_libraries_load(command, loading):
    program = f"""
import sys, cli
class Interrupt:
    def find_spec(self, name, *_):
        if name == {loading!r}:
            raise KeyboardInterrupt
sys.meta_path.insert(0, Interrupt())
sys.exit(cli.main([{command!r}]))
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stderr) == (130, "Stopped.\n")
