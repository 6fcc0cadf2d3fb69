#!/bin/sh
# The check of includes accepts the source, and finds each kind of fault in a copy of it.
set -eu
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
python3 scripts/layers.py src

# finds WORDS FILE HEADER
finds() {
    cp -R src/. "$copy"
    echo "#include $3" >>"$copy/$2"
    python3 scripts/layers.py "$copy" 2>&1 | grep -q "$1" ||
        { echo "FAILED: $3 in $2 goes unnoticed" >&2 && exit 1; }
}

finds 'may not include' numerics/fft.c '"grid/grid.h"'
finds 'may not include' solver/lines.c '<core/scheme.h>'
finds 'may not include' boundary/graded/graded.c '"collar/layer.h"'
finds 'may not include' core/attach/attach.c '"core/watch/watch.h"'
finds 'may not include' core/scheme.c '"core/host/life.h"'
finds 'include each other' boundary/sphere/law.c '"boundary/dtn/harmonics.h"'
finds 'only numerics/fft.c' solver/lines.c '<fftw3.h>'
