import unittest

import numpy as np
from scipy.special import h1vp, hankel1, j0, jvp

from waveabc import Error, Flow, Grid, ImplicitSolver, PlaneWave, Solver


def bump(*offsets):
    return np.exp(-sum(offset**2 for offset in offsets) / 12)


def ring(angles, rings):
    """Quadrilaterals between the radii 1 and 2, numbered as the polar solver's nodes are."""
    z = np.outer(np.linspace(1, 2, rings), np.exp(2j * np.pi * np.arange(angles) / angles)).ravel()
    here = np.arange(angles * (rings - 1))
    beside = here - here % angles + (here + 1) % angles
    return z, np.c_[here, here + angles, beside + angles, beside]


class Solvers(unittest.TestCase):
    def assert_open(self, run, spec, wall, limit):
        """run(spec, margin) gives the field on the small grid's nodes. The reference has so wide a
        margin that nothing returns from its walls.
        """
        exact = run(wall, 40)
        errors = [abs(run(name, 0) - exact).max() for name in (spec, wall)]
        self.assertLess(errors[0], limit * errors[1])

    def test_a_source_leaves_the_compact_solver(self):
        def run(spec, margin):
            x, y = np.ogrid[-margin - 12:margin + 20, -margin - 15:margin + 12]
            fields = np.zeros((2, x.size, y.size))
            solver = Solver.compact(Grid.cartesian(fields[0], 1, 0), 1, 0.5).attach(spec)
            solver.set_filter(8, 0.45, 10)
            solver.set_source(lambda t: (t - 12) * bump(x, y, t - 12))
            solver.advance(fields, 50)
            solver.set_source(None)
            solver.advance(fields, 40)
            return fields[0, margin:margin + 32, margin:margin + 27]
        self.assert_open(run, "pml", "neumann", 1e-2)

    def test_the_euler_solver_follows_the_exact_pulse(self):
        x, y = np.ogrid[-20:25, -18:19]
        flow = Flow("perturbations", 1, (0.3, 0), 1 / 1.4, damping=0.01)
        k = np.linspace(0, 3, 601)[:, None, None]
        exact = 0.005 * (6 * k * np.exp(-3 * k * k) * np.cos(30 * k)
                         * j0(k * np.hypot(x - 9, y))).sum(0)
        errors = []
        for spec in "pml", "rigid":
            fields = np.multiply.outer([1, 0, 0, 1], bump(x, y))
            solver = Solver.euler(Grid.cartesian(fields[0], 1, 0), flow, 0.25)
            solver.attach("pml").attach(spec, "y-low y-high").advance(fields, 120)
            errors.append(abs(fields[3] - exact).max())
        self.assertLess(errors[0], 2e-2 * errors[1])

    def test_each_source_of_the_axisymmetric_solver_drives_its_own_field(self):
        fields = np.zeros((3, 10, 8))
        solver = Solver.axisymmetric(Grid.axisymmetric(fields[0], 1, 1), 1, 1e-4)
        source = np.random.default_rng(1).normal(size=(3, 8, 6))
        solver.attach("host").set_source(lambda t: source)
        solver.advance(fields)
        self.assertLess(abs(fields[:, 2:-1, 1:-1] / 1e-4 - source[:, 1:]).max(), 2e-3)

    def test_a_plane_pulse_leaves_the_transonic_solver(self):
        """It runs downstream at 1 + sqrt(2). The walls along it are too far to be felt."""
        def run(spec, margin):
            x, y = np.ogrid[-14:15 + margin, -40:41]
            fields = np.stack([bump(x / 1.5 + 0 * y)] * 2)
            solver = Solver.small_disturbance(Grid.cartesian(fields[0], 1, 1), 1, 0.5, True)
            solver.attach("dirichlet").attach(spec, "x-high").advance(fields, 32)
            return fields[0, :29, 40]
        self.assert_open(run, "group-velocity velocities=2.4142", "dirichlet", 0.1)

    def test_a_cylinder_radiates_its_hankel_function(self):
        z, cells = ring(128, 33)
        exact = hankel1(2, 2 * abs(z)) * (z / abs(z))**2
        marks = np.repeat(["dirichlet"] + 31 * ["free"] + ["open"], 128)
        for solver in (ImplicitSolver.polar((128, 33), (1, 2), "dirichlet", 1, frequency=2),
                       ImplicitSolver.elements(np.c_[z.real, z.imag], cells, marks, 1,
                                               frequency=2)):
            wanted = exact.reshape(solver.nodes, order="F")
            solver.attach("dtn").set_wall_data(lambda t: wanted)
            # Second order: (2 pi / 128)^2 times the square of the mode's number.
            self.assertLess(abs(solver.solve() - wanted).max(), 1e-2 * abs(exact).max())

    def test_a_rigid_cylinder_scatters_a_plane_wave(self):
        z, n = ring(128, 33)[0].reshape((128, 33), order="F"), np.arange(-15, 16)[:, None, None]
        exact = np.exp(2j * z.real) - (1j**n * jvp(n, 2) / h1vp(n, 2) * hankel1(n, 2 * abs(z))
                                       * (z / abs(z))**n).sum(0)
        solver = ImplicitSolver.polar((128, 33), (1, 2), "neumann", 1, frequency=2).attach("dtn")
        solver.set_plane_waves(PlaneWave((1, 0)))
        self.assertLess(abs(solver.solve() - exact).max(), 1e-2 * abs(exact).max())

    def test_a_steady_source_accelerates_the_field_until_the_sides_are_felt(self):
        solver = ImplicitSolver.polar((16, 41), (1, 5), "neumann", 1, "crank-nicolson", dt=0.1)
        solver.attach("sommerfeld").set_source(lambda t: 2)
        u, rate = (np.zeros((16, 41), order="F") for _ in range(2))
        solver.advance((u, rate), 10)
        self.assertLess(abs(u[:, :10] - 1).max(), 1e-9)
        self.assertRaisesRegex(Error, "time-harmonic", solver.solve)

    def test_mistakes_name_their_cause_and_lose_nothing(self):
        fields = np.ones((2, 12, 10))
        solver = Solver.compact(Grid.cartesian(fields[0], 1, 0), 1, 0.5).attach("neumann")
        self.assertRaisesRegex(Error, "needs 2", solver.advance, fields[:1])
        solver.set_source(lambda t: np.zeros((10, 12)))
        self.assertRaisesRegex(Error, r"source has the shape \(10, 12\)", solver.advance, fields)
        solver.set_source(lambda t: 1 // int(t < 0.7) - 1)
        self.assertRaises(ZeroDivisionError, solver.advance, fields, 5)
        self.assertLess(abs(fields[0] - 1.5).max(), 1e-12)
        solver.close()
        self.assertRaisesRegex(Error, "NULL", solver.report)
        z, cells = ring(8, 3)
        for words, marks in {"marks has the shape": ["open"], "not one of": ["wall"] * 24}.items():
            with self.assertRaisesRegex(Error, words):
                ImplicitSolver.elements(np.c_[z.real, z.imag], cells, marks, 1, frequency=1)
