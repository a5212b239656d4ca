"""Reads a varelim checkout. Nothing here writes to its files, its index or its branches."""

import io
import os
import tarfile
from dataclasses import dataclass
from pathlib import Path

from .. import catalog, paths
from ..errors import UsageError
from ..measure import git
from ..store import Commit

# The interpreter is not built from these, so a commit that changes only them reuses a build.
_NOT_SOURCE = tuple(f":(exclude){path}" for path in (
    "docs", "harness", "plots", "programs", "results", "*.md", "proof/*.v", "tests/*/*",
    "tests/*.py"))


@dataclass(frozen=True)
class File:
    content: bytes
    executable: bool


Sources = dict[str, File]  # by path from the root


def label(commit: Commit) -> str:
    subject = "".join(filter(str.isprintable, commit.subject))
    return f"{commit.short_hash} ({subject})"


@dataclass(frozen=True)
class Repository:
    root: Path

    @classmethod
    def find(cls) -> "Repository":
        """The checkout around the current folder, or else the one that the harness runs from."""
        for folder in (Path.cwd(), *Path.cwd().parents):
            if all((folder / part).exists() for part in (".git", "interp", "programs")):
                return cls(folder)
        root = paths.source_tree()
        if not (root / ".git").exists():
            raise UsageError(f"this command needs git history, and {root} is not a git checkout")
        return cls(root)

    def catalog(self) -> catalog.Catalog:
        """The working tree's programs: every build is measured on the same text."""
        return catalog.load(self.root / "programs")

    def commit(self, revision: str) -> Commit:
        found = git.attempt(self.root, "rev-parse", "--verify", "--quiet", "--end-of-options",
                            f"{revision}^{{commit}}")
        if found.returncode != 0:
            complaint = found.stderr.decode(errors="replace").strip()
            raise UsageError(f"{revision!r} is not a commit of {self.root}"
                             + (f": {complaint}" if complaint else ""))
        return self._log("--max-count=1", found.stdout.decode().strip())[0]

    def commits(self, revisions: str) -> list[Commit]:
        """The first-parent line of a range, oldest first."""
        commits = self._log("--first-parent", "--reverse", "--end-of-options", revisions)
        if not commits:
            raise UsageError(f"the range {revisions!r} holds no commits; write it as OLD..NEW")
        return commits

    def is_ancestor(self, older: Commit, newer: Commit) -> bool:
        answer = git.attempt(self.root, "merge-base", "--is-ancestor", older.hash, newer.hash)
        return answer.returncode == 0

    def has_file(self, commit: Commit, file: Path) -> bool:
        name = f"{commit.hash}:{file.relative_to(self.root)}"
        return git.attempt(self.root, "cat-file", "-e", name).returncode == 0

    def sources(self, commit: Commit) -> Sources:
        packed = git.output(self.root, "archive", "--format=tar", commit.hash, "--", *_NOT_SOURCE)
        with tarfile.open(fileobj=io.BytesIO(packed)) as archive:
            return {member.name: File(content.read(), bool(member.mode & 0o100))
                    for member in archive
                    if member.isfile() and (content := archive.extractfile(member))}

    def working_sources(self) -> Sources:
        """As they are on disk: edits count, staged or not, and so do new files in interp/."""
        listed = git.output(self.root, "ls-files", "-z", "--cached", "--", *_NOT_SOURCE)
        listed += git.output(self.root, "ls-files", "-z", "--others", "--exclude-standard",
                             "interp")
        files = {name: self.root / name for name in os.fsdecode(listed).split("\0")}
        return {name: File(file.read_bytes(), bool(file.stat().st_mode & 0o100))
                for name, file in files.items() if file.is_file()}

    def _log(self, *arguments: str) -> list[Commit]:
        log = git.text(self.root, "log", "--no-show-signature", "-z", "--format=%H%n%cI%n%s",
                       *arguments, "--")
        entries = (entry.split("\n", 2) for entry in log.split("\0") if entry)
        return [Commit(hash=name, subject=subject, date=date) for name, date, subject in entries]
