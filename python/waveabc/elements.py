"""Schemes for finite elements."""
from typing import Any

from . import c
from .exterior import Exterior
from .grid import Grid
from .impedance import Impedance
from .library import choice, make_struct
from .scheme import INTEGRATORS


def stepping_of(integrator: str, frequency: float, dt: float, beta: float, gamma: float) -> Any:
    kind = choice(integrator, INTEGRATORS)
    if kind not in (c.WABC_NEWMARK, c.WABC_GENERALISED_ALPHA):
        beta = gamma = 0
    return make_struct(c.wabc_stepping, integrator=kind, dt=dt, beta=beta, gamma=gamma,
                       frequency=frequency)


class Elements(Impedance, Exterior):
    """With a frequency the vectors and Z are complex. With a step they are real."""

    def __init__(self, grid: Grid, speed: float, integrator: str = "time-harmonic", *,
                 frequency: complex = 0, dt: float = 0, beta: float = 0.25,
                 gamma: float = 0.5) -> None:
        stepping = stepping_of(integrator, frequency.real, dt, beta, gamma)
        super().__init__(grid, 1, "elements", speed, stepping)
        self._is_harmonic = stepping.integrator == c.WABC_TIME_HARMONIC
        if frequency.imag:
            self.set_frequency(frequency)

    def set_frequency(self, frequency: complex) -> None:
        self._call("set_frequency", frequency.real, frequency.imag)
