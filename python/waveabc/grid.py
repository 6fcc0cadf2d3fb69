"""Grids: geometry, and the layout of the host's arrays."""
import ctypes
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import c
from .arrays import Array, Layout, dense
from .library import Callbacks, Error, Handle, call, choice, make_struct

SPACES = "plane axisymmetric solid"


def nodes_of(like: Array, ghost: int) -> Array:
    if not 1 <= len(Layout.of(like).shape) <= 3:
        raise Error(f"a field has {like.ndim} axes, but may have 1 to 3")
    return np.array(like.shape, np.int64) - 2 * ghost


def points_of(points: ArrayLike) -> Array:
    """In 1D a plain list will do."""
    given = np.asarray(points)
    return dense("points", given[:, None] if given.ndim == 1 else given, -1, -1)


def mesh_of(points: ArrayLike, cells: ArrayLike, space: str | None) -> Any:
    places, nodes = dense("points", points, -1, -1), dense("cells", cells, -1, -1, dtype="i8")
    kind = choice(space or ("solid" if places.shape[1] == 3 else "plane"), SPACES)
    ndim = 3 if kind == c.WABC_SOLID else 2
    if places.shape[1] not in (ndim, 3):
        raise Error(f"the points have {places.shape[1]} coordinates, but need {ndim}")
    kind += c.WABC_PLANE_XYZ if places.shape[1] > ndim else 0
    return make_struct(c.wabc_mesh, space=kind, nodes_per_cell=nodes.shape[1],
                       node_count=len(places), cell_count=len(nodes), coordinates=places,
                       cells=nodes)


class Grid(Handle):
    """Made by one of the static methods.

    `like` is one of your fields, with its ghosts. Its axes are the grid's, and its strides and type
    those of all fields. So C order, Fortran order and slices of a larger array all serve.
    """

    def __init__(self, ndim: int, constructor: str, *arguments: Any) -> None:
        super().__init__("grid", f"grid_create_{constructor}", *arguments)
        self.ndim = ndim
        self.callbacks = Callbacks()
        self.layout = self.gradient_layout = Layout.vector(0)
        self.nodes: tuple[int, ...] = ()  # along each axis, if it has axes
        self.whole_nodes: tuple[int, ...] = ()

    def _lay_out(self, like: Array, ghost: int | None = None) -> "Grid":
        if ghost is not None:
            self.nodes = self.whole_nodes = tuple(n - 2 * ghost for n in like.shape)
        self.layout = self.gradient_layout = Layout.of(like)
        call("grid_set_strides", self, np.array((*self.layout.strides, 0, 0), np.int64))
        if like.dtype == np.float32:
            call("grid_set_float", self)
        return self

    @staticmethod
    def cartesian(like: Array, spacing: ArrayLike, ghost: int) -> "Grid":
        nodes = nodes_of(like, ghost)
        return Grid(like.ndim, "cartesian", like.ndim, nodes, dense("spacing", spacing, like.ndim),
                    ghost)._lay_out(like, ghost)

    @staticmethod
    def axisymmetric(like: Array, spacing: ArrayLike, ghost: int) -> "Grid":
        nodes = dense("a field's shape", nodes_of(like, ghost), 2, dtype=np.int64)
        return Grid(2, "axisymmetric", nodes, dense("spacing", spacing, 2),
                    ghost)._lay_out(like, ghost)

    @staticmethod
    def curvilinear(like: Array, x: ArrayLike, y: ArrayLike, ghost: int) -> "Grid":
        nodes = dense("a field's shape", nodes_of(like, ghost), 2, dtype=np.int64)
        return Grid(2, "curvilinear", nodes, np.asfortranarray(dense("x", x, *nodes)),
                    np.asfortranarray(dense("y", y, *nodes)), ghost)._lay_out(like, ghost)

    @staticmethod
    def spherical(like: Array, inner_radius: float, spacing: float, ghost: int) -> "Grid":
        return Grid(like.ndim, "spherical", like.ndim, nodes_of(like, ghost), inner_radius, spacing,
                    ghost)._lay_out(like, ghost)

    @staticmethod
    def _of_points(kind: str, points: Array, like: Array | None, *arguments: Any) -> "Grid":
        count, ndim = points.shape
        like = np.empty(count) if like is None else like
        if np.shape(like) != (count,):
            raise Error(f"a field has the shape {np.shape(like)}, but there are {count} points")
        grid = Grid(ndim, kind, ndim, count, points, *arguments)
        return grid._lay_out(like if count else np.empty(1, like.dtype)[:0])

    @staticmethod
    def fitted_zone(points: ArrayLike, centres: ArrayLike, normals: ArrayLike, thickness: float,
                    like: Array | None = None) -> "Grid":
        """Behind the open faces that have these centres and outward normals."""
        places = points_of(points)
        faces = dense("centres", points_of(centres), -1, places.shape[1])
        return Grid._of_points("fitted_zone", places, like, len(faces), faces,
                               dense("normals", points_of(normals), *faces.shape), thickness)

    @staticmethod
    def zone(points: ArrayLike, inner: ArrayLike, outer: ArrayLike, spacing: float,
             axes: ArrayLike | None = None, like: Array | None = None) -> "Grid":
        """Each box is (x low, x high, y low, ...). The rows of `axes` turn both."""
        places = points_of(points)
        ndim = places.shape[1]
        boxes = dense("inner", inner, 2 * ndim), dense("outer", outer, 2 * ndim)
        if axes is None:
            return Grid._of_points("zone", places, like, *boxes, spacing)
        return Grid._of_points("turned_zone", places, like, dense("axes", axes, ndim, ndim), *boxes,
                               spacing)

    @staticmethod
    def round_zone(points: ArrayLike, centre: ArrayLike, inner_radius: float, outer_radius: float,
                   spacing: float, like: Array | None = None) -> "Grid":
        places = points_of(points)
        return Grid._of_points("round_zone", places, like, dense("centre", centre, places.shape[1]),
                               inner_radius, outer_radius, spacing)

    @staticmethod
    def shaped_zone(points: ArrayLike, depths: ArrayLike, thickness: float, spacing: float,
                    like: Array | None = None) -> "Grid":
        places = points_of(points)
        return Grid._of_points("shaped_zone", places, like, dense("depths", depths, len(places)),
                               thickness, spacing)

    @staticmethod
    def patch(centres: ArrayLike, normals: ArrayLike, length: float,
              like: Array | None = None) -> "Grid":
        places = points_of(centres)
        return Grid._of_points("patch", places, like,
                               dense("normals", points_of(normals), *places.shape), length)

    @staticmethod
    def surface(points: ArrayLike, cells: ArrayLike, space: str | None = None) -> "Grid":
        """Points with three coordinates are "solid", unless `space` says "plane" or "axisymmetric".
        """
        mesh = mesh_of(points, cells, space)
        return Grid(3 if mesh.space == c.WABC_SOLID else 2, "surface", mesh)

    @staticmethod
    def quadrature(space: str, node_count: int, cells: ArrayLike, points: ArrayLike,
                   weights: ArrayLike, values: ArrayLike, gradients: ArrayLike | None = None,
                   normals: ArrayLike | None = None,
                   coordinates: ArrayLike | None = None) -> "Grid":
        """The arrays' axes are the cell, the point, the node and the direction, as each applies."""
        kind = choice(space, SPACES)
        ndim, nodes = 3 if kind == c.WABC_SOLID else 2, dense("cells", cells, -1, -1, dtype="i8")
        sizes = dense("weights", weights, len(nodes), -1).shape
        arrays = {"points": (points, *sizes, ndim), "weights": (weights, *sizes),
                  "values": (values, *sizes, nodes.shape[1]),
                  "gradients": (gradients, *sizes, nodes.shape[1], ndim),
                  "normals": (normals, *sizes, ndim),
                  "coordinates": (coordinates, node_count, ndim)}
        given: dict[str, Any] = {name: own for name, own in arrays.items() if own[0] is not None}
        return Grid(ndim, "quadrature", make_struct(
            c.wabc_quadrature, space=kind, nodes_per_cell=nodes.shape[1], points_per_cell=sizes[1],
            node_count=node_count, cell_count=len(nodes), cells=nodes,
            **{name: dense(name, *own) for name, own in given.items()}))

    def set_inside(self, point: ArrayLike) -> None:
        call("grid_set_inside", self, dense("point", point, self.ndim))

    def set_soft_nodes(self, nodes: ArrayLike) -> None:
        """By their numbers, or as a mask of all nodes."""
        given = np.asarray(nodes)
        numbers = dense("nodes", np.flatnonzero(given) if given.dtype == bool else given, -1,
                        dtype=np.int64)
        call("grid_set_soft_nodes", self, len(numbers), numbers)

    def set_seams(self, are_walls: bool) -> None:
        call("grid_set_seams", self, are_walls)

    def set_radial_axis(self, axis: int) -> None:
        call("grid_set_radial_axis", self, axis)

    def set_period(self, shift: ArrayLike) -> None:
        call("grid_set_period", self, dense("shift", shift, self.ndim))

    def set_sector(self, centre: ArrayLike, axis: ArrayLike, angle: float) -> None:
        call("grid_set_sector", self, dense("centre", centre, 3), dense("axis", axis, 3), angle)

    def set_gradient_layout(self, like: Array) -> None:
        layout = Layout(self.layout.shape, Layout.of(like).strides[:1], self.layout.dtype)
        layout.check("a gradient", like, writes=False)
        call("grid_set_gradient_stride", self, layout.strides[0])
        self.gradient_layout = layout

    def set_numbers(self, numbers: ArrayLike) -> None:
        call("grid_set_numbers", self, dense("numbers", numbers, *self.layout.shape, dtype="i8"))

    def share_by_reduction(self, rank: int, ranks: int,
                           largest: Callable[[Array], ArrayLike]) -> None:
        """For a zone or a patch. largest(numbers) returns their maxima over the ranks."""
        def reduce(count: int, numbers: Any) -> int:
            own = np.ctypeslib.as_array(ctypes.cast(numbers, ctypes.POINTER(ctypes.c_int64)),
                                        (count,))
            own[...] = dense("the maxima", largest(own.copy()), count, dtype=np.int64)
            return 0
        call("grid_share", self, rank, ranks, self.callbacks.keep(c.wabc_largest_fn, reduce, 1),
             None)

    def share(self, communicator: Any, first: ArrayLike = 0) -> None:
        """With a communicator of mpi4py. `first` is this block's first node in the whole grid."""
        from mpi4py import MPI
        start = dense("first", first, self.ndim, dtype=np.int64)
        call("mpi_share_grid_fortran", self, communicator.py2f(), start)
        if self.nodes:
            ends = start + self.nodes
            communicator.Allreduce(MPI.IN_PLACE, ends, MPI.MAX)
            self.whole_nodes = tuple(map(int, ends))
