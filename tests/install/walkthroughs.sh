#!/bin/sh
# Builds the program of each walk-through in a folder, against the library that pkg-config finds.
# Each run that the page shows must print its last number, to within a fifth.
# shellcheck disable=SC2046 # pkg-config's output is meant to be split
set -eu
for page in "$1"/*.md; do
    awk '/^```/ { inside = $0 == "```c"; next } inside' "$page" >walk.c
    ${CC:-cc} -std=c11 -O2 -Wall -Wextra -Wpedantic -Werror walk.c \
        $(pkg-config --cflags --libs waveabc) -lm -o a.out
    grep -A1 '^\$ ./a.out' "$page" | grep -v '^--' >runs
    while read -r _ command && read -r shown; do
        printed=$(sh -c "$command" 2>&1 </dev/null)
        awk -v a="${printed##* }" -v b="${shown##* }" \
            'BEGIN { exit !(a ~ /^[0-9]/ && a / b > 0.8 && a / b < 1.25) }' ||
            { echo "$page: $command printed \"$printed\", not \"$shown\"" >&2 && exit 1; }
    done <runs
done
