"""One look per engine, in every plot and table.

The colours are Paul Tol's "muted" scheme, which stays distinct under colour blindness, and two
greys. Shapes and dashes repeat the distinction for print in black and white.
"""

import re
import zlib
from dataclasses import dataclass

# gnuplot's filled points; the hollow one of each shape is one less.
SHAPES = SQUARE, CIRCLE, TRIANGLE, WEDGE, DIAMOND = 5, 7, 9, 11, 13
SOLID, DASHED = "solid", "(8,6)"
_OTHER_DASHES = ("(2,4)", "(14,4,2,4)", "(4,8)", "(18,6)")


@dataclass(frozen=True)
class Look:
    colour: str
    shape: int
    dash: str


ENGINES = {
    "classical": Look("#333333", SQUARE, SOLID),
    "ski": Look("#DDCC77", WEDGE, SOLID),
    "c1": Look("#88CCEE", TRIANGLE, SOLID),
    "c2": Look("#332288", CIRCLE, SOLID),
    "c3": Look("#CC6677", DIAMOND, SOLID),
    "python": Look("#117733", SQUARE, DASHED),
    "erlang-eval": Look("#999933", CIRCLE, DASHED),
    "erlang": Look("#882255", TRIANGLE, DASHED),
    "lua": Look("#44AA99", WEDGE, DASHED),
    "luajit-interp": Look("#AA4499", DIAMOND, DASHED),
    "c": Look("#888888", CIRCLE, DASHED),
}


def look(engine: str) -> Look:
    """A variant such as c2-B has its engine's colour, and a shape and dash drawn from its name."""
    if engine in ENGINES:
        return ENGINES[engine]
    base = ENGINES.get(re.split(r"[+-]", engine)[0], ENGINES["c"])
    return numbered(base.colour, 1 + zlib.crc32(engine.encode(errors="replace")))


def numbered(colour: str, number: int) -> Look:
    """For lines of one colour, such as one engine's on several machines. The first is solid."""
    dash = _OTHER_DASHES[number % len(_OTHER_DASHES)] if number else SOLID
    return Look(colour, SHAPES[(number + 1) % len(SHAPES)], dash)
