"""Builds the wheel for pip. It needs nothing but Python, so that pip has nothing to download.

The package uses the library that pkg-config finds, if that is new enough. Otherwise the library is
built from the sources round this folder, and goes into the wheel.
"""
import base64
import hashlib
import re
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
VERSION = ".".join(re.findall(r"WABC_VERSION_\w+ = (\d+)", (HERE / "waveabc/c.py").read_text()))
METADATA = f"""\
Metadata-Version: 2.1
Name: waveabc
Version: {VERSION}
Summary: Open boundaries for wave and flow solvers
License: BSD-3-Clause
Requires-Python: >=3.10
Requires-Dist: numpy
"""


def find_library() -> dict[str, bytes]:
    try:
        found = subprocess.run(["pkg-config", "--variable=libdir", f"waveabc >= {VERSION}"],
                               capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return {}
    return {"waveabc/libdir.txt": re.sub(rb"\\(.)", rb"\1", found.stdout.strip())}


def build_library() -> dict[str, bytes]:
    if not (HERE.parent / "Makefile").exists():
        sys.exit(f"pkg-config does not find waveabc {VERSION}, and its sources are not here; "
                 "install the library first")
    with tempfile.TemporaryDirectory() as build:
        if subprocess.run(["make", "-C", HERE.parent, f"BUILD={build}", "CFLAGS=-O3"]).returncode:
            sys.exit("the library did not build; docs/installing.md lists what it needs")
        return {f"waveabc/{path.name}": path.read_bytes()
                for path in Path(build, "lib").glob("*.so.?")}


def record_of(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: object = None) -> str:
    tag = "py3-none-" + re.sub(r"\W", "_", sysconfig.get_platform())
    about, name = f"waveabc-{VERSION}.dist-info", f"waveabc-{VERSION}-{tag}.whl"
    files = {f"waveabc/{path.name}": path.read_bytes()
             for path in sorted((HERE / "waveabc").iterdir()) if path.is_file()}
    files |= find_library() or build_library()
    files[f"{about}/METADATA"] = METADATA.encode()
    files[f"{about}/WHEEL"] = f"Wheel-Version: 1.0\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    record = "".join(record_of(*item) for item in files.items()) + f"{about}/RECORD,,\n"
    with zipfile.ZipFile(Path(wheel_directory, name), "w", zipfile.ZIP_DEFLATED) as wheel:
        for path, data in (files | {f"{about}/RECORD": record.encode()}).items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """Of this folder alone, for a system that has the library."""
    stem = f"waveabc-{VERSION}"
    with (tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive,
          tempfile.NamedTemporaryFile("w") as about):
        about.write(METADATA)
        about.flush()
        archive.add(about.name, f"{stem}/PKG-INFO")
        for part in ("pyproject.toml", "build_wheel.py", "waveabc"):
            archive.add(HERE / part, f"{stem}/{part}")
    return f"{stem}.tar.gz"
