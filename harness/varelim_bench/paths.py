"""Where things are. A checkout and PREFIX/share/varelim have the same layout below ROOT."""

import hashlib
import os
import re
import shutil
from pathlib import Path

from .errors import UsageError

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = ROOT / "programs"
PAPER_RESULTS = ROOT / "results" / "paper-pentium-d"
REFERENCE_RESULTS = ROOT / "results" / "reference"

_LONGEST_NAME = 80


def version() -> str:
    return (ROOT / "VERSION").read_text(encoding="utf-8").strip()


def varelim() -> Path:
    """The interpreter to measure. The launcher sets VARELIM to the one that lies beside it."""
    binary = Path(os.environ.get("VARELIM") or ROOT / "build" / "varelim").absolute()
    if not (binary.is_file() and os.access(binary, os.X_OK)):
        raise UsageError(f"no varelim interpreter at {binary}: run make, or name one in VARELIM")
    return binary


def source_tree() -> Path:
    """The checkout that the harness runs from, for commands that build the interpreter."""
    if not (ROOT / "Makefile").is_file():
        raise UsageError("this command needs varelim's source: run build/varelim-bench "
                         "from a checkout, not an installed copy")
    return ROOT


def cache() -> Path:
    """Where builds and counts are kept between commands. It can be deleted at any time."""
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").absolute() / "varelim"


def tool(name: str, package: str | None = None) -> str:
    """The path of an outside program, or an error that names the Debian package to install."""
    found = shutil.which(name)
    if found is None:
        raise UsageError(f"{name} is not installed (Debian and Ubuntu: "
                         f"apt-get install {package or name})")
    return os.path.abspath(found)


def file_name(text: str) -> str:
    """A user's text as one harmless path component. Different texts get different names."""
    plain = re.sub(r"[^A-Za-z0-9._+-]+", "-", text).strip(".-")[:_LONGEST_NAME]
    if plain and plain == text:
        return plain
    digest = hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:8]
    return f"{plain}-{digest}".lstrip("-")
