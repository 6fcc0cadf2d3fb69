#!/bin/sh
# Runs the example drivers as a user would, briefly. The arguments are the build directory and
# perhaps "mpi" or "fortran", for those drivers alone.
set -eu
bin=$1/examples
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT
count=0 ranks=

fail() {
    echo "FAILED: $*" >&2
    cat "$out/log" >&2
    exit 1
}

# accurate LIMIT DRIVER ARGUMENTS: the last "error X" that it prints is at most LIMIT.
accurate() {
    limit=$1 driver=$2
    shift 2
    ${ranks:+sh scripts/mpirun "$ranks"} "$bin/$driver" "$@" >"$out/log" 2>&1 || fail "$driver $*"
    sed -n 's/.*error \([0-9][0-9.eE+-]*\).*/\1/p' "$out/log" | tail -n 1 |
        awk -v limit="$limit" '{ ok = $1 + 0 <= limit + 0 } END { exit !ok }' ||
        fail "$driver $*: error above $limit"
    count=$((count + 1))
}

# writes LIMIT DRIVER ARGUMENTS: likewise, and --out gives the common files.
writes() {
    rm -rf "$out/run"
    accurate "$@" --out "$out/run"
    grep -q '^t,p1\|^k,re1' "$out/run/probes.csv" || fail "$*: probes.csv"
    grep -q '^SCALARS' "$out/run/field.vtk" || fail "$*: field.vtk"
    head -c 4 "$out/run/field.png" | grep -q PNG || fail "$*: field.png"
    ${ranks:+sh scripts/mpirun 1} "$bin/$2" --help 2>&1 | grep -q -e '--probe' || fail "$2 --help"
}

# refuses WORDS DRIVER ARGUMENTS
refuses() {
    words=$1 driver=$2
    shift 2
    if "$bin/$driver" "$@" >"$out/log" 2>&1; then fail "$driver $* succeeded"; fi
    grep -q -e "$words" "$out/log" || fail "$driver $* did not say: $words"
    count=$((count + 1))
}

finish() {
    echo "examples: $count passed, 0 failed"
    exit 0
}

case ${2-} in
mpi)
    for ranks in 1 2 3 4 8; do accurate 1e-13 mpi_box --until 80; done
    ranks=2
    writes 1e-13 mpi_box --until 60 --boundary "higdon order=3" --probe 3,4.5,30
    finish
    ;;
fortran)
    writes 1e-6 fortran_host --probe 10,20.5
    refuses 'unknown boundary' fortran_host --boundary nonsense
    finish
    ;;
esac

accurate 1e-6 own_solver
accurate 3e-3 custom_boundary
writes 1e-6 open_box --until 200 --probe 10.5,20 --probe 199,199
writes 1e-3 open_box --case box3d --until 60 --tolerance 1e-3
accurate 1e-6 open_box --case duct2d --until 200 --staggered --order 4
refuses 'outside the domain' open_box --probe 300,1
refuses 'unknown boundary' open_box --boundary nonsense
refuses 'not a number' open_box --until soon

writes 1e-4 gaussian_pulse --until 40 --probe 59.3,35
accurate 0.1 gaussian_pulse --until 40 --boundary engquist-majda
writes 0.15 vortex_pair --until 200 --probe 0,40 --boundary pml
writes 0.02 cylinder_scattering --until 1 --probe 4.3,-0.7
accurate 1e-5 own_runge_kutta --until 60
accurate 0.1 own_runge_kutta --until 60 --boundary engquist-majda
refuses 'these boundaries fit' cylinder_scattering --boundary matched

writes 0.1 transonic_pulse --side sidewall --until 3
accurate 0.1 transonic_pulse --full-frequency --until 2
accurate 0.2 reflection_design --out "$out/design"
accurate 0.01 reflection_design --equation convected --side x-low --order 5 --norm max

writes 0.01 sphere_harmonics --harmonic 2 --ka 1 --until 16
writes 0.1 offset_sphere --until 1.5 --cells 24
writes 0.05 sphere_piston --until 14 --ka 1
writes 0.02 jump_stability --until 20
writes 0.3 own_finite_elements --cells 16 --boundary "dtn harmonics=6"
writes 0.01 radiating_disk --until 10
writes 0.1 distant_source --until 12 --rays 64
writes 0.5 two_scatterers --until 5 --rays 64
writes 5e-3 helmholtz_disk --wavenumber 1 --probe 0,-1.5

writes 0.1 moving_source --until 10 --grids 1 --one-width --probe 0.5,0.3

writes 1e-6 compare_boundaries --until 90
writes 0.03 convected_pulse --until 30 --probe 20.5,3
accurate 0.03 convected_pulse --until 20 --probe 20.5,3 --diagonal --compact --boundary giles
writes 0.02 own_euler --cells 32 --until 1.5

finish
