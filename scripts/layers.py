"""Requires that the includes in src point one way, as docs/architecture.md draws them."""
import re
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

FOOTING = ["base/", "numerics/", "gas/", "grid/"]

# The rooms of the core and its two loose headers, lowest first.
CORE = ["spec/", "incoming/", "scheme.h", "arrangement.h", "points/", "attach/", "watch/", "host/",
        "coupling/", "checkpoint/"]

# What each folder may include besides itself and the public headers.
MAY_INCLUDE: dict[str, list[str]] = {
    "base": [],
    "numerics": ["base/"],
    "gas": ["base/", "numerics/"],
    "grid": ["base/", "numerics/"],
    "collar": FOOTING,
    **{f"core/{room}": [*FOOTING, *(f"core/{lower}" for lower in CORE[:place])]
       for place, name in enumerate(CORE) if (room := name.rstrip("/")) != name},
    "scheme": [*FOOTING, "core/"],
    "boundary": [*FOOTING, "core/host/inner.h", "core/spec/registry.h"],
    "boundary/flow": [*FOOTING, "boundary/", "collar/"],
    "boundary/matched": [*FOOTING, "boundary/", "collar/"],
    "solver": [*FOOTING, "core/host/inner.h"],
    "migration": [*FOOTING, "core/", "boundary/matched/", "boundary/zone/"],
    "mpi": [],
}
ONLY_IN = {"fftw3.h": "numerics/fft.c", "omp.h": "base/threads.c"}

# A migration stands beside the files that call it.
MIGRATIONS = {"migration/cells.h": ["boundary/matched/plan.c"],
              "migration/origin.h": ["core/checkpoint/catalogue.c", "core/checkpoint/load.c"],
              "migration/prints.h": ["core/checkpoint/leeway.c"],
              "migration/zone_memory.h": ["boundary/zone/zone.c"]}


def is_state_of_a_room(path: Path) -> bool:
    """The scheme is made of these, so they lie below it."""
    return path.match("core/*/state.h")


def allowed_for(source: Path) -> list[str]:
    """The rule of the innermost folder that has one. A folder with none may include nothing."""
    if is_state_of_a_room(source) or str(source) == "core/scheme.h":
        return [*FOOTING, "core/spec/", "core/incoming/", *(f"core/{room}state.h" for room in CORE)]
    if str(source.parent) == "core":
        return [*FOOTING, "core/scheme.h", "core/arrangement.h"]
    for folder in source.parents:
        if str(folder) in MAY_INCLUDE:
            return [f"{folder}/"] + MAY_INCLUDE[str(folder)]
    return []


def find_faults(root: Path) -> list[str]:
    faults = []
    needs: dict[str, set[str]] = {}
    for path in sorted(root.rglob("*.[ch]")):
        source = path.relative_to(root)
        if re.search(r"fluid(\.|->)gamma", path.read_text()) and source.parts[0] != "gas":
            faults.append(f"{path}: only gas/ may know the law of state")
        for bracket, header in re.findall(r'^\s*#\s*include\s*([<"])(.*?)[>"]', path.read_text(),
                                          re.M):
            if ONLY_IN.get(header, str(source)) != str(source):
                faults.append(f"{path}: only {ONLY_IN[header]} may include {header}")
            if str(source) in MIGRATIONS.get(header, []):
                continue
            if bracket == "<" and not (root / header).exists():
                continue
            if ".." in header or not header.startswith(tuple(allowed_for(source))):
                faults.append(f"{path}: it may not include {header}")
            if Path(header).parent != source.parent and not is_state_of_a_room(Path(header)):
                needs.setdefault(str(source.parent), set()).add(str(Path(header).parent))
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        faults.append("these folders include each other: " + ", ".join(error.args[1]))
    return faults


if __name__ == "__main__":
    sys.exit("\n".join(find_faults(Path(sys.argv[1] if len(sys.argv) > 1 else "src"))) or 0)
