"""Reads the headers that hosts use, for the scripts that write bindings and the reference."""
import re
import subprocess
from pathlib import Path
from typing import Any, NamedTuple

from pycparser import CParser, c_ast, c_generator

INCLUDE = Path(__file__).resolve().parent.parent / "include"
HEADERS = ["version", "status", "grid", "boundary", "equation", "scheme", "single", "checkpoint",
           "impedance", "lacunae", "solver", "flow", "zone", "patch", "kept_state", "waves",
           "adjoint"]
PRELUDE = "typedef int int64_t, size_t, MPI_Comm;\n#define WABC_API\n"


class Variable(NamedTuple):
    base: str
    name: str
    const: bool
    stars: int
    extent: str  # "" for none, "*" for any

    def is_text(self) -> bool:
        return self.base == "char" and self.const


class Function(NamedTuple):
    result: str
    name: str
    arguments: list[Variable]


Member = Variable | Function


def read_variable(name: str, node: Any) -> Variable:
    stars, extent = 0, ""
    while not isinstance(node, c_ast.TypeDecl):
        if isinstance(node, c_ast.PtrDecl):
            stars += 1
        else:
            extent = node.dim.value if node.dim else "*"
        node = node.type
    return Variable(" ".join(node.type.names), name, "const" in node.quals, stars, extent)


def read_member(name: str, node: Any) -> Member:
    """A pointer to a function is read as that function."""
    called = node.type if isinstance(node, c_ast.PtrDecl) else node
    if not isinstance(called, c_ast.FuncDecl):
        return read_variable(name, node)
    result = read_variable(name, called.type)
    return Function(result.base + " *" * result.stars, name,
                    [read_variable(own.name, own.type) for own in called.args.params if own.name])


def read_source() -> str:
    texts = [(INCLUDE / "waveabc" / f"{name}.h").read_text() for name in HEADERS]
    return "".join(texts) + (INCLUDE / "waveabc_mpi.h").read_text()


class Headers:
    """Of the MPI header it takes the calls whose communicator is a plain integer."""

    def __init__(self, source: str | None = None) -> None:
        text = PRELUDE + re.sub(r"^#include.*", "", source or read_source(), flags=re.M)
        code = subprocess.run(["cc", "-E", "-P", "-"], input=text, text=True, check=True,
                              stdout=subprocess.PIPE).stdout
        self.enums: list[str] = []
        self.structs: dict[str, list[Member]] = {}
        self.callbacks: list[Function] = []
        self.functions: list[Function] = []
        self.constants: dict[str, int] = {}
        for declaration in CParser().parse(code).ext:
            self.read(declaration)
        for name, digits in re.findall(r"#define (WABC_\w+) (\d+)\s", text):
            self.constants[name] = int(digits)
        self.powers_of_two: dict[str, str] = dict(
            re.findall(r"#define (\w+) \(\(int64_t\)1 << (\d+)\)", text))

    def read(self, declaration: Any) -> None:
        name, node = declaration.name, declaration.type
        defined = node.type if isinstance(node, c_ast.TypeDecl) else node
        if isinstance(defined, c_ast.Enum):
            self.enums += [name] if name else []
            self.number(defined.values.enumerators)
        elif isinstance(defined, c_ast.Struct):
            if defined.decls:
                self.structs[name] = [read_member(own.name, own.type) for own in defined.decls]
        elif isinstance(function := read_member(name, node), Function):
            if isinstance(declaration, c_ast.Typedef):
                self.callbacks.append(function)
            elif all(own.base != "MPI_Comm" for own in function.arguments):
                self.functions.append(function)

    def number(self, enumerators: list[Any]) -> None:
        """C's sums and shifts of whole numbers are Python's too."""
        value = -1
        for own in enumerators:
            value = (eval(c_generator.CGenerator().visit(own.value), {}, self.constants)
                     if own.value else value + 1)
            self.constants[own.name] = value
