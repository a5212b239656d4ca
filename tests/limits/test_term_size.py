import re

import pytest

from expect import message_of, success
from product import varelim

NAMES = " ".join(f"p{index}" for index in range(60))
EXPLOSIVE = f"print 1; (\\{NAMES}. [p0, p59]) " + " ".join(map(str, range(60)))


def suggestions(done):
    message = message_of(done, 3)
    assert message.startswith("term size limit") and done.stdout == ""
    return re.findall(r"--engine (\w+)", message)


@pytest.mark.slow
@pytest.mark.large
def test_an_explosion_is_stopped_and_the_suggested_engines_work(cap_or_not):
    others = suggestions(varelim("run", "--engine", "ski", "-e", EXPLOSIVE, **cap_or_not))
    assert others
    for engine in others:
        assert success("run", "--engine", engine, "-e", EXPLOSIVE) == "1\n[0, 59]\n"


@pytest.mark.slow
@pytest.mark.large
@pytest.mark.uninstrumented
def test_five_thousand_parameters_stop_c2(capped):
    names = [f"p{index}" for index in range(5000)]
    text = f"\\{' '.join(names)}. [{', '.join(names)}]"
    assert suggestions(varelim("show", "--engine", "c2", "-", input=text, **capped))
