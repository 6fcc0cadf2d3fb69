"""What lies outside a mesh's open surface: incident waves, sources and listeners."""
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import c
from .arrays import Array, dense, view
from .library import Error, make_struct, member_type
from .scheme import Bounded


@dataclass(frozen=True)
class PlaneWave:
    """In time, signal(t) returns the wave's value and its derivative. In frequency it is not used.
    """
    direction: ArrayLike
    amplitude: complex = 1
    signal: Callable[[float], tuple[float, float]] | None = None


class Exterior(Bounded):
    """The base of Elements and ImplicitSolver. In frequency their values are complex."""
    _microphones = _directions = 0

    def _describe(self, wave: PlaneWave) -> Any:
        own = make_struct(c.wabc_plane_wave, amplitude=(wave.amplitude.real, wave.amplitude.imag),
                          direction=tuple(dense("direction", wave.direction, self.ndim)))
        if wave.signal:
            signal = wave.signal
            own.signal = self._callbacks.keep_writer(
                member_type(c.wabc_plane_wave, "signal"), lambda time, values: view(values, 2),
                lambda time, values: dense("the signal", signal(time), 2))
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
            is_harmonic, given = self._is_harmonic, signal

            def strength(index: int, time: float) -> float:
                value = complex(given(index, 0 if is_harmonic else time))
                return value.imag if is_harmonic and time else value.real
            own.signal = self._callbacks.keep(member_type(c.wabc_exterior, "signal"), strength,
                                              np.nan)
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
