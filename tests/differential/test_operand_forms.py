"""Every operator, branch and call, with every shape of operand.

c3 has a combinator for each combination, and random programs meet the rarer ones too seldom.
"""

from itertools import product

import pytest

from differential.driver import REFERENCE, Driver, Setting
from differential.library import COMPARISONS

pytestmark = pytest.mark.large

LARGEST = 2**62 - 1
# Values of a, b, l and m. In the first three, any left operand is below, at or above the right.
VALUES = ["(-7) 5 [-9] [4]", "2 2 [2, 1] [2]", "9 (-3) [8] [-2]",
          f"{LARGEST} (-{LARGEST} - 1) [{LARGEST}] [-1]", "1 0 [0] []",
          "true false [true] [[]]", "[1] [] [[1]] [[2]]", "1 true 3 4"]
LEFT = ["(print a)", "a", "2", "(a + 1)", "(a + 0)", "(head l)", "!left"]
RIGHT = ["(print b)", "b", "2", "(b - 1)", "(b - 0)", "(head m)", "(tail m)", "!right"]
EXITS = ["(print 7)", "a", "7", "(b + 7)"]
OPERATORS = ("+", "-", "*", "/", "%") + COMPARISONS

UNARY = [f"({name} {operand})" for name in ("not", "null", "head", "tail", "r :=")
         for operand in LEFT + ["(tail l)", "true", "[]"]]
BINARY = [f"({left} {operator} {right})"
          for left, operator, right in product(LEFT, OPERATORS, RIGHT)]
CONSES = [f"(cons {left} {right})" for left, right in product(LEFT, RIGHT + ["[]"])]
DIVISIONS = [f"({left} {operator} {right})"
             for left, operator, right in product(LEFT + ["b"], "/%", (0, 1, 3, 7, LARGEST))]
TESTS = [test for test in BINARY if any(f" {name} " in test for name in COMPARISONS)] + UNARY + LEFT


def operations():
    for operation in UNARY + BINARY + CONSES + DIVISIONS:
        yield operation
        yield f"let x = {operation} in [x, a]"
        # Here a or b comes from the let just before.
        for name in "ab":
            yield f"let {name} = head [{name}] in {operation}"
            yield f"let {name} = head [{name}] in let x = {operation} in [x, a]"


def branches():
    for test, value in product(TESTS, EXITS):
        yield f"if {test} then {value} else [b] fi"
        yield f"if {test} then [b] else {value} fi"


def calls():
    shapes = ["(print a)", "b", "3", "(a + 1)", "(head l)", "!left"]
    for count in (1, 2, 3):
        names = "xyz"[:count]
        function = f"(\\{' '.join(names)}. [{', '.join(names)}])"
        # In order: inlined, known, a variable, a reference, and one that takes them apart.
        callees = [f"let f = {function} in f", f"let rec f = {function} in f",
                   f"let f = head [{function}] in f",
                   f"r := {function}; !r", r"let f = head [\x. (print x; \y z. [x, y, z])] in f"]
        for callee, arguments in product(callees, product(shapes, repeat=count)):
            yield f"{callee} {' '.join(arguments)}"


@pytest.mark.parametrize("bodies", [operations, branches, calls])
def test_c3_agrees_with_classical(bodies):
    # `head` hides the function from its call, so that its parameters stay variables.
    texts = [f"head [\\a b l m. (left := a; right := b; {body})] {values}"
             for body in bodies() for values in VALUES]
    expected = Driver().run([(REFERENCE, text) for text in texts])
    actual = Driver().run([(Setting("c3"), text) for text in texts])
    assert {outcome.status for outcome in expected} == {0, 1}
    assert [run for run in zip(texts, expected, actual) if run[1] != run[2]][:1] == []
