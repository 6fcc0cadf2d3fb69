"""Prints the low level of the Python package, from the public headers."""
import textwrap

from c_headers import Function, Headers, Member, Variable

NUMBERS = {"int": "c_int", "unsigned": "c_uint", "int64_t": "c_int64", "size_t": "c_size_t",
           "double": "c_double", "float": "c_float"}
OPENING = '''\
"""Written by scripts/python_module.py from the C headers, which document every name."""
from ctypes import (CFUNCTYPE, Structure, c_char_p, c_double, c_int, c_int64, c_size_t, c_uint,
                    c_void_p)
from typing import Any
'''


class Module:
    def __init__(self, headers: Headers) -> None:
        self.headers = headers
        self.numbers = NUMBERS | dict.fromkeys(headers.enums, "c_int")

    def type_of(self, own: Variable) -> str:
        """Every pointer but a text is a bare address."""
        if own.is_text():
            return "c_char_p"
        if own.base.endswith("_fn"):
            return own.base
        return "c_void_p" if own.stars or own.extent else self.numbers[own.base]

    def signature(self, function: Function) -> str:
        result = function.result
        first = ("None" if result == "void" else "c_char_p" if "char" in result
                 else self.numbers.get(result, "c_void_p"))
        return ", ".join([first] + [self.type_of(own) for own in function.arguments])

    def field(self, own: Member) -> str:
        if isinstance(own, Function):
            return f"CFUNCTYPE({self.signature(own)})"
        return f"{self.numbers[own.base]} * {own.extent}" if own.extent else self.type_of(own)

    def lines(self) -> list[str]:
        headers = self.headers
        lines = [f"{name} = {value}" for name, value in headers.constants.items()]
        lines += [f"{name} = 1 << {shift}" for name, shift in headers.powers_of_two.items()] + [""]
        lines += [f"{own.name} = CFUNCTYPE({self.signature(own)})" for own in headers.callbacks]
        for name, members in headers.structs.items():
            lines += ["", "", f"class {name}(Structure):", "    _fields_ = ["]
            lines += [f'        ("{own.name}", {self.field(own)}),' for own in members] + ["    ]"]
        lines += ["", "", "# Each call's result and arguments.",
                  "SIGNATURES: dict[str, tuple[Any, ...]] = {"]
        for own in headers.functions:
            listed = f"{self.signature(own)}{'' if own.arguments else ','}"
            whole = f'    "{own.name}": ({listed}),'
            lines += [whole] if len(whole) <= 100 else [f'    "{own.name}": ('] + textwrap.wrap(
                f"{listed}),", 100, initial_indent=" " * 8, subsequent_indent=" " * 8)
        return lines + ["}"]


if __name__ == "__main__":
    print("\n".join([OPENING] + Module(Headers()).lines()))
