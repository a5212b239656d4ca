"""Programs as trees of text, so that they can be both printed and cut down."""

from typing import NamedTuple


class Term(NamedTuple):
    """Source text with a `{}` for each part. It is an atom of the grammar, so it fits any hole."""

    template: str
    parts: tuple = ()

    def __str__(self):
        return self.template.format(*self.parts)


def term(template, *parts):
    return Term(template, parts)


def integer(value):
    return term(f"({value})" if value < 0 else str(value))


def apply(function, *arguments):
    for argument in arguments:
        function = term("({} {})", function, argument)
    return function


def abstract(name, body):
    return term(f"(\\{name}. {{}})", body)


def let(name, value, body):
    return term(f"(let {name} = {{}} in {{}})", value, body)


def sequence(first, second):
    return term("({}; {})", first, second)


def branch(condition, consequent, alternative):
    return term("if {} then {} else {} fi", condition, consequent, alternative)


def infix(left, operator, right):
    return term(f"({{}} {operator} {{}})", left, right)


def assign(reference, value):
    return term(f"({reference} := {{}})", value)


def list_of(elements):
    return term("[" + ", ".join("{}" for _ in elements) + "]", *elements)
