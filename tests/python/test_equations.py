import unittest

import numpy as np
import scipy.sparse
from scipy.sparse.linalg import splu

from waveabc import Equation, Error, Grid, Implicit, Waves

STILL = Equation.convected(1, [0, 0])
HEAD_ON = "group-velocity velocities=1 damping=0"
PULSE = np.exp(-(np.arange(62) - 30.5)**2 / 30)


class Design(unittest.TestCase):
    def test_group_velocities_ride_on_the_flow(self):
        for equation in (Equation.convected(1, [0.3, 0]),
                         Equation.general([[1, 0.3, 0], [0.3, -0.91, 0], [0, 0, -1]])):
            np.testing.assert_allclose(equation.velocities("x-high"), (-0.7, 1.3))
            np.testing.assert_allclose(equation.velocities("x-low"), (-1.3, 0.7))
        self.assertEqual(Equation.small_disturbance(1).velocities("x-high"), (-0.5, np.inf))

    def test_the_reflection_is_higdons(self):
        exact = (1 - 0.6) / (1 + 0.6) * (0.6 - 0.5) / (0.6 + 0.5)
        self.assertAlmostEqual(abs(STILL.reflection("y-low", [1, 0.5], 0.6)), exact, 14)

    def test_the_best_first_order_is_the_geometric_mean(self):
        velocities, worst = STILL.design_condition("x-high", 1, 0.25, 1, weight=lambda v: 3)
        np.testing.assert_allclose([*velocities, worst], [0.5, 3 * (1 - 0.5) / (1 + 0.5)], 1e-6)
        STILL.check_condition("x-high", velocities)

    def test_mistakes_name_their_cause(self):
        for words, mistake in {"square": lambda: Equation.general(np.ones((2, 3))),
                               "hyperbolic": lambda: Equation.general(np.eye(3)),
                               "order": lambda: STILL.design_condition("x-low", 99, 0.1, 1),
                               "l1, l2": lambda: STILL.design_condition("x-low", 1, 0.1, 1, "l3"),
                               "veloc": lambda: STILL.check_condition("x-low", [-1])}.items():
            self.assertRaisesRegex(Error, words, mistake)
        self.assertRaises(ZeroDivisionError, STILL.design_condition, "x-low", 1, 0.1, 1,
                          weight=lambda v: 1 / 0)


class Hosts(unittest.TestCase):
    """A plane pulse splits and leaves. A wall keeps it, and a condition of first order reflects
    about k^2 / 16 of each wavenumber, which is below 1% here.
    """

    def test_an_explicit_host_loses_its_pulse(self):
        u, before = PULSE.copy(), PULSE.copy()
        scheme = Waves.explicit(Grid.cartesian(u, 1, 1), Equation.convected(1, [0]), 1, 0.5)
        scheme.attach(HEAD_ON)
        for _ in range(120):
            before[1:-1] = 2 * u[1:-1] - before[1:-1] + 0.25 * np.diff(u, 2)
            u, before = before, u
            scheme.fill_ghosts(u)
        self.assertLess(abs(u).max(), 0.01)

    def test_an_implicit_host_loses_its_pulse_in_either_order(self):
        """By the average-acceleration rule, in a duct."""
        dt = 1.0
        for order in "CF":
            with self.subTest(order):
                field = np.asarray(np.outer(PULSE, np.ones(12)), order=order)
                scheme = Implicit(Grid.cartesian(field, 1, 1), STILL, dt)
                scheme.attach(HEAD_ON, "x-low x-high").attach("neumann", "y-low y-high")
                inside = np.zeros_like(field)
                inside[1:-1, 1:-1] = 1
                keep = scipy.sparse.diags(inside.ravel("K"))
                x, y = (stride // field.itemsize for stride in field.strides)
                laplacian = keep @ scipy.sparse.diags([1., 1, -4, 1, 1], [-x, -y, 0, y, x],
                                                      keep.shape)
                interior = keep / dt**2 - laplacian / 4
                factors = splu((interior + scheme.matrix()).tocsc())
                u = before = field.ravel("K")
                scheme.commit_step(u)
                for _ in range(60):
                    load = interior @ (2 * u - before) + laplacian @ u
                    u, before = factors.solve(load + scheme.history()), u
                    scheme.commit_step(u)
                self.assertLess(abs(keep @ u).max(), 0.01)
