"""Fitted zones from Python, in a BDF2 host that takes Newton's method with their Jacobian."""
import unittest

import numpy as np
from waveabc import Error, Euler, Flow, Grid

COUNT, STREAM, STEP = 120, 0.3, 2.0
X = np.arange(COUNT) - 59.5
REST = np.array([1, STREAM, 0.0])[:, None]  # a liquid, whose pressure counts from 0


def make_zone(spec="pml", share=None, thickness=20):
    grid = Grid.fitted_zone(X, [-60, 60], [-1, 1], thickness)
    if share:
        grid.share_by_reduction(0, 1, share)
    zone = Euler(grid, Flow("primitive", 1, [STREAM], 1e-3, gamma=1), STEP, "bdf2")
    zone.set_sound_speeds(np.ones(COUNT))
    return zone.attach(spec)


def host_matrix():
    """Linear and periodic, so that only the zone can take a pulse out."""
    ahead = np.roll(np.eye(COUNT), 1, 1)
    return -np.kron([[STREAM, 1, 0], [0, STREAM, 1], [0, 1, STREAM]], (ahead - ahead.T) / 2)


def take_step(zone, time, levels):
    history, span = (4 * levels[1] - levels[0]) / 3, 2 * STEP / 3
    gas, host, points = levels[1].copy(), host_matrix(), np.arange(COUNT)
    for iteration in range(3):
        rates = (host @ gas.ravel()).reshape(gas.shape)
        zone.add_rates(time, gas, None, rates)
        residual = rates - (gas - history) / span
        if iteration == 2:
            return gas, abs(residual).max()
        jacobian = (host - np.eye(gas.size) / span).reshape(3, COUNT, 3, COUNT)
        jacobian[:, points, :, points] += zone.jacobian(gas)
        gas -= np.linalg.solve(jacobian.reshape(gas.size, -1), residual.ravel()).reshape(gas.shape)


def run(zone, steps, levels=None, first=0):
    levels = levels or [REST + 1e-4 * np.exp(-X**2 / 100) * [[1], [0], [1]]] * 2
    worst = 0
    for step in range(first, first + steps):
        gas, residual = take_step(zone, (step + 1) * STEP, levels)
        levels, worst = [levels[1], gas], np.maximum(worst, residual)
    return levels, worst


class FittedZones(unittest.TestCase):
    def test_a_pulse_leaves_a_liquid_and_newton_converges(self):
        left = []
        for spec in "pml", "sponge strength=0":
            zone = make_zone(spec)
            levels, residual = run(zone, 60)
            self.assertLess(residual, 1e-12)
            left.append(abs(levels[1] - REST)[:, zone.depths() == 0].max() / 1e-4)
        self.assertLess(left[0], 3e-3)
        self.assertGreater(left[1], 3e-2)

    def test_the_depths_and_the_diagonal_are_those_of_the_zone(self):
        zone = make_zone("sponge strength=2 mean=declared")
        np.testing.assert_allclose(zone.depths(), np.maximum(0, abs(X) - 40) / 20, atol=1e-12)
        levels, _ = run(zone, 2)
        np.testing.assert_allclose(zone.diagonal(levels[1]), 2 * zone.depths()**2, atol=1e-8)

    def test_the_state_moves_to_a_zone_that_is_shared_by_a_reduction(self):
        zone, calls = make_zone(), []
        levels, _ = run(zone, 16)
        other = make_zone(share=lambda numbers: calls.append(1) or numbers)
        other.set_state_fields(*zone.state_fields())
        np.testing.assert_allclose(run(other, 8, levels, 16)[0], run(zone, 8, levels, 16)[0],
                                   rtol=0, atol=1e-14, equal_nan=False)
        self.assertTrue(calls)

    def test_mistakes_are_named(self):
        self.assertRaisesRegex(Error, "leaves no interior", make_zone, thickness=61)
        self.assertRaisesRegex(Error, "speed of sound is -1", make_zone().set_sound_speeds,
                               -np.ones(COUNT))
        self.assertRaises(ZeroDivisionError, make_zone, share=lambda numbers: 1 // 0)
