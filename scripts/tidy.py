#!/usr/bin/python3
"""Runs clang-tidy on each translation unit of a build folder, and remembers by content which ones passed.

Usage: scripts/tidy.py BUILD_FOLDER [SOURCE_FOLDER...]
"""

import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

TIDY: str = "clang-tidy-19"
ROOT: Path = Path(__file__).resolve().parent.parent
CACHE: Path = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "surely" / "tidy"
Unit = dict[str, str]


def project_sources(unit: Unit, build: Path) -> list[Path]:
    """The project's own .cpp files in a unit; a unity file includes several, a generated file none."""
    file = Path(unit["file"])
    if "Unity" in file.parts:
        files = [Path(name) for name in re.findall(r'#include "(.*)"', file.read_text())]
    else:
        files = [file]
    return [source for source in files if not source.is_relative_to(build)]


def fingerprint(unit: Unit, settings: bytes) -> str:
    """Covers the checks, the flags and every file that the unit reads, but not where the checkout is."""
    words = shlex.split(unit["command"])
    flags = words[: words.index("-o")]
    rule = subprocess.run([*flags, "-M", "-MG", unit["file"]], cwd=unit["directory"], stdout=subprocess.PIPE, text=True)
    digest = hashlib.sha256(settings + " ".join(flags).replace(str(ROOT), "").encode())
    for name in shlex.split(rule.stdout.replace("\\\n", " "))[1:]:
        file = Path(unit["directory"], name)
        digest.update(file.read_bytes().replace(bytes(ROOT), b"") if file.exists() else name.encode())
    return digest.hexdigest()


def passes(unit: Unit, build: Path, settings: bytes) -> bool:
    stamp = CACHE / fingerprint(unit, settings)
    if stamp.exists():
        return True
    command = [TIDY, "--quiet", f"--config-file={ROOT / '.clang-tidy'}", "-p", str(build), unit["file"]]
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
        return False
    stamp.touch()
    return True


def main(arguments: list[str]) -> int:
    build = Path(arguments[0]).resolve()
    folders = [ROOT / folder for folder in arguments[1:]] or [ROOT]
    units: list[Unit] = [
        unit
        for unit in json.loads((build / "compile_commands.json").read_text())
        if any(source.is_relative_to(folder) for source in project_sources(unit, build) for folder in folders)
    ]
    version = subprocess.run([TIDY, "--version"], capture_output=True, check=True).stdout
    settings = version + (ROOT / ".clang-tidy").read_bytes()
    CACHE.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda unit: passes(unit, build, settings), units))
    print(f"clang-tidy: {sum(results)} of {len(results)} translation units are clean")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
