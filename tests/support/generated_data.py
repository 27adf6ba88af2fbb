"""Stand-ins for the third-party test data, in the same layout: generated_data.py PART FOLDER.

The inputs come from formulas and seeded noise. The expected values come from the definitions, by the slowest and
plainest route, and share no code with limen.
"""
import itertools
import json
import math
import sys
from pathlib import Path

import numpy as np

normal_cdf = np.vectorize(lambda z: math.erfc(-z / math.sqrt(2)) / 2)


def write_table(path, header, rows):
    path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n")


def displays(folder):
    """A CRT with three unlike power laws and Gaussian spectra, and an LCD with S-shaped curves and a noisy meter."""
    write_table(folder / "crt.readings.csv", "channel,level,luminance", (
        (gun, code, 0.1 + peak * (code / 255) ** gamma)
        for gun, peak, gamma in (("r", 18, 2.3), ("g", 54, 2.5), ("b", 8, 2.1)) for code in range(0, 256, 15)))
    write_table(folder / "crt.spectra.csv", "wavelength_nm,r,g,b", (
        (nm, *(math.exp(-((nm - centre) / sd) ** 2 / 2) for centre, sd in ((622, 12), (535, 30), (450, 22))))
        for nm in range(390, 781, 5)))

    random = np.random.default_rng(1)
    xyz_from_guns = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
    ramps = [step / 16 * np.array(guns) for guns in ((1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 1)) for step in range(17)]
    drives = np.array([*ramps, *random.uniform(0.1, 1, (120, 3))])
    guns = (np.sin(1.3 * drives) / np.sin(1.3)) ** np.array([2.4, 2.6, 2.8])
    xyz = 100 * (0.002 + 0.998 * guns) @ xyz_from_guns.T * random.normal(1, 0.002, (len(drives), 1))
    rows = [" ".join(f"{value:.6g}" for value in (i + 1, *100 * drives[i], *xyz[i])) for i in range(len(drives))]
    (folder / "lcd.ti3").write_text("\n".join([
        "CTI3", 'CREATED "Fri May 17 09:30:00 2024"', 'LUMINANCE_XYZ_CDM2 "133.07 140 152.46"',
        'NORMALIZED_TO_Y_100 "YES"', "BEGIN_DATA_FORMAT", "SAMPLE_ID RGB_R RGB_G RGB_B XYZ_X XYZ_Y XYZ_Z",
        "END_DATA_FORMAT", f"NUMBER_OF_SETS {len(rows)}", "BEGIN_DATA", *rows, "END_DATA", ""]))


def ratings(folder):
    """24 observers, of whom the last two are erratic, grade 10 sources in 6 versions. The first is the reference."""
    random = np.random.default_rng(2)
    quality = np.tile([4.4, 3.8, 3.3, 2.9, 2.5, 2.0], 10) + random.normal(0, 0.2, 60)
    noise = random.normal(0, 1, (60, 24)) * np.array([0.6] * 22 + [1.4] * 2)
    votes = np.clip(np.round(quality[:, None] + random.normal(0, 0.2, 24) + noise), 1, 5)
    stimuli = [f"source{i // 6}_{i % 6}" for i in range(60)]
    observers = [f"s{j}" for j in range(24)]
    write_table(folder / "panel.csv", "observer,source,stimulus,score,reference", (
        (observers[j], f"source{i // 6}", stimuli[i], votes[i, j], int(i % 6 == 0)) for i, j in np.ndindex(60, 24)))

    mos, sd = votes.mean(1), votes.std(1, ddof=1)
    distance = votes - mos[:, None]
    kurtosis = (distance ** 4).mean(1) / (distance ** 2).mean(1) ** 2
    reach = (np.where((kurtosis >= 2) & (kurtosis <= 4), 2, math.sqrt(20)) * sd)[:, None]
    p, q = (distance >= reach).sum(0), (distance <= -reach).sum(0)
    rejected = ((p + q) / 60 > 0.05) & (abs(p - q) < 0.3 * (p + q))
    assert rejected.any()

    recovered = mos
    for _ in range(1000):
        bias, inconsistency = (votes - recovered[:, None]).mean(0), (votes - recovered[:, None]).std(0)
        recovered = np.average(votes - bias, axis=1, weights=inconsistency ** -2)

    by_stimulus = {"mos": mos, "ci95": 1.959964 * sd / math.sqrt(24), "ci95_t": 2.068658 * sd / math.sqrt(24),
                   "dmos": mos - np.repeat(mos[::6], 6) + 5, "mos_screened": votes[:, ~rejected].mean(1),
                   "mos_bias_removed": (votes - distance.mean(0)).mean(1), "recovered": recovered + bias.mean()}
    by_observer = {"p": p, "q": q, "pearson_r": np.corrcoef(mos, votes.T)[0, 1:], "bias": bias - bias.mean(),
                   "inconsistency": inconsistency}
    (folder / "panel.expected.json").write_text(json.dumps({
        "rejected": list(itertools.compress(observers, rejected)),
        **{key: dict(zip(stimuli, values.tolist())) for key, values in by_stimulus.items()},
        **{key: dict(zip(observers, values.tolist())) for key, values in by_observer.items()}}))


def log_likelihood(p, correct, trials):
    p = np.clip(p, 1e-15, 1 - 1e-15)
    return (correct * np.log(p) + (trials - correct) * np.log(1 - p)).sum(-1)


def searched_fit(family, guess, lapse, levels, correct, trials):
    """The best point of a grid over threshold and log slope, which closes in on it."""
    rise = {"normal": lambda threshold, slope: normal_cdf(slope * (levels - threshold)),
            "logistic": lambda threshold, slope: (1 + np.tanh(slope * (levels - threshold) / 2)) / 2,
            "weibull": lambda threshold, slope: 1 - 0.5 ** (levels / threshold) ** slope}[family]
    threshold, log_slope, offsets = levels.mean(), 0.0, np.linspace(-2, 2, 15)
    for _ in range(40):
        thresholds, log_slopes = (grid.reshape(-1, 1) for grid in np.meshgrid(threshold + offsets, log_slope + offsets))
        values = log_likelihood(guess + (1 - guess - lapse) * rise(thresholds, np.exp(log_slopes)), correct, trials)
        threshold, log_slope, offsets = thresholds[values.argmax(), 0], log_slopes[values.argmax(), 0], 0.6 * offsets
    return {"family": family, "lapse": lapse, "finite_mle": True, "threshold": threshold,
            "log_likelihood": values.max(),
            "deviance": 2 * (log_likelihood(correct / trials, correct, trials) - values.max())}


def psychometric(folder):
    """For each task, two noisy conditions, and one that steps from chance to perfect and so has no finite fit."""
    random = np.random.default_rng(3)
    levels, families = np.arange(1.0, 10), ("normal", "logistic", "weibull")
    for name, guess in (("yes_no", 0), ("forced_choice", 0.5)):
        counts = {condition: random.binomial(60, guess + (0.98 - guess) * normal_cdf((levels - middle) / sd))
                  for condition, middle, sd in (("steep", 4.3, 1.1), ("shallow", 5.6, 2.2))}
        fits = {condition: [searched_fit(family, guess, lapse, levels, correct, 60)
                            for family in families for lapse in (0, 0.02)] for condition, correct in counts.items()}
        counts["step"] = np.where(levels < 5, int(60 * guess), 60)
        fits["step"] = [{"family": family, "lapse": 0, "finite_mle": False,
                         "log_likelihood_supremum": log_likelihood(counts["step"] / 60, counts["step"], 60)}
                        for family in families]
        write_table(folder / f"{name}.csv", "condition,level,correct,trials", (
            (condition, *row, 60) for condition, correct in counts.items() for row in zip(levels, correct)))
        (folder / f"{name}.expected.json").write_text(json.dumps(
            {"guess_rate": guess, "conditions": {condition: {"fits": rows} for condition, rows in fits.items()}}))


def pest_trace():
    """Worked out from the rules. At a target of 0.75, four correct answers step down and two wrong ones step up."""
    visits = [20, 18, 16,  # The second step is as large as the first,
              12, 4,  # the third and the fourth double,
              8, 12, 16,  # a reversal halves, and since it followed a doubling the third step does not double;
              14, 12, 8,  # this reversal followed none, so the third step does.
              10, 9, 9.5, 9.25]  # The last step is under the least, so its level is the estimate and is not shown.
    trials = [(level, int(after < level)) for level, after in zip(visits, visits[1:])
              for _ in range(4 if after < level else 2)]
    return {"procedure": "pest", "levels": [level for level, _ in trials], "responses": [right for _, right in trials],
            "final_estimate": visits[-1], "parameters": {
                "scale": "linear", "start": 20, "initial_step": 2, "min_step": 0.5, "max_step": 8, "target": 0.75,
                "W": 1}}


def up_down_trace(step_type, level_of):
    """Worked out from the rules: 2-down 1-up, but a step after every answer until the first reversal."""
    return {"procedure": "up_down", "levels": [level_of(x) for x in (10, 8, 6, 7, 7, 6, 6, 5, 6, 6, 7, 7)],
            "responses": [1, 1, 0, 1, 1, 1, 1, 0, 1, 0, 1, 1], "reversal_levels": [level_of(x) for x in (6, 7, 5, 7)],
            "final_estimate": {"arithmetic_mean" if step_type == "lin" else "geometric_mean": level_of(6.25)},
            "parameters": {"step_type": step_type, "start": level_of(10), "n_up": 1, "n_down": 2, "step_sizes": [2, 1],
                           "min_reversals": 4, "min_trials": 0, "one_up_one_down_until_first_reversal": True}}


def quest_plus_trace(function, levels, grid, p_correct, truth):
    """Each trial is at the level with the least expected entropy of the posterior."""
    random = np.random.default_rng(4)
    points = np.array(list(itertools.product(*grid.values()))).T
    correct = p_correct(levels[:, None], *points)
    posterior = np.full(points.shape[1], 1 / points.shape[1])
    trace = {"procedure": "quest_plus", "parameters": {"function": function, "parameter_grid": grid}, "levels": [],
             "responses": [], "trials_with_gap_below_1e_9": []}
    for trial in range(40):
        joint = np.array([1 - correct, correct]) * posterior
        entropy = -(joint * np.log(joint / joint.sum(2, keepdims=True))).sum((0, 2))
        assert np.diff(np.sort(entropy))[0] > 1e-8, trial
        best = entropy.argmin()
        response = int(random.random() < p_correct(levels[best], *truth))
        posterior = joint[response, best] / joint[response, best].sum()
        trace["levels"].append(levels[best])
        trace["responses"].append(response)
    return trace | {"final_estimate": {"posterior_mean": dict(zip(grid, points @ posterior))}}


def traces(folder):
    decibels, lapses = np.arange(-40.0, 1), [0.01, 0.04]
    for number, trace in enumerate([
        pest_trace(), up_down_trace("lin", lambda x: x), up_down_trace("db", lambda x: 10 ** (x / 20)),
        quest_plus_trace(
            "weibull", decibels, {"threshold": decibels.tolist(), "slope": [2, 3, 5], "lapse_rate": lapses},
            lambda x, threshold, slope, lapse:
                1 - lapse - (0.5 - lapse) * np.exp(-10 ** (slope * (x - threshold) / 20)),
            (-17, 3, 0.02)),
        quest_plus_trace(
            "normal", np.arange(-10.0, 11), {"mean": [-4, -2, -1, 0, 1, 3, 6], "sd": [1, 2, 4], "lapse_rate": lapses},
            lambda x, mean, sd, lapse: lapse + (1 - 2 * lapse) * normal_cdf((x - mean) / sd), (1, 2, 0.02)),
    ]):
        (folder / f"{number}.json").write_text(json.dumps(trace))


def human(folder):
    import generated_quality  # SciPy takes a second to load, which the other parts need not wait for.
    generated_quality.pairs(folder, write_table)
    generated_quality.metrics(folder, write_table)


if __name__ == "__main__":
    Path(sys.argv[2]).mkdir()
    {part.__name__: part for part in (displays, ratings, psychometric, traces, human)}[sys.argv[1]](Path(sys.argv[2]))
