"""Arrays on their way to and from the native code, and the keyword arguments."""

from collections.abc import Iterable, Sequence
from os import PathLike
from typing import TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Array = NDArray[np.float64]
FilePath = str | PathLike[str]
Length = float | str
"""Metres, or text such as "35 cm"."""


class Settings(TypedDict, total=False):
    """The problem, by the names of the command's flags."""

    angular_resolution: float | str | None
    ground_resolution: Length | None
    wavelength: Length | None
    distance: Length | None
    tolerance: float | None
    min_radius: Length | None
    max_radius: Length | None
    min_gap: Length | None
    allow_overlap: bool | None
    envelope_radius: Length | None
    keep_out: Iterable[Sequence[float]] | None
    min_mtf: float | None


def pack(pupils: ArrayLike, radius: float | None = None) -> bytes:
    """Rows of x, y and radius. A given `radius` completes the rows, or replaces theirs."""
    try:
        rows = np.asarray(pupils, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"the pupils are not an array of numbers: {error}") from error
    if radius is not None and rows.ndim == 2 and rows.shape[1] in (2, 3):
        rows = np.column_stack([rows[:, :2], np.full(len(rows), radius)])
    if rows.size and (rows.ndim != 2 or rows.shape[1] != 3):
        raise InputError(
            f"the pupils have the shape {rows.shape}; give rows of x, y and radius, "
            "or of x and y with pupil_radius"
        )
    return rows.tobytes()


def unpack(data: bytes, columns: int = 3) -> Array:
    return np.frombuffer(data, dtype=np.float64).reshape(-1, columns).copy()
