"""Productions for operators, in the shapes that an engine is likely to fuse."""

from differential.library import COMPARISONS
from differential.scope import BOOL, INT, List
from differential.terms import apply, branch, infix, integer, term

SMALL = (0, 0, 1, 1, 2, 2, 3, 4, 5, 6, 7, 8, 9, 10, 13, 100, -1, -2, -7)
# Where an immediate operand, a 32-bit division, a double or the language's own integer runs out.
EDGES = [sign * (2**bits - less) for sign in (1, -1) for less in (0, 1, 2)
         for bits in (15, 30, 31, 32, 53, 61, 62, 62, 62) if sign * (2**bits - less) < 2**62]
DIVISORS = (1, 2, 2, 3, 4, 7, 8, 10, 1000003, 2**31, 2**32 + 1, 2**62 - 1, -1, -2, -3, -8)


def constant(generator):
    return generator.pick(EDGES if generator.at_edges and generator.chance(0.3) else SMALL)


def operation(generator, wanted, scope, size):
    if wanted == INT:
        return _arithmetic(generator, scope, size)
    return _test(generator, scope, size) if wanted == BOOL else None


def _operands(generator, scope, size):
    if generator.chance(0.55):
        return generator.expressions([INT, INT], scope, size)
    operands = [generator.expression(INT, scope, size), integer(constant(generator))]
    return operands if generator.chance(0.75) else operands[::-1]


def _arithmetic(generator, scope, size):
    operator = generator.pick("++++----**//%%n")
    if operator == "n":
        return term("(-{})", generator.expression(INT, scope, size))
    if operator in "/%" and not (generator.fault_rate and generator.chance(0.3)):
        dividend = generator.expression(INT, scope, size)
        if operator == "%" and generator.chance(0.2):
            dividend = infix(integer(generator.pick(EDGES) // 2), "+", dividend)
            return infix(infix(dividend, "/", integer(generator.pick(DIVISORS))), "%", integer(997))
        return infix(dividend, operator, integer(generator.pick(DIVISORS)))
    left, right = _operands(generator, scope, size)
    return infix(left, operator, right)


def _test(generator, scope, size):
    operator = generator.pick(COMPARISONS * 2 + ("&&", "&&", "||", "||", "not", "not", "same"))
    if operator == "not":
        return apply(term("not"), generator.expression(BOOL, scope, size))
    if operator in COMPARISONS:
        left, right = _operands(generator, scope, size)
    else:
        left = generator.expression(BOOL, scope, size // 2 + 1)
        right = generator.expression(BOOL, scope.inside(), size // 2)
    return infix(left, generator.pick(["==", "!="]) if operator == "same" else operator, right)


def list_access(generator, wanted, scope, size):
    """`head` and `tail` of a variable, as operands, behind a test of `null` that may be missing."""
    lists = scope.variables(List(INT))
    if not lists or wanted not in (INT, BOOL, List(INT)):
        return None
    items = generator.pick(lists)
    head, tail = apply(term("head"), items), apply(term("tail"), items)
    other = generator.expression(INT, scope.inside(), size // 2)
    if wanted == List(INT):
        first = generator.pick([head, other])
        access = tail if "cons" in scope.bound else apply(term("cons"), first, tail)
    else:
        left, right = generator.pick([(head, other), (other, head)])
        access = infix(left, generator.pick("+-*" if wanted == INT else COMPARISONS), right)
    if generator.fault_rate and generator.chance(0.5):
        return access
    return branch(apply(term("null"), items), generator.leaf(wanted, scope), access)
