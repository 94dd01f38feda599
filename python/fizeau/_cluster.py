"""Shares the starts of each search out between Dask's workers.

A shard depends on nothing but its arguments, so Dask may run it again wherever it likes.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

from . import _native
from ._adapters import Bridge
from ._definitions import Definition
from ._types import FilePath
from ._watch import Progress

POLL_SECONDS = 1.0
SHARDS_PER_CORE = 4
"""Enough to even out the load, and to lose little with a worker."""


def run_shard(
    index: int,
    count: int,
    design: str,
    known: str,
    stages: Sequence[Definition],
    plugins: Sequence[FilePath],
    stop: Any,
) -> str:
    bridge, control = Bridge(stages, plugins), _native.Control()
    job = bridge.job(None, design, threads=1)
    with bridge.outside(), ThreadPoolExecutor(1) as pool:
        future = pool.submit(job.run_shard, known, index, count, control)
        try:
            while not wait([future], POLL_SECONDS).done and not stop.is_set():
                pass
        finally:
            control.cancel()
        return future.result()


def spread(client: Any, job: _native.Job, bridge: Bridge, progress: Progress | None) -> str:
    """The state of all the design's searches, once the workers have finished them."""
    from distributed import Event, as_completed

    # Dask cannot stop a task that is running, so each one watches this.
    known, stop = "[]", Event(client=client)  # type: ignore[no-untyped-call]
    for starts in job.fan_outs():
        cores = max(1, sum(client.nthreads().values()))
        # Under a budget of time each shard takes all of it, so none should have to queue.
        count = cores if starts is None else min(starts, SHARDS_PER_CORE * cores)
        futures = client.map(
            run_shard,
            range(count),
            count=count,
            design=job.design(),
            known=known,
            stages=bridge.stages,
            plugins=bridge.plugins,
            stop=stop,
            pure=False,
        )
        shards = []
        try:
            for future in as_completed(futures, loop=client.loop):  # type: ignore[no-untyped-call]
                shards.append(future.result())
                if progress:
                    progress(len(shards) / count, f"{len(shards)} of {count} shards")
        except BaseException as error:
            stop.set()  # type: ignore[no-untyped-call]
            client.cancel(futures)
            vars(error).setdefault("best", None)
            raise
        known = job.merge(known, shards)
    return known
