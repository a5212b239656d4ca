"""Cutting a failing program down.

Hypothesis can shrink only what it generated itself, and a batch of seeds is far cheaper to run.
"""

from differential.terms import term

BATCH = 100


def shrink(program, failing):
    """A program that still fails and that no single cut improves.

    `failing` takes a list of texts and says of each whether it fails.
    """
    while True:
        size = len(str(program))
        smaller = {text: cut for cut in _cuts(program) if len(text := str(cut)) < size}
        found = _first_failing(sorted(smaller, key=len), failing)
        if found is None:
            return program
        program = smaller[found]


def _first_failing(texts, failing):
    for start in range(0, len(texts), BATCH):
        batch = texts[start:start + BATCH]
        for text, fails in zip(batch, failing(batch)):
            if fails:
                return text
    return None


def _cuts(node):
    """The tree with one node replaced by a constant, a child or a grandchild."""
    yield from (term("0"), term("[]"), term("true"))
    for index, part in enumerate(node.parts):
        yield part
        yield from part.parts
        for cut in _cuts(part):
            yield node._replace(parts=node.parts[:index] + (cut,) + node.parts[index + 1:])
