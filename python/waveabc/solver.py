"""The built-in solvers, which advance your arrays in place."""
import ctypes
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import c
from .arrays import Array, Layout, dense, view
from .elements import stepping_of
from .exterior import Exterior
from .flow import Flow, struct_of
from .grid import Grid, mesh_of
from .library import Callbacks, Error, choice, function
from .scheme import INTEGRATORS, Bounded

Source = Callable[[float], ArrayLike]


def mark_of(name: str) -> int:
    return choice(f"{name}-node", "free-node dirichlet-node neumann-node open-node")


class Solver(Bounded):
    """Made by one of the static methods. Boundaries are attached to it as to a scheme."""

    def __init__(self, layout: Layout, ndim: int, nodes: tuple[int, ...], field_count: int,
                 constructor: str, *arguments: Any, callbacks: Callbacks | None = None) -> None:
        super().__init__("solver", f"solver_create_{constructor}", *arguments)
        self.layout, self.ndim, self.nodes, self.field_count = layout, ndim, nodes, field_count
        self._source_shape = (3, *nodes) if constructor == "axisymmetric" else nodes
        self._callbacks = callbacks or Callbacks()

    @staticmethod
    def _on_grid(grid: Grid, field_count: int, constructor: str, *arguments: Any,
                 callbacks: Callbacks | None = None) -> "Solver":
        return Solver(grid.layout, grid.ndim, grid.nodes, field_count, constructor, grid,
                      *arguments, callbacks=callbacks)

    @staticmethod
    def compact(grid: Grid, speed: float, dt: float, integrator: str = "rk4") -> "Solver":
        """The fields are u and u_t."""
        return Solver._on_grid(grid, 2, "compact", speed, dt, choice(integrator, INTEGRATORS))

    @staticmethod
    def small_disturbance(grid: Grid, k: float, dt: float,
                          full_frequency: bool = False) -> "Solver":
        """The fields are u and, at full frequency, u a step earlier."""
        return Solver._on_grid(grid, 2 if full_frequency else 1, "small_disturbance", k,
                               bool(full_frequency), dt)

    @staticmethod
    def axisymmetric(grid: Grid, speed: float, dt: float) -> "Solver":
        """The fields are p and the two velocities. A source has an array for each."""
        return Solver._on_grid(grid, 3, "axisymmetric", speed, dt)

    @staticmethod
    def euler(grid: Grid, flow: Flow, dt: float, differences: str = "drp",
              integrator: str = "rk4") -> "Solver":
        """The fields are the perturbations of the density, the velocities and the pressure."""
        count, callbacks = grid.ndim + 2, Callbacks()
        return Solver._on_grid(grid, count, "euler", struct_of(flow, grid.ndim, count, callbacks),
                               choice(differences, "drp compact"), dt,
                               choice(integrator, INTEGRATORS), callbacks=callbacks)

    def _call(self, name: str, *arguments: Any) -> None:
        self._callbacks.call(self, f"scheme_{name}", function("solver_get_scheme")(self),
                             *arguments)

    def _set_callback(self, name: str, source: Source | None) -> None:
        callback = ctypes.cast(0, c.wabc_source_fn)
        if source:
            given, shape, nodes = source, self._source_shape, self.nodes

            def write(time: float, values: int) -> int:
                arrays = dense(f"the {name}", given(time), *shape).reshape(-1, *nodes)
                view(values, arrays.size)[:] = np.moveaxis(arrays, 0, -1).ravel("F")
                return 0
            callback = self._callbacks.keep(c.wabc_source_fn, write, 1)
        self._callbacks.call(self, f"solver_set_{name}", self, callback, None)

    def set_source(self, source: Source | None) -> None:
        """source(time) gives an array over the nodes, without ghosts."""
        self._set_callback("source", source)

    def set_filter(self, order: int, alpha: float, period: int = 1) -> None:
        self._callbacks.call(self, "solver_set_filter", self, order, alpha, period)

    def advance(self, fields: Iterable[Array], steps: int = 1) -> None:
        self._callbacks.call(self, "solver_advance", self,
                             self.layout.check_all("fields", fields, self.field_count), steps)


class ImplicitSolver(Solver, Exterior):
    """In time the fields are u and u_t. In frequency, call `solve`; callbacks may then give complex
    values, and their time is 0.
    """

    def __init__(self, layout: Layout, constructor: str, *arguments: Any) -> None:
        super().__init__(layout, 2, layout.shape, 2, constructor, *arguments)
        self._is_harmonic = arguments[-1].integrator == c.WABC_TIME_HARMONIC

    @staticmethod
    def elements(points: ArrayLike, cells: ArrayLike, marks: Iterable[str], speed: float,
                 integrator: str = "time-harmonic", *, frequency: float = 0, dt: float = 0,
                 space: str = "plane") -> "ImplicitSolver":
        """Each point is marked "free", "dirichlet", "neumann" or "open"."""
        mesh = mesh_of(dense("points", points, -1, 2), cells, space)
        numbers = dense("marks", [mark_of(name) for name in marks], mesh.node_count, dtype=np.intc)
        return ImplicitSolver(Layout.vector(mesh.node_count), "elements", mesh, numbers, speed,
                              stepping_of(integrator, frequency, dt, 0, 0))

    @staticmethod
    def polar(nodes: ArrayLike, radii: ArrayLike, obstacle: str, speed: float,
              integrator: str = "time-harmonic", *, frequency: float = 0,
              dt: float = 0) -> "ImplicitSolver":
        """Arrays have the angle as their first axis, and fields are in Fortran order."""
        counts = dense("nodes", nodes, 2, dtype=np.int64)
        layout = Layout(tuple(map(int, counts)), (1, int(counts[0])), np.dtype(np.float64))
        return ImplicitSolver(layout, "polar", counts, dense("radii", radii, 2), mark_of(obstacle),
                              speed, stepping_of(integrator, frequency, dt, 0, 0))

    def _set_callback(self, name: str, source: Source | None) -> None:
        if source and self._is_harmonic:
            given = source
            super()._set_callback(name, lambda time: np.asarray(given(0)).imag if time
                                  else np.asarray(given(0)).real)
        else:
            super()._set_callback(name, source)

    def set_wall_data(self, data: Source | None) -> None:
        """data(time) gives an array over all nodes, which is read at those of the walls."""
        self._set_callback("wall_data", data)

    def solve(self) -> Array:
        if not self._is_harmonic:
            raise Error("solve needs a time-harmonic solver; in time, call advance")
        real, imaginary = (np.zeros(self.nodes, order="F") for _ in range(2))
        self.advance((real, imaginary))
        return real + 1j * imaginary
