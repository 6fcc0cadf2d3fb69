"""Reads the headers that hosts use, for the scripts that write bindings and the reference."""
import re
from pathlib import Path
from typing import NamedTuple

INCLUDE = Path(__file__).resolve().parent.parent / "include"
HEADERS = ["version", "status", "grid", "boundary", "equation", "scheme", "single", "checkpoint",
           "impedance", "lacunae", "solver", "flow", "zone", "patch", "kept_state", "waves",
           "adjoint"]


class Variable(NamedTuple):
    base: str
    name: str
    const: bool
    stars: int
    extent: str  # "" for none, "*" for any

    def is_text(self) -> bool:
        return self.base == "char" and self.const


def parse(declaration: str) -> Variable:
    words = [word for word in re.findall(r"\w+", declaration.split("[")[0]) if word != "const"]
    extent = re.search(r"\[(\d*)\]", declaration)
    return Variable(words[0], words[-1], declaration.strip().startswith("const"),
                    declaration.count("*"), (extent[1] or "*") if extent else "")


def parse_list(text: str) -> list[Variable]:
    return [] if text == "void" else [parse(item) for item in text.split(",")]


class Function(NamedTuple):
    result: str
    name: str
    arguments: list[Variable]


Member = Variable | Function


def parse_members(body: str) -> list[Member]:
    members: list[Member] = []
    for member in body.split(";")[:-1]:
        if callback := re.search(r"(\w+) \(\*(\w+)\)\((.*)\)", member):
            members.append(Function(callback[1], callback[2], parse_list(callback[3])))
            continue
        first, *others = member.split(",")
        members += [parse(first)] + [parse(f"{parse(first).base} {other}") for other in others]
    return members


def find_functions(pattern: str, source: str) -> list[Function]:
    return [Function(result, name, parse_list(listed))
            for result, name, listed in re.findall(pattern, source)]


class Headers:
    """Of the MPI header it takes the calls whose communicator is a plain integer."""

    def __init__(self) -> None:
        text = " ".join((INCLUDE / "waveabc" / f"{name}.h").read_text() for name in HEADERS)
        text += " ".join(re.findall(r"WABC_API \w+ \w+_fortran\(.*?;",
                                    (INCLUDE / "waveabc_mpi.h").read_text(), re.S))
        source = re.sub(r"\s+", " ", re.sub(r"/\*.*?\*/", " ", text, flags=re.S))
        self.enums: list[str] = re.findall(r"typedef enum (\w+)", source)
        self.structs = {name: parse_members(body)
                        for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", source)}
        self.callbacks = find_functions(r"typedef (\w+) \(\*(\w+)\)\((.*?)\)", source)
        self.functions = find_functions(r"WABC_API (.*?) ?(\w+)\((.*?)\);", source)
        self.constants: dict[str, str] = dict(re.findall(r"X\((WABC_\w+), (\d+),", source))
        for body in re.findall(r"enum (?:\w+ )?\{([^(}]*)\}", source):
            for index, item in enumerate(body.split(",")):
                name, _, value = item.partition("=")
                self.constants[name.strip()] = value.strip() or str(index)
        self.constants |= dict(re.findall(r"#define (WABC_\w+) (\d+) ", source))
        self.powers_of_two: dict[str, str] = dict(
            re.findall(r"#define (\w+) \(\(int64_t\)1 << (\d+)\)", source))
