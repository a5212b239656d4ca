"""The types that steer generation, and what a generated expression may mention."""

from typing import NamedTuple

from differential.terms import Term, term

INT, BOOL = "int", "bool"


class List(NamedTuple):
    element: object


class Function(NamedTuple):
    parameter: object
    result: object


def curried(*types):
    """`curried(a, b, c)` is a -> b -> c."""
    return types[0] if len(types) == 1 else Function(types[0], curried(*types[1:]))


def parameters_until(whole, result):
    """The types of the arguments that take `whole` to `result`, or None if none do."""
    parameters = []
    while whole != result:
        if not isinstance(whole, Function):
            return None
        parameters.append(whole.parameter)
        whole = whole.result
    return parameters


def arity(whole):
    return 1 + arity(whole.result) if isinstance(whole, Function) else 0


class Binding(NamedTuple):
    """An expression that may be used wherever none of `names` is shadowed.

    A recursive function has a `counter`: argument number `position` must be that expression.
    """

    head: Term
    type: object
    names: frozenset
    counter: Term | None = None
    position: int = -1


def variable(name, its_type):
    return Binding(term(name), its_type, frozenset([name]))


class Scope(NamedTuple):
    """`room` is how many more λs may nest here: each one triples a term under `ski`."""

    room: int
    bindings: tuple = ()
    bound: frozenset = frozenset()
    reads_functions: bool = True

    def inside(self, lambdas=1):
        return self._replace(room=self.room - lambdas)

    def offering(self, *bindings):
        return self._replace(bindings=self.bindings + bindings)

    def hiding(self, name):
        """The scope under a λ that binds `name`, which is not on offer yet."""
        visible = tuple(binding for binding in self.bindings if name not in binding.names)
        return Scope(self.room - 1, visible, self.bound | {name}, self.reads_functions)

    def binding(self, name, its_type):
        return self.hiding(name).offering(variable(name, its_type))

    def closed(self):
        """A function made here calls nothing made elsewhere, so storing it ties no knot."""
        return Scope(self.room, (), self.bound, reads_functions=False)

    def variables(self, wanted=None):
        return [binding.head for binding in self.bindings
                if binding.counter is None and wanted in (None, binding.type)]
