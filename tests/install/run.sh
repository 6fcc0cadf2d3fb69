#!/bin/sh
# Installs to a temporary prefix, and builds and runs hosts there through pkg-config and CMake.
# shellcheck disable=SC2046,SC2086 # pkg-config's output is meant to be split
set -eu
checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
${MAKE:-make} install PREFIX="$work/prefix" DESTDIR="$work/stage"
mv "$work/stage$work/prefix" "$work/prefix"

cp examples/hosts/own_solver.c examples/hosts/custom_boundary.c tests/install/* "$work"
awk '/^```/ { inside = $0 == "```c"; next } inside' README.md >"$work/readme.c"
cd "$work"
# The caller's paths stay, since the dependencies may lie there.
other_packages=${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
export PKG_CONFIG_PATH="$work/prefix/lib/pkgconfig$other_packages"
export LD_LIBRARY_PATH="$work/prefix/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"

# Debian's providers must link statically. Others, such as FlexiBLAS, may have no archives.
providers=$(pkg-config --print-requires-private waveabc | xargs)
provider_libraries=$(pkg-config --static --libs $providers)
echo 'int main(void) { return 0; }' >empty.c
has_archives=true
if [ "$providers" != 'fftw3 lapacke openblas' ] &&
    ! ${CC:-cc} -static empty.c $provider_libraries -o empty 2>/dev/null; then
    has_archives=false
    echo "install: no static link is tried, since the dependencies alone do not link statically"
fi

strict="-O2 -Wall -Wextra -Wpedantic -Werror"
for compiler in "${CC:-cc}" $(command -v clang); do
    for name in readme own_solver custom_boundary; do
        $compiler -std=c11 $strict $name.c $(pkg-config --cflags --libs waveabc) -lm -o $name
        ./$name
    done
    $has_archives || continue
    $compiler -static own_solver.c $(pkg-config --static --cflags --libs waveabc) -o static_host
    ./static_host
done
${CXX:-c++} -std=c++11 $strict host.cpp $(pkg-config --cflags --libs waveabc) -o host
./host
if [ -f prefix/lib/pkgconfig/waveabc_mpi.pc ]; then
    ${CC:-cc} mpi_host.c $(pkg-config --cflags --libs waveabc_mpi) -o mpi_host
    ./mpi_host
fi
if command -v gfortran >/dev/null; then
    gfortran -c "$(pkg-config --variable=fortran_module waveabc)"
fi
if command -v cmake >/dev/null; then
    parts=$([ ! -f prefix/lib/libwaveabc_mpi.so ] || echo MPI)$([ ! -f waveabc.mod ] || echo ';Fortran')
    rm -f waveabc.mod
    (unset MAKEFLAGS && cmake -S . -B by-cmake -DCMAKE_PREFIX_PATH="$work/prefix" -DPARTS="$parts" &&
        cmake --build by-cmake) >/dev/null
    for name in own_solver host by_pkg_config; do by-cmake/$name; done
    [ "$parts" != 'MPI;Fortran' ] || sh "$checkout/scripts/mpirun" 2 by-cmake/mpi_fortran
fi
sh "$checkout/tests/install/walkthroughs.sh" "$checkout/docs/walkthroughs"

# A prefix may be relative and hold a space, and what is installed is for all users.
odd=$(realpath --relative-to="$checkout" "$work")/a\ b
(umask 077 && ${MAKE:-make} -C "$checkout" install PREFIX="$odd")
flags=$(PKG_CONFIG_PATH="$work/a b/lib/pkgconfig$other_packages" pkg-config --cflags --libs waveabc)
eval "${CC:-cc} readme.c $flags -lm"
[ -z "$(find "a b" ! -perm -004)" ]

# The shared library exports the public functions and no others.
cat prefix/include/waveabc/*.h | tr '\n' ' ' | grep -o 'WABC_API[^(;#]*(' |
    grep -o 'wabc_[a-z0-9_]*($' | tr -d '(' | sort -u >declared
nm -D --defined-only prefix/lib/libwaveabc.so | awk '$2 != "A" { print $3 }' | sed 's/@.*//' |
    sort >exported
diff declared exported

${MAKE:-make} -C "$checkout" uninstall PREFIX="$work/prefix"
[ -z "$(find prefix ! -type d)" ]
echo "install: ok"
