import unittest

import numpy as np

from waveabc import Error, Flow, Grid, Waves, fit_relaxation


def march_stretched(gaps, source, fill):
    """gaps[i] lies below node i, of a line with one ghost at each end."""
    u, before = np.zeros((2, len(gaps) + 1))
    for step in range(160):
        before[1:-1] = (2 * u[1:-1] - before[1:-1]
                        + 0.25 * np.diff(np.diff(u) / gaps) / ((gaps[1:] + gaps[:-1]) / 2))
        before[source] += (step / 8 - 4) * np.exp(-(step / 8 - 4)**2)
        u, before = before, u
        fill(u)
    return u[1:-1]


def march_in_space(shape, source, fill):
    u, before = np.zeros((2, *shape))
    for step in range(70):
        around = sum(np.roll(u, way, axis) for axis in range(3) for way in (-1, 1))
        before = 0.5 * u - before + 0.25 * around
        before[source] += (step / 7 - 4) * np.exp(-(step / 7 - 4)**2)
        u, before = before, u
        fill(u)
    return u


class Media(unittest.TestCase):
    def test_a_stretched_line_matches_a_long_one(self):
        gaps = np.linspace(0.7, 1.6, 31)
        exact = march_stretched(np.pad(gaps, 100, "edge"), 115, lambda u: None)[100:-100]
        scheme = Waves.leapfrog(Grid.cartesian(np.zeros(32), 1, 1), 2, 1, 0.5)
        self.assertRaisesRegex(Error, r"gaps\[0\] has the shape", scheme.set_spacing, [gaps[1:]])
        scheme.set_spacing([gaps])
        scheme.attach("matched tolerance=1e-8")
        self.assertLess(abs(march_stretched(gaps, 15, scheme.fill_ghosts) - exact).max(), 1e-6)

    def test_fitted_mechanisms_give_their_quality(self):
        times, strengths = fit_relaxation(50, 1, 100, 5)
        turns = 2j * np.pi * np.geomspace(1, 100, 30)[:, None] * times
        modulus = 1 - (strengths / (1 + turns)).sum(1)
        self.assertLess(abs(modulus.real / modulus.imag / 50 - 1).max(), 0.05)

    def test_lacunae_close_a_capsule_given_in_either_way(self):
        shape, centre = (46, 40, 42), np.array([22, 19, 20])
        points = np.moveaxis(np.indices(np.subtract(shape, 2)), 0, -1)

        def distance(point):
            offset = point + 1 - centre
            return np.hypot(np.maximum(abs(offset[..., 0]) - 3, 0),
                            np.hypot(offset[..., 1], offset[..., 2])) - 11

        inside = distance(points) < 0
        exact = march_in_space(np.add(shape, 40), tuple(centre + 20), lambda u: None)
        exact = exact[21:-21, 21:-21, 21:-21][inside]
        walled = march_in_space(shape, tuple(centre), lambda u: u.__imul__(np.pad(inside, 1)))
        wall_error = abs(walled[1:-1, 1:-1, 1:-1][inside] - exact).max()
        shifted = {"shape": np.roll(inside, -2, 1), "path": lambda t: (0, 2, 0)}
        for domain in shifted, {"shape": distance, "box": (7, 35, 7, 29, 8, 30)}:
            scheme = Waves.leapfrog(Grid.cartesian(np.zeros(shape), 1, 1), 2, 1, 0.5)
            scheme.set_domain(**domain)
            scheme.attach("lacunae width=6")
            u = march_in_space(shape, tuple(centre), scheme.fill_ghosts)
            self.assertLess(abs(u[1:-1, 1:-1, 1:-1][inside] - exact).max(), 1e-3 * wall_error)
        with self.assertRaisesRegex(Error, "mask has the shape"):
            Waves.leapfrog(Grid.cartesian(u, 1, 1), 2, 1, 0.5).set_domain(inside.T)

    def test_the_advised_thickness_scales_with_the_mesh_and_grows_with_the_accuracy(self):
        flow = Flow("primitive", 1, (0.3, 0), 1 / 1.4)
        thickness = flow.advise_thickness(1, 0.4, 1e-2)
        self.assertAlmostEqual(flow.advise_thickness(0.5, 0.2, 1e-2), thickness / 2)
        self.assertGreater(flow.advise_thickness(1, 0.4, 1e-4), thickness)
