#!/bin/sh
# Installs the library and then the package, with no index, and tests that outside the checkout.
# The argument is a Python that has NumPy, SciPy, mpi4py, DOLFINx and Gmsh.
set -eu
checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
${MAKE:-make} install PREFIX="$work/a prefix"
export PKG_CONFIG_PATH="$work/a prefix/lib/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}"
"$1" -m pip --isolated --quiet install --no-index --no-deps --target "$work/packages" ./python
cd "$work"
export PYTHONPATH="$work/packages" OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
"$1" -m unittest discover --start-directory "$checkout/tests/python"
sh "$checkout/scripts/mpirun" 2 "$1" "$checkout/tests/python/on_two_ranks.py"
echo "python: ok"
