"""What a caller may pass, and what its callbacks may do."""
import sys
import unittest
from pathlib import Path

import numpy as np

from waveabc import Elements, Error, Euler, Flow, Grid, PlaneWave, Waves, c

sys.path.append(str(Path(__file__).resolve().parents[2] / "scripts"))
from c_headers import Headers  # noqa: E402

ANGLES = np.arange(32) * np.pi / 16
RING = np.c_[np.cos(ANGLES), np.sin(ANGLES)], np.c_[:32, 1:33] % 32


def sponge(incoming=None):
    grid = Grid.zone(np.arange(40) - 19.5, (-10, 10), (-20, 20), 1)
    return Euler(grid, Flow("perturbations", 1, [0], 1, incoming=incoming), 0.3).attach("sponge")


class Arguments(unittest.TestCase):
    def test_an_array_without_axes_is_its_number(self):
        def entry(speed, frequency):
            scheme = Elements(Grid.surface(*RING), speed, frequency=frequency)
            return scheme.attach("sommerfeld").matrix()[0].sum()
        self.assertAlmostEqual(entry(np.array(4), np.array(2.0)), -1j * np.sin(np.pi / 32))
        times = []
        sponge(lambda t, x: times.append(t) or (0, 0, 0)).add_rates(
            np.array(2.5), np.ones((3, 40)), None, np.zeros((3, 40)))
        self.assertEqual(set(times), {2.5})

    def test_what_is_no_number_is_refused(self):
        grid = Grid.cartesian(np.zeros(9), 1, 1)
        for speed in np.ones(2), "1", 1j:
            self.assertRaises(TypeError, Waves.leapfrog, grid, 2, speed, 0.5)
        self.assertRaisesRegex(Error, "out of range", Waves.leapfrog, grid, 2**32 + 2, 1, 0.5)

    def test_gradients_by_field_and_then_axis_are_refused(self):
        grid = Grid.zone([(15, 0)], (0, 10, -1, 1), (0, 20, -1, 1), 1)
        scheme = Euler(grid, Flow("primitive", 1, (0.3, 0), 1), 0.1)
        gas = np.array([[1], [0.3], [0], [1]])
        with self.assertRaisesRegex(Error, "needs 2 of 4"):
            scheme.set_mean_flow(gas, np.zeros((4, 2, 1)))
        with self.assertRaisesRegex(Error, "needs 2 of 4"):
            scheme.attach("sponge").add_rates(0, gas, np.zeros((4, 2, 1)), 0 * gas)

    def test_enumerators_count_on_from_a_given_value(self):
        found = Headers("enum { A = 5, B, C = B << 1, D };").constants
        self.assertEqual(found, {"A": 5, "B": 6, "C": 12, "D": 13})


class Callbacks(unittest.TestCase):
    def test_a_failed_wave_changes_no_rate(self):
        for incoming, failure in (lambda t, x: 1 / 0, ZeroDivisionError), (lambda t, x: [0], Error):
            rates = np.zeros((3, 40))
            self.assertRaises(failure, sponge(incoming).add_rates, 0, np.ones((3, 40)), None, rates)
            self.assertFalse(rates.any())

    def test_a_failed_step_can_be_taken_again(self):
        def ghosts(failing_step):
            u, divisor = np.zeros(12), 1
            scheme = Waves.leapfrog(Grid.cartesian(u, 1, 1), 2, 1, 0.5)
            scheme.set_incident(lambda t, i: np.sin(t - i) * (t / divisor))
            scheme.attach("matched tolerance=1e-2")
            for step in range(1, 6):
                u[1:-1] = step
                if step == failing_step:
                    divisor = 0
                    self.assertRaises(ZeroDivisionError, scheme.fill_ghosts, u)
                    divisor = 1
                scheme.fill_ghosts(u)
            return u
        self.assertLess(abs(ghosts(3) - ghosts(None)).max(), 1e-15)

    def test_a_failed_signal_adds_no_load(self):
        scheme = Elements(Grid.surface(*RING), 1, "newmark", dt=0.1).attach("dtn")
        scheme.set_plane_waves(PlaneWave((1, 0), signal=lambda t: 1 / 0))
        self.assertRaises(ZeroDivisionError, scheme.history)

    def test_a_callback_may_ask_but_not_change(self):
        for action in "close", "reset":
            scheme = sponge(lambda t, x: (scheme.report(), getattr(scheme, action)()))
            with self.assertRaisesRegex(Error, "still running") as caught:
                scheme.add_rates(0, np.ones((3, 40)), None, np.zeros((3, 40)))
            self.assertEqual(caught.exception.status, c.WABC_BAD_ORDER)
            scheme.close()
