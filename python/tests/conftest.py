import os
import subprocess
from pathlib import Path

import pytest
from polars.testing import assert_frame_equal

CHECKOUT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def checkout():
    return CHECKOUT


@pytest.fixture
def program():
    """Runs the program, which `cargo build --release` has built, and checks its exit status."""
    file = Path(os.environ.get("CARGO_TARGET_DIR", CHECKOUT / "target"), "release", "bauspar")

    def call(*arguments, status=0):
        done = subprocess.run([file, *arguments], capture_output=True, encoding="utf-8")
        assert done.returncode == status, done.stderr
        return done

    return call


@pytest.fixture
def assert_same_tables():
    """Every table has the same columns, types and values, to the last bit."""

    def check(tables, expected):
        assert tables.keys() == expected.keys()
        assert any(frame.height for frame in tables.values())
        for name, frame in tables.items():
            assert_frame_equal(frame, expected[name], check_exact=True)

    return check
