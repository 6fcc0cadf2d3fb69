"""Finite-element hosts that use the defaults."""
import unittest

import numpy as np
import scipy.sparse as sparse
from scipy.sparse.linalg import splu, spsolve
from scipy.special import eval_legendre, spherical_jn, spherical_yn

from waveabc import Elements, Grid, PlaneWave


def triangles_of(numbers):
    a, b, c, d = (corner.ravel() for corner in (numbers[:-1, :-1], numbers[1:, :-1],
                                                numbers[1:, 1:], numbers[:-1, 1:]))
    return np.r_[np.c_[a, b, c], np.c_[a, c, d]]


def segments_of(nodes):
    return np.c_[nodes[:-1], nodes[1:]]


def assemble(points, cells, size, is_round=False):
    """The stiffness matrix and the lumped mass of linear triangles."""
    corners = points[cells]
    edges = corners[:, [2, 0, 1]] - corners[:, [1, 2, 0]]
    areas = abs(np.linalg.det(edges[:, :2])) / 2
    rings = 2 * np.pi * corners[..., 0].mean(1) if is_round else 1
    local = edges @ edges.transpose(0, 2, 1) * (rings / (4 * areas))[:, None, None]
    rows, columns = (places.ravel() for places in np.broadcast_arrays(cells[:, :, None],
                                                                      cells[:, None]))
    return (sparse.csc_matrix((local.ravel(), (rows, columns)), (size, size)),
            np.bincount(cells.ravel(), np.repeat(areas * rings / 3, 3), size))


def left_of_noise(spec, is_round, angles, dt):
    """In a ring with a lumped mass, by the trapezoidal rule: the late peak over the early one."""
    radius, angle = np.meshgrid(np.linspace(0.5, 1, 5), np.linspace(0, 2 - is_round, angles + 1))
    points = (radius * [np.sin(np.pi * angle), np.cos(np.pi * angle)]).reshape(2, -1).T.round(14)
    numbers = np.arange(len(points)).reshape(-1, 5)
    if not is_round:
        points, numbers = points[:-5], numbers % (len(points) - 5)
    grid = Grid.surface(points, segments_of(numbers[:, -1]), "axisymmetric" if is_round else None)
    scheme = Elements(grid, 1, "newmark", dt=dt).attach(spec)
    stiffness, mass = assemble(points, triangles_of(numbers), scheme.unknowns, is_round)
    solver = splu((sparse.diags(4 * mass / dt**2) + stiffness + scheme.matrix()).tocsc())
    u, rate, push = np.zeros((3, scheme.unknowns))
    kick, peaks = mass * np.random.default_rng(angles).normal(size=len(u)), []
    for step in range(3000):
        guess = u + dt * rate + dt**2 / 4 * push
        u = solver.solve(4 * mass / dt**2 * guess + scheme.history()
                         + kick * {0: 1, 1: -1}.get(step, 0))
        scheme.commit_step(u)
        rate += 2 / dt * (u - guess) + dt / 2 * push
        push = 4 / dt**2 * (u - guess)
        peaks.append(np.sqrt(mass @ u**2))
    return np.max(peaks[2000:]) / np.max(peaks[:1000])


def reflection_in_time(scheme, mode, exact):
    """The mode is driven until it is steady, and its load compared with -du/dn = exact u."""
    phases, loads = 0.1 * np.arange(1, 1300), []
    for phase in phases:
        u = mode * np.sin(phase) * -np.expm1(-(phase / 30)**4)
        loads.append(mode @ (scheme.product(u) - scheme.history()))
        scheme.commit_step(u)
    waves = np.c_[np.sin(phases), np.cos(phases)][700:]
    found = np.linalg.lstsq(waves, loads[700:], rcond=None)[0] @ [1, -1j]
    return abs((found - exact) / (found + exact))


class Hosts(unittest.TestCase):
    def test_local_conditions_do_not_grow_on_a_lumped_mass(self):
        draws = np.random.default_rng(0)
        for spec, is_round in (("bayliss-turkel", 0), ("engquist-majda", 0), ("bayliss-turkel", 1),
                               ("hagstrom-hariharan", 1)) * 3:
            angles, dt = draws.integers(24, 64), draws.uniform(0.02, 0.06)
            with self.subTest(spec=spec, is_round=is_round, angles=angles, dt=dt):
                self.assertLess(left_of_noise(spec, is_round, angles, dt), 1)
        self.assertGreater(left_of_noise("bayliss-turkel mass=consistent", 1, 48, 0.03), 10)

    def test_quadratic_cells_round_an_axis_keep_their_mass(self):
        angles, ends = np.linspace(0, np.pi, 25), np.arange(0, 24, 2)
        grid = Grid.surface(np.c_[np.sin(angles), np.cos(angles)].round(14),
                            np.c_[ends, ends + 2, ends + 1], "axisymmetric")
        usual, consistent, lumped = (
            Elements(grid, 1, "newmark", dt=0.1).attach("bayliss-turkel" + mass).matrix().toarray()
            for mass in ("", " mass=consistent", " mass=lumped"))
        self.assertEqual(abs(usual - consistent).max(), 0)
        self.assertGreater(abs(usual - lumped).max(), 0)

    def test_a_plane_wave_passes_through_several_schemes(self):
        numbers = np.arange(61**2).reshape(61, 61)
        points = np.argwhere(numbers >= 0) / 60
        stiffness, mass = assemble(points, triangles_of(numbers), len(points))
        sides = numbers[0], numbers[-1], numbers[:, 0], numbers[:, -1]
        for spec, count, way in (("sommerfeld", 4, (0.8, 0.6)), ("engquist-majda", 4, (0.8, -0.6)),
                                 ("port", 2, (1, 0))):
            matrix, load = stiffness - 16 * sparse.diags(mass), 0
            for side in sides[:count]:
                scheme = Elements(Grid.surface(points, segments_of(side)), 1, frequency=4)
                scheme.attach(spec).set_plane_waves(PlaneWave(way))
                matrix, load = matrix + scheme.matrix(), load + scheme.history()
            error = spsolve(matrix.tocsc(), load) - np.exp(4j * points @ way)
            self.assertLess(abs(error).max(), 0.01, spec)

    def test_a_port_in_time_covers_its_mesh(self):
        y, cutoff = np.linspace(0, 1, 401), 40 * np.pi
        grid = Grid.surface(np.c_[0 * y, y], segments_of(np.arange(401)))
        scheme = Elements(grid, 1, "newmark", dt=0.1 / (1.2 * cutoff)).attach("port")
        self.assertLess(reflection_in_time(scheme, np.cos(cutoff * y),
                                           -0.5j * cutoff * np.sqrt(0.44)), 0.03)

    def test_a_sphere_in_time_covers_its_mesh(self):
        """Degree 42 has six nodes to a wavelength, and is next to its cut-off."""
        polar, longitude = np.meshgrid(np.linspace(0, np.pi / 2, 65), np.linspace(0, np.pi / 2, 65))
        points = np.c_[(np.sin(polar) * np.cos(longitude)).ravel(),
                       (np.sin(polar) * np.sin(longitude)).ravel(), np.cos(polar).ravel()]
        numbers = np.arange(65**2).reshape(65, 65)
        numbers[:, 0] = 0
        cells = [cell for cell in triangles_of(numbers) if len(set(cell)) == 3]
        grid, mode = Grid.surface(points, cells), eval_legendre(42, points[:, 2])
        norm = (1j * mode @ Elements(grid, 1, frequency=1).attach("sommerfeld").product(mode)).real
        slope, value = (spherical_jn(42, 46, d) + 1j * spherical_yn(42, 46, d) for d in (1, 0))
        scheme = Elements(grid, 1, "newmark", dt=0.1 / 46).attach("dtn")
        self.assertLess(reflection_in_time(scheme, mode, -46 * slope / value * norm), 0.03)

    def test_a_graded_sphere_is_not_held_to_its_worst_cell(self):
        angles = np.r_[np.linspace(0, 1.8, 361), np.linspace(2, np.pi, 7)]
        points = np.c_[np.sin(angles), np.cos(angles)]
        grid = Grid.surface(points, segments_of(np.arange(len(angles))), "axisymmetric")
        for k, height in (2, 0.8), (40, 0.3 + 0.5j):  # a point source, and a beam
            distance = np.sqrt(1 - 2 * height * points[:, 1] + height**2)
            u = np.exp(1j * k * distance) / distance
            slope = u * (1j * k * distance - 1) * (1 - height * points[:, 1]) / distance**2
            exact = -1j * Elements(grid, 1, frequency=1).attach("sommerfeld").product(slope)[:360]
            scheme = Elements(grid, 1, frequency=k)
            scheme.set_far_field([(0, 1)])
            scheme.attach("dtn").commit_step(u)
            self.assertLess(np.linalg.norm(scheme.product(u)[:360] - exact),
                            0.01 * np.linalg.norm(exact))
            self.assertLess(abs(scheme.far_field()[0] * np.exp(1j * k * height) - 1), 0.01)
