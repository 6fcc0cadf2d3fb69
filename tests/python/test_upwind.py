"""The advice of docs/flow.md on upwind schemes, against a large domain."""
import unittest

import numpy as np

import waveabc

MACH, DT, STEPS, GHOST, WINDOW = 0.5, 0.3, 200, 2, 40
INSIDE = slice(GHOST, -GHOST)


def find_rates(y):
    """Third-order differences with a Lax-Friedrichs flux, for the linearised Euler equations."""
    rates = np.zeros_like(y)
    for axis, stream in ((1, MACH), (2, 0)):
        u = [np.roll(y, -k, axis) for k in range(-2, 3)]
        slope = (u[0] - 8 * u[1] + 8 * u[3] - u[4]) / 12
        rates -= stream * slope + (1 + stream) / 12 * (u[0] - 4 * u[1] + 6 * y - 4 * u[3] + u[4])
        rates[[0, 3]] -= slope[axis]
        rates[axis] -= slope[3]
    return np.pad(rates[:, INSIDE, INSIDE], [(0, 0), (GHOST, GHOST), (GHOST, GHOST)])


def run(nodes, spec, damping=0):
    x = np.arange(nodes + 2 * GHOST) - (nodes - 1) / 2 - GHOST
    y = np.zeros((4, len(x), len(x)))
    y[0] = y[3] = 2 ** (-(x[:, None]**2 + x**2) / 16)
    flow = waveabc.Flow("perturbations", 1, [MACH, 0], 1 / 1.4, reach=GHOST, damping=damping)
    scheme = waveabc.Euler(waveabc.Grid.cartesian(y[0], 1, GHOST), flow, DT).attach(spec)
    ahead, weights = np.array([0, 0.5, 0.5, 1]), np.array([1, 2, 2, 1]) / 6
    scheme.keep_state_by_tableau(np.diag(ahead[1:], -1), weights)
    window, levels = abs(x) < WINDOW / 2, []
    for time in DT * np.arange(STEPS):
        scheme.begin_step(time, DT)
        rates, change = 0, 0
        for share, weight in zip(ahead, weights):
            stage = y + share * DT * rates
            scheme.begin_stage(time + share * DT, stage)
            rates = find_rates(stage)
            change = change + weight * DT * rates
        y += change
        levels.append(y[:, window][:, :, window].ravel())
    return np.array(levels)


class Upwind(unittest.TestCase):
    def test_the_advised_damping_meets_the_tolerance_and_none_does_not(self):
        large = run(150, "periodic")

        def error(*arguments):
            return (np.linalg.norm(run(WINDOW, *arguments) - large, axis=1).max()
                    / np.linalg.norm(large, axis=1).max())
        spec = "matched tolerance=1e-3 duration=60"
        self.assertLess(error(spec, 4 / 3 * (1 + MACH)), 1e-3)
        self.assertGreater(error(spec, 0), 1e-3)
        self.assertGreater(error("periodic"), 0.1)
