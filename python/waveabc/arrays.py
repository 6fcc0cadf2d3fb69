"""Checking NumPy arrays before C is given their addresses."""
import ctypes
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .library import Error

Array = NDArray[Any]


def dense(name: str, values: ArrayLike, *shape: int, dtype: Any = np.float64) -> Array:
    """For what the library only reads, and so may be a copy. -1 in the shape is any length."""
    given = np.asarray(values)
    if given.size and not np.can_cast(given.dtype, dtype, "same_kind"):
        raise Error(f"{name} holds {given.dtype}, but should hold {np.dtype(dtype)}")
    if given.ndim == 0 and -1 not in shape:
        given = np.full(shape, given)
    if given.ndim != len(shape) or any(n not in (-1, m) for n, m in zip(shape, given.shape)):
        raise Error(f"{name} has the shape {given.shape}, but needs {shape}".replace("-1", "n"))
    return np.ascontiguousarray(given, dtype)


def pointers(arrays: Iterable[Array | None] | None) -> Any:
    """A C array of their addresses, which keeps them alive."""
    if arrays is None:
        return None
    kept = list(arrays)
    made: Any = (ctypes.c_void_p * len(kept))(*(a if a is None else a.ctypes.data for a in kept))
    made.kept = kept
    return made


def view(address: int, count: int, kind: Any = ctypes.c_double) -> Array:
    return np.ctypeslib.as_array((kind * count).from_address(address))


@dataclass(frozen=True)
class Layout:
    """Of the arrays that are used in place. Strides count elements."""
    shape: tuple[int, ...]
    strides: tuple[int, ...]
    dtype: np.dtype[Any]

    @staticmethod
    def of(field: Array) -> "Layout":
        if not isinstance(field, np.ndarray) or field.dtype not in (np.float32, np.float64):
            raise Error("a field must be a NumPy array of float32 or float64")
        if any(stride % field.itemsize for stride in field.strides):
            raise Error("a field's strides must be whole numbers of its elements")
        return Layout(field.shape, tuple(s // field.itemsize for s in field.strides), field.dtype)

    @staticmethod
    def vector(count: int, dtype: Any = np.float64) -> "Layout":
        return Layout((count,), (1,), np.dtype(dtype))

    def check(self, name: str, array: Array, writes: bool = True) -> Array:
        if not isinstance(array, np.ndarray):
            raise Error(f"{name} is used in place, so it must be a NumPy array")
        strides = tuple(stride * self.dtype.itemsize for stride in self.strides)
        if (array.shape != self.shape or array.dtype != self.dtype or not array.flags.aligned
                or any(n > 1 and a != b for n, a, b in zip(self.shape, array.strides, strides))):
            raise Error(f"{name} has the shape {array.shape}, strides {array.strides} and type "
                        f"{array.dtype}, but needs {self.shape}, {strides} and {self.dtype}")
        if writes and not array.flags.writeable:
            raise Error(f"{name} is read-only")
        return array

    def check_all(self, name: str, arrays: Iterable[Array], count: int, writes: bool = True) -> Any:
        listed = [self.check(f"{name}[{n}]", array, writes) for n, array in enumerate(arrays)]
        if len(listed) != count:
            raise Error(f"{name} has {len(listed)} arrays, but needs {count}")
        return pointers(listed)

    def doubles(self, name: str, values: ArrayLike) -> Array:
        """A copy in doubles, with these strides, as the library wants a medium or a mean flow."""
        spans = [(n - 1) * stride for n, stride in zip(self.shape, self.strides) if n]
        memory = np.zeros(sum(abs(span) for span in spans) + 1)
        copy: Array = np.ndarray(self.shape, np.float64, memory, -8 * sum(min(0, s) for s in spans),
                                 tuple(8 * stride for stride in self.strides))
        copy[...] = dense(name, values, *self.shape)
        return copy

    def all_doubles(self, name: str, arrays: Iterable[ArrayLike] | None, count: int) -> Any:
        if arrays is None:
            return None
        listed = [self.doubles(f"{name}[{n}]", array) for n, array in enumerate(arrays)]
        if len(listed) != count:
            raise Error(f"{name} has {len(listed)} arrays, but needs {count}")
        return pointers(listed)
