"""What all schemes can do."""
import ctypes
import os
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import c
from .arrays import Array, Layout, dense
from .grid import Grid
from .library import Callbacks, Handle, choice, make_struct

INTEGRATORS = ("rk3 rk4 lddrk4 lddrk6 whole-steps one-stage newmark crank-nicolson bdf2 time-dg "
               "time-harmonic generalised-alpha own-walls backward-euler")
SIDES = "x-low x-high y-low y-high z-low z-high all-sides"
AnyBounded = TypeVar("AnyBounded", bound="Bounded")


class Report(NamedTuple):
    width: int
    bytes: int
    error_bound: float
    duration: float
    gives_slope: bool
    resolution: float
    method: str


def side_bits(sides: str) -> int:
    return sum({choice(name, SIDES) for name in sides.replace(",", " ").split()})


class Bounded(Handle):
    """What takes boundaries: a scheme, or a solver. Sides are named as in "x-low y-high"."""
    ndim: int
    _callbacks: Callbacks
    _is_harmonic = False

    def _call(self, name: str, *arguments: Any) -> None:
        self._callbacks.call(self, f"scheme_{name}", self, *arguments)

    @property
    def _dtype(self) -> type:
        return complex if self._is_harmonic else float

    def _collect(self, name: str, count: int, *arguments: Any) -> Array:
        values: Array = np.zeros(count, self._dtype)
        self._call(name, *arguments, values)
        return values

    def attach(self: AnyBounded, spec: str, sides: str = "all-sides") -> AnyBounded:
        self._call("attach", Handle("boundary", "boundary_create", spec), side_bits(sides))
        return self

    def report(self, sides: str = "all-sides") -> Report:
        own = make_struct(c.wabc_report)
        self._call("get_report", side_bits(sides), own)
        return Report(own.width, own.bytes, own.error_bound, own.duration, bool(own.gives_slope),
                      own.resolution, own.method.decode())

    def check_assumptions(self) -> None:
        """Raises an Error that names what the run has broken."""
        self._call("check_assumptions")


class Scheme(Bounded):
    """The base of Waves, Euler, Elements and Implicit."""

    def __init__(self, grid: Grid, field_count: int, constructor: str, *arguments: Any,
                 callbacks: Callbacks | None = None) -> None:
        super().__init__("scheme", f"scheme_create_{constructor}", grid, *arguments)
        self.ndim, self.layout, self.gradient_layout = grid.ndim, grid.layout, grid.gradient_layout
        self.field_count, self._whole_nodes = field_count, grid.whole_nodes
        self._callbacks = callbacks or Callbacks()
        self._precision = "_float" if self.layout.dtype == np.float32 else ""

    def _get_count(self, name: str) -> int:
        count = ctypes.c_int64()
        self._call(name, ctypes.byref(count))
        return count.value

    def _check_state(self, name: str, state: Array | None, writes: bool = True) -> Array | None:
        if state is None:
            return None
        return Layout.vector(self.state_size, self.layout.dtype).check(name, state, writes)

    @property
    def state_size(self) -> int:
        return self._get_count("get_state_size")

    def fill_ghosts(self, *fields: Array) -> None:
        self._call(f"fill_field_ghosts{self._precision}",
                   self.layout.check_all("fields", fields, self.field_count))

    def begin_stage(self, time: float, fields: Iterable[Array], state: Array | None = None,
                    rate: Array | None = None) -> None:
        self._call(f"begin_stage{self._precision}", time,
                   self.layout.check_all("fields", fields, self.field_count),
                   self._check_state("state", state, False), self._check_state("rate", rate))

    def keep_state_by_tableau(self, a: ArrayLike, b: ArrayLike) -> None:
        weights = dense("b", b, -1)
        stages = len(weights)
        self._call("keep_state_by_tableau", stages, dense("a", a, stages, stages), weights)

    def keep_state_by_low_storage(self, a: ArrayLike, b: ArrayLike) -> None:
        weights = dense("b", b, -1)
        self._call("keep_state_by_low_storage", len(weights), dense("a", a, len(weights)), weights)

    def keep_state_by_times(self) -> None:
        self._call("keep_state_by_times")

    def begin_step(self, time: float, dt: float) -> None:
        self._call("begin_step", time, dt)

    def defer_agreement(self) -> None:
        self._call("defer_agreement")

    def reset(self) -> None:
        self._call("reset")

    def save(self, path: str | os.PathLike[str], state: Array | None = None) -> None:
        self._call("save_file", self._check_state("state", state, False), path)

    def load(self, path: str | os.PathLike[str], state: Array | None = None) -> None:
        self._call("load_file", self._check_state("state", state), path)
