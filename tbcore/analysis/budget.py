"""A limit on processor time, because computer algebra can run for ever."""

import ctypes
import threading
import time
from collections.abc import Callable
from typing import TypeVar

SECONDS = 8.0

Result = TypeVar("Result")


def within_budget(work: Callable[[], Result], seconds: float | None = None) -> Result | None:
    """The result of `work`, or None if it takes too long.

    Processor time is counted, so a busy machine gets the same answers as an idle one. A watcher
    thread interrupts the work, since timer signals work only on a Unix main thread.
    """

    class OutOfTime(BaseException):  # not an Exception, which SymPy would swallow
        pass

    worker = ctypes.c_ulong(threading.get_ident())
    deadline = time.process_time() + (SECONDS if seconds is None else seconds)
    finished = threading.Event()

    def watch() -> None:
        while not finished.wait(0.1):
            if time.process_time() > deadline:
                ctypes.pythonapi.PyThreadState_SetAsyncExc(worker, ctypes.py_object(OutOfTime))

    watcher = threading.Thread(target=watch, daemon=True)
    try:
        try:
            watcher.start()
            return work()
        finally:
            finished.set()
            watcher.join()
    except OutOfTime:
        finished.set()
        return None
