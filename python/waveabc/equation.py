"""Second-order hyperbolic equations, and the design of local conditions for them."""
import ctypes
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from . import c
from .arrays import Array, dense
from .library import Callbacks, Error, Handle, call, choice, make_struct
from .scheme import side_bits


class Equation(Handle):
    """Made by one of the static methods. Velocities are along a side's outward normal."""

    @staticmethod
    def general(coefficients: ArrayLike) -> "Equation":
        """The sum of coefficients[i, j] d_i d_j u is 0, where index 0 is time."""
        square = dense("coefficients", coefficients, -1, -1)
        if square.shape[0] != square.shape[1]:
            raise Error(f"coefficients has the shape {square.shape}, but must be square")
        return Equation("equation", "equation_create", len(square) - 1, square)

    @staticmethod
    def convected(speed: float, flow: ArrayLike) -> "Equation":
        """(d/dt + flow . grad)^2 u = speed^2 laplacian(u). The flow has a value for each axis."""
        own = dense("flow", flow, -1)
        return Equation("equation", "equation_create_convected", len(own), speed, own)

    @staticmethod
    def small_disturbance(k: float, full_frequency: bool = False) -> "Equation":
        return Equation("equation", "equation_create_small_disturbance", k, full_frequency)

    def velocities(self, side: str) -> tuple[float, float]:
        """The least and the greatest group velocity."""
        ends = np.zeros(2)
        call("equation_get_velocities", self, side_bits(side), ends)
        return float(ends[0]), float(ends[1])

    def check_condition(self, side: str, velocities: ArrayLike) -> None:
        own = dense("velocities", velocities, -1)
        call("equation_check_condition", self, side_bits(side), len(own), own)

    def reflection(self, side: str, velocities: ArrayLike, velocity: float) -> float:
        own, found = dense("velocities", velocities, -1), ctypes.c_double()
        call("equation_get_reflection", self, side_bits(side), len(own), own, velocity,
             ctypes.byref(found))
        return found.value

    def design_condition(self, side: str, order: int, low: float, high: float,
                         norm: str = "l-infinity",
                         weight: Callable[[float], float] | None = None) -> tuple[Array, float]:
        """The velocities that reflect least of the waves from low to high, and that measure."""
        callbacks, measure = Callbacks(), ctypes.c_double()
        criterion = make_struct(c.wabc_criterion, norm=choice(norm, "l1 l2 l-infinity"), low=low,
                                high=high)
        if weight:
            given = weight
            criterion.weight = callbacks.keep(c.wabc_weight_fn, lambda v: float(given(v)), np.nan)
        velocities = np.zeros(c.WABC_MAX_ORDER)
        callbacks.call(self, "equation_design_condition", self, side_bits(side), order, criterion,
                       velocities, ctypes.byref(measure))
        return velocities[:order], measure.value
