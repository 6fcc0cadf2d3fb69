"""Spoils each boundary with a NaN and with a wrong sign, and requires its suite to fail.

Usage: mutants.py DIRECTORY JOBS COMPILE LINK, as `make check-mutants` calls it.
"""
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

FACTORS = {"NaN": '__builtin_nan("")', "wrong sign": "-1"}


@dataclass(frozen=True)
class Target:
    name: str
    suite: str
    source: Path
    text: str  # from the source, with the term to spoil between << and >>

    def spoilt(self, factor: str) -> str:
        code = self.source.read_text()
        original = self.text.replace("<<", "").replace(">>", "")
        if code.count(original) != 1:
            sys.exit(f"{self.name}: {self.source} must hold '{original}' just once")
        return code.replace(original, self.text.replace("<<", f"({factor} * (").replace(">>", "))"))


@dataclass(frozen=True)
class Tools:
    directory: Path
    compile: list[str]
    link: list[str]

    def passes(self, label: str, source: Path, code: str, suite: str) -> bool:
        """The copy is linked first, so the library's own object is not taken."""
        program = self.directory / label
        copy = program.with_suffix(".c")
        if source.suffix == ".h":  # part of a template: its guard then keeps the original out
            user = source.with_name(source.stem.split("_")[0] + "_doubles.c").read_text()
            code = user.replace("#include", code + "#include", 1)
        copy.write_text(code)
        subprocess.run([*self.compile, f"-I{source.parent}", str(copy), *self.link,
                        "-o", str(program)], check=True)
        # The first failure settles it, and the log in TAP's form shows each as it happens.
        settings = {"CK_RUN_SUITE": suite, "CK_EXCLUDE_TAGS": "long", "CK_TAP_LOG_FILE_NAME": "-"}
        if source.suffix == ".h":  # AVX-512 would take another, unspoilt, user of the template
            settings["WABC_ISA"] = "avx2"
        with subprocess.Popen([str(program)], env=os.environ | settings, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
                              start_new_session=True) as run:  # Check signals its whole group
            if any(line.startswith("not ok") for line in run.stdout or []):
                run.terminate()
        program.unlink()
        return run.returncode == 0


def read_targets(path: Path) -> list[Target]:
    rows = [[cell.strip() for cell in line.split("|", 3)]
            for line in path.read_text().splitlines() if line and not line.startswith("#")]
    return [Target(name, suite, Path("src", file), text) for name, suite, file, text in rows]


def main() -> int:
    tools = Tools(Path(sys.argv[1]), shlex.split(sys.argv[3]), shlex.split(sys.argv[4]))
    tools.directory.mkdir(parents=True, exist_ok=True)
    targets = read_targets(Path("tests/mutants.txt"))
    controls = {target.suite: target for target in targets}.values()
    trials = [(target, "unspoilt", target.spoilt("1")) for target in controls]
    trials += [(target, fault, target.spoilt(factor))
               for target in targets for fault, factor in FACTORS.items()]

    def is_as_required(index: int) -> bool:
        target, fault, code = trials[index]
        passed = tools.passes(f"mutant{index}", target.source, code, target.suite)
        right = passed == (fault == "unspoilt")
        print(f"{'ok' if right else 'FAILED':6} {target.name}, {fault}: suite {target.suite} "
              f"{'passes' if passed else 'fails'}", flush=True)
        return right

    with ThreadPoolExecutor(int(sys.argv[2])) as pool:
        results = list(pool.map(is_as_required, range(len(trials))))
    print(f"mutants: {sum(results)} passed, {results.count(False)} failed")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
