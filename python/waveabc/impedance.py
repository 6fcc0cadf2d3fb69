"""The impedance coupling, for hosts that solve a linear system: (A + Z) u = b + h."""
import array
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import c
from .arrays import Array, dense
from .equation import Equation
from .grid import Grid
from .scheme import Scheme


class Impedance(Scheme):
    """The base of Elements and Implicit."""

    def _vector(self, u: ArrayLike) -> Array:
        return dense("u", u, self.unknowns, dtype=self._dtype)

    @property
    def _parts(self) -> int:
        return 2 if self._is_harmonic else 1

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


class Implicit(Impedance):
    """Implicit differences. A vector is a whole field as it lies in memory: `u.ravel("K")`."""

    def __init__(self, grid: Grid, equation: Equation, dt: float) -> None:
        super().__init__(grid, 1, "implicit", equation, dt)
