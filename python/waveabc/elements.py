"""The impedance coupling of finite elements: (A + Z) u = b + h."""
import array
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import c
from .arrays import Array, dense, view
from .grid import Grid
from .library import Error, choice, make_struct, member_type
from .scheme import INTEGRATORS, Scheme


@dataclass(frozen=True)
class PlaneWave:
    """In time, signal(t) returns the wave's value and its derivative. In frequency it is not used.
    """
    direction: ArrayLike
    amplitude: complex = 1
    signal: Callable[[float], tuple[float, float]] | None = None


class Elements(Scheme):
    """With a frequency the vectors and Z are complex. With a step they are real."""

    def __init__(self, grid: Grid, speed: float, integrator: str = "time-harmonic", *,
                 frequency: complex = 0, dt: float = 0, beta: float = 0.25,
                 gamma: float = 0.5) -> None:
        kind = choice(integrator, INTEGRATORS)
        if kind not in (c.WABC_NEWMARK, c.WABC_GENERALISED_ALPHA):
            beta = gamma = 0
        super().__init__(grid, 1, "elements", speed, make_struct(
            c.wabc_stepping, integrator=kind, dt=dt, beta=beta, gamma=gamma,
            frequency=frequency.real))
        self._parts = 2 if kind == c.WABC_TIME_HARMONIC else 1
        self._dtype = complex if self._parts == 2 else float
        self._microphones = self._directions = 0
        if frequency.imag:
            self.set_frequency(frequency)

    def _vector(self, u: ArrayLike) -> Array:
        return dense("u", u, self.unknowns, dtype=self._dtype)

    def _collect(self, name: str, count: int, *arguments: Any) -> Array:
        values: Array = np.zeros(count, self._dtype)
        self._call(name, *arguments, values)
        return values

    @property
    def unknowns(self) -> int:
        return self._get_count("get_unknowns") // self._parts

    def matrix(self) -> Any:
        """Z, as a SciPy matrix in compressed rows. Where it is dense and large, take `operator`."""
        from scipy.sparse import csr_matrix
        rows, columns, values = array.array("q"), array.array("q"), array.array("d")
        parts = self._parts

        def keep(row: int, column: int, value: float) -> None:
            if value and column % parts == 0:  # the column of the real part says it all
                rows.append(row)
                columns.append(column)
                values.append(value)
        self._call("visit_matrix", self._callbacks.guard(c.wabc_entry_fn, keep), None)
        places = np.array(rows)
        entries = np.array(values) * (np.where(places % 2, 1j, 1) if parts == 2 else 1)
        return csr_matrix((entries, (places // parts, np.array(columns) // parts)),
                          (self.unknowns, self.unknowns))

    def operator(self) -> Any:
        """Z, as a LinearOperator for SciPy's iterative solvers."""
        from scipy.sparse.linalg import LinearOperator
        return LinearOperator((self.unknowns, self.unknowns), lambda u: self.product(u.ravel()),
                              dtype=self._dtype)

    def product(self, u: ArrayLike) -> Array:
        return self._collect("add_product", self.unknowns, self._vector(u))

    def history(self) -> Array:
        return self._collect("add_history", self.unknowns)

    def commit_step(self, u: ArrayLike) -> None:
        self._call("commit_step", self._vector(u))

    def set_frequency(self, frequency: complex) -> None:
        self._call("set_frequency", frequency.real, frequency.imag)

    def _describe(self, wave: PlaneWave) -> Any:
        own = make_struct(c.wabc_plane_wave, amplitude=(wave.amplitude.real, wave.amplitude.imag),
                          direction=tuple(dense("direction", wave.direction, self.ndim)))
        if wave.signal:
            signal = wave.signal

            def write(time: float, values: int) -> None:
                view(values, 2)[:] = signal(time)
            own.signal = self._callbacks.keep(member_type(c.wabc_plane_wave, "signal"), write)
        return own

    def set_plane_waves(self, *waves: PlaneWave) -> None:
        self._call("set_plane_waves", len(waves),
                   (c.wabc_plane_wave * len(waves))(*map(self._describe, waves)))

    def set_exterior(self, microphones: ArrayLike | None = None, sources: ArrayLike | None = None,
                     signal: Callable[[int, float], complex] | None = None) -> None:
        """signal(index, t) is a point source's strength. In frequency it is complex, and t is 0."""
        heard = dense("microphones", np.empty((0, self.ndim)) if microphones is None
                      else microphones, -1, self.ndim)
        emitted = dense("sources", np.empty((0, 2)) if sources is None else sources, -1, 2)
        if len(emitted) and not signal:
            raise Error("sources need a signal")
        own = make_struct(c.wabc_exterior, microphone_count=len(heard), microphones=heard,
                          source_count=len(emitted), sources=emitted)
        if signal:
            is_harmonic, given = self._parts == 2, signal

            def strength(index: int, time: float) -> float:
                value = complex(given(index, 0 if is_harmonic else time))
                return value.imag if is_harmonic and time else value.real
            own.signal = self._callbacks.keep(member_type(c.wabc_exterior, "signal"), strength, 0)
        self._call("set_exterior", own)
        self._microphones = len(heard)

    def microphones(self) -> Array:
        return self._collect("get_microphones", self._microphones)

    def set_far_field(self, directions: ArrayLike, distance: float = np.inf) -> None:
        given = dense("directions", directions, -1, self.ndim)
        self._call("set_far_field", len(given), given, distance)
        self._directions = len(given)

    def far_field(self) -> Array:
        return self._collect("get_far_field", self._directions)
