"""Arrays on their way to and from the native code."""

from os import PathLike

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Array = NDArray[np.float64]
FilePath = str | PathLike[str]
Length = float | str
"""Metres, or text such as "35 cm"."""


def pack_rows(pupils: ArrayLike) -> tuple[bytes, int]:
    """Rows of x, y and radius, or of x and y alone, and the length of a row."""
    try:
        rows = np.asarray(pupils, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"the pupils are not an array of numbers: {error}") from error
    if rows.size and (rows.ndim != 2 or rows.shape[1] not in (2, 3)):
        raise InputError(
            f"the pupils have the shape {rows.shape}; give rows of x, y and radius, "
            "or of x and y with pupil_radius"
        )
    return rows.tobytes(), rows.shape[1] if rows.size else 3


def pack(pupils: ArrayLike) -> bytes:
    """Rows of x, y and radius."""
    data, columns = pack_rows(pupils)
    if columns != 3:
        raise InputError(f"the pupils have the shape {np.shape(pupils)}; give rows of x, y and radius")
    return data


def unpack(data: bytes, columns: int = 3) -> Array:
    return np.frombuffer(data, dtype=np.float64).reshape(-1, columns).copy()
