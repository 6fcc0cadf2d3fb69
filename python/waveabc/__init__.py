"""Open boundaries for wave and flow solvers.

Describe your mesh as a Grid and your stepping as a scheme, attach a boundary by its spec, and call
the scheme once in each step or stage. Methods have the names and the meaning of the C calls.
"""
from .elements import Elements
from .equation import Equation
from .exterior import PlaneWave
from .flow import Euler, Flow
from .grid import Grid
from .impedance import Implicit
from .lacunae import Lacunae
from .library import Error, call, describe, version
from .parallel import agree, gather_unknowns
from .scheme import Report, Scheme
from .solver import ImplicitSolver, Solver
from .waves import Waves, fit_relaxation

__all__ = ["Elements", "Equation", "Error", "Euler", "Flow", "Grid", "Implicit", "ImplicitSolver",
           "Lacunae", "PlaneWave", "Report", "Scheme", "Solver", "Waves", "agree", "call",
           "describe", "fit_relaxation", "gather_unknowns", "version"]
