"""The collective calls that belong to no scheme. Communicators are mpi4py's."""
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Array, dense
from .library import Error, call


def agree(communicator: Any, failure: Error | None) -> None:
    """Raises on all ranks the failure of the lowest one that has any."""
    for found in communicator.allgather(failure and (str(failure), failure.status)):
        if found:
            raise Error(*found)


def gather_unknowns(communicator: Any, places: ArrayLike, values: ArrayLike, total: int) -> Array:
    """The whole vector of the impedance coupling, real or complex, from each rank's values."""
    indices = dense("places", places, -1, dtype=np.int64)
    parts = 2 if np.iscomplexobj(values) else 1
    own = dense("values", values, len(indices), dtype=complex if parts == 2 else float)
    whole = np.zeros(total, own.dtype)
    call("mpi_gather_unknowns_fortran", communicator.py2f(), parts * len(own),
         (parts * indices[:, None] + np.arange(parts)).ravel(), own, parts * total, whole)
    return whole
