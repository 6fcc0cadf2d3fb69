"""A plane wave meets a rigid cylinder, or a sphere, on a curved Gmsh mesh.

DOLFINx assembles the interior, the library closes it, and SciPy solves it, so a real build of
DOLFINx will do. The far field is compared with the exact series.
"""
import argparse
import importlib
import inspect
from typing import Any

import gmsh
import numpy as np
import scipy.sparse
import scipy.special
import ufl
from dolfinx import fem, io
from mpi4py import MPI
from scipy.sparse import linalg

import waveabc

OUTER_RADIUS, OPEN = 1.5, 1

# The second name of each is for older releases, such as Debian 12's.
gmshio = importlib.import_module("dolfinx.io.gmsh" if hasattr(io, "gmsh") else "dolfinx.io.gmshio")
functionspace = fem.functionspace if hasattr(fem, "functionspace") else fem.FunctionSpace
RELATIVE_TOLERANCE = "rtol" if "rtol" in inspect.signature(linalg.gmres).parameters else "tol"


def make_mesh(dim: int, size: float) -> tuple[Any, Any]:
    """Between the obstacle, of radius 1, and the open boundary. Returns the latter's facets too."""
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.option.setNumber("Mesh.CharacteristicLengthMax", size)
    shapes = gmsh.model.occ
    outer, inner = (shapes.addDisk(0, 0, 0, r, r) if dim == 2 else shapes.addSphere(0, 0, 0, r)
                    for r in (OUTER_RADIUS, 1))
    [(_, fluid)], _ = shapes.cut([(dim, outer)], [(dim, inner)])
    shapes.synchronize()
    _, rim = max(gmsh.model.getEntities(dim - 1), key=lambda part: float(shapes.getMass(*part)))
    gmsh.model.addPhysicalGroup(dim, [fluid], 1)
    gmsh.model.addPhysicalGroup(dim - 1, [rim], OPEN)
    gmsh.model.mesh.generate(dim)
    gmsh.model.mesh.setOrder(2)
    mesh, _, tags, *_ = gmshio.model_to_mesh(gmsh.model, MPI.COMM_SELF, 0, gdim=dim)
    gmsh.finalize()
    return mesh, tags.indices[tags.values == OPEN]


def unknowns_on(facets: Any, space: Any) -> list[Any]:
    """Of each facet, in whatever order and orientation DOLFINx has them."""
    topology = space.mesh.topology
    dim = topology.dim
    topology.create_connectivity(dim - 1, dim)
    listed = []
    for facet in facets:
        cell = topology.connectivity(dim - 1, dim).links(facet)[0]
        local = list(topology.connectivity(dim, dim - 1).links(cell)).index(facet)
        places = space.dofmap.dof_layout.entity_closure_dofs(dim - 1, local)
        listed.append(space.dofmap.cell_dofs(cell)[places])
    return listed


def assemble(space: Any, k: float) -> Any:
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    matrix = fem.assemble_matrix(
        fem.form((ufl.inner(ufl.grad(u), ufl.grad(v)) - k**2 * ufl.inner(u, v)) * ufl.dx))
    return scipy.sparse.csr_matrix((matrix.data, matrix.indices, matrix.indptr), copy=True)


def solve(interior: Any, scheme: waveabc.Elements, grid: waveabc.Grid, k: float) -> Any:
    """The exact Z is dense, so it is only applied. A sparse condition preconditions it."""
    local = waveabc.Elements(grid, speed=1, frequency=k)
    local.attach("sommerfeld")
    factors = linalg.splu((interior + local.matrix()).tocsc(), "MMD_AT_PLUS_A", 0)
    u, failed = linalg.gmres(linalg.aslinearoperator(interior) + scheme.operator(),
                             scheme.history(), **{RELATIVE_TOLERANCE: 1e-9}, atol=0,
                             M=linalg.LinearOperator(interior.shape, factors.solve, dtype=complex))
    if failed:
        raise RuntimeError("GMRES did not converge")
    return u


def exact_far_field(dim: int, k: float, angles: Any) -> Any:
    n = np.arange(int(k) + 20)[:, None]
    if dim == 2:
        share = scipy.special.jvp(n, k) / scipy.special.h1vp(n, k) * np.where(n, 2, 1)
        return -np.sqrt(2 / (1j * np.pi * k)) * (share * np.cos(n * angles)).sum(axis=0)
    j, y = scipy.special.spherical_jn(n, k, True), scipy.special.spherical_yn(n, k, True)
    terms = (2 * n + 1) * j / (j + 1j * y) * scipy.special.eval_legendre(n, np.cos(angles))
    return 1j / k * terms.sum(axis=0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--dim", type=int, choices=(2, 3), default=2)
    parser.add_argument("--wavenumber", type=float, default=4)
    parser.add_argument("--size", type=float, help="of the cells; 0.08, or in 3D 0.2")
    parser.add_argument("--boundary", default="dtn", help="dtn, or in the plane integral")
    given = parser.parse_args()
    dim, k, angles = given.dim, given.wavenumber, np.linspace(0, np.pi, 37)
    mesh, facets = make_mesh(dim, given.size or (0.08 if dim == 2 else 0.2))
    space = functionspace(mesh, ("Lagrange", 2))

    grid = waveabc.Grid.surface(space.tabulate_dof_coordinates(), unknowns_on(facets, space),
                                "plane" if dim == 2 else "solid")
    scheme = waveabc.Elements(grid, speed=1, frequency=k)
    scheme.set_plane_waves(waveabc.PlaneWave(np.eye(dim)[0]))
    scheme.set_far_field(np.stack([np.cos(angles), np.sin(angles), 0 * angles][:dim], axis=1))
    scheme.attach(given.boundary)

    scheme.commit_step(solve(assemble(space, k), scheme, grid, k))
    scheme.check_assumptions()
    exact = exact_far_field(dim, k, angles)
    print(f"far field: error {abs(scheme.far_field() - exact).max() / abs(exact).max():.1e}")


if __name__ == "__main__":
    main()
