"""Time the large case side by side with its yardsticks, and print the ratios of the medians.

Usage: python3 benches/compare.py [--only SET...] [--rounds N] [--program FILE]
Needs Linux, numpy, numba and polars, 8 GB of memory and twenty minutes. Everything runs on
two threads. Within a set the programs take turns, so that a busy spell falls on all of them.
BAUSPAR_CPU caps the vector level.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import astuple, dataclass
from pathlib import Path
from statistics import median

ROOT = Path(__file__).resolve().parent.parent
THREADS = dict.fromkeys(["RAYON_NUM_THREADS", "NUMBA_NUM_THREADS", "POLARS_MAX_THREADS"], "2")
ENVIRONMENT = {**os.environ, **THREADS}
FURTHER_BEHAVIOUR = [
    "tariffs.classic.closing_fee=1.6%",
    'groups.borrowers.cancel_rate=["4%/year", "3%/year", "2%/year"]',
    "groups.borrowers.defer_share=30%",
    "groups.borrowers.call_rate=40%/year",
    "groups.borrowers.prepay_rate=8%/year",
    "groups.borrowers.repayment_factor=1.1",
]
MARKET = [
    'market={ rate = "4%", noise = { sd = "1%", half_life = "5 years" } }',
    'society={ equity = 2e9, commission = "1.2%", cost_per_contract = "20/year" }',
    "tariffs.classic.valuation_balance_factor=1",
    "tariffs.classic.terminate_after=10 years",
    "tariffs.classic.account_fee=12/year",
    "tariffs.classic.waiver_bonus=0.5%",
    'groups.borrowers.subsidy={ up_to = "70/year", for_saving = "700/year" }',
    *(
        f"groups.borrowers.response.{name}={{ low = 0.8, high = 1.2 }}"
        for name in ("new_business", "waiver", "prepay", "saving", "cancel", "defer", "call")
    ),
]
POLARS = """
import sys, time, polars
began = time.perf_counter()
frame = polars.read_parquet(sys.argv[1])
read = time.perf_counter()
if sys.argv[3] == "write":
    frame.write_parquet(sys.argv[2])
print(read - began if sys.argv[3] == "read" else time.perf_counter() - read)
"""


@dataclass
class Timing:
    """One measurement, or the medians of several. Only bauspar's runs have more than seconds."""

    seconds: float
    engine_seconds: float = 0.0
    contract_quarters: float = 0.0
    bytes_per_contract: float = 0.0

    @property
    def nanoseconds(self) -> float:
        """The engine's time per contract-quarter."""
        return 1e9 * self.engine_seconds / self.contract_quarters


Job = Callable[[], Timing]


def output_of(*command: str) -> str:
    return subprocess.check_output(command, cwd=ROOT, env=ENVIRONMENT, text=True)


def build(*arguments: str) -> str:
    """Build with cargo, and return the last executable that it names."""
    lines = output_of("cargo", *arguments, "--message-format=json-render-diagnostics").splitlines()
    artifacts = [json.loads(line) for line in lines]
    wanted = [a for a in artifacts if a.get("executable") and a["target"]["name"] == arguments[-1]]
    return str(wanted[-1]["executable"])


def after_a_pause(job: Job) -> Job:
    """A virtual machine's host takes idle memory back, and is slow to hand it out again."""

    def paused() -> Timing:
        time.sleep(4)
        return job()

    return paused


def at_a_second_go(job: Job) -> Job:
    """The job finds the memory that it has just given back, and not what another program left."""
    return lambda: [job(), job()][-1]


def show(name: str, value: float, unit: str = "times") -> None:
    print(f"  {name:<58}{value:8.2f} {unit}", flush=True)


@dataclass
class Bench:
    """The sets of measurements."""

    program: str
    rounds: int
    folder: Path

    def medians(self, jobs: dict[str, Job]) -> list[Timing]:
        """Do all jobs in turn, round after round."""
        rounds = [[astuple(job()) for job in jobs.values()] for _ in range(self.rounds)]
        by_job = zip(*rounds, strict=True)
        found = [Timing(*map(median, zip(*timings, strict=True))) for timings in by_job]
        for name, timing in zip(jobs, found, strict=True):
            show(name, timing.seconds, "s")
        return found

    def large(self, *settings: str, words: tuple[str, ...] = ("run",)) -> Job:
        """A whole command on the large case, with all its outputs."""

        def job() -> Timing:
            with tempfile.TemporaryDirectory(dir=self.folder) as out:
                sets = [f"--set={setting}" for setting in settings]
                command = [self.program, *words, "large", "--quiet", "--out", out, *sets]
                started = time.perf_counter()
                _, status, usage = os.wait4(os.posix_spawn(self.program, command, ENVIRONMENT), 0)
                seconds = time.perf_counter() - started
                if status != 0:
                    sys.exit(f"failed: {command}")
                summary = json.loads(Path(out, "summary.json").read_text())
            if words[0] != "run":
                return Timing(seconds)
            last = summary["final_quarter"]
            each = 1024 * usage.ru_maxrss / (last["savers"] + last["borrowers"])
            engine = summary["timing"]["engine_seconds"]
            return Timing(seconds, engine, summary["contract_quarters"], each)

        return job

    def yardsticks(self) -> None:
        bare_pass = build("build", "--release", "--bench", "bare_pass")
        work = self.large()().contract_quarters
        script = [sys.executable, "benches/baseline.py", "numba", "160000", "200"]
        both, one, numba, bare = self.medians(
            {
                "bauspar run large": self.large(),
                "on one thread": self.large(words=("run", "--threads=1")),
                "Numba": lambda: Timing(json.loads(output_of(*script))["seconds"]),
                "one bare pass": lambda: Timing(work / float(output_of(bare_pass))),
            }
        )
        show("Numba against bauspar", numba.seconds / both.seconds)
        show("bauspar against the bare pass", both.seconds / bare.seconds)
        show("one thread against two", one.seconds / both.seconds)
        show("peak memory", both.bytes_per_contract, "bytes a contract")

    def portfolio(self) -> None:
        stock, copy = str(self.folder / "stock.parquet"), str(self.folder / "copy.parquet")
        start = [f"start.portfolio={stock}", "horizon=20 years"]

        def polars(step: str) -> Job:
            command = [sys.executable, "-c", POLARS, stock, copy, step]
            return lambda: Timing(float(output_of(*command)))

        plain, saving, written, started, read, stress = self.medians(
            {
                "a plain run": self.large(),
                "with --save-portfolio": self.large(words=("run", f"--save-portfolio={stock}")),
                "Polars' write_parquet": polars("write"),
                "20 years from that stock": self.large(*start),
                "Polars' read_parquet": polars("read"),
                "stress from that stock": self.large(*start, words=("stress",)),
            }
        )
        reading, writing = (plain.seconds + step.seconds for step in (read, written))
        show("from the stock, against read_parquet and a plain run", started.seconds / reading)
        show("saving it, against write_parquet and a plain run", saving.seconds / writing)
        show("stress, against one run from the stock", stress.seconds / started.seconds)
        show("peak memory from the stock", started.bytes_per_contract, "bytes a contract")

        # These three are short and take much memory, so what ran before them matters.
        for name, alike in [("after a pause", after_a_pause), ("at a second go", at_a_second_go)]:
            plain, started, read = self.medians(
                {
                    f"a plain run, {name}": alike(self.large()),
                    f"20 years from the stock, {name}": alike(self.large(*start)),
                    f"Polars' read_parquet, {name}": alike(polars("read")),
                }
            )
            reading = plain.seconds + read.seconds
            show("from the stock, against the other two", started.seconds / reading)

    def variants(self) -> None:
        variants = {
            "with every further behaviour": FURTHER_BEHAVIOUR,
            "and the market, real terms and the books": FURTHER_BEHAVIOUR + MARKET,
            "ranked by age": ["allocation.order=age"],
            "ranked by performance ratio": ["allocation.order=performance-ratio"],
        }
        jobs = {name: self.large(*settings) for name, settings in variants.items()}
        plain, *others = self.medians({"a plain run": self.large(), **jobs})
        for name, timing in zip(variants, others, strict=True):
            show(f"{name}, against it", timing.seconds / plain.seconds)

    def size(self) -> None:
        # The large case has 9.2 million contracts at 160,000 new ones a quarter.
        small, big = self.medians(
            {
                f"{millions} million contracts": self.large(
                    f"new_business.contracts_per_quarter={17_450 * millions}"
                )
                for millions in (10, 100)
            }
        )
        show("a contract-quarter at 100 million, against 10", big.nanoseconds / small.nanoseconds)
        show("peak memory at 100 million", big.bytes_per_contract, "bytes a contract")

    def first_build(self) -> None:
        """Made once, since it takes minutes."""
        before = os.times()
        output_of("cargo", "build", "--release", "--quiet", f"--target-dir={self.folder}")
        after = os.times()
        show("time of all cores", sum(after[2:4]) - sum(before[2:4]), "s")
        show("time on the clock", after.elapsed - before.elapsed, "s")
        show("the program", (self.folder / "release/bauspar").stat().st_size / 1e6, "MB")


def main() -> None:
    sets = ["yardsticks", "portfolio", "variants", "size", "first_build"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", default=sets, choices=sets)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--program", help="another build to time, such as an earlier release")
    options = parser.parse_args()
    program = options.program or build("build", "--release", "--bin", "bauspar")
    with tempfile.TemporaryDirectory() as folder:
        summary = json.loads(output_of(program, "run", "--json", "--out", folder))
        level = summary["timing"].get("cpu", "unknown")
        print(f"Vector level {level}, medians of {options.rounds} rounds")
        for name in options.only:
            print(name)
            getattr(Bench(program, options.rounds, Path(folder)), name)()


if __name__ == "__main__":
    main()
