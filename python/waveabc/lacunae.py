"""Lacunae-based integration of the wave equation in all of space."""
import ctypes

import numpy as np
from numpy.typing import ArrayLike

from . import c
from .arrays import Array, dense
from .library import Error, Handle, call, make_struct


class Lacunae(Handle):
    """Sources and listeners lie in a frame of nodes, each named by a row of indices.

    `corner` is the frame's first node in the endless lattice. The arguments are the members of
    wabc_lacunae_plan, and `closure` is a spec.
    """

    def __init__(self, frame: ArrayLike, spacing: ArrayLike, speed: float, dt: float,
                 most_sources: int, *, axisymmetric: bool = False, top_speed: float = 0,
                 diameter: float = 0, window: float = 0, period: float = 0, memory: float = 0,
                 closure: str | None = None) -> None:
        self._frame = dense("frame", frame, 2 if axisymmetric else 3, dtype=np.int64)
        super().__init__("lacunae", "lacunae_create", make_struct(
            c.wabc_lacunae_plan, axisymmetric=axisymmetric, frame=tuple(self._frame),
            spacing=tuple(dense("spacing", spacing, len(self._frame))), speed=speed, dt=dt,
            top_speed=top_speed, most_sources=most_sources, diameter=diameter, window=window,
            period=period, memory=memory,
            closure=Handle("boundary", "boundary_create", closure) if closure else None))

    def _locate(self, nodes: ArrayLike, corner: ArrayLike) -> tuple[Array, int, Array]:
        """The corner, and the nodes' count and numbers, as C takes them."""
        ndim = len(self._frame)
        indices = dense("nodes", nodes, -1, ndim, dtype=np.int64)
        if ((indices < 0) | (indices >= self._frame)).any():
            raise Error(f"a node lies outside the frame of {self._frame.tolist()} nodes")
        first = np.zeros(3, np.int64)
        first[:ndim] = dense("corner", corner, ndim, dtype=np.int64)
        return first, len(indices), indices @ np.cumprod([1, *self._frame[:-1]], dtype=np.int64)

    def step(self, nodes: ArrayLike, f: ArrayLike, corner: ArrayLike = 0) -> None:
        """Takes one step, with the source f on these nodes at the level before it."""
        first, count, numbers = self._locate(nodes, corner)
        call("lacunae_step", self, first, count, numbers, dense("f", f, count))

    def read(self, nodes: ArrayLike, corner: ArrayLike = 0) -> tuple[Array, Array]:
        """u at the latest level, and at the one before."""
        first, count, numbers = self._locate(nodes, corner)
        now, before = np.zeros((2, count))
        call("lacunae_read", self, first, count, numbers, now, before)
        return now, before

    def size(self) -> tuple[tuple[int, ...], int]:
        """The nodes of the auxiliary box, and the bytes in use."""
        nodes, used = np.zeros(3, np.int64), ctypes.c_size_t()
        call("lacunae_get_size", self, nodes, ctypes.byref(used))
        return tuple(nodes[:len(self._frame)].tolist()), used.value
