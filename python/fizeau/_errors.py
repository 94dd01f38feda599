"""The exceptions."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result


class FizeauError(Exception):
    """An error with the command's message. `best` is the best layout from before it, if any."""

    best: "Result | None" = None


class InputError(FizeauError, ValueError):
    """Bad input; the command's exit status 2."""


class StageError(FizeauError, RuntimeError):
    """A stage or a plugin failed; the command's exit status 3."""
