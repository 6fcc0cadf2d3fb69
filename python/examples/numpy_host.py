"""A pulse leaves a square. The host is the one line of leapfrog; a spec may be given."""
import sys

import numpy as np

import waveabc

u, before, dt = np.zeros((63, 63)), np.zeros((63, 63)), 0.5
scheme = waveabc.Waves.leapfrog(waveabc.Grid.cartesian(u, spacing=1, ghost=1), 2, speed=1, dt=dt)
scheme.attach(sys.argv[1] if len(sys.argv) > 1 else "matched tolerance=1e-6")

peak = 0.0
for t in dt * np.arange(800) / 5 - 6:
    around = u[2:, 1:-1] + u[:-2, 1:-1] + u[1:-1, 2:] + u[1:-1, :-2] - 4 * u[1:-1, 1:-1]
    before[1:-1, 1:-1] = 2 * u[1:-1, 1:-1] - before[1:-1, 1:-1] + dt**2 * around
    before[31, 31] += (2 * t**3 - 3 * t) * np.exp(-t * t)
    u, before = before, u
    scheme.fill_ghosts(u)
    peak = max(peak, abs(u).max())
print(f"left of the pulse: {abs(u).max() / peak:.1e}")
