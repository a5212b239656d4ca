"""A baseline whose source is translated from the .lam file."""

import sys
import threading
from abc import abstractmethod
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from ..catalog import Program
from .baseline import Baseline, Unsupported
from .reader import read
from .terms import LongList, Primitive, Term, walk

# Terms nest tens of thousands deep, and both json and the writers recurse on them.
_RECURSION_LIMIT = 400_000
_STACK_BYTES = 512 * 2**20


class Translated(Baseline):
    @abstractmethod
    def translate(self, term: Term) -> str:
        """The whole source file for a program's term."""

    def source(self, program: Program) -> str:
        return translate_file(program, self.translate)


def translate_file(program: Program, translate: Callable[[Term], str]) -> str:
    usual_limit, usual_stack = sys.getrecursionlimit(), threading.stack_size(_STACK_BYTES)
    sys.setrecursionlimit(_RECURSION_LIMIT)
    try:
        with ThreadPoolExecutor(max_workers=1) as deep_thread:
            return deep_thread.submit(lambda: translate(read(program.path))).result()
    except RecursionError:
        raise Unsupported("the program nests too deeply to translate") from None
    finally:
        sys.setrecursionlimit(usual_limit)
        threading.stack_size(usual_stack)


def library_used(program: Term) -> set[str]:
    """The support functions that a source file needs; "list" builds a long list literal."""
    return {term.name if isinstance(term, Primitive) else "list"
            for term in walk(program) if isinstance(term, (Primitive, LongList))}
