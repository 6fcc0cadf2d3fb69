import unittest

import numpy as np

from waveabc import Error, Lacunae

FRAME, SOURCE, DT, STEPS = (5, 4, 3), (1, 2, 0), 0.5, 90


def signal(step):
    return (step / 8 - 4) * np.exp(-(step / 8 - 4)**2)


def in_a_large_box():
    margin = 30
    u, before = np.zeros((2, *np.add(FRAME, 2 * margin)))
    for step in range(STEPS):
        change = sum(np.roll(u, by, axis) for axis in range(3) for by in (-1, 1)) - 6 * u
        change[tuple(np.add(SOURCE, margin))] += signal(step)
        u, before = 2 * u - before + DT**2 * change, u
        yield u[margin:-margin, margin:-margin, margin:-margin].ravel()


class Integration(unittest.TestCase):
    def test_it_matches_a_large_box(self):
        nodes = np.argwhere(np.ones(FRAME))
        exact = np.array(list(in_a_large_box()))
        for closure in (None, "matched tolerance=1e-6"):
            with self.subTest(closure):
                lacunae, levels = Lacunae(FRAME, 1, 1, DT, 1, closure=closure), []
                for step in range(STEPS):
                    lacunae.step([SOURCE], signal(step))
                    levels.append(lacunae.read(nodes))
                now, before = np.swapaxes(levels, 0, 1)
                self.assertLess(abs(now - exact).max(), 1e-4 * abs(exact).max())
                self.assertLess(abs(before[1:] - exact[:-1]).max(), 1e-4 * abs(exact).max())
                self.assertTrue((np.array(lacunae.size()[0]) >= FRAME).all())

    def test_mistakes_name_their_cause(self):
        lacunae = Lacunae((6, 5), 1, 1, 0.4, 1, axisymmetric=True)
        for words, mistake in {"outside the frame": lambda: lacunae.read([(0, 5)]),
                               "shape": lambda: lacunae.step([SOURCE], 1),
                               "dt": lambda: Lacunae(FRAME, 1, 1, 0.9, 1)}.items():
            self.assertRaisesRegex(Error, words, mistake)
