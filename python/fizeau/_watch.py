"""Long native work runs on a thread of its own, so that the main one still gets Ctrl-C."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from . import _native

T = TypeVar("T")
Progress = Callable[[float, str], object]
POLL_SECONDS = 0.05


def watch(
    work: Callable[[], T], future: Future[T], control: _native.Control, progress: Progress | None = None
) -> T:
    """Does the work into `future`, passing on its news. Any exception here cancels it."""

    def target() -> None:
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(work())
            except BaseException as error:
                future.set_exception(error)

    try:
        threading.Thread(target=target, name="fizeau", daemon=True).start()
        while True:
            is_done = bool(wait([future], POLL_SECONDS).done)
            latest, lines = control.take_news()
            for line in lines:
                level = logging.WARNING if line.startswith("warning: ") else logging.INFO
                logging.getLogger("fizeau").log(level, "%s", line)
            if progress and latest:
                progress(*latest)
            if is_done:
                return future.result()
    except BaseException:
        control.cancel()
        future.cancel()
        raise
