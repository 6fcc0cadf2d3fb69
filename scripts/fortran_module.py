"""Prints the Fortran module, from the public headers. `make check-fortran` compares the two."""
import re
import textwrap
from pathlib import Path
from typing import NamedTuple

INCLUDE = Path(__file__).resolve().parent.parent / "include"
HEADERS = ["version", "status", "grid", "boundary", "equation", "scheme", "single", "checkpoint",
           "impedance", "lacunae", "solver", "flow", "zone", "patch", "kept_state", "waves",
           "adjoint"]
NUMBERS = {"int": "integer(c_int)", "unsigned": "integer(c_int)", "int64_t": "integer(c_int64_t)",
           "size_t": "integer(c_size_t)", "double": "real(c_double)", "float": "real(c_float)"}
ONE_DOUBLE = {"reflection", "measure", "thickness"}  # other pointers to reals are arrays
OPENING = """\
! Written by scripts/fortran_module.py from the C headers, which document every call.
module waveabc
    use, intrinsic :: iso_c_binding
    implicit none
    private :: fortran_text"""
TEXT_FUNCTION = """
    function fortran_text(address) result(text)
        type(c_ptr), intent(in) :: address
        character(:), allocatable :: text
        character(kind=c_char), pointer :: letters(:)
        integer :: length
        call c_f_pointer(address, letters, [huge(length)])
        length = 0
        do while (letters(length + 1) /= c_null_char)
            length = length + 1
        end do
        allocate (character(length) :: text)
        text = transfer(letters(:length), text)
    end function
end module"""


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


class Module:
    def __init__(self, source: str) -> None:
        self.source = source
        self.structs = dict(re.findall(r"typedef struct (\w+) \{(.*?)\}", source))
        enums = re.findall(r"typedef enum (\w+)", source)
        self.numbers = NUMBERS | dict.fromkeys(enums, NUMBERS["int"])
        self.lines = [OPENING, ""]
        self.wrappers: list[str] = []

    def add(self, depth: int, statement: str, wrapper: bool = False) -> None:
        indent = "    " * depth
        parts = textwrap.wrap(statement, 98, initial_indent=indent,
                              subsequent_indent=indent + "        ")
        (self.wrappers if wrapper else self.lines).append(" &\n".join(parts))

    def add_constants(self) -> None:
        values = dict(re.findall(r"X\((WABC_\w+), (\d+),", self.source))
        for body in re.findall(r"enum (?:\w+ )?\{([^(}]*)\}", self.source):
            for index, item in enumerate(body.split(",")):
                name, _, value = item.partition("=")
                values[name.strip()] = value.strip() or str(index)
        values |= dict(re.findall(r"#define (WABC_\w+) (\d+) ", self.source))
        for name, value in values.items():
            self.add(1, f"integer(c_int), parameter :: {name} = {value}")
        for name, shift in re.findall(r"#define (\w+) \(\(int64_t\)1 << (\d+)\)", self.source):
            self.add(1, f"integer(c_int64_t), parameter :: {name} = 2_c_int64_t**{shift}")

    def add_struct(self, name: str, body: str) -> None:
        self.add(0, "")
        self.add(1, f"type, bind(c) :: {name}")
        for member in body.split(";")[:-1]:
            callback = re.search(r"\(\*(\w+)\)|_fn (\w+)", member)
            if callback:
                self.add(2, f"type(c_funptr) :: {callback[1] or callback[2]} = c_null_funptr")
                continue
            first, *others = member.split(",")
            for own in [parse(first)] + [parse(f"{parse(first).base} {o}") for o in others]:
                extent = f"({own.extent})" if own.extent else ""
                self.add(2, f"type(c_ptr) :: {own.name} = c_null_ptr" if own.stars
                         else f"{self.numbers[own.base]} :: {own.name}{extent} = 0")
        self.add(1, "end type")

    def argument(self, own: Variable) -> str:
        intent = ", intent(in)" if own.const else ""
        if own.base.endswith("_fn"):
            return f"procedure({own.base}) :: {own.name}"
        if own.base == "char":
            return f"character(kind=c_char){intent} :: {own.name}(*)"
        if own.stars == 2:
            return f"type(c_ptr), intent(out) :: {own.name}"
        if own.stars and own.extent:
            return f"type(c_ptr), intent(in) :: {own.name}(*)"
        if own.base in self.structs:
            return f"type({own.base}){intent} :: {own.name}"
        if own.base not in self.numbers:
            return f"type(c_ptr), value :: {own.name}"
        kind = self.numbers[own.base]
        if own.extent or (own.stars and kind.startswith("real") and own.name not in ONE_DOUBLE):
            return f"{kind}{intent} :: {own.name}(*)"
        return f"{kind}{intent if own.stars else ', value'} :: {own.name}"

    def add_interface(self, result: str, name: str, arguments: list[Variable], label: str) -> None:
        kind = "subroutine" if result == "void" else "function"
        names = ", ".join(own.name for own in arguments)
        self.add(2, f"{kind} {name}({names}) bind(c{label})" + " result(got)" * (result != "void"))
        self.add(3, "import")
        for own in arguments:
            self.add(3, self.argument(own))
        if result != "void":
            self.add(3, f"{self.numbers.get(result, 'type(c_ptr)')} :: got")
        self.add(2, f"end {kind}")

    def add_wrapper(self, result: str, name: str, arguments: list[Variable]) -> None:
        """Passes and returns Fortran's own strings."""
        passed = ", ".join(f"trim({own.name})//c_null_char" if own.is_text() else own.name
                           for own in arguments)
        lines = [f"character(*), intent(in) :: {own.name}" if own.is_text()
                 else self.argument(own).replace(", value", ", intent(in)") for own in arguments]
        lines += (["character(:), allocatable :: got", f"got = fortran_text(c_{name}({passed}))"]
                  if "char" in result else ["integer(c_int) :: got", f"got = c_{name}({passed})"])
        self.add(0, "", True)
        self.add(1, f"function {name}({', '.join(o.name for o in arguments)}) result(got)", True)
        for line in lines:
            self.add(2, line, True)
        self.add(1, "end function", True)

    def text(self) -> str:
        self.add_constants()
        for name, body in self.structs.items():
            self.add_struct(name, body)
        self.lines += ["", "    abstract interface"]
        for result, name, listed in re.findall(r"typedef (\w+) \(\*(\w+)\)\((.*?)\)", self.source):
            self.add_interface(result, name, parse_list(listed), "")
        self.lines += ["    end interface", "", "    interface"]
        for result, name, listed in re.findall(r"WABC_API (.*?) ?(\w+)\((.*?)\);", self.source):
            arguments = parse_list(listed)
            wrapped = "char" in result or any(own.is_text() for own in arguments)
            self.add_interface(result, "c_" * wrapped + name, arguments, f", name='{name}'")
            if wrapped:
                self.add_wrapper(result, name, arguments)
        return "\n".join(self.lines + ["    end interface", "", "contains"] + self.wrappers
                         + [TEXT_FUNCTION])


def read_headers() -> str:
    text = " ".join((INCLUDE / "waveabc" / f"{name}.h").read_text() for name in HEADERS)
    text += "".join(re.findall(r"WABC_API \w+ \w+_fortran\(.*?;",
                               (INCLUDE / "waveabc_mpi.h").read_text(), re.S))
    return re.sub(r"\s+", " ", re.sub(r"/\*.*?\*/", " ", text, flags=re.S))


if __name__ == "__main__":
    print(Module(read_headers()).text())
