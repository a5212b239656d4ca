"""Has Coq compute with the proof's own definitions, and writes varelim's terms as Coq does."""

import subprocess
from pathlib import Path
from typing import Any

from generate import OPERATORS
from product import BUILD

PRELUDE = """\
From Varelim Require Import Runtime Source Target Translate.
Open Scope string_scope.
Open Scope Z_scope.
Set Printing Depth 1000000.
Set Printing Width 1000000.
"""


def compute(expressions: list[str], folder: Path) -> list[str]:
    """The normal form of each expression, on one line."""
    script = folder / "Link.v"
    script.write_text(PRELUDE + "".join(f"Eval vm_compute in {e}.\n" for e in expressions))
    output = subprocess.run(
        ["coqc", "-q", "-noglob", "-R", str(BUILD / "proof"), "Varelim", str(script)],
        stdout=subprocess.PIPE, encoding="utf-8", check=True,
    ).stdout
    # Each answer is "     = VALUE\n     : TYPE\n".
    answers = [" ".join(answer.split("\n     : ")[0].split()) for answer in output.split(" = ")[1:]]
    assert len(answers) == len(expressions)
    return answers


def rule_set(rules: tuple[str, ...], optional: tuple[str, ...]) -> str:
    fields = "; ".join(f"use_{rule} := {str(rule in rules).lower()}" for rule in optional)
    return f"{{| {fields} |}}"


def term(node: dict[str, Any]) -> str:
    """A node of `varelim show --json`, as Coq prints the same Target.term."""
    match node:
        case {"kind": "app", "fun": function, "arg": {"kind": "app"} as argument}:
            return f"{term(function)} $ ({term(argument)})"
        case {"kind": "app", "fun": function, "arg": argument}:
            return f"{term(function)} $ {term(argument)}"
        case {"kind": "combinator", "name": name, "args": []}:
            return f"c{name}"
        case {"kind": "int", "value": number}:
            return f"Builtin (Int {number})"
        case {"kind": "bool", "value": truth}:
            return f"Builtin (Bool {str(truth).lower()})"
        case {"kind": "dummy"}:
            return "Dummy"
        case {"kind": "builtin", "name": "IF"}:
            return "cIF"
        case {"kind": "builtin", "name": "print"}:
            return "Builtin Print"
        case {"kind": "builtin", "name": "get" | "set" as access, "ref": reference}:
            return f'c{access.title()} "{reference}"'
        case {"kind": "builtin", "name": symbol} if symbol in OPERATORS:
            return f"Builtin (Op {OPERATORS[symbol]})"
    raise ValueError(f"the proof has no term for {node}")
