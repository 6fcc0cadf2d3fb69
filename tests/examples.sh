#!/bin/sh
# Runs the example drivers as a user would, briefly. The arguments are the build directory and
# perhaps "mpi" or "fortran", for those drivers alone, or "long", for the dearest runs.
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

# The last "error X" that the driver prints, which must be a number.
error_of() {
    driver=$1
    shift
    ${ranks:+sh scripts/mpirun "$ranks"} "$bin/$driver" "$@" >"$out/log" 2>&1 || fail "$driver $*"
    sed -n 's/.*error \([^ ,]*\).*/\1/p' "$out/log" | tail -n 1 | grep -x '[0-9][0-9.eE+-]*' ||
        fail "$driver $*: no finite error"
}

at_most() {
    awk -v value="$1" -v limit="$2" 'BEGIN { exit !(value + 0 <= limit + 0) }'
}

# accurate LIMIT CONTROL DRIVER ARGUMENTS: the error is at most LIMIT, with no warning. With
# --boundary CONTROL it is above. A driver that measures no reflection has "-" for that.
accurate() {
    limit=$1 control=$2
    shift 2
    if [ "$control" != - ]; then
        error=$(error_of "$@" --boundary "$control")
        if at_most "$error" "$limit"; then fail "$*: $control passes too"; fi
    fi
    error=$(error_of "$@")
    at_most "$error" "$limit" || fail "$*: error above $limit"
    if grep -q '^warning' "$out/log"; then fail "$*: a warning"; fi
    count=$((count + 1))
}

# writes LIMIT CONTROL DRIVER ARGUMENTS: likewise, and --out gives the common files.
writes() {
    rm -rf "$out/run"
    accurate "$@" --out "$out/run"
    grep -q '^t,p1\|^k,re1' "$out/run/probes.csv" || fail "$*: probes.csv"
    grep -q '^SCALARS' "$out/run/field.vtk" || fail "$*: field.vtk"
    head -c 4 "$out/run/field.png" | grep -q PNG || fail "$*: field.png"
    ${ranks:+sh scripts/mpirun 1} "$bin/$3" --help >"$out/log" 2>&1 || fail "$3 --help"
    grep -q -e '--probe' "$out/log" || fail "$3 --help does not list the options"
}

# leaves LIMIT CONTROL DRIVER ARGUMENTS: as `accurate`, for a driver that says what is left.
leaves() {
    limit=$1 control=$2 driver=$3
    shift 3
    for spec in "$control" "${absorber:-pml}"; do
        "$bin/$driver" "$@" --boundary "$spec" >"$out/log" 2>&1 || fail "$driver $*"
        left=$(sed -n 's/.* \([0-9][0-9.eE+-]*\) of the pulse is left.*/\1/p' "$out/log" | grep .) ||
            fail "$driver $*: nothing finite is left"
        if [ "$spec" = "$control" ] && at_most "$left" "$limit"; then fail "$*: $control passes too"; fi
    done
    at_most "$left" "$limit" || fail "$driver $*: more than $limit is left"
    count=$((count + 1))
}

# warns WORDS DRIVER ARGUMENTS
warns() {
    words=$1
    shift
    error_of "$@" >/dev/null
    grep -q -e "^warning: .*$words" "$out/log" || fail "$* did not warn: $words"
    count=$((count + 1))
}

# refuses WORDS DRIVER ARGUMENTS
refuses() {
    words=$1 driver=$2
    shift 2
    if "$bin/$driver" "$@" >"$out/log" 2>&1; then fail "$driver $* succeeded"; fi
    grep -q -e "$words" "$out/log" || fail "$driver $* did not say: $words"
    count=$((count + 1))
}

# silent DRIVER ARGUMENTS: the run is too short to measure anything, and gives no error.
silent() {
    driver=$1
    shift
    ${ranks:+sh scripts/mpirun "$ranks"} "$bin/$driver" "$@" >"$out/log" 2>&1 || fail "$driver $*"
    grep -q 'nothing to measure' "$out/log" || fail "$driver $* did not say that it measured nothing"
    if grep -q 'error [-0-9ni]' "$out/log"; then fail "$driver $*: an error of nothing"; fi
    count=$((count + 1))
}

finish() {
    echo "examples: $count passed, 0 failed"
    exit 0
}

case ${2-} in
mpi)
    for ranks in 1 2 3 4 8; do accurate 1e-13 - mpi_box --until 80; done
    accurate 1e-13 - mpi_box --until 80 --boundary "my-sponge width=8"
    ranks=2
    writes 1e-13 - mpi_box --until 60 --boundary "higdon order=3" --probe 3,4.5,30
    silent mpi_box --until 5
    finish
    ;;
fortran)
    writes 1e-6 dirichlet fortran_host --probe 10,20.5
    warns duration fortran_host --boundary "matched duration=20"
    silent fortran_host --until 5
    refuses 'unknown boundary' fortran_host --boundary nonsense
    finish
    ;;
long)
    writes 0.02 wall cylinder_tone --rays 36 --until 250 --compare
    writes 1e-6 dirichlet compare_boundaries --until 60
    accurate 0.03 periodic convected_pulse --until 112 --probe 10,99 --diagonal --mach 0.1 \
        --compact --boundary giles
    accurate 1e-6 - waveform_gradient --everywhere
    finish
    ;;
esac

accurate 1e-6 dirichlet own_solver
warns duration own_solver --boundary "matched duration=50"
accurate 1e-6 dirichlet own_solver --until 100
refuses usage own_solver --until soon
warns ignored own_solver --tolerance 5
accurate 1e-2 - own_solver -b pml
accurate 1e-6 - waveform_gradient
refuses 'no transpose' waveform_gradient --boundary pml
accurate 3e-3 dirichlet custom_boundary
warns ignored custom_boundary --until 5
writes 1e-6 dirichlet open_box --until 200 --probe 10.5,20 --probe 199,199
writes 1e-3 dirichlet open_box --case box3d --until 60 --tolerance 1e-3
accurate 1e-6 dirichlet open_box --case duct2d --until 200 --staggered --order 4
warns duration open_box --until 200 --boundary "matched duration=100"
refuses 'outside the domain' open_box --probe 300,1
refuses 'unknown boundary' open_box --boundary nonsense
refuses 'not a number' open_box --until soon

writes 1e-4 rigid gaussian_pulse --until 40 --probe 59.3,35
accurate 0.1 rigid gaussian_pulse --until 40 --boundary engquist-majda
writes 0.15 rigid vortex_pair --until 350 --probe 0,170 --boundary pml
writes 0.1 rigid cylinder_scattering --rings 161 --rays 61 --until 8 --probe 9.5,0
accurate 1e-5 rigid own_runge_kutta --until 60
accurate 0.1 rigid own_runge_kutta --until 60 --boundary engquist-majda
refuses 'these boundaries fit' cylinder_scattering --boundary matched

writes 0.1 dirichlet transonic_pulse --side sidewall --until 3
accurate 0.1 dirichlet transonic_pulse --full-frequency --until 2
accurate 0.2 - reflection_design --out "$out/design"
accurate 0.01 - reflection_design --equation convected --side x-low --order 5 --norm max

writes 0.01 wall sphere_harmonics --harmonic 2 --ka 1 --until 16
writes 0.1 wall offset_sphere --until 3 --cells 32
writes 0.05 wall sphere_piston --until 14 --ka 1
writes 0.05 wall jump_stability --until 20
warns "growing exponentially" jump_stability
writes 1e-3 sommerfeld baffled_piston --cells 16 --wavenumber 6 --frequencies 3
writes 0.3 wall own_finite_elements --cells 16 --boundary "dtn harmonics=6"
writes 0.01 wall radiating_disk --until 10
writes 0.1 wall distant_source --until 12 --rays 64
writes 0.1 wall two_scatterers --until 8 --rays 64 --sharpness 1
writes 5e-3 wall helmholtz_disk --wavenumber 1 --probe 0,-1.5

writes 0.02 wall moving_source --until 10 --grids 1 --one-width --probe 0.5,0.3

# No wall fits a side that a flow crosses.
writes 0.03 periodic convected_pulse --until 125 --probe 0.5,97
writes 0.02 extrapolate own_euler --cells 32 --until 1.5
writes 2e-3 none mixing_layer --until 60
writes 3e-3 wall own_unstructured --until 60 --cells 10
# On so small a mesh the pulse starts in the zone, which must not take it for the steady flow.
absorber='pml mean=declared'
leaves 0.01 wall own_unstructured --mesh tests/fixtures/body-4.msh --cells 4
leaves 0.01 wall own_unstructured --mesh tests/fixtures/body-2.msh --cells 4
absorber=
head -n 500 tests/fixtures/body-4.msh >"$out/short.msh"
refuses 'ends too soon' own_unstructured --mesh "$out/short.msh"
refuses 'leaves no interior' own_unstructured --mesh tests/fixtures/body-4.msh

silent own_solver --until 5
for driver in open_box compare_boundaries own_runge_kutta own_euler own_finite_elements \
    gaussian_pulse vortex_pair cylinder_scattering offset_sphere radiating_disk \
    convected_pulse mixing_layer own_unstructured cylinder_tone; do
    silent $driver --until 0.01
done
silent transonic_pulse --until 0.01 --side upstream
silent distant_source --until 0.01 --rays 16
silent two_scatterers --until 0.01 --rays 32
silent moving_source --until 0.01 --grids 1 --one-width
silent reflection_design --order 1

finish
