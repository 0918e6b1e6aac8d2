"""A result in a notebook, and a run among other threads and signals."""

import base64
import gc
import pickle
import re
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

import bauspar

# Nine million contracts for a thousand years.
ENDLESS = '"large", {"horizon": "1000 years"}, threads=1'


def test_a_notebook_shows_the_findings_and_the_chart_and_text_stays_text():
    result = bauspar.run("laux-collective", {"title": "<b>Plan</b> & more"}, engine="cohorts")
    html = result._repr_html_()
    assert "&lt;b&gt;Plan&lt;/b&gt; &amp; more" in html
    assert "steady from quarter 67" in html
    assert "steady from quarter 67" in repr(result)
    chart = ElementTree.fromstring(base64.b64decode(re.search('base64,(.*?)"', html)[1]))
    assert "Wartezeit" in "".join(chart.itertext())
    assert result.to_html().startswith("<!DOCTYPE html>")


def test_frames_outlive_their_result_and_can_be_pickled_while_it_cannot():
    result = bauspar.run("vogt-linear", engine="cohorts")
    with pytest.raises(TypeError, match="save"):
        pickle.dumps(result)
    tables = result.tables
    del result
    gc.collect()
    waits = pickle.loads(pickle.dumps(tables))["quarters"]["waiting_time"]
    assert waits[-1] / 4 == pytest.approx(8.190141, abs=1e-5)


def test_saving_leaves_the_users_files_alone():
    Path("mine").mkdir()
    Path("mine/quarters.csv").write_text("my own")
    with pytest.raises(bauspar.InputError, match=r"quarters\.csv"):
        bauspar.run("vogt-linear").save("mine")
    assert Path("mine/quarters.csv").read_text() == "my own"


def test_a_tilde_is_the_home_folder(monkeypatch, tmp_path):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    bauspar.run("vogt-linear", {"horizon": "1 year"}).save("~/first")
    assert Path("home/first/quarters.csv").is_file()
    assert bauspar.run("~/first/scenario.toml").quarters.height == 4


@pytest.mark.skipif(sys.platform == "win32", reason="forks")
def test_a_forked_process_can_make_runs():
    script = """
import os, signal, bauspar
wait = lambda: bauspar.run("vogt-linear").summary["final_quarter"]["waiting_time"]
expected = wait()
if os.fork() == 0:
    signal.alarm(60)
    os._exit(wait() != expected)
assert os.wait()[1] == 0
"""
    subprocess.run([sys.executable, "-c", script], check=True)


def test_python_goes_on_during_a_run():
    from bauspar import _native

    scenario = _native.Scenario.load("default", [], 1)
    thread = threading.Thread(target=scenario.run, args=["agents"])
    # So long that the GIL changes hands only where it is released.
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        turns = 0
        thread.start()
        while thread.is_alive():
            turns += 1
            time.sleep(0)
    finally:
        sys.setswitchinterval(usual)
    assert turns > 10


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
@pytest.mark.parametrize(
    "call",
    [
        f"run({ENDLESS})",
        f"run({ENDLESS}, runs=10)",
        f"stress({ENDLESS}, runs=5)",
        f"sweep({ENDLESS}, vary='seed=1..1000:1000')",
        f"solve({ENDLESS}, vary='allocation.reserve=0..0.1:500', until='savers < 0')",
    ],
    ids=["run", "ensemble", "stress", "sweep", "solve"],
)
def test_ctrl_c_stops_the_work_and_the_next_run_is_sound(call):
    script = f"""
import signal, bauspar
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    print("begun", flush=True)
    bauspar.{call}
except KeyboardInterrupt:
    print("stopped", bauspar.run("vogt-linear").quarters.height)
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as child:
        try:
            assert child.stdout.readline() == b"begun\n"
            time.sleep(0.5)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0] == b"stopped 240\n"
        finally:
            child.kill()
