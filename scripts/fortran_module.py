"""Prints the Fortran module, from the public headers. `make check-fortran` compares the two."""
import itertools
import textwrap

from c_headers import Function, Headers, Member, Variable

NUMBERS = {"int": "integer(c_int)", "unsigned": "integer(c_int)", "int64_t": "integer(c_int64_t)",
           "size_t": "integer(c_size_t)", "double": "real(c_double)", "float": "real(c_float)"}
ONE_DOUBLE = {"reflection", "measure", "thickness"}  # other pointers to reals are arrays
TWINS = {"wabc_scheme_set_tape": "wabc_scheme_set_tape_fortran"}  # what a wrapper calls instead
OPENING = """\
! Written by scripts/fortran_module.py from the C headers, which document every call.
module waveabc
    use, intrinsic :: iso_c_binding
    implicit none
    private :: address_of_list"""
HELPERS = """
    function wabc_fortran_text(address) result(text)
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

    ! C cannot see a list's length. So a short list of nulls is NULL, and another ends in a null.
    function address_of_list(list, count, copy) result(address)
        integer, intent(in) :: count
        type(c_ptr), intent(in), target :: list(count)
        type(c_ptr), intent(out), target :: copy(3)
        type(c_ptr) :: address
        integer :: n
        address = c_null_ptr
        copy = c_null_ptr
        if (count >= size(copy)) then
            address = c_loc(list)
            return
        end if
        do n = 1, count
            copy(n) = list(n)
            if (c_associated(list(n))) address = c_loc(copy)
        end do
    end function
end module"""


def is_list(own: Variable) -> bool:
    return bool(own.stars and own.extent)


def ranks_of(own: Variable) -> range:
    """Those that a wrapper takes, for an argument that C gets as a bare address. Most have none."""
    if is_list(own):
        return range(1, 2)
    return {"tape": range(8), "waves": range(2)}.get(own.name, range(0))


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

    def argument(self, own: Variable, target: str) -> str:
        """Without `target` a compiler may assume that C keeps no address that it finds there."""
        intent = ", intent(in)" if own.const else ""
        if own.base.endswith("_fn"):
            return f"procedure({own.base}) :: {own.name}"
        if own.base == "char":
            return f"character(kind=c_char){intent} :: {own.name}(*)"
        if own.stars == 2:
            return f"type(c_ptr), intent(out) :: {own.name}"
        if ranks_of(own) or own.base not in self.numbers | self.structs:
            return f"type(c_ptr), value{target} :: {own.name}"
        if own.base in self.structs:
            return f"type({own.base}){intent}{target} :: {own.name}"
        kind = self.numbers[own.base]
        if own.extent or (own.stars and kind.startswith("real") and own.name not in ONE_DOUBLE):
            return f"{kind}{intent} :: {own.name}(*)"
        return f"{kind}{intent if own.stars else ', value'} :: {own.name}"

    def add_interface(self, function: Function, prefix: str, is_callback: bool = False) -> None:
        result, name, arguments = function
        kind = "subroutine" if result == "void" else "function"
        names = ", ".join(own.name for own in arguments)
        label = "" if is_callback else f", name='{name}'"
        self.add(2, f"{kind} {prefix}{name}({names}) bind(c{label})"
                 + " result(got)" * (result != "void"))
        self.add(3, "import")
        for own in arguments:
            self.add(3, self.argument(own, "" if is_callback else ", target"))
        if result != "void":
            self.add(3, f"{self.numbers.get(result, 'type(c_ptr)')} :: got")
        self.add(2, f"end {kind}")

    def wrap(self, own: Variable, rank: int) -> tuple[list[str], str]:
        """A wrapper's declarations for one argument, and what it passes on."""
        name, shape = own.name, f"({', '.join(':' * rank)})" if rank else ""
        if own.is_text():
            return [f"character(*), intent(in) :: {name}"], f"trim({name})//c_null_char"
        if is_list(own):
            return ([f"type(c_ptr), intent(in), target, contiguous :: {name}{shape}",
                     f"type(c_ptr), target :: all_{name}(3)"],
                    f"address_of_list({name}, size({name}), all_{name})")
        if name == "tape":  # it is kept, so it must not be a temporary copy
            length = ("merge(size(tape, kind=c_int64_t), -1_c_int64_t, is_contiguous(tape))"
                      if rank else "huge(0_c_int64_t)")
            return ([f"real(c_double), intent(inout), target :: tape{shape}"],
                    f"c_loc(tape), {length}")
        if ranks_of(own):
            layout = ", contiguous" * rank
            return ([f"type({own.base}), intent(in), target{layout} :: {name}{shape}"],
                    f"c_loc({name})")
        return [self.argument(own, ", target").replace(", value", ", intent(in)")], name

    def add_wrapper(self, function: Function, name: str, ranks: tuple[int, ...]) -> None:
        wrapped = [self.wrap(own, rank) for own, rank in zip(function.arguments, ranks)]
        lines = [line for declarations, _ in wrapped for line in declarations]
        called = (f"c_{TWINS.get(function.name, function.name)}"
                  f"({', '.join(passed for _, passed in wrapped)})")
        lines += (["character(:), allocatable :: got", f"got = wabc_fortran_text({called})"]
                  if "char" in function.result else ["integer(c_int) :: got", f"got = {called}"])
        self.add(0, "", True)
        self.add(1, f"recursive function {name}({', '.join(o.name for o in function.arguments)}) "
                 "result(got)", True)
        for line in lines:
            self.add(2, line, True)
        self.add(1, "end function", True)

    def add_wrappers(self, function: Function) -> list[str]:
        """Gives their names if there are several."""
        choices = list(itertools.product(*(ranks_of(own) or [0] for own in function.arguments)))
        if len(choices) == 1:
            self.add_wrapper(function, function.name, choices[0])
            return []
        names = [f"{function.name}_{n}" for n in range(len(choices))]
        for name, ranks in zip(names, choices):
            self.add_wrapper(function, name, ranks)
        return names

    def text(self) -> str:
        self.add_constants()
        for name, body in self.structs.items():
            self.add_struct(name, body)
        self.lines += ["", "    abstract interface"]
        for callback in self.headers.callbacks:
            self.add_interface(callback, "", is_callback=True)
        self.lines += ["    end interface", "", "    interface"]
        generics: dict[str, list[str]] = {}
        for function in self.headers.functions:
            wrapped = "char" in function.result or any(own.is_text() or ranks_of(own)
                                                       for own in function.arguments)
            if function.name not in TWINS:
                self.add_interface(function, "c_" * wrapped)
            if wrapped and function.name not in TWINS.values():
                generics[function.name] = self.add_wrappers(function)
        self.lines.append("    end interface")
        for name, specifics in generics.items():
            if specifics:
                self.add(0, "")
                self.add(1, f"private :: {', '.join(specifics)}")
                self.add(1, f"interface {name}")
                self.add(2, f"module procedure {', '.join(specifics)}")
                self.add(1, "end interface")
        return "\n".join(self.lines + ["", "contains"] + self.wrappers + [HELPERS])


if __name__ == "__main__":
    print(Module(Headers()).text())
