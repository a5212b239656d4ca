"""Productions for recursion: by `let rec`, by self-application and through a reference.

Each function has a counter among its parameters, which every recursive call lowers.
"""

from differential.scope import INT, Binding, List, curried
from differential.terms import abstract, apply, assign, branch, integer, let, sequence, term

# Ways to say "this function again", from the plain one to those in which it escapes. @ is its name.
AGAIN_BY_NAME = ["@"] * 8 + ["(let k = @ in k)", "(head [@])", "(print @)", "(\\k. @ k)",
                             "(escaped := @)"]
AGAIN_BY_OMEGA = ["(@ @)"] * 8 + ["(let k = @ in k k)", "(let k = @ in @ k)", "((\\k. k k) @)",
                                  "(print @ @)", "(@ (print @))", "(\\k. @ @ k)", "(@ (\\k. @ k))"]
STOPS = ["(N <= 0)", "(N < 1)", "(N == 0)", "(0 >= N)", "(not (N > 0))"]


def recursive_function(generator, wanted, scope, size):
    if scope.room < 4 or size < 6:
        return None
    return Recursion(generator, wanted, scope, size).build()


class Recursion:
    def __init__(self, generator, wanted, scope, size):
        self.generator, self.wanted, self.scope, self.size = generator, wanted, scope, size
        count = generator.random.randint(1, min(scope.room - 3, generator.pick([2, 4, 10])))
        self.name, *self.parameters = generator.random.sample(generator.names, count + 1)
        self.types = [generator.pick([INT, INT, wanted, List(INT)]) for _ in self.parameters]
        self.position = generator.pick([0, generator.random.randrange(count)])
        self.types[self.position] = INT
        self.type = curried(*self.types, wanted)

    def build(self):
        form = self.generator.pick([self.let_rec] * 3 + [self.omega] * 2 + [self.reference])
        return form() if self.scope.reads_functions else self.let_rec()

    def let_rec(self):
        function = self.function(AGAIN_BY_NAME, self.scope.hiding(self.name))
        return term(f"(let rec {self.name} = {{}} in {{}})", function, self.uses(self.name))

    def omega(self):
        generator, name = self.generator, self.name
        spellings = AGAIN_BY_OMEGA
        if generator.chance(0.1):  # Not every `f x` in there is `f f`.
            spellings = spellings + [f"(@ (\\k. {self.impostor()}))"] * len(spellings)
        function = self.function(spellings, self.scope.hiding(name))
        if generator.chance(0.15):  # Now `f f` has an effect, each time.
            function = sequence(term("(print 0)"), function)
        function = abstract(name, function)
        if generator.chance(0.25):
            return let(name, function, self.uses(f"({name} {name})"))
        function = apply(term("(\\k. k k)"), function)
        if generator.chance(0.5):
            return let(name, function, self.uses(name))
        return generator.call(self.entry(function), self.wanted, self.scope, self.size // 3)

    def reference(self):
        # The name is new, so nothing of another type or with another counter is ever stored there.
        cell = f"loop{self.generator.random.getrandbits(32)}"
        spellings = [f"!{cell}"] * 3 + [f"(let k = !{cell} in {cell} := {self.impostor()}; k)"]
        function = self.function(spellings, self.scope)
        call = self.generator.call(self.entry(term(f"!{cell}")), self.wanted, self.scope.inside(),
                                   self.size // 3)
        return sequence(assign(cell, function), call)

    def impostor(self):
        """The text of a function of the same type that does not recur."""
        return self.generator.literal(self.type, self.scope._replace(room=0).closed(), 0)

    def entry(self, head):
        count = integer(self.generator.pick([0, 1, 2, 2, 3, 3, 4]))
        return Binding(head, self.type, frozenset([self.name]), count, self.position)

    def uses(self, text):
        entry = self.entry(term(text))
        scope = self.scope.hiding(self.name).offering(entry)
        return self.generator.uses(entry, self.wanted, scope, self.size // 3)

    def function(self, spellings, scope):
        generator = self.generator
        if generator.chance(0.3):
            scope = scope._replace(bindings=())
        for name, its_type in zip(self.parameters, self.types):
            scope = scope.binding(name, its_type)
        scope = scope.inside()
        counter = self.parameters[self.position]
        lowered = term(generator.pick([f"({counter} - 1)"] * 4 + [f"({counter} / 2)"]))
        again = term(generator.pick(spellings).replace("@", self.name))
        again = Binding(again, self.type, frozenset([self.name, counter]), lowered, self.position)
        base = generator.pick([generator.expression, generator.observation])
        body = branch(term(generator.pick(STOPS).replace("N", counter)),
                      base(self.wanted, scope, self.size // 6),
                      self.step(again, scope.offering(again)))
        for name in reversed(self.parameters):
            body = abstract(name, body)
        return body

    def step(self, again, scope):
        generator, size = self.generator, self.size // 2
        kind = generator.random.random()
        if kind < 0.35:  # A tail call whose arguments are mostly the parameters, in another order.
            return generator.call(again, self.wanted, scope, generator.pick([0, size]))
        if kind < 0.6:
            return generator.uses(again, self.wanted, scope, size)
        if kind < 0.7:  # An inner λ captures the function.
            call = generator.call(again, self.wanted, scope.inside(), size)
            return apply(term("(\\k. k 0)"), abstract("k", call))
        return generator.expression(self.wanted, scope, size)
