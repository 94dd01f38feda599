"""Running designs."""

import json
from collections.abc import Mapping, Sequence
from concurrent.futures import Future, wait
from os import PathLike
from pathlib import Path
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from . import _cluster, _native, _watch
from ._adapters import Bridge
from ._check import overridden, read_with_problem
from ._definitions import Definition
from ._errors import FizeauError, InputError
from ._result import Result
from ._types import FilePath, Length, Settings, pack

FILES = ("result.json", "layout.csv", "layout.svg", "report.html")
GRACE_SECONDS = 1.0


def run(
    design: FilePath | Mapping[str, Any] | None = None,
    *,
    pipeline: str | None = None,
    objective: Length | None = None,
    pupil_radius: Length | None = None,
    count: int | None = None,
    layout: ArrayLike | FilePath | None = None,
    seed: int | None = None,
    oracle: str | Definition | None = None,
    stages: Sequence[Definition] = (),
    plugins: Sequence[FilePath] = (),
    optics: bool = False,
    out: FilePath | None = None,
    threads: int | None = None,
    client: Any = None,
    progress: _watch.Progress | None = None,
    **settings: Unpack[Settings],
) -> Result:
    """Runs a pipeline, a .toml or .json file, or a mapping with a design file's keys.

    The keywords override the design, as the command's flags do. `client` is a Dask client
    that shares out `search` and `best-of`. `progress(fraction, status)` is called now and then.
    A layout that misses is no exception: look at `valid`. After Ctrl-C or a stage's failure,
    the exception's `best` holds the best result so far.

    >>> run("prime-grid → move → minimize-area", objective=4, pupil_radius=0.3536).valid
    True
    """
    path, keys = None, "{}"
    if isinstance(design, Mapping):
        keys = json.dumps(design, default=lambda value: value.tolist())
    elif isinstance(design, str) and not design.lower().endswith((".toml", ".json")):
        pipeline = pipeline or design
    else:
        path = design
    if isinstance(oracle, Definition):
        stages, oracle = [oracle, *(stage for stage in stages if stage is not oracle)], oracle.name
    bridge = Bridge(stages, [Path(plugin).absolute() for plugin in plugins])
    job = bridge.job(path, keys, threads)
    keywords = {"objective": objective, "pupil_radius": pupil_radius, "count": count, **settings}
    job.set([pipeline, oracle], seed, None, keywords)
    if layout is not None:
        _set_layout(job, layout, keywords if path is None and keys == "{}" else None)
    source = layout if isinstance(layout, str | PathLike) else job.layout_file()
    with bridge.outside():
        job.fan_outs()
        if out is not None:
            if source and any(Path(source).resolve() == Path(out, name).resolve() for name in FILES):
                raise InputError(f"out={out} would overwrite {source}; choose another folder")
            Path(out).mkdir(parents=True, exist_ok=True)
        known = "[]" if client is None else _cluster.spread(client, job, bridge, progress)
        return _finish(job, bridge, known, optics, out, progress)


def _set_layout(job: _native.Job, layout: ArrayLike | FilePath, keywords: Mapping[str, Any] | None) -> None:
    """With `keywords`, there is no design, and what a result file records fills their gaps."""
    size, problem = json.loads(job.design()).get("pupils", {}).get("radius"), {}
    if isinstance(layout, str | PathLike):
        layout, recorded = read_with_problem(layout, size)
        problem = {} if keywords is None else overridden(recorded, keywords)
    job.set([None, None], None, pack(layout, size if np.shape(layout)[1:] == (2,) else None), problem)


def _finish(
    job: _native.Job,
    bridge: Bridge,
    known: str,
    optics: bool,
    out: FilePath | None,
    progress: _watch.Progress | None,
) -> Result:
    control = _native.Control()
    future: Future[tuple[_native.Evaluation | None, FizeauError | None]] = Future()
    error: BaseException | None
    try:
        native, error = _watch.watch(lambda: job.run(known, optics, out, control), future, control, progress)
    except KeyboardInterrupt as interruption:
        if future.cancelled():
            raise
        while not wait([future], GRACE_SECONDS).done:
            bridge.interrupt()
        native, error = future.result()[0], interruption
    best = None if native is None else Result(native)
    if best is not None and out is not None:
        for name in FILES:
            best.export(Path(out, name))
    if error is not None:
        vars(error)["best"] = best
        raise error
    assert best is not None
    return best
