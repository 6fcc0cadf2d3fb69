"""Schemes for the wave equation on a structured grid."""
import ctypes
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import c
from .arrays import Array, Layout, dense, pointers, view
from .equation import Equation
from .grid import Grid
from .library import Error, call, choice, make_struct, member_type
from .scheme import INTEGRATORS, Scheme


def fit_relaxation(quality: float, low_frequency: float, high_frequency: float,
                   count: int) -> tuple[Array, Array]:
    """The times and strengths for Waves.set_relaxation."""
    times, strengths = np.zeros((2, max(count, 1)))
    call("fit_relaxation", quality, low_frequency, high_frequency, count, times, strengths)
    return times, strengths


class Waves(Scheme):
    """Made by one of the static methods. Arrays of a medium have a field's shape, with ghosts."""

    def __init__(self, grid: Grid, weight_count: int, constructor: str, *arguments: Any) -> None:
        super().__init__(grid, 2 if constructor == "runge_kutta" else 1, constructor, *arguments)
        self._weight_count, self._is_staggered = weight_count, constructor == "staggered"
        self._tape: Array | None = None

    @staticmethod
    def leapfrog(grid: Grid, order: int, speed: float, dt: float) -> "Waves":
        return Waves(grid, order // 2 + 1, "leapfrog", order, speed, dt)

    @staticmethod
    def staggered(grid: Grid, order: int, speed: float, dt: float) -> "Waves":
        return Waves(grid, order // 2, "staggered", order, speed, dt)

    @staticmethod
    def runge_kutta(grid: Grid, order: int, speed: float, dt: float,
                    integrator: str = "rk4") -> "Waves":
        return Waves(grid, order // 2 + 1, "runge_kutta", order, speed, dt,
                     choice(integrator, INTEGRATORS))

    @staticmethod
    def isotropic(grid: Grid, pairs: float, triple: float, speed: float, dt: float) -> "Waves":
        return Waves(grid, 2, "isotropic", pairs, triple, speed, dt)

    @staticmethod
    def modified_equation(grid: Grid, order: int, correction_order: int, speed: float,
                          dt: float) -> "Waves":
        return Waves(grid, order // 2 + 1, "modified_equation", order, correction_order, speed, dt)

    @staticmethod
    def explicit(grid: Grid, equation: Equation, reach: int, dt: float) -> "Waves":
        return Waves(grid, reach + 1, "explicit", equation, reach, dt)

    def set_weights(self, weights: ArrayLike) -> None:
        self._call("set_weights", dense("weights", weights, self._weight_count))

    def _along_axes(self, name: str, arrays: Iterable[ArrayLike | None] | None, extra: int) -> Any:
        listed: list[Any] = [None] * self.ndim if arrays is None else list(arrays)
        if len(listed) != self.ndim:
            raise Error(f"{name} has {len(listed)} arrays, but needs {self.ndim}")
        return pointers(None if own is None else dense(f"{name}[{axis}]", own, nodes + extra)
                        for axis, (own, nodes) in enumerate(zip(listed, self._whole_nodes)))

    def set_spacing(self, gaps: Iterable[ArrayLike | None],
                    widths: Iterable[ArrayLike | None] | None = None) -> None:
        """Each has an array of the whole grid, or None, for every axis."""
        self._call("set_spacing", self._along_axes("gaps", gaps, 1),
                   self._along_axes("widths", widths, 0))

    def set_domain(self, shape: ArrayLike | Callable[[Array], float], box: ArrayLike = 0,
                   path: Callable[[float], ArrayLike] | None = None, top_speed: float = 0,
                   density: float = 1) -> None:
        """For `lacunae`. The shape is a mask of the whole grid's nodes, or a function that gives a
        point's signed distance. That needs a box (x low, x high, y low, ...) to hold the domain.
        """
        ndim, bounds = self.ndim, dense("box", box, 2 * self.ndim)
        own = make_struct(c.wabc_domain, low=tuple(bounds[::2]), high=tuple(bounds[1::2]),
                          top_speed=top_speed, density=density)
        if callable(shape):
            distance = shape
            own.distance = self._callbacks.keep(
                member_type(c.wabc_domain, "distance"),
                lambda point: float(distance(view(point, ndim).copy())), np.nan)
        else:
            mask = np.asfortranarray(dense("mask", shape, *self._whole_nodes, dtype=bool))
            own.mask = mask.ctypes.data
        if path:
            given = path
            own.path = self._callbacks.keep_writer(
                member_type(c.wabc_domain, "path"), lambda time, shift: view(shift, ndim),
                lambda time, shift: dense("the path", given(time), ndim))
        self._call("set_domain", own)
        self.field_count = 1 + ndim if self._is_staggered and path else 1

    def set_speed_field(self, speed: ArrayLike) -> None:
        self._call("set_speed_field", self.layout.doubles("speed", speed))

    def set_medium(self, stiffness: ArrayLike, buoyancy: Iterable[ArrayLike]) -> None:
        self._call("set_medium", self.layout.doubles("stiffness", stiffness),
                   self.layout.all_doubles("buoyancy", buoyancy, self.ndim))

    def set_friction(self, friction: ArrayLike) -> None:
        if np.ndim(friction) == 0:
            self._call("set_friction", dense("friction", friction, 1)[0])
        else:
            self._call("set_friction_field", self.layout.doubles("friction", friction))

    def set_relaxation(self, times: ArrayLike, strengths: ArrayLike,
                       fields: Iterable[ArrayLike] | None = None) -> None:
        own = dense("times", times, -1)
        self._call("set_relaxation", len(own), own, dense("strengths", strengths, len(own)),
                   self.layout.all_doubles("fields", fields, len(own)))

    def set_incident(self, field: Callable[..., ArrayLike]) -> None:
        """field(time, i, j, ...) gets arrays of node indices that broadcast against each other."""
        ndim = self.ndim

        def values_of(time: float, first: int, count: int, values: int) -> Array:
            counts = view(count, ndim, ctypes.c_int64)
            return view(values, int(counts.prod())).reshape(counts, order="F")

        def work(time: float, first: int, count: int, values: int) -> ArrayLike:
            starts, counts = (view(a, ndim, ctypes.c_int64) for a in (first, count))
            return field(time, *np.ix_(*map(np.arange, starts, starts + counts)))
        self._call("set_incident",
                   self._callbacks.keep_writer(c.wabc_incident_fn, values_of, work), None)

    def enable_adjoint(self) -> None:
        self._call("enable_adjoint")

    def transpose_ghosts(self, field: Array) -> None:
        self._call(f"transpose_ghosts{self._precision}", self.layout.check("field", field))

    @property
    def tape_size(self) -> int:
        return self._get_count("get_tape_size")

    def set_tape(self, tape: Array) -> None:
        self._call("set_tape", Layout.vector(self.tape_size).check("tape", tape))
        self._tape = tape

    def add_gradient(self, stiffness: Array, buoyancy: Iterable[Array] = ()) -> None:
        """Adds the layers' share to arrays of a field's shape."""
        targets = [stiffness, *buoyancy]
        if len(targets) not in (1, 1 + self.ndim):
            raise Error(f"buoyancy has {len(targets) - 1} arrays, but needs {self.ndim}")
        shares = [self.layout.doubles("a gradient", 0.0) for _ in range(1 + self.ndim)]
        for target in targets:
            dense("a gradient", target, *self.layout.shape)
        self._call("add_gradient", shares[0], pointers(shares[1:]))
        for target, share in zip(targets, shares):
            target += share
