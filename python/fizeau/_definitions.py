"""Decorators that make a function or a class into a stage.

A function's keyword-only arguments are its parameters in a pipeline. A class's are those of
its constructor, and it has one method, named below.
"""

import inspect
import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

LAYOUT, OBJECTIVE, SETS_OBJECTIVE = 1, 2, 8
JSON_TYPES = {bool: "boolean", int: "integer", float: "number", str: "string"}


@dataclass(frozen=True)
class Definition:
    """A Python stage or oracle, for `run(..., stages=[...])`. Calling it calls what it wraps."""

    name: str
    _target: Callable[..., Any]
    _method: str
    _needs: int

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self._target(*arguments, **keywords)

    def _methods(self, parameters: dict[str, Any]) -> dict[str, Callable[..., Any]]:
        if not inspect.isclass(self._target):
            return {self._method: partial(self._target, **parameters)}
        instance = self._target(**parameters)
        optional = [name for name in ("reach", "witnesses") if hasattr(instance, name)]
        return {name: getattr(instance, name) for name in [self._method, *optional]}

    def _schema(self) -> str:
        properties: dict[str, dict[str, str]] = {}
        required, is_open = [], False
        for key, parameter in inspect.signature(self._target).parameters.items():
            is_open |= parameter.kind is parameter.VAR_KEYWORD
            has_default = parameter.default is not parameter.empty
            is_plain = parameter.kind is parameter.POSITIONAL_OR_KEYWORD
            if parameter.kind is parameter.KEYWORD_ONLY or (
                is_plain and (has_default or inspect.isclass(self._target))
            ):
                # A default of 1 does not say that 1.5 is wrong, so only an annotation makes a number whole.
                by_default = JSON_TYPES.get(type(parameter.default), "").replace("integer", "number")
                kind = JSON_TYPES.get(parameter.annotation, by_default)
                properties[key] = {"type": kind} if kind else {}
                required += [] if has_default else [key]
        return json.dumps({"properties": properties, "required": required, "additionalProperties": is_open})


def _define(target: Callable[..., Any], name: str | None, method: str, needs: int) -> Definition:
    words = re.sub(r"(?<=[a-z0-9])(?=[A-Z])|_", "-", getattr(target, "__name__", ""))
    return Definition(name or words.lower().strip("-"), target, method, needs)


def initial_layout(target: Callable[..., Any], name: str | None = None) -> Definition:
    """`layout(problem, context)` gives rows of x, y and radius."""
    return _define(target, name, "layout", 0)


def radius_optimizer(target: Callable[..., Any], name: str | None = None) -> Definition:
    """`radii(problem, pupils, context)` gives a radius for each pupil.

    >>> import fizeau
    >>> @radius_optimizer
    ... def add_margin(problem, pupils, context, *, metres=0.1):
    ...     return pupils[:, 2] + metres
    >>> fizeau.run("add-margin(metres = 0.5)", layout=[[0, 0, 1]], objective=4, stages=[add_margin]).alpha
    1.0
    """
    return _define(target, name, "radii", LAYOUT | OBJECTIVE)


def position_optimizer(target: Callable[..., Any], name: str | None = None) -> Definition:
    """`centres(problem, pupils, context)` gives a row of x and y for each pupil."""
    return _define(target, name, "centres", LAYOUT | OBJECTIVE)


def coverage_oracle(target: Callable[..., Any], name: str | None = None) -> Definition:
    """`coverage(pupils, objective)` gives α* and the worst point.

    A class may also have `reach` and `witnesses`, like those of `Context`.
    """
    return _define(target, name, "coverage", 0)


def stage(target: Callable[..., Any], name: str | None = None, *, sets_objective: bool = False) -> Definition:
    """`run(problem, pupils, context)` gives any rows of x, y and radius."""
    return _define(target, name, "run", LAYOUT | (SETS_OBJECTIVE if sets_objective else 0))
