"""Prints docs/reference.md, from the headers and from the tables in the library that is named."""
import ctypes
import itertools
import re
import sys
import textwrap

from c_headers import INCLUDE

PAGES = ["grid", "boundary", "scheme", "status", "version", "flow", "zone", "patch", "kept_state",
         "impedance", "waves", "adjoint", "single", "checkpoint", "equation", "lacunae", "solver"]
OPENING = """\
# Reference

Every boundary with its options, and every call for hosts. `make reference` writes this page from
the library's tables and headers. [The API](api.md) has the conventions, and [Plug-ins](plugins.md)
the calls for writing a boundary.
"""


def describe_boundaries(library: str) -> list[str]:
    text = ctypes.create_string_buffer(1 << 16)
    if ctypes.CDLL(library).wabc_boundary_describe(None, text, ctypes.c_size_t(len(text)), None):
        sys.exit("the library does not describe its boundaries")
    lines = ["## Boundaries", "", "| boundary | option | meaning | values |", "|---|---|---|---|"]
    for line in text.value.decode().replace("|", " or ").splitlines():
        if option := re.fullmatch(r"  (\S+) +(.*) \((.*)\)", line):
            lines.append(f"| | `{option[1]}` | {option[2]} | {option[3]} |")
        else:
            name, _, meaning = line.partition(": ")
            lines.append(f"| **`{name}`** | | {meaning} | |")
    return lines


def as_prose(comment: str) -> str:
    """Indented lines, which are formulas and tables, stay as they are."""
    lines = [re.sub(r"^\s*\* ?", "", line).rstrip() for line in comment.strip().splitlines()]
    runs = itertools.groupby(lines, lambda line: line.startswith("  "))
    return "\n\n".join(textwrap.indent(textwrap.dedent("\n".join(run)), "    ") if is_indented
                       else "\n".join(run).strip().replace("<", "\\<") for is_indented, run in runs)


def describe_header(name: str) -> list[str]:
    """A comment at the margin speaks of the declarations that follow it."""
    text = re.sub(r"^#(ifndef|include|endif|define WAVEABC_).*\n|WABC_API ", "",
                  (INCLUDE / name).read_text(), flags=re.M)
    parts = re.split(r"^/\*(.*?)\*/\n", text, flags=re.M | re.S)
    lines = ["", f"## `{name}`"]
    for index, part in enumerate(parts):
        if index % 2:
            lines += ["", as_prose(part)]
        elif part.strip():
            code = re.sub(r",\n {12,}", ",\n    ", part.strip())
            lines += ["", "```c", code, "```"]
    return lines


if __name__ == "__main__":
    listing = [OPENING] + describe_boundaries(sys.argv[1])
    for header in [f"waveabc/{page}.h" for page in PAGES] + ["waveabc_mpi.h"]:
        listing += describe_header(header)
    print("\n".join(listing))
