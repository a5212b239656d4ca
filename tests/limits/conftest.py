import resource

import pytest

ADDRESS_SPACE = 8 << 30


def _cap_address_space():
    resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))


@pytest.fixture
def capped():
    """Options for a run under an 8 GiB cap on address space, which ASan cannot start under."""
    return {"preexec_fn": _cap_address_space}


@pytest.fixture(params=["uncapped", pytest.param("capped", marks=pytest.mark.uninstrumented)])
def cap_or_not(request, capped):
    return capped if request.param == "capped" else {}
