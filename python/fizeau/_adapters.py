"""Python stages as the native code calls them. `stages.rs` is the other half."""

import copy
import ctypes
import json
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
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

    def job(
        self,
        design: FilePath | Mapping[str, Any] | None,
        keywords: dict[str, Any],
        layout: tuple[bytes, int] | bytes | FilePath | None,
        threads: int | None,
    ) -> _native.Job:
        return _native.Job(design, keywords, layout, self.described(), self.plugins, threads)

    def described(self) -> list[dict[str, Any]]:
        return [
            {
                "name": stage.name,
                "is_oracle": stage._method == "coverage",
                "schema": stage._schema(),
                "needs": stage._needs,
                "honours": stage._honours,
                "version": stage._version,
                "factory": partial(Adapter, self, stage),
            }
            for stage in self.stages
        ]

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
        arguments = json.loads(parameters)
        self.budget = definition._take_budget(arguments)
        # A stage is made anew for each call, so that no start can pass anything to another.
        self.make: Callable[[], dict[str, Any]] = lambda: definition._methods(copy.deepcopy(arguments))
        with bridge.inside():
            self.methods = self.make()
        self.has_reach, self.has_witnesses = "reach" in self.methods, "witnesses" in self.methods

    def run(self, problem: dict[str, Any], pupils: bytes | None, context: _native.Context) -> tuple[Any, ...]:
        given = [] if self.method == "layout" else [unpack(pupils or b"")]
        with self.bridge.inside():
            answer = self.make()[self.method](Problem._of(problem), *given, Context(context))
        answer = answer if isinstance(answer, Answer) else Answer(answer)
        rows = np.asarray(answer.value, dtype=np.float64)
        if self.method in ("radii", "centres"):
            part, rows = rows, unpack(pupils or b"")
            columns = rows[:, 2] if self.method == "radii" else rows[:, :2]
            if part.shape != columns.shape:
                raise ValueError(f"its {self.method} have the shape {part.shape}, and not {columns.shape}")
            columns[...] = part
        return pack(rows), answer.outcome, answer.objective, dict(answer.figures), answer.notes, answer.score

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
