import random

import pytest

from varelim_bench.analysis.intervals import (
    Estimate, from_rounds, geometric_mean, independent_ratio, paired_ratio)

TRIALS = 4000


def lognormal(rng, spread):
    return rng.lognormvariate(0, spread)


def spiky(rng, spread):
    """A busy machine: small jitter, and one sample in ten a good deal slower."""
    return rng.lognormvariate(0, spread) * (1 + 3 * spread * (rng.random() < 0.1))


def simulated_ratio(rng, truth, rounds, noise=lognormal, spread=0.09):
    drifts = [lognormal(rng, 0.3) for _ in range(rounds)]
    return paired_ratio([truth * drift * noise(rng, spread) for drift in drifts],
                        [drift * noise(rng, spread) for drift in drifts])


def coverage(truth, simulate):
    rng = random.Random(1)
    estimates = [simulate(rng) for _ in range(TRIALS)]
    return sum(each.low <= truth <= each.high for each in estimates) / TRIALS


@pytest.mark.parametrize("noise", [lognormal, spiky])
@pytest.mark.parametrize("rounds", [3, 5, 20])
def test_a_paired_interval_covers_the_true_ratio(rounds, noise):
    assert 0.93 <= coverage(2.5, lambda rng: simulated_ratio(rng, 2.5, rounds, noise)) <= 0.97


@pytest.mark.parametrize("rounds", [3, 5])
def test_a_geometric_mean_covers_the_true_mean(rounds):
    cells = [(0.5, 0.02), (1, 0.05), (2, 0.1), (4, 0.05), (8, 0.1)]

    def simulate(rng):
        return geometric_mean([simulated_ratio(rng, truth, rounds, spread=spread)
                               for truth, spread in cells])

    assert 0.93 <= coverage(2, simulate) <= 0.97


def test_an_interval_between_machines_covers_the_true_ratio():
    def simulate(rng):
        return independent_ratio(from_rounds([3 * lognormal(rng, 0.1) for _ in range(5)]),
                                 from_rounds([lognormal(rng, 0.03) for _ in range(8)]))

    assert 0.93 <= coverage(3, simulate) <= 0.97


def test_the_interval_is_students():
    # The logarithms to base 2 are 0, 1, 2; t(0.975, 2) / sqrt(3) is 2.4841.
    estimate = from_rounds([1, 2, 4])
    assert (estimate.low, estimate.value, estimate.high) == pytest.approx(
        (2 ** (1 - 2.4841), 2, 2 ** (1 + 2.4841)), rel=1e-4)


def test_pairing_cancels_what_slows_a_whole_round():
    estimate = paired_ratio([2, 20, 6], [1, 10, 3])
    assert (estimate.low, estimate.high) == (2, 2)


@pytest.mark.parametrize("rounds", [1, 2])
def test_too_few_rounds_give_no_interval(rounds):
    estimate = paired_ratio([4] * rounds, [2] * rounds)
    assert (estimate.low, estimate.value, estimate.high) == (None, 2, None)


def test_one_cell_without_an_interval_leaves_the_mean_without():
    mean = geometric_mean([from_rounds([8, 8, 8]), Estimate(2)])
    assert (mean.value, mean.low) == (pytest.approx(4), None)
