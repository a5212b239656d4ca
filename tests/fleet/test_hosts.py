import pytest

from varelim_bench.errors import UsageError
from varelim_bench.fleet import read_hosts


def hosts_in(tmp_path, text, encoding="utf-8"):
    (tmp_path / "hosts").write_bytes(text.encode(encoding))
    return read_hosts(tmp_path / "hosts")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_every_form_of_line(tmp_path, encoding):
    text = ("plain\r\n\r\n# a comment\r\nada@arm.example:2222 machine='the Pi'  # another\r\n"
            "ssh -i 'my key' [::1]")
    plain, arm, keyed = hosts_in(tmp_path, text, encoding)
    assert (plain.ssh[0], plain.ssh[-1], plain.machine) == ("ssh", "plain", None)
    assert (arm.ssh[:3], arm.ssh[-1]) == (("ssh", "-p", "2222"), "ada@arm.example")
    assert arm.machine == "the Pi"
    assert (keyed.ssh[:3], keyed.ssh[-1]) == (("ssh", "-i", "my key"), "::1")


@pytest.mark.parametrize("line, said", [
    ("-v", "hosts:2: '-v' is not of the form"),
    ("a;b", "is not of the form"),
    ("a:70000", "is not of the form"),
    ("one two", "hosts:2: expected"),
    ("machine=x", "expected"),
    ("b machine=", "needs a name"),
    ("b machine='x", "hosts:2: No closing quotation"),
    ("first", "listed twice"),
])
def test_a_bad_line_is_named(tmp_path, line, said):
    with pytest.raises(UsageError, match=said):
        hosts_in(tmp_path, f"first\n{line}\n")


def test_a_file_without_hosts_is_refused(tmp_path):
    with pytest.raises(UsageError, match="lists no hosts"):
        hosts_in(tmp_path, "# none\n")
