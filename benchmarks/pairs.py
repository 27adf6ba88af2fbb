"""Paired comparisons: the speed of scaling and of choosing pairs, and the table of accuracy in docs/pairs.md."""
import csv
import math
import os
from pathlib import Path
from typing import Any, Iterator

import numpy as np
import scipy.optimize
import scipy.special
from estimates import root_mean_square
from harness import Row, duration, faster, fastest, limen, native, require_agreement, write_json

Array = Any
SD_JOD = 1.4826022
SCORES = list(-6.85 * (np.arange(25) / 24) ** 1.5)


def scaling() -> Iterator[Row]:
    """Ten observers judge 69 pairs of near neighbours among 25 conditions, three times each."""
    random = np.random.default_rng(1)
    a, b = np.array([(i, j) for i in range(25) for j in range(i + 1, min(i + 4, 25))]).T
    wins: Array = random.binomial(3, scipy.special.ndtr((np.take(SCORES, a) - np.take(SCORES, b)) / SD_JOD), (10, 69))
    Path("pairs.csv").write_text("observer,a,b,a_wins,b_wins\n" + "".join(
        f"p{observer},{i},{j},{k},{3 - k}\n" for observer, own in enumerate(wins) for i, j, k in zip(a, b, own)))

    def fit(k: Array, start: Array, with_gradient: bool) -> Array:
        def cost(q: Array) -> Any:
            z = (q[a] - q[b]) / SD_JOD
            won, lost = scipy.special.log_ndtr(z), scipy.special.log_ndtr(-z)
            value = q.mean() ** 2 - np.sum(k * won + (30 - k) * lost)
            if not with_gradient:
                return value
            density = -z ** 2 / 2 - math.log(SD_JOD * math.sqrt(2 * math.pi))
            pull = k * np.exp(density - won) - (30 - k) * np.exp(density - lost)
            return value, 2 * q.mean() / 25 + np.bincount(b, pull, 25) - np.bincount(a, pull, 25)
        return scipy.optimize.minimize(cost, start, method="L-BFGS-B", jac=with_gradient or None).x

    best = fit(wins.sum(0), np.zeros(25), True)
    found = limen("scale pairs.csv --prior none").document()["scores"]
    ours_s = max(native(f"scale_with_resamples/{prior}")["seconds"] for prior in (0, 1))
    for with_gradient in (False, True):
        samples: list[Array] = []
        peer_s = fastest(lambda: samples.extend(fit(wins[random.integers(10, size=10)].sum(0), best, with_gradient)
                                                for _ in range(500)), 1, 1)
        half_widths = 2.262 * math.sqrt(10 / 9) * np.std(samples, 0)
        require_agreement("scores", np.allclose([row["jod"] for row in found], best, atol=2e-3))
        require_agreement("intervals", np.allclose([row["ci_high"] - row["jod"] for row in found], half_widths, 0.2))
        yield faster("The same, with the gradient written out for it" if with_gradient else
                     "Scaling 25 conditions with 500 resamples, against scipy.optimize", ours_s, peer_s, 50)


def choosing() -> Iterator[Row]:
    slowest_s = native("choose_pairs", 3)["slowest_s"]
    yield Row("The slowest choice of a batch of pairs, among 200 conditions", duration(slowest_s), "", "",
              "under 100 ms", slowest_s < 0.1)


def sampling() -> str:
    """LIMEN_PAIR_SCORES may name a table with a column jod_mle, to be used in place of SCORES."""
    path = os.environ.get("LIMEN_PAIR_SCORES")
    scores = [float(row["jod_mle"]) for row in csv.DictReader(Path(path).read_text().splitlines())] if path else SCORES
    model = write_json("rater.json", {"type": "rater", "noise_sd": 5, "quality": {
        f"c{i}": 60 + 5 * math.sqrt(2) / SD_JOD * jod for i, jod in enumerate(scores)}})
    text = "| Sampling | Observers | Trials in all | Prior | RMS error | Coverage |\n|---|---|---|---|---|---|\n"
    active, chained = {"sampling": "active"}, {"sampling": "active", "start_from": ["journals"]}
    designs: list[tuple[str, dict[str, Any], int, int, str]] = [
        ("Balanced", {}, 1, 800, "jeffreys"), ("Balanced", {}, 1, 1200, "jeffreys"),
        ("Active", active, 1, 800, "jeffreys"), ("Balanced", {}, 10, 1200, "jeffreys"),
        ("Active", active, 10, 800, "jeffreys"), ("Active, with `start_from`", chained, 10, 800, "jeffreys"),
        ("Balanced", {}, 1, 1200, "pwcmp"), ("Active", active, 1, 800, "pwcmp")]
    for name, keys, observers, trials, prior in designs:
        study = write_json("pairs.json", {
            "stimulus": {"type": "media", "reference": {"type": "pink_noise", "width": 16, "height": 16}},
            "conditions": [{"name": f"c{i}", "luma_bits": 2 + i / 100} for i in range(len(scores))],
            "procedure": dict(keys, type="paired_comparison", trials=trials // observers)})
        rows = limen(f"power {study} --model {model} --observers {observers} --prior {prior} "
                     f"--studies {4000 if observers == 1 else 600}").document()["estimates"]
        text += (f"| {name} | {observers} | {trials:,} | `{prior}` | {root_mean_square(rows, 'rms_error'):.3f} JOD "
                 f"| {np.mean([row['coverage'] for row in rows]):.1%} |\n")
    return text
