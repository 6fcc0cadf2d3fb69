"""Loading the library, calling it, and being called back."""
import ctypes
import functools
import operator
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import c


class Error(Exception):
    """A call has failed. The text is the library's sentence, and `status` a constant of `c`."""

    def __init__(self, message: str, status: int = c.WABC_BAD_ARGUMENT) -> None:
        super().__init__(message)
        self.status = status


def folder_of_libraries() -> str:
    """An empty one leaves the search to the system."""
    here = Path(__file__).parent
    if "WAVEABC_LIBDIR" in os.environ:
        return os.environ["WAVEABC_LIBDIR"]
    if (here / "libdir.txt").exists():
        return (here / "libdir.txt").read_text()
    return str(here) if any(here.glob("libwaveabc.so.*")) else ""


@functools.cache
def load(name: str) -> ctypes.CDLL:
    path = os.path.join(folder_of_libraries(), f"lib{name}.so.{c.WABC_VERSION_MAJOR}")
    if name == "waveabc":
        return ctypes.CDLL(path)
    load("waveabc")
    try:
        return ctypes.CDLL(path)
    except OSError as failure:
        raise Error(f"{failure}; the MPI part is built only where pkg-config finds an MPI, "
                    "and needs that same MPI to run", c.WABC_UNSUPPORTED) from None


@functools.cache
def function(name: str) -> Any:
    """The C function wabc_NAME, with no check of its result."""
    found = load("waveabc_mpi" if name.startswith("mpi_") else "waveabc")[f"wabc_{name}"]
    found.restype, *arguments = c.SIGNATURES[f"wabc_{name}"]
    found.argtypes = arguments
    return found


def as_real_number(value: Any) -> float:
    if np.ndim(value) or np.asarray(value).dtype.kind in "cSU":
        raise TypeError(f"{value!r} is not a real number")
    return float(value)


def as_whole_number(kind: Any, value: Any) -> int:
    number = operator.index(value.item() if isinstance(value, np.generic) else value)
    if kind(number).value != number:
        raise Error(f"{number} is out of range")
    return number


def as_argument(kind: Any, value: Any) -> Any:
    """The C type decides, since an array with no axes may stand for a number."""
    if kind is ctypes.c_double:
        return value if isinstance(value, float) else as_real_number(value)
    if kind in (ctypes.c_int, ctypes.c_uint, ctypes.c_int64, ctypes.c_size_t):
        return as_whole_number(kind, value)
    if isinstance(value, np.ndarray):
        return value.ctypes.data
    if isinstance(value, ctypes.Structure):
        return ctypes.byref(value)
    if isinstance(value, Handle):
        return value._as_parameter_
    return os.fsencode(value) if isinstance(value, (str, os.PathLike)) else value


def call(name: str, *arguments: Any) -> None:
    """Makes any C call that gives a status, by its name without `wabc_`.

    Arrays and structs go by their addresses, unchecked, and grids and schemes as their handles.
    """
    called = function(name)
    if len(arguments) != len(called.argtypes):
        raise TypeError(f"{name} takes {len(called.argtypes)} arguments")
    status = called(*map(as_argument, called.argtypes, arguments))
    if status != c.WABC_OK:
        raise Error(function("last_error")().decode(errors="replace"), status)


def constant(name: str) -> int:
    """From a name such as "rk4" or "time-harmonic"."""
    value = getattr(c, "WABC_" + name.upper().replace("-", "_"), None)
    if not isinstance(value, int):
        raise Error(f'the library has no constant named "{name}"')
    return value


def choice(name: str, names: str) -> int:
    if name.lower().replace("_", "-") not in names.split():
        raise Error(f'"{name}" is not one of {names.replace(" ", ", ")}')
    return constant(name)


def make_struct(kind: Any, **members: Any) -> Any:
    """With its size set. It keeps alive the arrays and handles that it points to."""
    made = kind(size=ctypes.sizeof(kind), **{name: as_argument(member_type(kind, name), value)
                                             for name, value in members.items()})
    made.members = members
    return made


class Handle:
    """Owns one of the library's objects, until it is closed or collected."""
    is_in_call = False

    def __init__(self, kind: str, constructor: str, *arguments: Any) -> None:
        self._as_parameter_ = ctypes.c_void_p()
        self._destroy = function(f"{kind}_destroy")
        call(constructor, *arguments, ctypes.byref(self._as_parameter_))

    def require_idle(self, action: str) -> None:
        if self.is_in_call:
            raise Error(f"{action}: one of this object's calls is still running, as in a callback",
                        c.WABC_BAD_ORDER)

    def close(self) -> None:
        self.require_idle("close")
        if getattr(self, "_as_parameter_", None):
            self._destroy(self._as_parameter_)
            self._as_parameter_ = ctypes.c_void_p()

    def __del__(self) -> None:
        self.close()

    def __reduce__(self) -> str:
        raise TypeError("the library's objects cannot be copied or pickled; save a checkpoint")


class Callbacks:
    """Keeps callbacks alive. An exception cannot pass through C, so it waits here."""

    def __init__(self) -> None:
        self.kept: list[object] = []
        self.failures: list[BaseException] = []

    def guard(self, kind: Any, work: Callable[..., Any], on_failure: Any = None) -> Any:
        """`work` gets the arguments after the context. It is skipped once one has failed."""
        failures = self.failures

        def guarded(_context: object, *arguments: Any) -> Any:
            try:
                return on_failure if failures else work(*arguments)
            except BaseException as failure:
                failures.append(failure)
                return on_failure
        return kind(guarded)

    def keep(self, kind: Any, work: Callable[..., Any], on_failure: Any = None) -> Any:
        self.kept.append(self.guard(kind, work, on_failure))
        return self.kept[-1]

    def keep_writer(self, kind: Any, values_of: Callable[..., NDArray[np.float64]],
                    work: Callable[..., Any]) -> Any:
        """For a callback that has no status. NaN in its values makes the library refuse the call.

        Both functions get the callback's arguments: one gives its output, the other the values.
        """
        failures = self.failures

        def write(_context: object, *arguments: Any) -> None:
            try:
                values = values_of(*arguments)
                values[...] = np.nan
                if not failures:
                    values[...] = work(*arguments)
            except BaseException as failure:
                failures.append(failure)
        self.kept.append(kind(write))
        return self.kept[-1]

    def call(self, owner: Handle, name: str, *arguments: Any) -> None:
        """While it runs, callbacks can ask things of the owner, but not change it."""
        if "_get_" in name and owner.is_in_call:
            return call(name, *arguments)
        owner.require_idle(name)
        owner.is_in_call = True
        try:
            call(name, *arguments)
        finally:
            owner.is_in_call = False
            if self.failures:
                failure = self.failures[0]
                self.failures.clear()
                raise failure from None


def member_type(struct: Any, name: str) -> Any:
    return dict(struct._fields_)[name]


def version() -> str:
    return str(function("version_text")().decode())


def describe(name: str | None = None) -> str:
    """The options of one boundary, or of all."""
    length = ctypes.c_size_t()
    call("boundary_describe", name, None, 0, ctypes.byref(length))
    text = ctypes.create_string_buffer(length.value + 1)
    call("boundary_describe", name, text, len(text), None)
    return text.value.decode()
