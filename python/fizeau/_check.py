"""Reading and checking layouts."""

import json
import warnings
from collections.abc import Mapping, Sequence
from concurrent.futures import Future
from os import PathLike
from typing import Any, Unpack

from numpy.typing import ArrayLike

from . import _native, _watch
from ._result import Result
from ._types import Array, FilePath, Length, Settings, pack, unpack

QUICK_BYTES = 200 * 24
"""A plain check of up to 200 pupils ends before anyone could interrupt it."""


def read_layout(
    path: FilePath,
    *,
    pupil_radius: float | None = None,
    columns: str | None = None,
    unit: str | None = None,
    frame: str | None = None,
    decimal: str | None = None,
) -> Array:
    """Reads any file that the command reads, as rows of x, y and radius in metres.

    The keywords are the command's flags. `pupil_radius` is for a file that gives no size.
    """
    return read_with_problem(path, pupil_radius, [columns, unit, frame, decimal])[0]


def read_with_problem(
    path: FilePath, pupil_radius: float | None, form: Sequence[str | None] = (None,) * 4
) -> tuple[Array, dict[str, Any]]:
    """The pupils, and the objective and constraints that a result file records, as keywords."""
    pupils, doubts, text = _native.read_layout(path, pupil_radius, form)
    for doubt in doubts:
        warnings.warn(f"{path}: {doubt}", stacklevel=3)
    document = json.loads(text or "[]")
    if not isinstance(document, dict):
        return unpack(pupils), {}
    recorded = document.get("design", {}).get("constraints", {})
    recorded["keep_out"] = [[zone["x"], zone["y"], zone["radius"]] for zone in recorded.get("keep_out", [])]
    return unpack(pupils), {**recorded, "objective": document.get("objective_radius")}


def overridden(recorded: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    keywords = {key: value for key, value in given.items() if value is not None}
    has_resolution = "angular_resolution" in keywords or "ground_resolution" in keywords
    return {**recorded, **({"objective": None} if has_resolution else {}), **keywords}


def check(
    pupils: ArrayLike | FilePath,
    objective: Length | None = None,
    *,
    pupil_radius: float | None = None,
    prove: bool = False,
    optics: bool = False,
    threads: int | None = None,
    **settings: Unpack[Settings],
) -> Result:
    """Measures a layout, given as rows of x, y and radius or as a file.

    A result file brings its objective and its constraints.

    >>> check([[0, 0], [1.5, 0]], objective="90 cm", pupil_radius=0.5, prove=True)
    <fizeau.Result: Covered (proven): every baseline up to 0.9 m is seen, within the constraints.>
    """
    keywords: Mapping[str, Any] = {"objective": objective, **settings}
    if isinstance(pupils, str | PathLike):
        pupils, recorded = read_with_problem(pupils, pupil_radius)
        keywords = overridden(recorded, keywords)
    arguments = pack(pupils, pupil_radius), keywords, (prove, optics), threads
    if len(arguments[0]) <= QUICK_BYTES and not prove and not optics:
        return Result(_native.check(*arguments, None))
    control = _native.Control()
    return Result(_watch.watch(lambda: _native.check(*arguments, control), Future(), control))
