"""A restart keeps what the run depends on, or is refused."""
import os
import resource
import signal
import tempfile
import unittest

import numpy as np

from waveabc import Error, Euler, Flow, Grid, Waves


def layers():
    scheme = Waves.leapfrog(Grid.cartesian(np.zeros((22, 22)), 1, 1), 2, 1, 0.5)
    scheme.enable_adjoint()
    scheme.set_speed_field(1)
    return scheme.attach("matched tolerance=1e-3")


class Restarts(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder, self.path = folder.name, os.path.join(folder.name, "run")

    def test_targets_are_restored(self):
        old, new = (Euler(Grid.patch([0], [-1], 100), Flow("primitive", 1, [0.3], 1), 0.4)
                    .attach("inflow") for _ in range(2))
        gas, outside = np.array([[1], [0.5], [1]]), np.zeros((3, 1))
        for scheme in old, new:
            scheme.keep_state_by_times()
        old.set_targets(gas)
        old.find_outside(0, gas, None, outside)
        old.save(self.path)
        new.load(self.path)
        new.find_outside(0.4, gas, None, outside)
        self.assertLess(abs(outside - gas).max(), 1e-12)

    def test_another_mean_flow_or_spec_is_named(self):
        def zone(speed, spec):
            grid = Grid.zone(np.arange(20) + 0.5, (0, 10), (0, 20), 1)
            scheme = Euler(grid, Flow("primitive", 1, [0.5], 1), 0.3)
            if speed:
                scheme.set_mean_flow([1, speed, 1])
            scheme.attach(spec, "x-high").keep_state_by_times()
            return scheme
        zone(0.4, "sponge strength=0.5").save(self.path)
        zone(0.4, "sponge  strength=5e-1").load(self.path)
        for speed, strength, words in ((None, 0.5, "mean flow"), (0.41, 0.5, "mean flow"),
                                       (0.4, 0.6, "strength=0.5")):
            self.assertRaisesRegex(Error, words, zone(speed, f"sponge strength={strength}").load,
                                   self.path)

    def gradient(self, restart=None, untaped=None):
        levels, scheme = np.random.default_rng(0).random((2, 20, 22, 22)), layers()
        tapes, found = np.zeros((20, scheme.tape_size)), np.zeros((22, 22))
        for level, tape in zip(levels[0], tapes):
            scheme.set_tape(tape)
            scheme.fill_ghosts(level)
        scheme.reset()
        for step in reversed(range(20)):
            if step == restart:
                scheme.save(self.path)
                scheme = layers()
                scheme.load(self.path)
            if step != untaped:
                scheme.set_tape(tapes[step])
            scheme.transpose_ghosts(levels[1, step])
        scheme.add_gradient(found)
        return found

    def test_the_share_of_a_gradient_is_kept(self):
        whole = self.gradient()
        self.assertLess(abs(self.gradient(restart=9) - whole).max(), 1e-13 * abs(whole).max())

    def test_a_gradient_needs_every_tape(self):
        self.assertRaisesRegex(Error, "no tape", self.gradient, untaped=5)
        self.assertRaisesRegex(Error, "no tape", self.gradient, restart=9, untaped=15)

    def test_a_killed_save_is_cleared_up_by_the_next(self):
        scheme = layers()
        child = os.fork()
        if child == 0:
            signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))
            scheme.save(self.path)
            os._exit(0)
        self.assertEqual(os.WTERMSIG(os.waitpid(child, 0)[1]), signal.SIGXFSZ)
        self.assertEqual(len(os.listdir(self.folder)), 1)
        scheme.save(self.path)
        self.assertEqual(os.listdir(self.folder), ["run"])
