"""A process that does a request's work, so that the work can be cut short.

A kernel cannot be stopped from outside, and numba's compiling would slow every other request.
"""

import multiprocessing
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from mainframe.errors import InputError

MOST_WAITING = 8


class Unavailable(Exception):
    """The work was not done, through no fault of the input."""


class Worker:
    """Calls `work` in a process of its own, one call at a time."""

    def __init__(self, work: Callable[..., Any]) -> None:
        self._work = work
        self._turn, self._places = threading.Lock(), threading.Semaphore(MOST_WAITING)
        self._process: Any = None
        self._pipe: Any = None

    def call(self, seconds: float, *arguments: Any) -> Any:
        if not self._places.acquire(blocking=False):
            raise Unavailable("too many requests are waiting; try again")
        try:
            with self._turn:
                return self._call(seconds, arguments)
        finally:
            self._places.release()

    def _call(self, seconds: float, arguments: tuple[Any, ...]) -> Any:
        try:
            if not self._process:
                self._start()
            self._pipe.send(arguments)
            if self._pipe.poll(seconds):
                return self._pipe.recv()
        except (EOFError, OSError):
            self.stop()
            raise Unavailable("the process that computes has ended; try again") from None
        self.stop()
        raise InputError(f"the run was stopped after {seconds:g} s of work, the page's limit")

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")  # as on Windows, and safe beside threads
        self._pipe, far_end = context.Pipe()
        process = context.Process(target=_serve, args=(far_end, self._work), daemon=True)
        with far_end:
            process.start()
        self._process = process
        self._pipe.recv()  # its imports do not count as work

    def stop(self) -> None:
        if process := self._process:
            self._process = None
            process.kill()
            process.join()


def _serve(pipe: Any, work: Callable[..., Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the server's to answer
    with suppress(EOFError, OSError):
        pipe.send("ready")
        while True:
            pipe.send(work(*pipe.recv()))
