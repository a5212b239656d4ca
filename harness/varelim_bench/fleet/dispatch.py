"""Has GNU Parallel run one SSH session for each host, and files what each sends back."""

import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from .. import paths
from ..errors import UsageError
from ..measure import software
from ..store import Appender, Run, read_run
from .hosts import Host
from .shipment import REMOTE_SCRIPT, pack

_MARKER = b"\nvarelim result file follows\n"  # as remote.sh prints it
_SSH_FAILURE = 255
# Unpacks standard input in a new folder, runs a script there, and leaves nothing behind.
_BOOTSTRAP = f"""folder=$(mktemp -d "${{TMPDIR:-/tmp}}/varelim-fleet.XXXXXX") || exit 2; \
trap 'rm -rf "$folder"' EXIT; trap 'exit 2' HUP INT PIPE TERM; \
cd "$folder" && tar -xzmf - --no-same-owner && sh {REMOTE_SCRIPT} "$@" """


@dataclass(frozen=True)
class Outcome:
    host: Host
    run: Run | None  # as filed here; with a problem it may lack some samples
    problem: str | None


def dispatch(hosts: Sequence[Host], run_arguments: Sequence[str], extra_files: Mapping[str, Path],
             results: Path) -> tuple[list[Outcome], BaseException | None]:
    """What became of each host, and the interruption, if any, to raise once that is told."""
    parallel = paths.tool("parallel")
    paths.tool("ssh", "openssh-client")
    checkout = software.checkout_state(paths.ROOT)
    results.mkdir(parents=True, exist_ok=True)
    # Beside the results, where what has arrived can still be found if this process is killed.
    staging = Path(tempfile.mkdtemp(prefix="fleet-", dir=results))
    pack(staging / "source.tar.gz", extra_files)
    for index, host in enumerate(hosts):
        (staging / f"{index}.sh").write_text(_job(index, host, run_arguments), encoding="utf-8")
    interruption = _run_jobs(parallel, hosts, staging)
    outcomes = [_collect(host, staging / str(index), results, checkout)
                for index, host in enumerate(hosts)]
    shutil.rmtree(staging)
    return outcomes, interruption


def _job(index: int, host: Host, run_arguments: Sequence[str]) -> str:
    """A script that runs in the user's current folder, to which their ssh options are relative."""
    machine = [f"--machine={host.machine}"] if host.machine else []
    # ssh hands its command to the remote login shell, hence the two rounds of quoting.
    remote = shlex.join(["sh", "-c", _BOOTSTRAP, "sh", *run_arguments, *machine])
    return (f"staging=$(dirname \"$0\")\n"
            f"{shlex.join([*host.ssh, remote])} "
            f"<\"$staging/source.tar.gz\" >\"$staging/{index}.received\"\n"
            f"echo $? >\"$staging/{index}.status\"\n")


def _run_jobs(parallel: str, hosts: Sequence[Host], staging: Path) -> BaseException | None:
    jobs = [str(staging.absolute() / f"{index}.sh") for index in range(len(hosts))]
    command = [parallel, "--plain", "--jobs", str(len(hosts)), "--line-buffer",
               "--tagstring", "{2}", "sh", "{1}",
               ":::", *jobs, ":::+", *(host.label for host in hosts)]
    process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=sys.stderr)
    # On SIGTERM Parallel ends its jobs, and each host stops when its session closes. The guard
    # sends that when its input ends, which even kill -9 of this process brings about.
    guard = subprocess.Popen(["sh", "-c", f"read -r _; kill {process.pid}"], stdin=subprocess.PIPE)
    try:
        process.wait()
        return None
    except (KeyboardInterrupt, SystemExit) as interruption:
        process.terminate()
        process.wait()
        return interruption
    finally:
        guard.kill()
        guard.communicate()


def _collect(host: Host, stem: Path, results: Path, checkout: tuple[str, bool]) -> Outcome:
    received, problem = stem.with_suffix(".received"), _problem(stem.with_suffix(".status"))
    content = received.read_bytes().partition(_MARKER)[2] if received.exists() else b""
    if not content:
        return Outcome(host, None, problem or "it sent no result file")
    whole = stem.with_suffix(".run")
    whole.write_bytes(content)
    try:
        run = read_run(whole)
    except UsageError as error:
        return Outcome(host, None, problem or f"it sent a file that cannot be read: {error}")
    # The host had the source without its history.
    commit, dirty = checkout
    header = replace(run.header, software=replace(run.header.software, commit=commit, dirty=dirty))
    with Appender.create(results, header) as appender:
        for sample in run.records:
            appender.append(sample)
    return Outcome(host, read_run(appender.path), problem)


def _problem(status_file: Path) -> str | None:
    status = status_file.read_text().strip() if status_file.exists() else ""
    if not status:
        return "it was interrupted"
    if int(status) == _SSH_FAILURE:
        return "ssh could not reach it, or lost it"
    return None if status == "0" else f"it ended with status {status}"
