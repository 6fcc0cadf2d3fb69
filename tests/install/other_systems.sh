#!/bin/sh
# Checks which packages the Makefile takes where they have other names than Debian's.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset MAKEFLAGS MPI MPI_PACKAGE REQUIRES PKG_CONFIG_PATH

offer() {
    for name; do
        printf 'includedir=%s\nName: n\nDescription: d\nVersion: 1\n' "$work" >"$work/$name.pc"
    done
}

expect() {
    # shellcheck disable=SC2016 # make expands these
    taken=$(PKG_CONFIG_LIBDIR="$work" ${MAKE:-make} --eval 'taken:; @echo $(REQUIRES) $(MPI)' taken)
    [ "$taken" = "$1" ] || { echo "the Makefile takes '$taken', not '$1'" >&2; exit 1; }
}

expect 'fftw3 lapacke openblas' # which `make deps` is about to install
offer fftw3 openblas mpich
expect 'fftw3 lapacke openblas mpich'
touch "$work/lapacke.h"
offer ompi-c
expect 'fftw3 openblas ompi-c'
offer lapacke mpi-c
expect 'fftw3 lapacke openblas mpi-c'
