"""Prints the Fortran module, from the public headers. `make check-fortran` compares the two."""
import textwrap

from c_headers import Headers, Member, Variable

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


class Module:
    def __init__(self, headers: Headers) -> None:
        self.headers = headers
        self.structs = headers.structs
        self.numbers = NUMBERS | dict.fromkeys(headers.enums, NUMBERS["int"])
        self.lines = [OPENING, ""]
        self.wrappers: list[str] = []

    def add(self, depth: int, statement: str, wrapper: bool = False) -> None:
        indent = "    " * depth
        parts = textwrap.wrap(statement, 98, initial_indent=indent,
                              subsequent_indent=indent + "        ")
        (self.wrappers if wrapper else self.lines).append(" &\n".join(parts))

    def add_constants(self) -> None:
        for name, value in self.headers.constants.items():
            self.add(1, f"integer(c_int), parameter :: {name} = {value}")
        for name, shift in self.headers.powers_of_two.items():
            self.add(1, f"integer(c_int64_t), parameter :: {name} = 2_c_int64_t**{shift}")

    def add_struct(self, name: str, members: list[Member]) -> None:
        self.add(0, "")
        self.add(1, f"type, bind(c) :: {name}")
        for own in members:
            if not isinstance(own, Variable) or own.base.endswith("_fn"):
                self.add(2, f"type(c_funptr) :: {own.name} = c_null_funptr")
                continue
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
        for result, name, arguments in self.headers.callbacks:
            self.add_interface(result, name, arguments, "")
        self.lines += ["    end interface", "", "    interface"]
        for result, name, arguments in self.headers.functions:
            wrapped = "char" in result or any(own.is_text() for own in arguments)
            self.add_interface(result, "c_" * wrapped + name, arguments, f", name='{name}'")
            if wrapped:
                self.add_wrapper(result, name, arguments)
        return "\n".join(self.lines + ["    end interface", "", "contains"] + self.wrappers
                         + [TEXT_FUNCTION])


if __name__ == "__main__":
    print(Module(Headers()).text())
