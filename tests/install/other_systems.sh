#!/bin/sh
# Checks which packages and build folder the Makefile takes on systems other than Debian.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset MAKEFLAGS MPI MPI_PACKAGE REQUIRES PKG_CONFIG_PATH
export PKG_CONFIG_LIBDIR="$work"

offer() {
    for name; do
        printf 'includedir=%s\nName: n\nDescription: d\nVersion: 1\n' "$work" >"$work/$name.pc"
    done
}

# The values of the variables in $1.
expect() {
    taken=$(${MAKE:-make} -s --eval "taken:; @echo \$(foreach name,$1,\$(\$(name)))" taken)
    [ "$taken" = "$2" ] || { echo "the Makefile takes '$taken' for $1, not '$2'" >&2; exit 1; }
}

expect 'REQUIRES MPI' 'fftw3 lapacke openblas' # which `make deps` is about to install
offer fftw3 openblas mpich
expect 'REQUIRES MPI' 'fftw3 lapacke openblas mpich'
touch "$work/lapacke.h"
offer ompi-c
expect 'REQUIRES MPI' 'fftw3 openblas ompi-c'
offer lapacke mpi-c
expect 'REQUIRES MPI' 'fftw3 lapacke openblas mpi-c'

export BUILD=x86_64-conda-linux-gnu CONDA_TOOLCHAIN_BUILD=x86_64-conda-linux-gnu
expect BUILD build
BUILD=elsewhere
expect BUILD elsewhere
