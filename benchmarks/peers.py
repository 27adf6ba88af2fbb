"""The same work done with NumPy and SciPy, from the formulas, and set against limen's on one processor."""
import csv
import json
from pathlib import Path
from typing import Any, Iterator

import numpy as np
import scipy.fft
import scipy.optimize
import scipy.special
from harness import Row, faster, fastest, limen, native, require_agreement

Array = Any


def rise(t: Array) -> Array:
    return (1 - np.cos(np.pi * np.clip(t, 0, 1))) / 2


def cortex() -> Iterator[Row]:
    ours = native("cortex_transform")
    picture = np.load("picture.npy")
    fx, fy = np.meshgrid(113.1 * scipy.fft.rfftfreq(1024), -113.1 * scipy.fft.fftfreq(1024))
    mesas = [rise(2 - 1.5 * np.hypot(fx, fy) / edge) for edge in (1.5, 5.7, 14.1, 28.2)]
    filters = [mesas[0].astype(np.float32)]
    for ring, sectors in ((1, 4), (2, 6), (3, 6)):
        for sector in range(sectors):
            away = np.abs((np.arctan2(fy, fx) / np.pi - sector / sectors + 0.5) % 1 - 0.5)
            filters.append(((mesas[ring] - mesas[ring - 1]) * rise(1 - sectors * away)).astype(np.float32))

    def bands() -> list[Array]:
        spectrum = scipy.fft.rfft2(picture, workers=1)
        return [scipy.fft.irfft2(spectrum * gain, workers=1, overwrite_x=True) for gain in filters]

    require_agreement("bands", all(np.allclose(band, np.load(f"band{i}.npy"), atol=2e-6)
                                   for i, band in enumerate(bands())))
    yield faster("17 cortex bands of 1024x1024, against scipy.fft", ours["seconds"], fastest(bands), 2)


def trial() -> Iterator[Row]:
    ours = native("trial_at_new_step")
    reference = np.load("reference.npy")
    grey = reference[0, 0]
    radius = np.hypot(*(np.indices((256, 256)) - 127.5)) / 113.1002
    window = rise((2.2635 / 2 - radius) / 0.25).astype(np.float32)
    contrast = (reference[..., 1] / grey[1] - 1) / np.maximum(window, 1e-6)

    def test(step: np.float32 = np.float32(0.05)) -> Array:
        return reference + (window * (step * np.rint(contrast / step) - contrast))[..., None] * grey

    require_agreement("trial", np.mean(np.abs(test() - np.load("test.npy")) < 1e-5) > 0.999)
    yield faster("A trial at a new step, against NumPy", ours["seconds"], fastest(test, 200), 10)


def quest() -> Iterator[Row]:
    ours = native("quest_track_of_64")
    levels = np.arange(-40.0, 1)
    level, threshold, slope, lapse = np.meshgrid(levels, levels, 1 + np.arange(20) / 4, np.arange(5) / 100,
                                                 indexing="ij")
    p = (1 - lapse - (0.5 - lapse) * np.exp(-10 ** (slope * (level - threshold) / 20))).reshape(41, -1)

    def entropy(chance: Array) -> Array:
        return scipy.special.entr(chance) + scipy.special.entr(np.maximum(1 - chance, 0))

    h = entropy(p)
    flat = weights = np.full(p.shape[1], 1 / p.shape[1])
    for shown, correct in json.loads(Path("quest.json").read_text()):
        expected = h @ weights - entropy(p @ weights)
        chosen = round(20 * np.log10(shown)) + 40
        require_agreement("QUEST+", expected[chosen] <= expected.min() + 2e-9)
        weights = weights * (p[chosen] if correct else 1 - p[chosen])
        weights /= weights.sum()
    yield faster("A QUEST+ trial on 41x41x20x5, against NumPy's two products", ours["seconds"] / 64,
                 fastest(lambda: (p @ flat, h @ flat), 200), 1)


def bootstrap() -> Iterator[Row]:
    random = np.random.default_rng(1)
    levels = np.geomspace(0.015, 0.1, 10)

    def chance(log_values: Array) -> Array:
        return 0.99 - 0.49 * 0.5 ** ((levels / np.exp(log_values[0])) ** np.exp(log_values[1]))

    def fit(correct: Array, start: Array) -> Array:
        def cost(log_values: Array) -> Array:
            p = chance(log_values)
            return -np.sum(correct * np.log(p) + (80 - correct) * np.log(1 - p))
        return scipy.optimize.minimize(cost, start, method="L-BFGS-B").x

    counts: Array = random.binomial(80, chance(np.log([0.04, 3.5])))
    Path("counts.csv").write_text("level,correct,trials\n" + "".join(f"{x},{k},80\n" for x, k in zip(levels, counts)))
    best = fit(counts, np.log([0.04, 3]))
    samples: list[float] = []
    peer_s = fastest(lambda: samples.extend(fit(random.binomial(80, chance(best)), best)[0] for _ in range(2000)), 1, 1)
    whole = limen("fit counts.csv --guess 0.5 --lapse 0.01", 5)
    found = whole.document()["conditions"][0]
    require_agreement("fit", np.allclose([found["threshold"], found["ci_low"], found["ci_high"]],
                                         np.exp([best[0], *np.quantile(samples, [0.025, 0.975])]), rtol=0.015))
    yield faster("A fit with 2,000 bootstrap samples, against scipy.optimize", native("fit_with")["seconds"], peer_s,
                 100)
    yield faster("The same as the whole command, start-up included", whole.seconds, peer_s, 100)


def write_votes(name: str, stimuli: int) -> str:
    random = np.random.default_rng(1)
    scores = random.uniform(1.5, 4.5, (stimuli, 1)) + random.normal(0, 0.3, 200) + random.normal(0, 0.7, (stimuli, 200))
    Path(name).write_text("observer,stimulus,score\n" + "".join(
        f"s{observer:03},clip{stimulus:05},{vote}\n"
        for stimulus, row in enumerate(np.clip(np.rint(scores), 1, 5).astype(int).tolist())
        for observer, vote in enumerate(row)))
    return name


def scores() -> Iterator[Row]:
    ours = limen("scores " + write_votes("votes.csv", 5000), 5)

    def analyse() -> list[Array]:
        observers: dict[str, int] = {}
        stimuli: dict[str, int] = {}
        columns, rows, values = [], [], []
        with open("votes.csv", newline="") as file:
            reader = csv.reader(file)
            next(reader)
            for observer, stimulus, score in reader:
                columns.append(observers.setdefault(observer, len(observers)))
                rows.append(stimuli.setdefault(stimulus, len(stimuli)))
                values.append(float(score))
        votes = np.zeros((len(stimuli), len(observers)))
        votes[rows, columns] = values
        quality = mos = votes.mean(1)
        apart = votes - mos[:, None]
        kurtosis = (apart ** 4).mean(1) / (apart ** 2).mean(1) ** 2
        reach = (np.where((kurtosis >= 2) & (kurtosis <= 4), 2, 20 ** 0.5) * votes.std(1, ddof=1))[:, None]
        p, q = (apart >= reach).sum(0), (apart <= -reach).sum(0)
        rejected = ((p + q) / len(votes) > 0.05) & (np.abs(p - q) < 0.3 * (p + q))
        for _ in range(1000):
            residuals = votes - quality[:, None]
            weights = 1 / (residuals.var(0) + 1e-8)
            before, quality = quality, (votes - residuals.mean(0)) @ weights / weights.sum()
            if np.linalg.norm(quality - before) < 1e-8:
                break
        return [mos, votes[:, ~rejected].mean(1), quality + (votes - quality[:, None]).mean()]

    table = ours.document()["stimuli"]
    require_agreement("scores", all(np.allclose(theirs, [row[key] for row in table], atol=1e-6)
                                    for key, theirs in zip(("mos", "mos_screened", "recovered"), analyse())))
    yield faster("scores on a million votes, the whole command, against csv and NumPy", ours.seconds,
                 fastest(analyse, 1, 3), 3)
