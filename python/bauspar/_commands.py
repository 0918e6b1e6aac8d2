"""A function for each command of the program."""

from __future__ import annotations

import json
import os
import re
import warnings
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, overload

from bauspar import _native, _spelling
from bauspar._errors import InputError, ScenarioWarning
from bauspar._results import EnsembleResult, RunResult, SolveResult, StressResult, SweepResult
from bauspar._spelling import Overrides, Vary

if TYPE_CHECKING:
    from distributed import Client

Scenario: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]
Engine: TypeAlias = Literal["agents", "cohorts"]

# The program's own bounds on `--threads` and `--runs`.
_MAX_THREADS = 1024
_MAX_RUNS = 1_000_000


@overload
def run(
    scenario: Scenario = ...,
    overrides: Overrides | None = ...,
    *,
    engine: Engine = ...,
    seed: int | None = ...,
    runs: None = ...,
    threads: int | None = ...,
) -> RunResult: ...
@overload
def run(
    scenario: Scenario = ...,
    overrides: Overrides | None = ...,
    *,
    engine: Engine = ...,
    seed: int | None = ...,
    runs: int,
    threads: int | None = ...,
    client: Client | None = ...,
) -> EnsembleResult: ...
def run(
    scenario: Scenario = "default",
    overrides: Overrides | None = None,
    *,
    engine: Engine = "agents",
    seed: int | None = None,
    runs: int | None = None,
    threads: int | None = None,
    client: Client | None = None,
) -> RunResult:
    """Simulates a collective to its horizon. Other threads go on meanwhile, and Ctrl-C stops it.

    >>> run("laux-collective", {"horizon": "5 years"}).quarters.height
    20

    Args:
        scenario: A TOML file, the name of an example, or a dict with a file's keys. The files that
            a dict names are found from the current folder.
        overrides: Dotted keys and their values, as for `--set`: `{"shocks.1.from": 9}` or
            `["horizon=20 years"]`. The value `None` removes a key.
        engine: `"agents"` for whole contracts, `"cohorts"` for the expected path without noise.
        seed: Replaces the scenario's seed.
        runs: Makes an ensemble of this many independent runs.
        threads: All cores by default; with `client`, one for each task. The result is the same
            for any number.
        client: A `dask.distributed.Client` whose workers make the runs, with the same result.

    Raises:
        InputError: If the scenario, a file it names or an argument is at fault.
        VersionError: If a worker has another version of the package.
    """
    if runs is None and client is not None:
        raise InputError("client: a single run is made here\n  help: add runs=N for an ensemble")
    loaded = _load(scenario, overrides, seed, threads)
    if runs is None:
        return RunResult(loaded.run(engine))
    study = loaded.ensemble(engine, _count("runs", runs, _MAX_RUNS))
    return EnsembleResult(_make(study, client, threads))


def steady(
    scenario: Scenario, overrides: Overrides | None = None, *, threads: int | None = None
) -> dict[str, Any]:
    """The steady state (Beharrungszustand) by every method that applies, without simulating.

    >>> round(steady("laux-collective")["laux"]["deposits"], 4)
    6.4296

    Returns:
        What `bauspar steady --json` prints: `exact`, `laux` and `vogt`, each `None` where it does
        not apply, with the cause under `reasons`. Times are in quarters, and stocks per unit of a
        quarter's new contract sum.
    """
    methods: dict[str, Any] = json.loads(_load(scenario, overrides, None, threads).steady())
    return methods


def contract(
    scenario: Scenario,
    overrides: Overrides | None = None,
    *,
    ledger: bool = False,
    monthly: bool = False,
    loan_multiples: Iterable[float] = (),
) -> dict[str, dict[str, Any]]:
    """One contract of each group, allocated at the tariff's minimum.

    >>> [figures["saving_time"] for figures in contract("laux-contract").values()]
    [32]

    Args:
        scenario, overrides: As for `run`.
        ledger: Adds the account of every quarter, as rows that `polars.DataFrame` takes.
        monthly: Charges loan interest and instalments by the month.
        loan_multiples: Adds, for loans this many times as large, the instalments that keep the
            society's performance.

    Returns:
        What `bauspar contract --json` prints: by group name, the figures per unit of contract sum.
    """
    loaded = _load(scenario, overrides, None, None)
    text, doubts = loaded.contract(ledger, monthly, list(loan_multiples))
    for doubt in doubts:
        warnings.warn(doubt, ScenarioWarning, stacklevel=2)
    groups: dict[str, dict[str, Any]] = json.loads(text)
    return groups


def stress(
    scenario: Scenario,
    overrides: Overrides | None = None,
    *,
    engine: Engine = "agents",
    seed: int | None = None,
    runs: int = 1,
    threads: int | None = None,
    client: Client | None = None,
) -> StressResult:
    """The base case beside each `[[stress.NAME]]`, or beside a built-in set where there is none.

    >>> stress("laux-stress", engine="cohorts").summary["worst_case"]
    'fall-50'

    Each case has `runs` runs, with the same random draws. The other arguments are those of `run`.
    """
    loaded = _load(scenario, overrides, seed, threads)
    study = loaded.stress(engine, _count("runs", runs, _MAX_RUNS))
    return StressResult(_make(study, client, threads))


def sweep(
    scenario: Scenario,
    overrides: Overrides | None = None,
    *,
    vary: Vary,
    engine: Engine = "agents",
    seed: int | None = None,
    runs: int = 1,
    threads: int | None = None,
    client: Client | None = None,
) -> SweepResult:
    """A grid over one or more keys. A point that is no valid scenario is recorded as such.

    >>> vary = {"new_business.growth": "0..4%/year:3", "allocation.reserve": [0, 0.1]}
    >>> sweep("vogt-linear", vary=vary, engine="cohorts").sweep.height
    6

    Args:
        vary: For each key a list or array of values, or a range `"FROM..TO:STEPS"`. Also one or
            more texts as for `--vary`.
        runs: How many runs to make at each point. The other arguments are those of `run`.
    """
    grid = _spelling.grid(vary)
    if not grid:
        raise InputError('vary: no key is given\n  help: write {"allocation.reserve": [0, 0.1]}')
    loaded = _load(scenario, overrides, seed, threads)
    study = loaded.sweep(engine, grid, _count("runs", runs, _MAX_RUNS))
    return SweepResult(_make(study, client, threads))


def solve(
    scenario: Scenario,
    overrides: Overrides | None = None,
    *,
    vary: str | Mapping[str, Any],
    until: str,
    engine: Engine = "agents",
    seed: int | None = None,
    threads: int | None = None,
) -> SolveResult:
    """The value of a key, nearest FROM, at which a condition is met in some quarter.

    >>> vary = {"shocks.1.new_business_factor": (1, 0)}
    >>> found = solve("halved-new-business", vary=vary, until="waiting_time > 40", engine="cohorts")
    >>> 0 < found.value < 1
    True

    Args:
        vary: `{"KEY": (FROM, TO)}`, or `"KEY=FROM..TO"` as for `--vary`.
        until: A column of the quarters table, one of `> >= < <=`, and a number. The other
            arguments are those of `run`.
    """
    span = _spelling.span(vary)
    return SolveResult(_load(scenario, overrides, seed, threads).solve(engine, span, until))


@overload
def examples(name: None = ...) -> dict[str, str]: ...
@overload
def examples(name: str) -> str: ...
def examples(name: str | None = None) -> dict[str, str] | str:
    """The bundled examples' titles by name, or the TOML text of the one that is named.

    >>> "vogt-linear" in examples() and "[tariffs.linear]" in examples("vogt-linear")
    True
    """
    bundled = _native.examples()
    if name is None:
        return {known: title for known, title, _ in bundled}
    texts = {known: text for known, _, text in bundled}
    if name not in texts:
        known = ", ".join(texts)
        raise InputError(f'there is no example "{name}"\n  help: the examples are {known}')
    return texts[name]


def _load(
    scenario: Scenario, overrides: Overrides | None, seed: int | None, threads: int | None
) -> _native.Scenario:
    """Reads and checks the scenario, and raises its warnings at the user's call."""
    changes = _spelling.assignments(overrides)
    if seed is not None:
        changes += _spelling.assignments({"seed": seed})
    if threads is not None:
        threads = _count("threads", threads, _MAX_THREADS)
    if isinstance(scenario, Mapping):
        try:
            loaded = _native.Scenario.from_toml(_spelling.document(scenario), changes, threads)
        except InputError as error:
            raise InputError(_without_lines(str(error))) from None
        doubts = [_without_lines(doubt) for doubt in loaded.warnings()]
    elif isinstance(scenario, str) and "\n" in scenario:
        raise InputError(
            "scenario: this is a scenario's text, not its path\n"
            "  help: save it as a file, or make it a dict with tomllib.loads"
        )
    elif isinstance(scenario, str | os.PathLike):
        loaded = _native.Scenario.load(os.path.expanduser(scenario), changes, threads)
        doubts = loaded.warnings()
    else:
        kind = type(scenario).__name__
        raise TypeError(f"scenario must be a path, an example's name or a dict, not {kind}")
    for doubt in doubts:
        warnings.warn(doubt, ScenarioWarning, stacklevel=3)
    return loaded


def _without_lines(message: str) -> str:
    """A dict has no line numbers; the key that follows them says where the fault is."""
    return re.sub(r"(?m)^scenario(:\d+)+: ", "", message)


def _count(argument: str, value: object, most: int) -> int:
    if isinstance(value, Integral) and not isinstance(value, bool) and 1 <= int(value) <= most:
        return int(value)
    raise InputError(f"{argument}: {value!r} is not a whole number from 1 to {most}")


def _make(study: _native.Study, client: Client | None, threads: int | None) -> _native.Outcome:
    if client is None:
        return study.run()
    try:
        from bauspar import _cluster
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError("client= needs Dask: install the extra bauspar[dask]") from error
    return _cluster.run(study, client, threads or 1)
