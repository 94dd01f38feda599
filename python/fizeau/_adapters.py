"""Python stages as the native code calls them. `stages.rs` is the other half."""

import ctypes
import json
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

import numpy as np

from . import _native
from ._context import Answer, Context, Problem
from ._definitions import Definition
from ._errors import StageError
from ._types import FilePath, pack, unpack


class Bridge:
    """One run's Python stages: the exceptions that they raised, and the threads that are in them."""

    def __init__(self, stages: Sequence[Definition], plugins: Sequence[FilePath]) -> None:
        if not all(isinstance(stage, Definition) for stage in stages):
            raise TypeError("each of `stages` needs a decorator, such as @fizeau.radius_optimizer")
        self.stages, self.plugins = stages, plugins
        self.raised: list[BaseException] = []
        self._threads: list[int] = []

    def job(self, path: FilePath | None, design: str, threads: int | None) -> _native.Job:
        described = [
            (
                stage.name,
                stage._method == "coverage",
                stage._schema(),
                stage._needs,
                partial(Adapter, self, stage),
            )
            for stage in self.stages
        ]
        return _native.Job(path, design, described, self.plugins, threads)

    @contextmanager
    def inside(self) -> Iterator[None]:
        self._threads.append(threading.get_ident())
        try:
            yield
        except BaseException as error:
            self.raised.append(error)
            raise
        finally:
            self._threads.remove(threading.get_ident())

    @contextmanager
    def outside(self) -> Iterator[None]:
        """Puts a stage's own exception, with its traceback, in the place of the native error."""
        try:
            yield
        except StageError as error:
            if not self.raised:
                raise
            original = self.raised[0]
            original.add_note(str(error))
            vars(original)["best"] = error.best
            raise original from original.__cause__

    def interrupt(self) -> None:
        """Ctrl-C reaches only the main thread, so this passes it on to stages that do not stop."""
        for thread in set(self._threads):
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(thread), ctypes.py_object(KeyboardInterrupt)
            )


class Adapter:
    def __init__(self, bridge: Bridge, definition: Definition, parameters: str) -> None:
        self.bridge, self.method = bridge, definition._method
        # A stage is made anew for each call, so that no start can pass anything to another.
        self.make: Callable[[], dict[str, Any]] = lambda: definition._methods(json.loads(parameters))
        with bridge.inside():
            self.methods = self.make()
        self.has_reach, self.has_witnesses = "reach" in self.methods, "witnesses" in self.methods

    def run(self, problem: str, pupils: bytes | None, context: _native.Context) -> tuple[Any, ...]:
        given = [] if self.method == "layout" else [unpack(pupils or b"")]
        with self.bridge.inside():
            answer = self.make()[self.method](Problem(**json.loads(problem)), *given, Context(context))
        answer = answer if isinstance(answer, Answer) else Answer(answer)
        rows = np.asarray(answer.value, dtype=np.float64)
        if self.method in ("radii", "centres"):
            part, rows = rows, unpack(pupils or b"")
            columns = rows[:, 2] if self.method == "radii" else rows[:, :2]
            if part.shape != columns.shape:
                raise ValueError(f"its {self.method} have the shape {part.shape}, and not {columns.shape}")
            columns[...] = part
        return pack(rows), answer.outcome, answer.objective, dict(answer.figures), answer.notes

    def coverage(self, pupils: bytes, radius: float) -> tuple[float, float, float]:
        with self.bridge.inside():
            alpha, (x, y) = self.methods["coverage"](unpack(pupils), radius)
        return alpha, x, y

    def reach(self, pupils: bytes, tolerance: float) -> float:
        with self.bridge.inside():
            return float(self.methods["reach"](unpack(pupils), tolerance))

    def witnesses(self, pupils: bytes, radius: float) -> bytes:
        with self.bridge.inside():
            pairs, points = self.methods["witnesses"](unpack(pupils), radius)
        return np.column_stack([pairs, points]).astype(np.float64).reshape(len(points), 4).tobytes()
