"""Deep and long programs work, or are refused with the reason. They are never wrong."""

import pytest

from varelim_bench.baselines import LIMIT_STATUS, Unsupported

DEEP = r"let rec depth n = if n == 0 then 0 else 1 + depth (n - 1) fi in depth"
LOOP = r"""let rec go n total = if n == 0 then total else go (n - 1) ((\u. total + u) 1) fi in
           \n. go n 0"""


def let_chain(length):
    lets = "".join(f"let x{i + 1} = x{i} + 1 in " for i in range(length))
    return f"\\x0. {lets} x{length}"


def refusal(done):
    assert (done.returncode, done.stdout) == (LIMIT_STATUS, "")
    return done.stderr


@pytest.mark.parametrize("name", ["python", "erlang-eval", "erlang", "lua"])
def test_recursion_as_deep_as_the_largest_sort(on, name):
    assert on(name).output(DEEP, 64_000) == "64000\n"


@pytest.mark.parametrize("name", ["python", "erlang", "lua", "luajit-interp"])
def test_a_tail_loop_longer_than_any_stack(on, name):
    assert on(name).output(LOOP, 5_100_000) == "5100000\n"


@pytest.mark.parametrize("name", ["lua", "luajit-interp"])
def test_stack_overflow_is_a_limit(on, name):
    assert "stack overflow" in refusal(on(name).run(DEEP, 10**7))


def test_pythons_recursion_limit_is_a_limit(on):
    python = on("python")
    source = python.baseline.source(python.program(DEEP)).replace("sys.setrecursionlimit", "int")
    runnable = python.baseline.build(source, python.folder())
    assert "recursion depth" in refusal(python.execute(runnable, 10**4))


def test_a_long_let_chain_is_flat_in_python(on):
    assert on("python").output(let_chain(4000), 1) == "4001\n"


@pytest.mark.parametrize("name, text, reason", [
    ("lua", let_chain(300), "local variables"),
    ("luajit-interp", "\\" + " ".join(f"x{i}" for i in range(70)) + ". "
     + " + ".join(f"x{i}" for i in range(70)), "upvalues"),
    ("luajit-interp", r"\n. 9007199254740993", r"2\^53"),
    ("python", "\\n. " + "if n > 0 then " * 150 + "(r := 1)" + " else 0 fi" * 150, "indentation"),
    ("python", "\\n. " + "1 + (" * 5000 + "n" + ")" * 5000, "python cannot compile it: .*nested"),
], ids=["locals", "upvalues", "literal", "indentation", "parentheses"])
def test_what_a_language_cannot_load_is_unsupported(on, name, text, reason):
    with pytest.raises(Unsupported, match=reason):
        on(name).prepare(text)


def test_luajits_rounding_is_found_to_be_a_limit(on):
    luajit = on("luajit-interp")
    program = luajit.program(r"\n. n * n % 10")
    assert luajit.output(program, 10**9 + 1) != "1\n"
    checked = luajit.baseline.limit_behind_failure(program, luajit.folder())
    assert "2^53" in refusal(luajit.execute(checked, 10**9 + 1))
    assert luajit.execute(checked, 11).stdout == "1\n"
