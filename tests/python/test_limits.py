"""Hosts at the edges of what the library accepts."""
import itertools
import re
import unittest

import numpy as np

from waveabc import Error, Flow, Grid, Solver, Waves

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

    def test_six_stages_near_their_limit_are_refused_or_decay(self):
        """Berland's method, by Horner's rule."""
        terms, verdicts = [1, 1, 1 / 2, 1 / 6, 1 / 24, 0.007856772044, 0.000959998595], set()
        for spec, share in itertools.product(("pml", "sponge", "matched"), (0.85, 0.9, 0.95, 0.99)):
            dt, start = share * 3.81 / 8**0.5, np.zeros((2, 14, 14))
            start[0, 1:-1, 1:-1] = np.random.default_rng(0).normal(size=(12, 12))
            scheme = Waves.runge_kutta(Grid.cartesian(start[0], 1, 1), 2, 1, dt, "lddrk6")
            try:
                y = np.r_[start.ravel(), np.zeros(scheme.attach(spec).state_size)]
            except Error as refusal:
                self.assertIn("shorten the step", str(refusal))
                continue
            for _ in range(300):
                stage = y
                for high in range(6, 0, -1):
                    rate = np.zeros_like(y)
                    (u, u_t), change = stage[:392].reshape(2, 14, 14), rate[:392].reshape(2, 14, 14)
                    scheme.begin_stage(0, (u, u_t), stage[392:], rate[392:])
                    change[0] = u_t
                    change[1, 1:-1, 1:-1] = np.diff(u[1:-1], 2) + np.diff(u[:, 1:-1], 2, 0)
                    stage = y + dt * terms[high] / terms[high - 1] * rate
                y = stage
            self.assertLess(abs(y[196:392].reshape(14, 14)[1:-1, 1:-1]).max(), 1, (spec, share))
            verdicts.add(spec)
        self.assertEqual(len(verdicts), 3)

    def test_the_check_says_why_there_is_no_bound(self):
        grid = Grid.cartesian(np.zeros((14, 14)), 1, 1)
        beside_host = Waves.leapfrog(grid, 2, 1, 0.5).attach("host", "y-low y-high")
        by_times = Waves.runge_kutta(grid, 2, 1, 0.5)
        by_times.keep_state_by_times()
        for scheme, sides, words in ((beside_host, "x-low x-high", "own condition"),
                                     (by_times, "all-sides", "kept by times")):
            scheme.attach("matched tolerance=1e-2", sides)
            self.assertEqual(scheme.report().error_bound, np.inf)
            self.assertRaisesRegex(Error, words, scheme.check_assumptions)

    def test_a_start_from_the_incoming_wave_is_no_alarm(self):
        def wave(time, x):
            return np.multiply.outer([1, 1, 0, 1], np.sin(0.1 * (x - 1.3 * time)))
        x = np.indices((60, 9))[0]
        fields = wave(0, x)
        flow = Flow("perturbations", 1, (0.3, 0), 1 / 1.4, incoming=lambda t, at: wave(t, at[0]))
        solver = Solver.euler(Grid.cartesian(fields[0], 1, 0), flow, 0.4)
        solver.attach("periodic", "y-low y-high").attach("matched tolerance=1e-3", "x-low x-high")
        solver.advance(fields, 200)
        solver.check_assumptions()
        self.assertLess(abs(fields - wave(80, x)).max(), 1e-3)

    def test_a_layer_stands_in_only_for_a_medium_that_can_trap(self):
        for spec, ripple in itertools.product(("higdon", "pml width=8"), (1e-9, 0.1)):
            u, before = np.zeros((2, 22, 22))
            u[1:-1, 1:-1] = np.random.default_rng(0).normal(size=(20, 20))
            speed = 1 - ripple * np.random.default_rng(1).random(u.shape)
            scheme = Waves.leapfrog(Grid.cartesian(u, 1, 1), 2, 1, 0.5)
            scheme.attach("rigid", "y-low y-high").attach(spec, "x-low x-high")
            scheme.set_speed_field(speed)
            self.assertEqual(scheme.report("x-low").method,
                             spec.split()[0] if ripple < 1e-6 else "matched")
            self.assertEqual(scheme.report().method, "several")
            before[...], peaks = u, []
            for _ in range(20000):
                scheme.fill_ghosts(u)
                around = np.diff(u[1:-1], 2) + np.diff(u[:, 1:-1], 2, 0)
                before[1:-1, 1:-1] *= -1
                before[1:-1, 1:-1] += 2 * u[1:-1, 1:-1] + speed[1:-1, 1:-1]**2 * around / 4
                u, before = before, u
                peaks.append(np.linalg.norm((u - before)[1:-1, 1:-1]))
            self.assertLess(np.max(peaks[10000:]), np.max(peaks[:10000]))
