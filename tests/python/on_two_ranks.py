"""Two blocks give the ghosts of one whole grid, and the collective calls reach both ranks."""
import numpy as np
from mpi4py import MPI

import waveabc

world = MPI.COMM_WORLD
noise = np.random.default_rng(1).normal(size=(20, 26, 12))
rows = slice(12 * world.rank, 12 * world.rank + 14)
whole, block = np.zeros((26, 12)), np.zeros((14, 12))
grids = [waveabc.Grid.cartesian(field, 1, 1) for field in (whole, block)]
grids[1].share(world, (12 * world.rank, 0))
schemes = [waveabc.Waves.leapfrog(grid, 2, 1, 0.5) for grid in grids]
for scheme in schemes:
    scheme.set_spacing([np.linspace(1, 2, 25), None])
    scheme.attach("matched tolerance=1e-3")
for level in noise:
    whole[...], block[...] = level, level[rows]
    schemes[0].fill_ghosts(whole)
    schemes[1].fill_ghosts(block)
assert abs(whole[1:-1, 0] - noise[-1, 1:-1, 0]).min() > 0
assert abs(block[1:-1] - whole[rows][1:-1]).max() < 1e-12

gathered = waveabc.gather_unknowns(world, [2 * world.rank], [world.rank - 1j], 3)
assert list(gathered) == [-1j, 0, 1 - 1j]

try:
    waveabc.agree(world, waveabc.Error("rank 1 failed") if world.rank else None)
except waveabc.Error as failure:
    assert str(failure) == "rank 1 failed"
else:
    raise AssertionError("the failure did not arrive")
