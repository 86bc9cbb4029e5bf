"""A limit on work, because computer algebra can run for ever.

Work is counted in steps, so that every machine gives up at the same place. While a budget is open,
the routines through which SymPy's arithmetic passes are wrapped, and each call is charged by the
size of its operands. A million steps take about a second. A hook on every Python call would need
no such list, but it makes SymPy two and a half times slower.
"""

import ctypes
import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TypeVar

import sympy as sp
from sympy.core.random import rng
from sympy.polys import densearith, rootisolation
from sympy.polys.rings import PolyElement

STEPS = 10_000_000
LAST_RESORT_SECONDS = 120.0  # of processor time, for work that the count misses

Result = TypeVar("Result")


class _OutOfSteps(BaseException):
    """Raised when a budget is used up. It is no Exception, which SymPy would swallow."""


class _OutOfTime(BaseException):
    """Raised by the time limit. Only the outermost budget catches it."""


class _Meter(threading.local):
    used: float = 0
    limit: float = math.inf


_meter = _Meter()
_time_ran_out = threading.Event()


def within_budget(work: Callable[[], Result], steps: int = STEPS) -> Result | None:
    """Return the result of `work`, or None if it needs more steps. Outer budgets pay too."""
    outer = _meter.limit
    try:
        with ExitStack() as stack:
            if outer == math.inf:
                stack.enter_context(_charging())
                stack.enter_context(_time_limit())
            _meter.limit = min(outer, _meter.used + steps)
            return work()
    except _OutOfSteps:
        if _meter.used > outer:
            raise
    except _OutOfTime:
        if outer < math.inf:
            raise
        _time_ran_out.set()
    finally:
        _meter.limit = outer
    return None


def spend(steps: float) -> None:
    """Charge work that is not SymPy's to the open budgets, if there are any."""
    _meter.used += steps
    if _meter.used > _meter.limit:
        raise _OutOfSteps


def has_time_run_out() -> bool:
    """Tell whether the time limit has ever stopped work, whose result may since be cached."""
    return _time_ran_out.is_set()


def _weight(number: object) -> float:
    """Estimate the cost of arithmetic with a coefficient; a small whole number costs 1."""
    bottom = getattr(number, "denominator", None)
    if not hasattr(bottom, "bit_length"):
        return 1
    bits = int(getattr(number, "numerator", 0)).bit_length()
    return 1 + (bits / 1500) ** 1.6 if bottom == 1 else 3 + (bits / 150) ** 1.5


def _sparse(f: object) -> float:
    return len(f) * _weight(next(reversed(f.values()))) if isinstance(f, PolyElement) and f else 1


def _dense(f: list[object]) -> float:
    return len(f) * _weight(f[0]) if f else 0


# Each routine, with the steps that a call costs.
CHARGES: list[tuple[object, str, Callable[..., float]]] = [
    (sp.Add, "flatten", lambda cls, terms: 30 + 10 * len(terms)),
    (sp.Mul, "flatten", lambda cls, factors: 30 + 10 * len(factors)),
    (PolyElement, "__mul__", lambda f, g: 5 + _sparse(f) * _sparse(g) * (1 + f.ring.ngens / 20)),
    (PolyElement, "leading_expv", lambda f: 5 + _sparse(f) / 10),
    (PolyElement, "evaluate", lambda f, *point: _sparse(f)),
    (densearith, "dup_mul", lambda f, g, K: 2 + _dense(f) * len(g) / 4),
    (densearith, "dup_strip", lambda f: 2 + _dense(f) / 4),
    (densearith, "dmp_zero_p", lambda f, u: 2),
    (rootisolation, "dup_shift", lambda f, a, K: 10 + _dense(f) * len(f) / 10),
]


def _charged(routine: Callable[..., object], price: Callable[..., float]) -> object:
    plain = getattr(routine, "__func__", routine)

    def charged(*operands: object) -> object:
        spend(price(*operands))
        return plain(*operands)

    return charged if plain is routine else classmethod(charged)


_lock, _threads = threading.Lock(), set[int]()
_ORIGINALS = [vars(owner)[name] for owner, name, _ in CHARGES]


@contextmanager
def _charging() -> Iterator[None]:
    """Wrap SymPy's routines to count steps, and restore them when the last thread has finished."""
    draws, _meter.used = rng.getstate(), 0
    rng.seed(0)  # the work of factoring depends on random draws
    with _lock:
        _threads.add(threading.get_ident())
        for (owner, name, price), routine in zip(CHARGES, _ORIGINALS, strict=True):
            setattr(owner, name, _charged(routine, price))
    try:
        yield
    finally:
        rng.setstate(draws)
        with _lock:
            _threads.remove(threading.get_ident())
            for (owner, name, _), routine in zip(CHARGES, _ORIGINALS, strict=True):
                if not _threads:
                    setattr(owner, name, routine)


@contextmanager
def _time_limit() -> Iterator[None]:
    """Stop the work from a second thread, since timer signals work only on a Unix main thread."""
    worker, finished = ctypes.c_ulong(threading.get_ident()), threading.Event()
    deadline = time.process_time() + LAST_RESORT_SECONDS

    def watch() -> None:
        while not finished.wait(0.1):
            if time.process_time() > deadline:
                ctypes.pythonapi.PyThreadState_SetAsyncExc(worker, ctypes.py_object(_OutOfTime))

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()
