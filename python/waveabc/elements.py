"""The impedance coupling of finite elements: (A + Z) u = b + h."""
import array
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import c
from .arrays import Array, dense
from .exterior import Exterior
from .grid import Grid
from .library import choice, make_struct
from .scheme import INTEGRATORS, Scheme


def stepping_of(integrator: str, frequency: float, dt: float, beta: float, gamma: float) -> Any:
    kind = choice(integrator, INTEGRATORS)
    if kind not in (c.WABC_NEWMARK, c.WABC_GENERALISED_ALPHA):
        beta = gamma = 0
    return make_struct(c.wabc_stepping, integrator=kind, dt=dt, beta=beta, gamma=gamma,
                       frequency=frequency)


class Elements(Scheme, Exterior):
    """With a frequency the vectors and Z are complex. With a step they are real."""

    def __init__(self, grid: Grid, speed: float, integrator: str = "time-harmonic", *,
                 frequency: complex = 0, dt: float = 0, beta: float = 0.25,
                 gamma: float = 0.5) -> None:
        stepping = stepping_of(integrator, frequency.real, dt, beta, gamma)
        super().__init__(grid, 1, "elements", speed, stepping)
        self._is_harmonic = stepping.integrator == c.WABC_TIME_HARMONIC
        self._parts = 2 if self._is_harmonic else 1
        if frequency.imag:
            self.set_frequency(frequency)

    def _vector(self, u: ArrayLike) -> Array:
        return dense("u", u, self.unknowns, dtype=self._dtype)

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
