"""Wave hosts at the edges of what the library accepts."""
import re
import unittest

import numpy as np

from waveabc import Error, Grid, Waves

EIGHTH = np.array([1225 / 1024, -245 / 3072, 49 / 5120, -5 / 7168])


def shot(pad, scale, place, dtype):
    """A Ricker wavelet that starts at 1e-3 of its peak, on 50 x 50 nodes and `pad` more round them.
    """
    u, before = np.zeros((2, 52 + 2 * pad, 52 + 2 * pad), dtype)
    scheme = Waves.leapfrog(Grid.cartesian(u, 1, 1), 2, 1, 0.5)
    scheme.attach("rigid" if pad else "matched tolerance=1e-4 duration=200")
    levels = []
    for step in range(400):
        around = u[2:, 1:-1] + u[:-2, 1:-1] + u[1:-1, 2:] + u[1:-1, :-2]
        before[1:-1, 1:-1] = u[1:-1, 1:-1] + around / 4 - before[1:-1, 1:-1]
        phase = np.pi * (step / 40 - 1)
        before[place[0] + pad, place[1] + pad] += scale * (1 - 2 * phase**2) * np.exp(-phase**2)
        u, before = before, u
        scheme.fill_ghosts(u)
        levels.append(u[1 + pad:51 + pad, 1 + pad:51 + pad].astype(float).ravel() / scale)
    return np.array(levels), scheme


class Limits(unittest.TestCase):
    def assert_kept(self, scale, place, dtype):
        exact, _ = shot(110, 1, place, float)
        found, scheme = shot(0, scale, place, dtype)
        scheme.check_assumptions()
        error = np.linalg.norm(found - exact, axis=1).max() / np.linalg.norm(exact, axis=1).max()
        self.assertLess(error, scheme.report().error_bound)
        self.assertLess(scheme.report().error_bound, 1e-4)

    def test_a_small_field_of_floats_keeps_its_tolerance(self):
        self.assert_kept(2.0**-96, (15, 20), np.float32)

    def test_a_source_on_an_end_node_is_no_alarm(self):
        self.assert_kept(1, (1, 25), float)

    def test_the_step_is_held_to_the_limit_of_drawn_jumps(self):
        """The limit is that of the host's own matrix, on a grid with periodic ends."""
        draws, count = np.random.default_rng(0), 120
        slope = sum(weight * (np.roll(np.eye(count), k, 1) - np.roll(np.eye(count), -k - 1, 1))
                    for k, weight in enumerate(EIGHTH))
        for jump, fast in [(1000 / 1.2, 4.4), *zip(10**draws.uniform(-4, 4, 40),
                                                   draws.uniform(1, 5, 40))]:
            is_inside = abs(np.arange(count) - 60) < draws.integers(1, 30)
            density, speed = np.where(is_inside, jump, 1), np.where(is_inside, fast, 1)
            root, buoyancy = speed * np.sqrt(density), 2 / (density + np.roll(density, 1))
            limit = 2 / np.linalg.norm(np.sqrt(buoyancy)[:, None] * slope * root, 2)
            grid = Grid.cartesian(np.zeros(count), 1, 7)
            scheme = Waves.staggered(grid, 8, 0.01, 1.0001 * limit)
            with self.assertRaisesRegex(Error, "stability limit") as caught:
                scheme.set_medium(root**2, [buoyancy])
            allowed = float(re.search(r"limit (\S+)", str(caught.exception))[1])
            self.assertGreater(allowed, 0.99 * min(limit, 1 / (fast * abs(EIGHTH).sum())))
            Waves.staggered(grid, 8, 0.01, 0.9999 * allowed).set_medium(root**2, [buoyancy])
