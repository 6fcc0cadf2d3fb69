import copy
import gc
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
import scipy.special

import waveabc
from waveabc import Elements, Error, Euler, Flow, Grid, PlaneWave, Waves, c, library

LAYOUTS = {"C": lambda: np.zeros((22, 17)),
           "Fortran": lambda: np.zeros((22, 17), order="F"),
           "interleaved": lambda: np.zeros((22, 17, 3))[..., 1],
           "reversed": lambda: np.zeros((22, 17))[::-1],
           "float": lambda: np.zeros((22, 17), np.float32)}


def leapfrog(u, before, speed, source, fill):
    for step in range(90):
        around = u[2:, 1:-1] + u[:-2, 1:-1] + u[1:-1, 2:] + u[1:-1, :-2] - 4 * u[1:-1, 1:-1]
        before[1:-1, 1:-1] *= -1
        before[1:-1, 1:-1] += 2 * u[1:-1, 1:-1] + (0.5 * speed[1:-1, 1:-1])**2 * around
        before[source] += (step / 6 - 4) * np.exp(-(step / 6 - 4)**2)
        u, before = before, u
        fill(u)
    return u


def circle(count):
    angles = 2 * np.pi * np.arange(2 * count) / (2 * count)
    cells = (2 * np.arange(count)[:, None] + [0, 2, 1]) % (2 * count)
    return angles, Grid.surface(np.c_[np.cos(angles), np.sin(angles)], cells)


def leftover_of_pulse(rates, size):
    """Steps (density, velocity, pressure) on a line and a state by RK4, from a pulse of sound."""
    y = np.r_[np.outer([1, 0, 1], np.exp(-(np.arange(120) - 60)**2 / 40)).ravel(), np.zeros(size)]
    for t in 0.5 * np.arange(300):
        slope = total = 0
        for offset, weight in zip((0, 0.25, 0.25, 0.5), (1, 2, 2, 1)):
            stage, slope = y + offset * slope, np.zeros_like(y)
            rates(t + offset, stage[:360].reshape(3, -1), slope[:360].reshape(3, -1), stage[360:],
                  slope[360:])
            total = total + weight * slope
        y += total / 12
    return abs(y[270:330]).max()


class Package(unittest.TestCase):
    def test_every_declared_call_exists(self):
        for name in c.SIGNATURES:
            self.assertTrue(callable(library.function(name.removeprefix("wabc_"))))
        self.assertTrue(waveabc.version().startswith(f"1.{c.WABC_VERSION_MINOR}."))
        self.assertIn("tolerance", waveabc.describe("matched"))

    def test_a_build_without_mpi_says_so(self):
        with tempfile.TemporaryDirectory() as folder:
            shutil.copy(Path(library.folder_of_libraries(), "libwaveabc.so.1"), folder)
            code = "import waveabc; print(waveabc.version()); waveabc.library.function('mpi_agree')"
            run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True,
                                 env=os.environ | {"WAVEABC_LIBDIR": folder})
        self.assertEqual(run.stdout.strip(), waveabc.version())
        self.assertRegex(run.stderr, "library.Error: .*libwaveabc_mpi.*pkg-config finds an MPI")

    def test_any_layout_matches_a_large_domain(self):
        speed = np.ones((22, 17)) + np.linspace(0, 0.2, 17)
        large = np.pad(speed[1:-1, 1:-1], 61, "edge")
        exact = leapfrog(0 * large, 0 * large, large, (67, 69), lambda u: None)[61:-61, 61:-61]
        for name, make in LAYOUTS.items():
            with self.subTest(name):
                scheme = Waves.leapfrog(Grid.cartesian(make(), 1, 1), 2, 1, 0.5)
                scheme.set_speed_field(speed)
                scheme.attach("matched tolerance=1e-5 duration=50")
                u = leapfrog(make(), make(), speed, (7, 9), scheme.fill_ghosts)
                self.assertLess(abs(u[1:-1, 1:-1] - exact).max(), 1e-5)
                self.assertGreater(scheme.report("x-low, y-high").width, 0)

    def test_mistakes_are_exceptions_with_their_cause(self):
        u = LAYOUTS["C"]()
        grid = Grid.cartesian(u, 1, 1)
        scheme = Waves.leapfrog(grid, 2, 1, 0.5).attach("higdon")
        frozen = np.broadcast_to(u, u.shape)
        for words, mistake in {"did you mean matched": lambda: scheme.attach("mathced"),
                               "not one of x-low": lambda: scheme.attach("pml", "left"),
                               "stability limit": lambda: Waves.leapfrog(grid, 2, 1, 0.9),
                               "strides": lambda: scheme.fill_ghosts(LAYOUTS["Fortran"]()),
                               "float32": lambda: scheme.fill_ghosts(LAYOUTS["float"]()),
                               "shape": lambda: scheme.fill_ghosts(u[1:]),
                               "read-only": lambda: scheme.fill_ghosts(frozen),
                               "in place": lambda: scheme.fill_ghosts(u.tolist()),
                               "needs 1": lambda: scheme.fill_ghosts(),
                               "should hold int64": lambda: Grid.surface(u[:, :2], u[:, :2])
                               }.items():
            self.assertRaisesRegex(Error, words, mistake)
        self.assertRaises(TypeError, copy.copy, scheme)
        scheme.close()
        with self.assertRaisesRegex(Error, "NULL") as caught:
            scheme.fill_ghosts(u)
        self.assertEqual(caught.exception.status, c.WABC_BAD_ARGUMENT)

    def test_a_checkpoint_continues_the_run(self):
        fields = [np.zeros(30), np.zeros(30)]
        schemes = [Waves.leapfrog(Grid.cartesian(u, 1, 1), 2, 1, 0.5).attach("pml") for u in fields]
        for step in range(9):
            fields[0][1:-1] = step
            schemes[0].fill_ghosts(fields[0])
        with tempfile.TemporaryDirectory() as folder:
            schemes[0].save(Path(folder, "é.wabc"))
            schemes[1].load(Path(folder, "é.wabc"))
        for scheme, u in zip(schemes, fields):
            u[1:-1] = 1
            scheme.fill_ghosts(u)
        self.assertEqual(fields[0][0], fields[1][0])
        self.assertGreater(abs(fields[0][0]), 1)

    def test_the_transpose_is_one(self):
        scheme = Waves.leapfrog(Grid.cartesian(LAYOUTS["C"](), 1, 1), 2, 1, 0.5)
        scheme.enable_adjoint()
        scheme.attach("matched tolerance=1e-2")
        x, y = np.random.default_rng(1).normal(size=(2, 5, 22, 17))
        forwards, backwards = x.copy(), y.copy()
        for level in forwards:
            scheme.fill_ghosts(level)
        scheme.reset()
        for level in backwards[::-1]:
            scheme.transpose_ghosts(level)
        self.assertAlmostEqual((forwards * y).sum(), (x * backwards).sum(), 10)

    def test_callbacks_are_kept_and_their_exceptions_come_through(self):
        u = np.zeros((12, 9))
        scheme = Waves.leapfrog(Grid.cartesian(u, 1, 1), 2, 1, 0.5)
        scheme.set_incident(lambda t, i, j: t + i + 2 * j if t < 0.7 else 1 / 0)
        scheme.attach("matched tolerance=1e-2")
        gc.collect()
        exact = 0.5 + np.add.outer(np.arange(-1, 11), 2 * np.arange(-1, 8))
        u[1:-1, 1:-1] = exact[1:-1, 1:-1]
        scheme.fill_ghosts(u)
        self.assertLess(abs(u - exact)[1:-1].max(), 1e-12)
        self.assertRaises(ZeroDivisionError, scheme.fill_ghosts, u)

    def test_a_zone_and_a_cartesian_layer_absorb(self):
        flow = Flow("perturbations", 1, [0], 1 / 1.4)
        zone = Euler(Grid.zone(np.arange(120), (25, 94), (0, 119), 1), flow, 0.5).attach("pml")
        layer = Euler(Grid.cartesian(np.zeros(120), 1, 1), flow, 0.5).attach("pml")

        def interior(fields, rates):
            slopes = (np.roll(fields, -1, 1) - np.roll(fields, 1, 1)) / 2
            rates[...] = -slopes[[1, 2, 1]]
            return slopes

        def with_zone(t, fields, rates, state, state_rate):
            zone.add_rates(t, fields, [interior(fields, rates)], rates, state, state_rate)

        def with_layer(t, fields, rates, state, state_rate):
            layer.begin_stage(t, fields, state, state_rate)
            interior(fields, rates)

        self.assertGreater(leftover_of_pulse(lambda t, u, rates, *_: interior(u, rates), 0), 0.1)
        self.assertLess(leftover_of_pulse(with_zone, zone.state_size), 5e-3)
        self.assertLess(leftover_of_pulse(with_layer, layer.state_size), 5e-3)

    def test_a_far_field_keeps_what_leaves_and_takes_what_enters(self):
        flow = Flow("perturbations", 1, [0], 1 / 1.4, incoming=lambda t, x: [t, -t, t])
        scheme = Euler(Grid.patch([5.0], [1.0], 10), flow, 0.5).attach("far-field")
        outside = np.zeros((3, 1))
        state = np.zeros(scheme.state_size)
        scheme.find_outside(2e-3, np.full((3, 1), 1e-3), None, outside, state, state.copy())
        self.assertLess(abs(outside[1:, 0] - [-1e-3, 3e-3]).max(), 1e-8)

    def test_the_matrix_is_the_exact_impedance(self):
        angles, grid = circle(32)
        k, u = 3 + 0.5j, np.cos(2 * angles)
        scheme = Elements(grid, 1, frequency=k).attach("dtn")
        exact = -np.pi * k * scipy.special.h1vp(2, k) / scipy.special.hankel1(2, k)
        self.assertLess(abs(u @ scheme.matrix() @ u / exact - 1), 1e-4)
        self.assertLess(abs(scheme.matrix() @ u - scheme.operator() @ u).max(), 1e-13)

    def test_a_source_outside_reaches_a_microphone(self):
        angles, grid = circle(32)
        scheme = Elements(grid, 1, frequency=2)
        scheme.set_exterior([(0, 3)], [(4, 0)], lambda index, t: 2 - 1j)
        scheme.attach("integral")
        field = (2 - 1j) / 4 * 1j * scipy.special.hankel1(0, 2 * abs(np.exp(1j * angles) - 4))
        scheme.commit_step(field)
        exact = (2 - 1j) / 4 * 1j * scipy.special.hankel1(0, 10)
        self.assertLess(abs(scheme.microphones()[0] / exact - 1), 1e-3)

    def test_a_quadrature_takes_a_wave_in_time(self):
        """On one linear cell of a duct's end, h is twice the wave's u_t, shared by two nodes."""
        grid = Grid.quadrature("plane", 2, [[0, 1]], [[(0, 0), (1, 0)]], [[0.5, 0.5]], [np.eye(2)],
                               normals=[[(0, 1), (0, 1)]], coordinates=[(0, 0), (1, 0)])
        scheme = Elements(grid, 1, "crank-nicolson", dt=0.5).attach("sommerfeld")
        scheme.set_plane_waves(PlaneWave((0, -1), signal=lambda t: (t * t, 2 * t)))
        self.assertLess(abs(scheme.history() - 1).max(), 1e-14)
