"""`history` and `bisect`, on a stand-in interpreter whose cost the tests set."""

import pytest

from varelim_bench.store import read_results

pytestmark = pytest.mark.slow


def commits(checkout, *settings):
    made = []
    for number, knobs in enumerate(settings, 1):
        checkout.turn(**knobs)
        made.append(checkout.commit(f"Change {number}"))
    return made


def test_history_marks_steps_and_gaps_and_measures_a_commit_once(checkout):
    log = checkout.root.parent / "log"
    first, gap, step, same = commits(
        checkout, {"BEFORE_ANSWER": f'fputc(1, fopen("{log}", "a"))'}, {"STEPS": "oops"},
        {"STEPS": 600_000}, {})
    done = checkout.bench("history", "HEAD~4..HEAD")
    assert done.returncode == 0, done.stderr
    rows = {line.split()[0]: line for line in done.stdout.splitlines() if "Change" in line}
    assert rows.keys() == {gap[:7], step[:7]}
    assert "does not build" in rows[gap[:7]] and "+1" in rows[step[:7]]
    [run] = read_results(checkout.root / "results")
    assert [each.commit for each in run.samples] == [first, step, same]
    assert "oops" in run.header.history.commits[1].build_error

    runs_so_far = log.stat().st_size
    assert checkout.bench("history", "HEAD~4..HEAD").stdout == done.stdout
    assert log.stat().st_size == runs_so_far
    checkout.environment["CFLAGS"] = "-DANOTHER_TOOLCHAIN"
    checkout.bench("history", "HEAD~1..HEAD")
    assert log.stat().st_size > runs_so_far


def test_history_goes_past_a_commit_that_crashes_at_start_up(checkout):
    _, repaired = commits(checkout, {"AT_START": "abort()"}, {"AT_START": ""})
    assert checkout.bench("history", "HEAD~2..HEAD").returncode == 0
    [run] = read_results(checkout.root / "results")
    assert "crashes" in run.header.history.commits[0].build_error
    assert [each.commit for each in run.samples] == [repaired]


def test_history_takes_times_afresh(checkout):
    for _ in range(2):
        checkout.bench("history", "HEAD", "--metric", "time", "--profile", "instructions")
    first, second = read_results(checkout.root / "results")
    assert first.samples != second.samples


def test_bisect_counts_a_time_out_as_slow_and_leaves_the_checkout_alone(checkout):
    _, hangs = commits(checkout, {"STEPS": 500_100}, {"BEFORE_ANSWER": "pause()"})
    checkout.turn(STEPS="uncommitted")
    before = checkout.everything()
    done = checkout.bench("bisect", "HEAD~2", "HEAD", "--timeout", "15")
    assert done.returncode == 0, done.stderr
    assert f"- {hangs} Change 2" in done.stdout and "no answer within 15 s" in done.stdout
    assert checkout.everything() == before


def test_bisect_names_every_suspect_when_one_does_not_build(checkout):
    made = commits(checkout, {}, {"STEPS": "oops"}, {"STEPS": 600_000}, {})
    done = checkout.bench("bisect", "HEAD~4", "HEAD")
    assert "one of these" in done.stdout, done.stderr
    assert [name in done.stdout for name in made] == [False, True, True, False]


def test_bisect_needs_a_slow_descendant(checkout):
    commits(checkout, {"STEPS": 400_000})
    backwards = checkout.bench("bisect", "HEAD", "HEAD~")
    assert backwards.returncode == 2 and "not an ancestor" in backwards.stderr
    faster = checkout.bench("bisect", "HEAD~", "HEAD")
    assert faster.returncode == 2 and "nothing to find" in faster.stderr
