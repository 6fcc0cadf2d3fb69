#!/bin/sh
# Builds the example programs of release 1.0 from its sources, and runs that release's own checks of
# them on the shared library in the given folder. Most have its headers, as its binaries would; the
# two that stand alone are compiled against today's too.
# shellcheck disable=SC2046,SC2086 # flags are meant to be split
set -eu
release=1dda829
if ! git cat-file -e $release 2>/dev/null; then
    echo "release 1.0 is commit $release, which this checkout does not have" >&2
    exit 1
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
git archive $release examples include tests/examples.sh | tar -x -C "$work"
today=$PWD/include
cd "$work"
flags="-std=c11 -D_XOPEN_SOURCE=700 -O2 -fopenmp-simd $(pkg-config --cflags libpng)"
libraries="-L$1 -Wl,-rpath,$1 -lwaveabc $(pkg-config --libs libpng) -lm"
find examples/common -name '*.c' -print0 | xargs -0 -P 2 -I{} ${CC:-cc} $flags -Iinclude -c {} -o {}.o
ar rcs common.a examples/common/*.o
for source in examples/*.c; do echo "${source%.c}"; done |
    xargs -P 2 -I{} ${CC:-cc} $flags -Iinclude {}.c common.a $libraries -o {}
OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 sh tests/examples.sh .
for name in own_solver custom_boundary; do
    ${CC:-cc} $flags -I"$today" examples/$name.c $libraries -o $name
    ./$name
done
