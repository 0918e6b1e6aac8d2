"""A study's runs as Dask tasks.

Workers look up `Shipment` and `compute` by name before they can compare versions, so both keep
their names and arguments from release to release.
"""

from __future__ import annotations

import threading
import uuid
import warnings
from typing import Any

from distributed import Client, get_worker

import bauspar
from bauspar import _native
from bauspar._errors import InputError, VersionError


class Shipment:
    """A packed study. A worker unpacks it once, and its files go when Dask forgets it."""

    def __init__(self, version: str, packed: bytes, threads: int) -> None:
        self.version = version
        self._packed = packed
        self._threads = threads
        self._study: _native.Study | None = None
        self._lock = threading.Lock()

    def unpack(self) -> _native.Study:
        with self._lock:
            if self._study is None:
                self._study = _native.Study.from_bytes(self._packed, self._threads)
            return self._study

    def __reduce__(self) -> tuple[Any, ...]:
        return Shipment, (self.version, self._packed, self._threads)

    def __sizeof__(self) -> int:
        return len(self._packed)


def compute(index: int, shipment: Shipment) -> bytes:
    """One task. It compares the versions again, for a worker that joined during the study."""
    if bauspar.__version__ != shipment.version:
        worker = get_worker()
        raise _refusal({worker.address: (worker.name, bauspar.__version__)}, shipment.version)
    return shipment.unpack().compute(index)


def run(study: _native.Study, client: Client, threads: int) -> _native.Outcome:
    """Computes the tasks on the cluster, with `threads` for each, and assembles them here."""
    if not isinstance(client, Client):
        raise TypeError(f"client must be a dask.distributed.Client, not {type(client).__name__}")
    if client.asynchronous:
        raise InputError("client: a study waits for its result, so it needs a synchronous Client")
    _check_versions(client)
    return study.finish(_compute_all(study, client, threads))


def _compute_all(study: _native.Study, client: Any, threads: int) -> list[bytes]:
    # Keys of its own, so that cancelling this study cannot touch an equal one.
    token = uuid.uuid4().hex
    contents = (bauspar.__version__, study.to_bytes(), threads)
    futures = []
    try:
        with warnings.catch_warnings():
            # Dask advises scattering large data. But scattered data dies with its worker, whereas
            # the scheduler can repeat a task.
            warnings.filterwarnings("ignore", "Sending large graph")
            shipment = client.submit(Shipment, *contents, key=f"bauspar-study-{token}")
        futures.append(shipment)
        indices = range(study.tasks())
        keys = [(f"bauspar-run-{token}", index) for index in indices]
        futures += client.map(compute, indices, [shipment] * len(indices), key=keys)
        results: list[bytes] = client.gather(futures[1:])
        return results
    finally:
        # A traceback that a notebook keeps would otherwise keep the tasks running.
        for future in futures:
            future.release()


def _check_versions(client: Any) -> None:
    # A local function travels as code, so it also runs where the package is missing.
    def identify(dask_worker: Any) -> tuple[object, str | None]:
        try:
            from bauspar import __version__
        except ImportError:
            return dask_worker.name, None
        return dask_worker.name, __version__

    # A worker that fails to answer is Dask's to deal with.
    answers = client.run(identify, on_error="ignore")
    others = {at: answer for at, answer in answers.items() if answer[1] != bauspar.__version__}
    if others:
        raise _refusal(others, bauspar.__version__)


def _refusal(workers: dict[str, tuple[object, str | None]], ours: str) -> VersionError:
    lines = [f"this is bauspar {ours}, but"]
    for address, (name, version) in sorted(workers.items()):
        worker = address if name == address else f"{name} ({address})"
        lines.append(f"  worker {worker} has {f'bauspar {version}' if version else 'no bauspar'}")
    return VersionError("\n".join([*lines, f"  help: install bauspar {ours} on every worker"]))
