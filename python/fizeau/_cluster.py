"""Shares the starts of each stage out between Dask's workers.

A shard depends on nothing but its arguments, so Dask may run it again wherever it likes. The
number of shards never depends on the workers, since those may arrive long after the run begins.
"""

import json
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, TypeVar

from . import _native
from ._adapters import Bridge
from ._definitions import Definition
from ._types import FilePath
from ._watch import Progress

T = TypeVar("T")
POLL_SECONDS = 0.1
MOST_SHARDS = 4096
"""Enough to keep a large cluster busy, and few enough for its scheduler."""
GRACE_SECONDS = 1.2
"""After Ctrl-C, the workers have this long to hand back their best."""


def run_shard(
    share: tuple[int, int, float | None],
    design: str,
    known: str,
    stages: Sequence[Definition],
    plugins: Sequence[FilePath],
    stop: Any,
) -> str | None:
    if stop.is_set():
        return None
    bridge, control = Bridge(stages, plugins), _native.Control()
    job = bridge.job(json.loads(design), {}, None, threads=1)
    with bridge.outside():
        return until_stopped(lambda: job.run_shard(known, share, control), control, stop)


def until_stopped(work: Callable[[], T], control: _native.Control, stop: Any) -> T:
    """Dask cannot stop a task that is running, so each one watches the event `stop`."""
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(work)
        try:
            while not wait([future], 2 * POLL_SECONDS).done and not stop.is_set():
                pass
        finally:
            control.cancel()
        return future.result()


class FanOut:
    """One stage's shards: those that are running, and the texts of those that have ended."""

    def __init__(self, client: Any, submit: Callable[[tuple[int, int, float | None]], Any]) -> None:
        self.client, self.submit = client, submit
        self.running: list[Any] = []
        self.shards: list[str] = []

    def collect(self) -> None:
        time.sleep(POLL_SECONDS)
        for future in [future for future in self.running if future.done()]:
            if shard := future.result():
                self.shards.append(shard)
            self.running.remove(future)

    def by_count(self, starts: int, progress: Progress) -> None:
        count = min(starts, MOST_SHARDS)
        self.running.extend(self.submit((index, count, None)) for index in range(count))
        while self.running:
            self.collect()
            progress(len(self.shards) / count, f"{len(self.shards)} of {count} shards")

    def by_clock(self, starts: int | None, seconds: float, progress: Progress) -> None:
        """Each core gets a shard as it arrives, with the time left. The clock starts with the first."""
        count, submitted, began = min(starts or MOST_SHARDS, MOST_SHARDS), 0, None
        while True:
            cores = sum(self.client.nthreads().values())
            began = began or (time.monotonic() if cores else None)
            left = seconds - (time.monotonic() - began if began else 0)
            # One shard waits even without workers, so that an adaptive cluster starts some.
            while submitted < count and left > 0 and len(self.running) < max(cores, 1):
                self.running.append(self.submit((submitted, count, left)))
                submitted += 1
            if not self.running:
                return
            self.collect()
            progress(min(1 - left / seconds, 1), f"{len(self.running)} shards at work")

    def wind_down(self) -> None:
        deadline = time.monotonic() + GRACE_SECONDS
        while self.running and time.monotonic() < deadline:
            self.running = [future for future in self.running if future.status in ("pending", "finished")]
            self.collect()


def spread(
    client: Any, job: _native.Job, bridge: Bridge, progress: Progress | None
) -> tuple[str, KeyboardInterrupt | None]:
    """The state of all the starts once the workers are done, and the Ctrl-C that ended them, if any."""
    from distributed import Event

    known, design, stop = "[]", job.design(), Event(client=client)  # type: ignore[no-untyped-call]
    report = progress or (lambda fraction, status: None)

    def submit(share: tuple[int, int, float | None]) -> Any:
        return client.submit(run_shard, share, design, known, bridge.stages, bridge.plugins, stop, pure=False)

    for starts, seconds in job.fan_outs():
        fan_out = FanOut(client, submit)
        try:
            if seconds is None:
                fan_out.by_count(starts or 1, report)
            else:
                fan_out.by_clock(starts, seconds, report)
        except BaseException as error:
            stop.set()  # type: ignore[no-untyped-call]
            if isinstance(error, KeyboardInterrupt):
                fan_out.wind_down()
            client.cancel(fan_out.running)
            if isinstance(error, KeyboardInterrupt) and (fan_out.shards or known != "[]"):
                return job.merge(known, fan_out.shards, False), error
            vars(error).setdefault("best", None)
            raise
        known = job.merge(known, fan_out.shards, True)
    return known, None
