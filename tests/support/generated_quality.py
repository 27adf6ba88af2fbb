"""The part of generated_data.py that stands in for people's paired comparisons, and for metrics against scores."""
import itertools

import numpy as np
from scipy import optimize, special, stats

SD_JOD = 1 / stats.norm.ppf(0.75)


def scale(wins, log_chance, with_prior=False):
    """wins[i, j] is how often i was chosen over j. The prior is that of Perez-Ortiz and Mantiuk."""
    compared = wins + wins.T > 0
    k, n = wins[compared], (wins + wins.T)[compared]
    moved = np.clip(k, 1, n - 1)[:, None]

    def cost(q):
        log_p = log_chance(q[:, None] - q)[compared]
        log_not = log_chance(q - q[:, None])[compared]
        likelihoods = np.exp(moved * log_p + (n[:, None] - moved) * log_not)
        weights = (likelihoods / likelihoods.sum(1, keepdims=True)).sum(0)
        return q.mean() ** 2 - np.sum(k * log_p + (n - k) * log_not) - with_prior * np.log(weights + 0.1).sum()
    q = optimize.minimize(cost, np.zeros(len(wins)), method="BFGS", jac="3-point").x
    return q - q.mean()


def thurstone(lead):
    return special.log_ndtr(lead / SD_JOD)


def pairs(folder, write_table):
    """Two scenes of five, judged twice by twelve observers, of whom the last answers backwards."""
    random, truth = np.random.default_rng(5), np.array([[-1, -0.4, 0, 0.3, 1.1], [0.9, -0.8, 0.1, 0.4, -0.6]])
    wins, rows = np.zeros((12, 2, 5, 5)), []
    for observer, scene, (a, b) in itertools.product(range(12), range(2), itertools.permutations(range(5), 2)):
        lead = (truth[scene, a] - truth[scene, b]) * (-2 if observer == 11 else 1)
        chosen = int(np.log(random.random()) < thurstone(lead))
        wins[(observer, scene, *((a, b) if chosen else (b, a)))] += 1
        rows.append((f"o{observer}", f"s{scene}", f"c{a}", f"c{b}", chosen))
    write_table(folder / "pairs.csv", "observer,scene,a,b,a_chosen", rows)
    write_table(folder / "pairs.expected.csv", "scene,condition,jod_mle,jod_prior,bradley_terry", (
        (name, f"c{i}", *scores) for name, counts in (("s0", wins.sum(0)[0]), ("s1", wins.sum(0)[1]),
                                                      ("all", wins.sum((0, 1))))
        for i, scores in enumerate(zip(scale(counts, thurstone), scale(counts, thurstone, True),
                                       scale(counts, special.log_expit)))))
    upper, fits = np.triu_indices(5, 1), []
    for own in wins:
        others = [scale(counts, thurstone, True) for counts in wins.sum(0) - own]
        fits.append(np.mean([stats.binom.logpmf(counts[upper], 2, np.exp(thurstone(q[:, None] - q))[upper])
                             for counts, q in zip(own, others)]) / np.log(10))
    first, third = np.quantile(fits, [0.25, 0.75], method="hazen")
    write_table(folder / "pairs.outliers.csv", "observer,mean_log10_likelihood,distance",
                ((f"o{i}", fit, max(0, (first - fit) / (third - first))) for i, fit in enumerate(fits)))


def mapped(mapping, values, mos):
    x = (values - values.min()) / np.ptp(values)
    x = x if stats.spearmanr(x, mos)[0] > 0 else 1 - x
    if mapping == "linear":
        return np.polyval(np.polyfit(x, mos, 1), x)
    if mapping == "logistic4":
        def curve(at, low, high, middle, width):
            return low + (high - low) * special.expit((at - middle) / width)
        return curve(x, *optimize.curve_fit(curve, x, mos, [1, 5, 0.5, 0.15], maxfev=100000)[0])
    grid = np.linspace(0, 1, 1001)
    rises = {"type": "ineq", "fun": lambda c: np.polyval(np.polyder(c), grid)}
    return np.polyval(optimize.minimize(lambda c: np.mean((np.polyval(c, x) - mos) ** 2), [0, 0, 1, 1], method="SLSQP",
                                        constraints=rises, options={"ftol": 1e-13, "maxiter": 1000}).x, x)


def area(positives, negatives):
    return stats.mannwhitneyu(positives, negatives)[0] / len(positives) / len(negatives)


def metrics(folder, write_table):
    """Metrics that saturate, fall as quality rises, and have a step that an unconstrained cubic would overshoot."""
    random = np.random.default_rng(6)
    quality = random.uniform(-1, 1, 60)
    votes = np.clip(np.rint(3 + 1.8 * np.tanh(2.5 * quality[:, None]) + random.normal(0, 0.6, (60, 17))), 1, 5)
    mos, error = votes.mean(1), stats.sem(votes, 1)
    values = {"good": quality + random.normal(0, 0.05, 60), "falling": 9 - 4 * quality + random.normal(0, 1.2, 60),
              "coarse": np.rint(4 * quality + random.normal(0, 1.5, 60))}
    write_table(folder / "votes.csv", "observer,stimulus,score",
                ((observer, f"v{i}", vote) for i, row in enumerate(votes) for observer, vote in enumerate(row)))
    write_table(folder / "metrics.csv", "stimulus,mos,ci95," + ",".join(values),
                ((f"v{i}", *row) for i, row in enumerate(zip(mos, 1.959964 * error, *values.values()))))
    a, b = np.triu_indices(60, 1)
    outcome = np.sign(mos[a] - mos[b]) * (abs(mos[a] - mos[b]) > 2.000001 * np.hypot(error[a], error[b]))
    reach, rows, leads = stats.t.ppf(0.975, 16) * error, [], {}
    for (name, x), (mapping, terms) in itertools.product(values.items(),
                                                         [("linear", 2), ("monotone_cubic", 4), ("logistic4", 4)]):
        miss = abs(mapped(mapping, x, mos) - mos)
        lead = leads[name] = (x[a] - x[b]) * np.sign(stats.spearmanr(x, mos)[0])
        better = (outcome * lead)[outcome != 0]
        rows.append((name, mapping, stats.pearsonr(mapped(mapping, x, mos), mos)[0], stats.spearmanr(x, mos)[0],
                     stats.kendalltau(x, mos)[0], np.sqrt(np.sum(miss ** 2) / (60 - terms)), np.mean(miss > reach),
                     np.sqrt(np.sum(np.maximum(0, miss - reach) ** 2) / (60 - terms)),
                     area(abs(better), abs(lead[outcome == 0])), area(better, -better), np.mean(better > 0)))
    write_table(folder / "metrics.expected.csv", "metric,mapping,plcc,srocc,kendall_b,rmse,outlier_ratio,rmse_star,"
                "auc_different_similar,auc_better_worse,c0", rows)
    write_table(folder / "outcomes.csv", "outcome," + ",".join(leads), zip(outcome, *leads.values()))
