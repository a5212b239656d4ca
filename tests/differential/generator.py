"""A seeded generator of programs that end, and are mostly well-typed so that they run deep.

Simple types keep the core from looping. The three ways round them are each closed off: recursion
counts down, a stored function burns fuel or is closed, and an ill-typed operand is inert.
"""

import random

from differential import operators, recursion
from differential.library import PARTIAL, library
from differential.scope import (
    BOOL, INT, Function, List, Scope, arity, curried, parameters_until)
from differential.terms import (
    abstract, apply, assign, branch, integer, let, list_of, sequence, term)

NAMES = "a b c d e f g h x y z".split()
# Library names to shadow, and names that look like the ones the front end invents.
AWKWARD_NAMES = "cons map length compose z'1 z'2 s'1 g'1 x' _ K IF dummy".split()
# Reserved, predefined or a different kind of word in Python, Erlang or Lua.
FOREIGN_NAMES = """lambda def class None True pass is from global yield int list sys __debug__
    fun end case of when receive after div rem band andalso catch X _x _X x' x_
    and or function local nil do goto repeat until elseif return math _ENV _""".split()
ILL_TYPED = [term(text) for text in ("0", "7", "true", "false", "[]", "[1]", "(\\x. 0)", "((<) 1)")]
FUEL = 6
WIDEST = 10


def generate(seed, *, faults=True, foreign_names=False, deep=False):
    """The program for a seed, as a Term: `str` gives its text.

    Without `faults` it is meant to end with no error, though one in thousands overflows.
    A `deep` one nests more λs than `ski` can eliminate.
    """
    return Generator(random.Random(seed), faults, foreign_names, deep).program()


class Generator:
    """Each production takes the wanted type, the scope and a size, and may decline with None."""

    def __init__(self, source, faults, foreign_names, deep):
        self.random = source
        self.deep = deep
        self.fault_rate = source.choice([0, 0, 0.01, 0.03, 0.1]) if faults else 0
        self.at_edges = faults and self.chance(0.15)
        self.names = NAMES + source.sample(AWKWARD_NAMES, 2)
        if foreign_names:
            self.names = source.sample(FOREIGN_NAMES, 12)
        self.references = {}
        self.initial_values = {}

    def chance(self, probability):
        return self.random.random() < probability

    def pick(self, options):
        return options[int(self.random.random() * len(options))]

    def fault(self):
        return self.chance(self.fault_rate)

    def name(self, avoiding=()):
        return self.pick([name for name in self.names if name not in avoiding] or ["spare"])

    def some_type(self, depth=2):
        kind = self.random.random()
        if depth == 0 or kind < 0.55:
            return INT if self.chance(0.85) else BOOL
        if kind < 0.72:
            return List(self.some_type(depth - 1))
        return curried(*(self.some_type(depth - 1) for _ in range(self.pick([2, 2, 3, 4]))))

    def program(self):
        wanted = self.pick([INT, INT, INT, BOOL, List(INT), List(INT), self.some_type()])
        if self.deep:
            body = self.expression(wanted, Scope(room=40), self.pick([30, 60, 120, 200]))
        elif self.chance(0.02):
            body = self.wide_function(wanted, Scope(room=WIDEST), 4)
        else:
            body = self.expression(wanted, Scope(self.pick([3, 4, 5, 6])), self.pick([15, 30, 60]))
        # One list, because a run of `;` would nest a λ for each reference.
        setup = [assign(*pair) for pair in self.initial_values.items() if not self.fault()]
        return sequence(list_of(setup), body) if setup else body

    def expression(self, wanted, scope, size):
        if self.fault():
            return self.ill_typed(scope)
        if size <= 1:
            return self.leaf(wanted, scope)
        while True:
            made = self.pick(PRODUCTIONS)(self, wanted, scope, size - 1)
            if made is not None:
                return made

    def expressions(self, types, scope, size):
        return [self.expression(wanted, scope, size // len(types)) for wanted in types]

    def ill_typed(self, scope):
        wrong = self.pick(ILL_TYPED + scope.variables(INT) + scope.variables(BOOL))
        return apply(term("print"), wrong) if self.chance(0.2) else wrong

    def leaf(self, wanted, scope):
        variables = scope.variables(wanted)
        made = self.pick(variables) if variables and self.chance(0.8) else None
        made = made or self.literal(wanted, scope, 0)
        return apply(term("print"), made) if self.chance(0.15) else made

    def literal(self, wanted, scope, size):
        if wanted == INT:
            return integer(operators.constant(self))
        if wanted == BOOL:
            return term(self.pick(["true", "false"]))
        if isinstance(wanted, List):
            length = self.pick([0, 1, 2, 2, 3, 4])
            return list_of(self.expressions([wanted.element] * length, scope, size))
        return self.function(wanted, scope, size)

    def structure(self, wanted, scope, size):
        return None if wanted in (INT, BOOL) else self.literal(wanted, scope, size)

    def function(self, wanted, scope, size, body=None):
        """A run of λs, at times broken by an effect. With `body`, it takes every argument."""
        if not isinstance(wanted, Function):
            return (body or self.expression)(wanted, scope, size)
        name = self.name(scope.bound if self.chance(0.8) else ())
        inner = scope.binding(name, wanted.parameter)
        if body is None and self.chance(0.2):
            return abstract(name, self.expression(wanted.result, inner, size))
        if inner.room > arity(wanted) and self.chance(0.15):
            effect = self.expression(INT, inner.closed(), 2)
            rest = self.function(wanted.result, inner.inside(), size, body)
            return abstract(name, sequence(apply(term("print"), effect), rest))
        return abstract(name, self.function(wanted.result, inner, size, body))

    def call(self, binding, wanted, scope, size):
        arguments = self.expressions(parameters_until(binding.type, wanted), scope, size)
        if binding.counter is not None:
            arguments[binding.position] = binding.counter
        return apply(binding.head, *arguments)

    def call_variable(self, wanted, scope, size):
        usable = [binding for binding in scope.bindings
                  if len(parameters_until(binding.type, wanted) or ()) > max(binding.position, 0)]
        return self.call(self.pick(usable), wanted, scope, size) if usable else None

    def call_library(self, wanted, scope, size):
        binding = self.pick(library(wanted, self.some_type(1)))
        if binding.names & scope.bound or (binding.names & PARTIAL and not self.fault_rate):
            return None
        return self.call(binding, wanted, scope, size)

    def call_expression(self, wanted, scope, size):
        """What is called may take fewer arguments than it gets here, or more."""
        types = [self.some_type(1) for _ in range(self.pick([1, 1, 2, 2, 3, 4]))]
        if scope.room < len(types) + arity(wanted):
            return None
        function = self.expression(curried(*types, wanted), scope, size * 2 // 3)
        return apply(function, *self.expressions(types, scope, size // 3))

    def wide_function(self, wanted, scope, size):
        """Up to ten parameters, given in two goes, with a body that can tell them all apart."""
        if scope.room < 3:
            return None
        types = [INT] * self.random.randint(1, min(scope.room, WIDEST))
        function = self.function(curried(*types, wanted), scope, size // 2, self.observation)
        arguments = self.expressions(types, scope, size // 2)
        if self.chance(0.5):
            return apply(function, *arguments)
        cut = self.random.randrange(len(types))
        rest = apply(term("k"), *arguments[cut:])
        return let("k", apply(function, *arguments[:cut]), rest)

    def observation(self, wanted, scope, size):
        """Prints many variables, which the λs around it must then capture."""
        variables = scope.variables()
        if not variables:
            return self.expression(wanted, scope, size)
        seen = self.random.sample(variables, min(len(variables), 16 if self.deep else 3))
        shown = apply(term("print"), list_of(seen))
        return sequence(shown, self.expression(wanted, scope.inside(), size - 2))

    def local_value(self, wanted, scope, size):
        if scope.room < 1:
            return None
        name, its_type = self.name(), self.some_type()
        value = self.expression(its_type, scope, size // 4)
        body = self.expression(wanted, scope.binding(name, its_type), size * 3 // 4)
        return let(name, value, body)

    def local_function(self, wanted, scope, size):
        """A small function used more than once, as an inliner would like."""
        types = [self.some_type(1) for _ in range(self.pick([1, 1, 2, 3]))]
        if scope.room < len(types) + arity(wanted):
            return None
        name, its_type = self.name(), curried(*types, wanted)
        function = self.function(its_type, scope, size // 3)
        inner = scope.binding(name, its_type)
        return let(name, function, self.uses(inner.bindings[-1], wanted, inner, size * 2 // 3))

    def uses(self, binding, wanted, scope, size):
        """An expression that calls `binding` for certain."""
        if self.chance(0.3):
            return self.call(binding, wanted, scope, size)
        calls = [self.call(binding, wanted, scope, size // 2) for _ in range(2)]
        if wanted == INT:
            return term("({} - {})", *calls)
        return sequence(apply(term("print"), calls[0]), calls[1])

    def conditional(self, wanted, scope, size):
        if scope.room < 1:
            return None
        condition = self.expression(BOOL, scope, max(2, size // 3))
        return branch(condition, *self.expressions([wanted] * 2, scope.inside(), size * 2 // 3))

    def effect_first(self, wanted, scope, size):
        if scope.room < 1:
            return None
        effect = self.pick([self.printed, self.write, self.expression])
        first = effect(self.some_type(1), scope, size // 3) or self.leaf(INT, scope)
        return sequence(first, self.expression(wanted, scope.inside(), size * 2 // 3))

    def printed(self, wanted, scope, size):
        return apply(term("print"), self.expression(wanted, scope, size))

    def reference(self, its_type):
        """One reference for each type. It may share its name with a variable."""
        if its_type not in self.references:
            taken = self.references.values()
            name = self.name(taken) if len(taken) < 8 else f"r{len(taken)}"
            self.references[its_type] = name
            self.initial_values[name] = self.literal(its_type, Scope(room=0).closed(), 0)
        return self.references[its_type]

    def read(self, wanted, scope, size):
        return term("!" + self.reference(wanted)) if wanted in (INT, BOOL, List(INT)) else None

    def write(self, wanted, scope, size):
        if wanted not in (INT, BOOL, List(INT)):
            return None
        return assign(self.reference(wanted), self.expression(wanted, scope, size))

    def stored_function(self, wanted, scope, size):
        """Calls through a reference, which the callee or an argument may assign meanwhile."""
        if not scope.reads_functions or wanted != INT or scope.room < 3:
            return None
        types = [INT] * self.pick([1, 2])
        its_type = curried(*types, INT)
        name = self.reference(its_type)

        def store():
            if self.chance(0.4):
                return assign(name, self.expression(its_type, scope.closed(), size // 3))
            return assign(name, self.function(its_type, scope, size // 2, self.fuelled))

        arguments = self.expressions(types, scope, size // 3)
        if self.chance(0.3):
            arguments[-1] = sequence(store(), arguments[-1])
        call = apply(term("!" + name), *arguments)
        return sequence(store(), call) if self.chance(0.6) else call

    def fuelled(self, wanted, scope, size):
        self.initial_values["fuel"] = integer(FUEL)
        body = self.expression(wanted, scope.inside(), size)
        return branch(term("((fuel := !fuel - 1) < 0)"), self.leaf(wanted, scope), body)


WEIGHTS = {
    operators.operation: 14,
    operators.list_access: 2,
    recursion.recursive_function: 3,
    Generator.structure: 10,
    Generator.call_variable: 10,
    Generator.call_library: 4,
    Generator.call_expression: 4,
    Generator.wide_function: 1,
    Generator.observation: 1,
    Generator.local_value: 4,
    Generator.local_function: 3,
    Generator.conditional: 3,
    Generator.effect_first: 2,
    Generator.printed: 2,
    Generator.read: 1,
    Generator.write: 1,
    Generator.stored_function: 2,
}
PRODUCTIONS = [production for production, weight in WEIGHTS.items() for _ in range(weight)]
