"""Schemes for the Euler equations: on a structured grid, a zone or a patch."""
import ctypes
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import c
from .arrays import Array, dense, view
from .grid import Grid
from .library import Callbacks, Error, call, choice, make_struct
from .scheme import INTEGRATORS, Scheme


@dataclass(frozen=True)
class Flow:
    """The uniform flow outside, and the host's variables and stencil, as in wabc_flow.

    incoming(time, point) returns the perturbations of a wave that enters.
    """
    variables: str
    density: float
    velocity: Sequence[float]
    pressure: float
    gamma: float = 1.4
    reach: int = 1
    weights: Sequence[float] = ()
    damping: float = 0
    incoming: Callable[[float, Array], ArrayLike] | None = None

    def advise_thickness(self, spacing: float, dt: float, tolerance: float,
                         integrator: str = "rk4") -> float:
        """Of a zone with `pml`."""
        ndim, thickness = min(len(self.velocity), 3), ctypes.c_double()
        call("zone_advise_thickness", ndim, struct_of(self, ndim, ndim + 2, Callbacks()), spacing,
             dt, choice(integrator, INTEGRATORS), tolerance, ctypes.byref(thickness))
        return thickness.value


def struct_of(flow: Flow, ndim: int, field_count: int, callbacks: Callbacks) -> Any:
    if len(flow.weights) > 4:
        raise Error("give the first four weights; the others follow from them")
    own = make_struct(
        c.wabc_flow, variables=choice(flow.variables, "perturbations primitive conservative"),
        gamma=flow.gamma, density=flow.density, pressure=flow.pressure, reach=flow.reach,
        velocity=tuple(dense("velocity", flow.velocity, ndim)), weights=tuple(flow.weights),
        damping=flow.damping)
    if flow.incoming:
        incoming = flow.incoming
        own.incoming = callbacks.keep_writer(
            c.wabc_incoming_fn, lambda time, point, values: view(values, field_count),
            lambda time, point, values: dense(
                "the incoming wave", incoming(time, view(point, ndim).copy()), field_count))
    return own


class Euler(Scheme):
    """Fields come as a sequence of arrays, or as one array whose first axis counts them.

    Gradients are gradients[axis][field].
    """

    def __init__(self, grid: Grid, flow: Flow, dt: float, integrator: str = "rk4",
                 scalars: Sequence[float] = ()) -> None:
        ndim, count, callbacks = grid.ndim, grid.ndim + 2 + len(scalars), Callbacks()
        if grid.callbacks.kept:  # the scheme's calls reach the grid's reduction
            callbacks.kept.append(grid.callbacks)
            callbacks.failures = grid.callbacks.failures
        own = struct_of(flow, ndim, count, callbacks)
        try:
            super().__init__(grid, count, "euler", own, dt, choice(integrator, INTEGRATORS),
                             callbacks=callbacks)
        finally:
            if callbacks.failures:
                raise callbacks.failures.pop()
        self._reach = flow.reach
        if len(scalars):
            self._call("set_scalars", len(scalars), dense("scalars", scalars, -1))

    def _list_gradients(self, gradients: Iterable[Iterable[Any]]) -> list[Any]:
        rows = [list(axis) for axis in gradients]
        if [len(row) for row in rows] != [self.field_count] * self.ndim:
            raise Error(f"gradients has rows of {[len(row) for row in rows]} arrays, but needs "
                        f"{self.ndim} of {self.field_count}: gradients[axis][field]")
        return [gradient for row in rows for gradient in row]

    def _check_gradients(self, gradients: Iterable[Iterable[Array]] | None) -> Any:
        if gradients is None:
            return None
        return self.gradient_layout.check_all("gradients", self._list_gradients(gradients),
                                              self.ndim * self.field_count, writes=False)

    def _exchange(self, name: str, time: float, given: Iterable[Array],
                  gradients: Iterable[Iterable[Array]] | None, results: Iterable[Array],
                  state: Array | None, state_rate: Array | None) -> None:
        self._call(name + self._precision, time,
                   self.layout.check_all("fields", given, self.field_count, writes=False),
                   self._check_gradients(gradients),
                   self.layout.check_all("results", results, self.field_count),
                   self._check_state("state", state, False),
                   self._check_state("state_rate", state_rate))

    def set_filter(self, weights: ArrayLike) -> None:
        self._call("set_filter", dense("weights", weights, self._reach + 1))

    def set_primitive_gradients(self) -> None:
        self._call("set_primitive_gradients")

    def set_mean_flow(self, fields: Iterable[ArrayLike],
                      gradients: Iterable[Iterable[ArrayLike]] | None = None) -> None:
        slopes = None if gradients is None else self._list_gradients(gradients)
        self._call("set_mean_flow", self.layout.all_doubles("fields", fields, self.field_count),
                   self.gradient_layout.all_doubles("gradients", slopes,
                                                    self.ndim * self.field_count))

    def set_running_mean(self, duration: float = 0) -> None:
        self._call("set_running_mean", duration)

    def set_sound_speeds(self, speeds: ArrayLike) -> None:
        self._call("set_sound_speeds", self.layout.doubles("speeds", speeds))

    def set_pressures(self, pressures: ArrayLike, grueneisen: ArrayLike | None = None) -> None:
        self._call("set_pressures", self.layout.doubles("pressures", pressures),
                   None if grueneisen is None else self.layout.doubles("grueneisen", grueneisen))

    def _find_at_points(self, name: str, shape: tuple[int, ...], *arguments: Any) -> Array:
        result = np.zeros((*self.layout.shape, *shape))
        self._call(name, *arguments, result)
        return result

    def depths(self) -> Array:
        return self._find_at_points("get_depths", ())

    def diagonal(self, fields: Iterable[Array]) -> Array:
        return self._find_at_points(
            "get_diagonal" + self._precision, (),
            self.layout.check_all("fields", fields, self.field_count, writes=False))

    def jacobian(self, fields: Iterable[Array]) -> Array:
        """Its axes are the point, the term and the field."""
        return self._find_at_points(
            "get_jacobian" + self._precision, (self.field_count, self.field_count),
            self.layout.check_all("fields", fields, self.field_count, writes=False))

    def _state_field_shape(self) -> tuple[int, ...]:
        count = ctypes.c_int()
        self._call("get_state_field_count", ctypes.byref(count))
        return (count.value, *self.layout.shape)

    def state_fields(self, state: Array | None = None) -> tuple[Array, Array]:
        """The fields, and the numbers that go with them."""
        fields, numbers = np.zeros(self._state_field_shape()), np.zeros(c.WABC_STATE_NUMBERS)
        self._call("get_state_fields", self._check_state("state", state, False), fields, numbers)
        return fields, numbers

    def set_state_fields(self, fields: ArrayLike, numbers: ArrayLike,
                         state: Array | None = None) -> None:
        self._call("set_state_fields", self._check_state("state", state),
                   dense("fields", fields, *self._state_field_shape()),
                   dense("numbers", numbers, c.WABC_STATE_NUMBERS))

    def set_targets(self, fields: Iterable[ArrayLike]) -> None:
        self._call("set_targets", self.layout.all_doubles("fields", fields, self.field_count))

    def add_rates(self, time: float, fields: Iterable[Array],
                  gradients: Iterable[Iterable[Array]] | None, rates: Iterable[Array],
                  state: Array | None = None, state_rate: Array | None = None) -> None:
        self._exchange("add_rates", time, fields, gradients, rates, state, state_rate)

    def find_outside(self, time: float, inside: Iterable[Array],
                     gradients: Iterable[Iterable[Array]] | None, outside: Iterable[Array],
                     state: Array | None = None, state_rate: Array | None = None) -> None:
        self._exchange("find_outside", time, inside, gradients, outside, state, state_rate)
