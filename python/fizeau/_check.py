"""Reading and checking layouts."""

import warnings
from concurrent.futures import Future
from os import PathLike
from typing import Unpack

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
    pupils, doubts = _native.read_layout(path, pupil_radius, [columns, unit, frame, decimal])
    for doubt in doubts:
        warnings.warn(f"{path}: {doubt}", stacklevel=2)
    return unpack(pupils)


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

    >>> check([[0, 0], [1.5, 0]], objective="90 cm", pupil_radius=0.5, prove=True)
    <fizeau.Result: Covered (proven): every baseline up to 0.9 m is seen, within the constraints.>
    """
    rows = read_layout(pupils, pupil_radius=pupil_radius) if isinstance(pupils, str | PathLike) else pupils
    arguments = pack(rows, pupil_radius), {"objective": objective, **settings}, (prove, optics), threads
    if len(arguments[0]) <= QUICK_BYTES and not prove and not optics:
        return Result(_native.check(*arguments, None))
    control = _native.Control()
    return Result(_watch.watch(lambda: _native.check(*arguments, control), Future(), control))
