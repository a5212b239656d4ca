"""For a language without tail calls: turns a `let rec` that calls itself last into a loop."""

from dataclasses import dataclass

from .terms import Call, Function, If, Let, Term, Then, Variable, walk


@dataclass(eq=False)
class Loop(Term):
    """Evaluates its body until that ends in something other than Again."""

    variables: list[Variable]
    body: Term

    def parts(self) -> list[Term]:
        return [self.body]

    def reassigned(self) -> set[Variable]:
        """The variables that each turn overwrites, which a closure must therefore copy."""
        return {*self.variables, *(let.variable for let in _lets(self.body))}


@dataclass(eq=False)
class Again(Term):
    variables: list[Variable]
    values: list[Term]

    def parts(self) -> list[Term]:
        return self.values


def with_loop(let: Let) -> Term:
    """The value that `let` binds, still curried, with a loop for its calls to itself."""
    parameters, body = [], let.value
    while isinstance(body, Function):
        parameters.append(body.parameter)
        body = body.body
    # A recursive function made inside the loop finds itself by name, and could not copy that.
    if not let.recursive or any(inner.recursive for inner in _lets(body)):
        return let.value
    looping = _replace_tail_calls(body, let.variable, parameters)
    if not any(isinstance(term, Again) for term in walk(looping, into_functions=False)):
        return let.value

    # The loop changes copies of the outer parameters: a partial application can be used twice.
    *outer, last = parameters
    originals = [Variable(f"first_{parameter.name}") for parameter in outer]
    result: Term = Loop(parameters, looping)
    for parameter, original in reversed(list(zip(outer, originals))):
        result = Let(parameter, original, result)
    for parameter in reversed([*originals, last]):
        result = Function(parameter, result)
    return result


def _lets(body: Term) -> list[Let]:
    return [term for term in walk(body, into_functions=False) if isinstance(term, Let)]


def _replace_tail_calls(term: Term, function: Variable, parameters: list[Variable]) -> Term:
    def replace(tail: Term) -> Term:
        return _replace_tail_calls(tail, function, parameters)

    match term:
        case If(condition, then, otherwise):
            return If(condition, replace(then), replace(otherwise))
        case Let(variable, value, body):
            return Let(variable, value, replace(body))
        case Then(first, second):
            return Then(first, replace(second))
    callee, arguments = term, []
    while isinstance(callee, Call):
        arguments.append(callee.argument)
        callee = callee.function
    if callee is function and len(arguments) == len(parameters):
        return Again(parameters, arguments[::-1])
    return term
