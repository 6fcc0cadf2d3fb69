import subprocess
import sys
import unittest
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "python" / "examples"


def last_number(name, *arguments):
    return float(subprocess.check_output([sys.executable, EXAMPLES / name, *arguments]).split()[-1])


class Examples(unittest.TestCase):
    def test_the_numpy_host_loses_its_pulse(self):
        self.assertLess(last_number("numpy_host.py"), 1e-5)
        self.assertGreater(last_number("numpy_host.py", "dirichlet"), 1e-2)

    def test_dolfinx_finds_the_far_field_of_a_cylinder(self):
        for spec in ("dtn", "integral"):
            self.assertLess(last_number("dolfinx_scattering.py", "--boundary", spec), 1e-3)

    def test_dolfinx_finds_the_far_field_of_a_sphere(self):
        self.assertLess(last_number("dolfinx_scattering.py", "--dim", "3", "--size", "0.25",
                                    "--wavenumber", "1"), 1e-3)
