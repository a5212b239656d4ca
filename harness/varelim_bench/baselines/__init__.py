"""Other languages that run the same programs, translated from `varelim show --json`."""

from .baseline import LIMIT_STATUS, Baseline, Runnable, Unsupported, translators_digest
from .c import C
from .erlang import Erlang, ErlangEval
from .lua import Lua, LuaJitInterpreter
from .python import Python

__all__ = ["BASELINES", "LIMIT_STATUS", "Baseline", "Runnable", "Unsupported", "translators_digest"]

BASELINES: dict[str, Baseline] = {baseline.name: baseline for baseline in (
    Python(), ErlangEval(), Erlang(), Lua(), LuaJitInterpreter(), C(),
)}
