"""The types of the library's functions."""

from functools import cache

from differential.scope import BOOL, INT, Function, List, curried, parameters_until, variable

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
PARTIAL = frozenset(["head", "tail", "(/)", "(%)"])


@cache
def library(wanted, other):
    """The functions that can give `wanted`, with `other` for the type that it leaves open."""
    instances = []
    for a in _results(wanted):
        instances += _signatures(a.element if isinstance(a, List) else a, other).items()
        instances += [("print", curried(a, a)), ("head", curried(List(a), a)),
                      ("foldl", curried(curried(a, other, a), a, List(other), a))]
    instances += [(f"({operator})", curried(INT, INT, INT)) for operator in "+-*/%"]
    instances += [(f"({operator})", curried(INT, INT, BOOL)) for operator in COMPARISONS]
    return [variable(name, its_type) for name, its_type in dict.fromkeys(instances)
            if parameters_until(its_type, wanted) is not None]


def _results(whole):
    return [whole] + (_results(whole.result) if isinstance(whole, Function) else [])


def _signatures(a, b):
    return {
        "not": curried(BOOL, BOOL),
        "null": curried(List(b), BOOL),
        "length": curried(List(b), INT),
        "reverse": curried(List(a), List(a)),
        "append": curried(List(a), List(a), List(a)),
        "cons": curried(a, List(a), List(a)),
        "tail": curried(List(a), List(a)),
        "map": curried(curried(b, a), List(b), List(a)),
        "filter": curried(curried(a, BOOL), List(a), List(a)),
        "compose": curried(curried(b, a), curried(INT, b), INT, a),
    }
