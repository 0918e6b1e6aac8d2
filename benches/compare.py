"""Time the large case side by side: bauspar, its variants, the bare pass, Numba and NumPy.

Usage: python3 benches/compare.py [--skip numpy numba variants]
Needs numpy and numba, Linux, and some minutes. Everything runs on two threads. Of repeated
runs the fastest counts, since a shared machine only ever slows a run down.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = {**os.environ, "RAYON_NUM_THREADS": "2", "NUMBA_NUM_THREADS": "2"}
ROUNDS = 3
REPEATS = 3
FURTHER_BEHAVIOUR = [
    "tariffs.classic.closing_fee=1.6%",
    'groups.borrowers.cancel_rate=["4%/year", "3%/year", "2%/year"]',
    "groups.borrowers.defer_share=30%",
    "groups.borrowers.call_rate=40%/year",
    "groups.borrowers.prepay_rate=8%/year",
    "groups.borrowers.repayment_factor=1.1",
]
# 28.7 million live contracts, at the large case's steady life of 57.3 quarters.
GERMANY = ["start=steady", "horizon=20 years", "new_business.contracts_per_quarter=500500"]


@dataclass
class Timing:
    """The fastest of a command's repeats, and its size."""

    seconds: float
    engine_seconds: float
    contract_quarters: float
    bytes_per_contract: float

    @property
    def nanoseconds(self) -> float:
        """The engine's time per contract-quarter."""
        return 1e9 * self.engine_seconds / self.contract_quarters


def output_of(*command: str) -> str:
    return subprocess.check_output(command, cwd=ROOT, env=ENVIRONMENT, text=True)


def build(*arguments: str) -> str:
    """Build with cargo, and return the last executable that it names."""
    lines = output_of("cargo", *arguments, "--message-format=json-render-diagnostics").splitlines()
    artifacts = [json.loads(line) for line in lines]
    wanted = [a for a in artifacts if a.get("executable") and a["target"]["name"] == arguments[-1]]
    return str(wanted[-1]["executable"])


def time_run(program: str, settings: list[str], *options: str) -> Timing:
    """Time the whole command `run large`, with all its outputs."""
    sets = [word for setting in settings for word in ("--set", setting)]
    walls, engines, peaks = [], [], []
    for _ in range(REPEATS):
        with tempfile.TemporaryDirectory() as out:
            command = [program, "run", "large", "--quiet", "--out", out, *sets, *options]
            started = time.perf_counter()
            _, status, usage = os.wait4(os.posix_spawn(program, command, ENVIRONMENT), 0)
            walls.append(time.perf_counter() - started)
            if status != 0:
                sys.exit(f"failed: {command}")
            summary = json.loads(Path(out, "summary.json").read_text())
        engines.append(summary["timing"]["engine_seconds"])
        peaks.append(1024 * usage.ru_maxrss)
    last = summary["final_quarter"]
    return Timing(
        seconds=min(walls),
        engine_seconds=min(engines),
        contract_quarters=summary["contract_quarters"],
        bytes_per_contract=max(peaks) / (last["savers"] + last["borrowers"]),
    )


def report(name: str, timing: Timing, base: Timing) -> None:
    print(
        f"{name:<22} {timing.seconds:7.2f} s  {timing.nanoseconds:5.2f} ns per contract-quarter "
        f"({timing.nanoseconds / base.nanoseconds:.2f} x)  {timing.bytes_per_contract:4.0f} bytes",
        flush=True,
    )


def time_variants(program: str, base: Timing) -> None:
    with tempfile.TemporaryDirectory() as folder:
        stock = str(Path(folder, "stock.parquet"))
        output_of(program, "run", "large", "--quiet", "--out", folder, "--save-portfolio", stock)
        variants = {
            "further behaviour": FURTHER_BEHAVIOUR,
            "by age": ["allocation.order=age"],
            "by performance ratio": ["allocation.order=performance-ratio"],
            "from a portfolio": [f"start.portfolio={stock}"],
            "Germany, 20 years": GERMANY,
        }
        for name, settings in variants.items():
            report(name, time_run(program, settings), base)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--skip", nargs="+", default=[], choices=["numpy", "numba", "variants"])
    skipped = parser.parse_args().skip
    program = build("build", "--release", "--bin", "bauspar")
    bare_pass = build("build", "--release", "--bench", "bare_pass")

    # Taking turns, so that a busy spell does not fall on one side alone.
    rounds = [
        (time_run(program, []), time_run(program, [], "--threads", "1"), output_of(bare_pass))
        for _ in range(ROUNDS)
    ]
    base = min((both for both, _, _ in rounds), key=lambda timing: timing.seconds)
    alone = min((one for _, one, _ in rounds), key=lambda timing: timing.seconds)
    report("bauspar", base, base)
    report("on one thread", alone, base)
    speedup = alone.seconds / base.seconds
    print(f"two threads are {speedup:.2f} x as fast: a serial share of {2 / speedup - 1:.0%}")

    rate = max(float(rate) for _, _, rate in rounds)
    bare = base.contract_quarters / rate
    print(f"{'bare pass':<22} {bare:7.2f} s  bauspar takes {base.seconds / bare:.2f} x as long")
    for name in ("numba", "numpy"):
        if name not in skipped:
            result = output_of(sys.executable, "benches/baseline.py", name, "160000", "200")
            seconds = json.loads(result)["seconds"]
            print(f"{name:<22} {seconds:7.2f} s  bauspar is {seconds / base.seconds:.1f} x as fast")
    if "variants" not in skipped:
        time_variants(program, base)


if __name__ == "__main__":
    main()
