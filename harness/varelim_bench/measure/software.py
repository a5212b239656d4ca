"""Describes what is measured and with what: the build, its commit, and the tools."""

import hashlib
import platform
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from .. import paths
from ..baselines import BASELINES
from ..errors import UsageError
from ..store import Software
from . import git, process
from .meters import Meter

_OUTPUTS = (":!results", ":!plots")


def describe(binary: Path, meter: Meter, engines: Iterable[str]) -> Software:
    version = process.ask(binary, "--version")
    build = process.labelled_lines(version)
    commit, dirty = checkout_state(paths.ROOT)
    return Software(
        varelim=version.partition("\n")[0].removeprefix("varelim "),
        binary_sha256=sha256(binary),
        compiler=build.get("compiler", ""),
        flags=build.get("flags", ""),
        commit=commit,
        dirty=dirty,
        tools={
            "libgc": build.get("libgc", ""),
            "libc": " ".join(platform.libc_ver()),
            **meter.versions,
            **{name: BASELINES[name].describe() for name in engines if name in BASELINES},
        },
    )


def sha256(file: Path) -> str:
    """Cheap enough to ask after every sample: the file is read again only if it was touched."""
    status = file.stat()
    return _sha256(file, status.st_ino, status.st_size, status.st_ctime_ns)


@cache
def _sha256(file: Path, *stamp: int) -> str:
    return hashlib.sha256(file.read_bytes()).hexdigest()


def checkout_state(root: Path) -> tuple[str, bool]:
    # An installed copy may lie inside some other repository, whose commit means nothing here.
    if not (root / ".git").exists():
        return "", False
    try:
        edited = git.text(root, "status", "--porcelain", "--untracked-files=no", "--", *_OUTPUTS)
        added = git.text(root, "ls-files", "--others", "--exclude-standard", "interp")
        return git.text(root, "rev-parse", "HEAD"), bool(edited or added)
    except UsageError:
        return "", False
