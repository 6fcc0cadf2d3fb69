#!/bin/sh
# Installs to a temporary prefix, and builds and runs hosts there with nothing but pkg-config.
# shellcheck disable=SC2046 # pkg-config's output is meant to be split
set -eu
checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
${MAKE:-make} install PREFIX="$work/prefix" DESTDIR="$work/stage"
mv "$work/stage$work/prefix" "$work/prefix"

cp examples/own_solver.c examples/custom_boundary.c tests/install/host.cpp "$work"
cd "$work"
export PKG_CONFIG_PATH="$work/prefix/lib/pkgconfig" LD_LIBRARY_PATH="$work/prefix/lib"
strict="-O2 -Wall -Wextra -Wpedantic -Werror"
for name in own_solver custom_boundary; do
    ${CC:-cc} -std=c11 $strict $name.c $(pkg-config --cflags --libs waveabc) -lm -o $name
    ./$name
done
${CXX:-c++} -std=c++11 $strict host.cpp $(pkg-config --cflags --libs waveabc) -o host
./host
${CC:-cc} -static own_solver.c $(pkg-config --static --cflags --libs waveabc) -o static_host
./static_host

# The shared library exports the public functions and no others.
cat prefix/include/waveabc/*.h | tr '\n' ' ' | grep -o 'WABC_API[^(;#]*(' |
    grep -o 'wabc_[a-z0-9_]*($' | tr -d '(' | sort -u >declared
nm -D --defined-only prefix/lib/libwaveabc.so | awk '$2 != "A" { print $3 }' | sed 's/@.*//' |
    sort >exported
diff declared exported

${MAKE:-make} -C "$checkout" uninstall PREFIX="$work/prefix"
[ -z "$(find prefix ! -type d)" ]
echo "install: ok"
