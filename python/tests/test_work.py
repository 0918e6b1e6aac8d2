"""Progress, resuming, single contracts and the limits of the machine."""

import subprocess
import sys
from pathlib import Path

import polars as pl
import pytest

import bauspar
from bauspar import _progress

SHORT = {"horizon": "5 years"}


def stop_after(runs):
    def watch(done, _total):
        if done >= runs:
            raise KeyboardInterrupt

    return watch


def test_a_stopped_study_resumes_and_saving_removes_its_checkpoint(capsys, assert_same_tables):
    with pytest.raises(KeyboardInterrupt) as kept:
        bauspar.run("default", SHORT, runs=20000, resume="out", progress=stop_after(3), threads=1)
    result = bauspar.run("default", SHORT, runs=3, resume="out")
    assert "resuming: 3 of 3 runs" in capsys.readouterr().err
    assert kept.traceback
    assert_same_tables(result.tables, bauspar.run("default", SHORT, runs=3).tables)

    assert list(Path("out/.bauspar/work").iterdir())
    result.save("out")
    assert not Path("out/.bauspar/work").exists()


def test_another_seed_starts_afresh_and_a_useless_folder_is_refused_first(capsys):
    bauspar.run("default", SHORT, runs=2, resume="out")
    bauspar.run("default", SHORT, runs=2, resume="out", seed=5)
    assert "resuming" not in capsys.readouterr().err
    Path("file").touch()
    with pytest.raises(OSError, match="cannot write to"):
        bauspar.run("default", SHORT, runs=2, resume="file/out", progress=pytest.fail)


@pytest.mark.parametrize(("options", "total"), [({}, 20), ({"runs": 4}, 4)])
def test_a_function_hears_of_the_progress_up_to_the_end(options, total):
    heard = []
    bauspar.run("default", SHORT, **options, progress=lambda *counts: heard.append(counts))
    assert heard == sorted(set(heard))
    assert heard[-1] == (total, total)


def test_the_time_left_leaves_out_the_work_that_was_resumed(monkeypatch, capsys):
    monkeypatch.setattr(_progress, "monotonic", iter([0, 0, 10, 60]).__next__)
    with _progress.watching(True, "runs") as watcher:
        for done in (900, 905, 920):
            watcher(done, 1000)
    assert capsys.readouterr().err == "note: 920 of 1,000 runs are done, about 4 min left\n"


def test_the_closing_stock_is_the_programs(program):
    program("run", "--set=horizon=5 years", "--save-portfolio=cli.parquet")
    result = bauspar.run("default", SHORT, save_portfolio="python.parquet")
    assert Path("python.parquet").read_bytes() == Path("cli.parquet").read_bytes()
    assert result.portfolio.equals(pl.read_parquet("cli.parquet"))
    assert result.portfolio["balance"].sum() == pytest.approx(result.quarters["deposits"][-1])
    with pytest.raises(bauspar.InputError, match=r"\.parquet"):
        bauspar.run("default", SHORT, save_portfolio="stock.pdf", progress=pytest.fail)


def test_what_a_run_did_not_keep_names_the_argument_for_it():
    result = bauspar.run("default", SHORT, trace="waivers/1/1")
    assert result.trace["id"].unique().to_list() == ["waivers/1/1"]
    with pytest.raises(AttributeError, match="closing_stock=True"):
        _ = result.portfolio
    with pytest.raises(bauspar.InputError, match="closing_stock"):
        result.save_portfolio("stock.csv")
    with pytest.raises(AttributeError, match="trace_sample="):
        _ = bauspar.run("default", SHORT).trace


def test_saving_says_where_customers_data_lies_or_keeps_only_checksums(capsys):
    result = bauspar.run("present-day-portfolio", SHORT)
    result.save("out")
    assert f"customers' data, in {Path('out/inputs')}" in capsys.readouterr().err
    result.save("out", copy_inputs=False, formats="xlsx")
    assert capsys.readouterr().err == ""
    names = {file.name for file in Path("out").iterdir()}
    assert {"inputs.sha256", "run.xlsx"} <= names
    assert not {"inputs", "quarters.csv"} & names


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces this limit")
def test_the_memory_is_measured_anew_for_each_call():
    script = """
import resource, bauspar
def limit(megabytes):
    mapped = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (mapped + (megabytes << 20), resource.RLIM_INFINITY))
def attempt():
    size = {"horizon": "1 quarter", "new_business.contracts_per_quarter": 4e6}
    try:
        bauspar.run("vogt-linear", size, threads=1)
        print("made")
    except bauspar.InputError as error:
        print("refused" if "ulimit" in str(error) else error)
bauspar.run("vogt-linear", {"horizon": "1 year"}, threads=1)
limit(150), attempt(), limit(3000), attempt()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, encoding="utf-8")
    assert done.stdout.split() == ["refused", "made"], done.stderr
