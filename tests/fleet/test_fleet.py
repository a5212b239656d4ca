import os
import signal
import subprocess
import time
from shlex import quote

import pytest

from product import VARELIM
from varelim_bench.fleet.shipment import REMOTE_SCRIPT, pack
from varelim_bench.store import read_results

pytestmark = pytest.mark.slow


def start(checkout, lines, *flags):
    """Starts `fleet` in the folder that holds the checkout, as a terminal would."""
    (checkout.parent / "hosts").write_text("\n".join(lines))
    return subprocess.Popen(
        [checkout / "build" / "varelim-bench", "fleet", "--hosts", "hosts", *flags],
        cwd=checkout.parent, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
        start_new_session=True)


def finish(process):
    out, err = process.communicate(timeout=300)
    return process.returncode, out, err


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def commit(checkout):
    git = ["git", "-C", checkout, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init", "-q"], ["add", "VERSION", "interp"], ["commit", "-qm", "Start"]):
        subprocess.run([*git, *arguments], check=True)
    return subprocess.check_output([*git, "rev-parse", "HEAD"], text=True).strip()


def test_a_dead_host_does_not_lose_the_others(checkout, sshd, closed_port):
    own = checkout.parent / "it's `mine`, {}.lam"
    own.write_text(r"\n. n * n")
    head = commit(checkout)
    status, out, err = finish(start(checkout, [
        sshd.line(f"127.0.0.1:{closed_port}"),
        sshd.line(f"127.0.0.1:{sshd.port}") + " machine='../$(one)'",
        sshd.line(f"localhost:{sshd.port}") + " machine=two",
    ], "--programs", f"fib-imp,{own}", "--engines", "classical,c2", "--sizes=9", "--rounds=2"))

    assert status == 1
    assert f"127.0.0.1:{closed_port}: ssh could not reach it" in err
    runs = read_results(checkout.parent / "results")
    assert sorted(run.header.machine.name for run in runs) == ["../$(one)", "two"], err
    assert runs[0].header.plan.seed == runs[1].header.plan.seed
    for run in runs:
        assert str(run.path.relative_to(checkout.parent)) in out
        assert run.header.software.commit == head
        assert sorted((sample.program, sample.status, sample.answer) for sample in run.samples) == (
            [("fib-imp", "ok", "55")] * 4 + [(own.stem, "ok", "81")] * 4)
    assert not list(sshd.scratch.iterdir())
    assert len(list((checkout.parent / "results").glob("[!.]*"))) == 2


def test_a_host_that_runs_all_the_papers_programs_ends_with_its_cells(checkout, sshd):
    status, _, err = finish(start(checkout, [sshd.line(f"127.0.0.1:{sshd.port}")],
                                  "--programs=paper", "--engines=c2", "--sizes=2", "--rounds=1"))
    assert status == 0 and "Figures are from" in err, err


@pytest.mark.parametrize("send, number", [
    (os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM), (os.kill, signal.SIGKILL)])
def test_an_interrupt_keeps_the_samples_and_stops_the_host(checkout, sshd, send, number):
    process = start(checkout, [sshd.line(f"127.0.0.1:{sshd.port}")],
                    "--programs=fib-imp", "--engines=classical", "--sizes=9", "--rounds=9999")
    results = checkout.parent / "results"
    wait_until(lambda: process.poll() is not None or any(
        file.read_text().count('"status"') > 5 for file in results.glob("fleet-*/*.received")))
    send(process.pid, number)
    status, _, err = finish(process)

    wait_until(lambda: not list(sshd.scratch.iterdir()))
    if number == signal.SIGKILL:
        (received,) = results.glob("fleet-*/*.received")
        assert 5 <= received.read_text().count('"status"') < 9999
    else:
        assert status == 128 + number, err
        (run,) = read_results(results)
        assert 5 <= len(run.records) < 9999


def test_a_host_stops_if_its_connection_is_lost_before_the_first_sample(checkout):
    unread, written = os.pipe()
    os.close(unread)
    done = subprocess.run(
        ["sh", REMOTE_SCRIPT, "--programs=fib-imp", "--engines=c2", "--sizes=9", "--rounds=9999"],
        cwd=checkout, stdout=written, stderr=subprocess.DEVNULL, timeout=300)
    os.close(written)
    assert done.returncode == 128 + signal.SIGTERM  # the run's own status, so it has ended


def test_resume_completes_each_hosts_own_file(checkout, sshd):
    (checkout.parent / "mine.lam").write_text(r"\n. n * n")
    lines = [sshd.line(f"{host}:{sshd.port}") for host in ("127.0.0.1", "localhost")]
    flags = "--programs=mine.lam", "--engines=classical", "--sizes=9", "--rounds=4"
    results, hold = checkout.parent / "results", checkout.parent / "hold"
    # While `hold` exists, a host that has taken three samples gets no further.
    (checkout / "interp/prebuilt").write_text(f"""#!/bin/sh
while [ -e {quote(str(hold))} ] &&
    [ "$(cat "${{0%/*}}"/../results/*/*.jsonl 2>/dev/null | wc -l)" -gt 3 ]; do sleep 0.1; done
exec {quote(str(VARELIM))} "$@"
""")
    hold.touch()
    process = start(checkout, lines, *flags)
    wait_until(lambda: process.poll() is not None or any(
        '"status"' in file.read_text() for file in results.glob("fleet-*/*.received")))
    process.kill()
    finish(process)
    wait_until(lambda: not list(sshd.scratch.iterdir()))
    hold.unlink()
    arrived = {line for file in results.glob("fleet-*/*.received")
               for line in file.read_text().splitlines() if '"status"' in line and line[-1] == "}"}

    status, _, err = finish(start(checkout, lines, "--resume", "--rounds=7"))
    assert status == 2 and "--rounds=4" in err
    for again in (["--resume"], ["--resume", *flags]):
        status, _, err = finish(start(checkout, lines[::-1], *again))
        runs = read_results(results)
        assert (status, [len(run.samples) for run in runs]) == (0, [4, 4]), err
    assert "complete already" in err and "building" not in err
    assert arrived <= {line for run in runs for line in run.path.read_text().splitlines()}


def test_the_archive_builds_with_the_real_makefile_and_alike_in_any_folder(tmp_path):
    def make(folder, *arguments):
        return subprocess.check_output(["make", *arguments], cwd=folder, text=True,
                                       env={"PATH": os.environ["PATH"]})

    pack(tmp_path / "source.tar.gz", {})
    objects, target = set(), "build/interp/runtime/size.o"
    for folder in (tmp_path / "one", tmp_path / "an other"):
        folder.mkdir()
        subprocess.run(["tar", "-xzf", "../source.tar.gz"], cwd=folder, check=True)
        assert "-o build/varelim " in make(folder, "--dry-run")
        make(folder, target)
        objects.add((folder / target).read_bytes())
    assert len(objects) == 1


def test_a_failed_build_is_reported(checkout, sshd):
    (checkout / "Makefile").write_text("all:\n\t@echo gc.h is missing; false\n")
    status, out, err = finish(start(checkout, [sshd.line(f"127.0.0.1:{sshd.port}")]))
    assert (status, out) == (1, "")
    assert "gc.h is missing" in err and "the build failed" in err


@pytest.mark.parametrize("flag", ["--engines=c9", "--programs=fob", "--profile=fast"])
def test_a_bad_plan_is_refused_before_any_host_is_tried(checkout, closed_port, flag):
    status, _, err = finish(start(checkout, [f"ssh -F none 127.0.0.1:{closed_port}"], flag))
    assert status == 2
    assert "valid:" in err
    assert not (checkout.parent / "results").exists()
