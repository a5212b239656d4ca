"""A program as a programmer sees it: with lets, recursion and saturated library calls.

Terms compare by identity. A Variable is one binding, whatever other bindings share its name.
"""

from collections.abc import Iterator
from dataclasses import dataclass


class Term:
    def parts(self) -> list["Term"]:
        """The terms directly inside this one. A variable counts where it is used, not bound."""
        return []


@dataclass(eq=False)
class Constant(Term):
    value: int | bool | None  # None is the empty list


@dataclass(eq=False)
class Variable(Term):
    name: str


@dataclass(eq=False)
class Get(Term):
    reference: str


@dataclass(eq=False)
class Set(Term):
    reference: str
    value: Term

    def parts(self) -> list[Term]:
        return [self.value]


@dataclass(eq=False)
class Function(Term):
    parameter: Variable
    body: Term

    def parts(self) -> list[Term]:
        return [self.body]


@dataclass(eq=False)
class Call(Term):
    function: Term
    argument: Term

    def parts(self) -> list[Term]:
        return [self.function, self.argument]


@dataclass(eq=False)
class Primitive(Term):
    """An operator or a library function, with all of its arguments."""

    name: str
    arguments: list[Term]

    def parts(self) -> list[Term]:
        return self.arguments


@dataclass(eq=False)
class LongList(Term):
    """A list literal that would nest too deeply for a parser if it were written as pairs."""

    items: list[Term]

    def parts(self) -> list[Term]:
        return self.items


@dataclass(eq=False)
class If(Term):
    condition: Term
    then: Term
    otherwise: Term

    def parts(self) -> list[Term]:
        return [self.condition, self.then, self.otherwise]

    def as_connective(self) -> tuple[str, Term] | None:
        """The operator and its right side, if this is what `&&` or `||` stands for."""
        if isinstance(self.otherwise, Constant) and self.otherwise.value is False:
            return "&&", self.then
        if isinstance(self.then, Constant) and self.then.value is True:
            return "||", self.otherwise
        return None


@dataclass(eq=False)
class Let(Term):
    """Also `let rec`: the value is then a function in which the variable occurs."""

    variable: Variable
    value: Term
    body: Term
    recursive: bool = False

    def parts(self) -> list[Term]:
        return [self.value, self.body]


@dataclass(eq=False)
class Then(Term):
    """`first; second`"""

    first: Term
    second: Term

    def parts(self) -> list[Term]:
        return [self.first, self.second]


def is_atom(term: Term) -> bool:
    """Whether the term can be evaluated late, or twice, at no cost and with the same value."""
    return isinstance(term, (Constant, Variable))


def walk(term: Term, *, into_functions: bool = True) -> Iterator[Term]:
    pending = [term]
    while pending:
        term = pending.pop()
        yield term
        if into_functions or not isinstance(term, Function):
            pending.extend(reversed(term.parts()))
