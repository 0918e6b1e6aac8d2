"""What a run, a study or a search returns."""

import json
import os
from base64 import b64encode
from functools import cached_property
from html import escape
from typing import Any, NoReturn

import polars as pl

from bauspar import _native


class Result:
    """Tables, a summary and a report, as the program would write them.

    In a notebook it shows its findings and its main chart. It cannot be pickled: `save` it, or
    keep its `tables` and `summary`, which can.
    """

    def __init__(self, outcome: _native.Outcome) -> None:
        self._outcome = outcome

    @cached_property
    def tables(self) -> dict[str, pl.DataFrame]:
        """Every table, by the name of its file."""
        return {name: pl.DataFrame(table) for name, table in self._outcome.tables()}

    @cached_property
    def summary(self) -> dict[str, Any]:
        """The content of `summary.json`."""
        summary: dict[str, Any] = json.loads(self._outcome.summary())
        return summary

    @cached_property
    def findings(self) -> list[str]:
        """The outcome in plain sentences, the answer first."""
        return self._outcome.findings()

    def to_svg(self) -> str:
        """The main chart."""
        return self._outcome.to_svg()

    def to_html(self) -> str:
        """The whole report, as one page that needs no other file."""
        return self._outcome.to_html()

    def save(self, dir: str | os.PathLike[str]) -> None:
        """Writes what the program writes with `--out DIR`.

        An earlier result there is replaced only once the new one is complete.

        Raises:
            InputError: If a file that bauspar did not write is in the way.
            OSError: If the folder cannot be written.
        """
        self._outcome.save(os.path.expanduser(dir))

    @property
    def _title(self) -> str:
        return str(self.summary["title"] or self.summary["scenario"])

    def __repr__(self) -> str:
        heading = f"{type(self).__name__}: {self._title}"
        return "\n".join([heading, *self.findings, f"Tables: {', '.join(self.tables)}"])

    def _repr_html_(self) -> str:
        findings = "".join(f"<li>{escape(finding)}</li>" for finding in self.findings)
        tables = ", ".join(
            f"<code>{name}</code> ({frame.height:,} rows)" for name, frame in self.tables.items()
        )
        # As an image, since a notebook that is not yet trusted drops inline SVG.
        chart = b64encode(self.to_svg().encode()).decode()
        return (
            f'<div style="max-width: 56em"><strong>{escape(self._title)}</strong>'
            f'<ul>{findings}</ul><img alt="The main chart" style="max-width: 100%" '
            f'src="data:image/svg+xml;base64,{chart}"><p>Tables: {tables}</p></div>'
        )

    def __reduce__(self) -> NoReturn:
        raise TypeError(
            f"a {type(self).__name__} cannot be pickled or copied: "
            "call .save(dir), or keep its .tables and .summary"
        )


class RunResult(Result):
    """One simulation."""

    @property
    def quarters(self) -> pl.DataFrame:
        """A row per quarter, from 1: the stage, the stocks, the flows and the key figures."""
        return self.tables["quarters"]

    @property
    def groups(self) -> pl.DataFrame:
        """The stocks and flows by quarter and group."""
        return self.tables["groups"]

    @property
    def cohorts(self) -> pl.DataFrame:
        """By entry quarter and group: how many borrowed, waived, cancelled or still save."""
        return self.tables["cohorts"]


class EnsembleResult(RunResult):
    """Independent runs of one scenario. `quarters`, `groups` and `cohorts` are those of run 1."""

    @property
    def runs(self) -> pl.DataFrame:
        """Every run's quarters, with a `run` column."""
        return self.tables["runs"]

    @property
    def bands(self) -> pl.DataFrame:
        """The mean and the quantiles over the runs."""
        return self.tables["bands"]

    @property
    def outcomes(self) -> pl.DataFrame:
        """A row per run."""
        return self.tables["outcomes"]


class StressResult(Result):
    """The base case beside each stress case."""

    @property
    def stress(self) -> pl.DataFrame:
        """A row per case and quarter."""
        return self.tables["stress"]

    @property
    def cases(self) -> pl.DataFrame:
        """A row per case."""
        return self.tables["cases"]

    @property
    def differences(self) -> pl.DataFrame:
        """Each case less the base case, a row per figure, with its confidence interval."""
        return self.tables["differences"]

    @property
    def limits(self) -> pl.DataFrame:
        """How each case fares against the scenario's limits."""
        return self.tables["limits"]


class SweepResult(Result):
    """A grid over keys of the scenario."""

    @property
    def sweep(self) -> pl.DataFrame:
        """A row per point."""
        return self.tables["sweep"]


class SolveResult(Result):
    """The search for the value at which a condition is first met."""

    @property
    def value(self) -> float | None:
        """The value nearest FROM that meets the condition, in the range's unit; `None` if never."""
        value: float | None = self.summary["value"]
        return value

    @property
    def trials(self) -> pl.DataFrame:
        """A row per value tried, from FROM to TO: the table `solve`."""
        return self.tables["solve"]
