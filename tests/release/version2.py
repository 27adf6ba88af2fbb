"""What is pinned of the second release: its new examples, its new procedures and analyses, and its table commands."""
import itertools
import math
import random
from typing import Any, Iterable

from pinned_studies import Command, Json, Pins, Study, WindowRun, frames

NEW_EXAMPLES = ("acr-11 acr-continuous acuity adaptation backward-masking colour-oddity comparison-scale dots "
                "equivalent-noise figure6-joint flankers flicker flicker-test matching motion orientation pairs "
                "periphery quick-csf samviq sdsce visible-step").split()
# The frame that is replayed, for the examples whose trials show something that their previews do not.
REPLAYED = dict.fromkeys("comparison-scale flicker-test pairs".split(), 0) | dict.fromkeys(
    "adaptation backward-masking dots equivalent-noise flicker matching motion samviq sdsce".split(), 5)
# These examples are slow to simulate, so they are the ones that pin the analysis of a single observer.
ONE_OBSERVER = "dots equivalent-noise flankers flicker orientation quick-csf visible-step".split()
# One example for each kind of state that a resumed run must rebuild.
RESUMED = "acuity adaptation dots figure6-joint flicker-test matching pairs samviq sdsce".split()
# Simulating many studies of the other examples would be slow, or would add no other kind of estimate.
WITH_POWER = "acr-11 acuity comparison-scale flicker-test matching pairs sdsce".split()

EXAMPLES = {
    name: Study(example=f"{name}/protocol.json", display="",
                replays=frames(0, REPLAYED[name]) if name in REPLAYED else (),
                half_finished=name in RESUMED, most_kept_records=16, analysed=True,
                observers=1 if name in ONE_OBSERVER else 3, with_power=name in WITH_POWER)
    for name in NEW_EXAMPLES}

GABOR = {"type": "gabor", "size_deg": 1}
JUDGE = {"type": "psychometric", "threshold": 0.04, "lapse": 0.02, "observer_sd": 0.2, "condition_sd": 0.2}
MASKERS = [{"name": "none", "info": {"note": "the baseline"}}, {"name": "a=1, b=2", "cr1.contrast": 0.03},
           {"name": "cr2", "cr2.contrast": 0.1}, {"name": "both", "cr1.contrast": 0.03, "cr2.contrast": 0.1}]
SUBBAND = {"texture": {"type": "dead_leaves", "width": 128, "height": 128}, "rms_contrast": 0.08, "size_deg": 1}
# Two sources, each at three bit rates in two codecs, with an invented quality from 0 to 100.
ENCODES = [(f"{source} {codec} {kbps}", source, codec, kbps, 25 + 22 * step + lead + 4 * i)
           for i, source in enumerate("ab") for codec, lead in (("old", 0), ("new", 10))
           for step, kbps in enumerate((500, 1000, 2000))]
RATER = {"type": "rater", "quality": {name: quality for name, *_, quality in ENCODES}, "noise_sd": 12}


def encodes(procedure: Json, count: int = len(ENCODES)) -> Json:
    return {"stimulus": {"type": "media"}, "procedure": procedure, "conditions": [
        {"name": name, "source": source, "noise_sd": (100 - quality) / 1000, "info": {"codec": codec, "kbps": kbps},
         "reference": {"type": "dead_leaves", "width": 64, "height": 48, "seed": ord(source)}}
        for name, source, codec, kbps, quality in ENCODES[:count]]}


CROSSED = {
    "adjustment": Study(
        {"stimulus": GABOR, "vary": {"frequency_cpd": [1, 4]},
         "task": {"type": "adjustment", "standard": {"contrast": 0.2, "frequency_cpd": 2}},
         "procedure": {"type": "adjustment", "min_level": 0.05, "max_level": 0.5}},
        {"type": "matcher", "pse": 0.22, "observer_sd": 0.1}, frames(1, 20), half_finished=True, analysed=True),
    "two-maskers-counterbalanced": Study(
        {"title": "Two maskers by QUEST+", "stimulus": SUBBAND, "conditions": MASKERS, "order": "counterbalanced",
         "procedure": {"type": "quest_plus", "trials": 24, "max_level": 0.2}}, JUDGE, analysed=True),
    "two-maskers-limits": Study(
        {"title": "Two maskers by limits", "stimulus": SUBBAND, "conditions": MASKERS,
         "procedure": {"type": "limits", "step": 0.5, "series": 4, "max_level": 0.2}}, JUDGE, display="deep.json"),
    "codecs-acr": Study(encodes({"type": "acr", "hidden_reference": True}), RATER, analysed=True),
    "codecs-active-pairs": Study(
        encodes({"type": "paired_comparison", "sampling": "active", "trials": 30, "presentation": "toggle"}), RATER,
        ("--trial 2 --show B",), display="", half_finished=True, analysed=True, with_power=False),
}

WINDOW_RUNS = {
    "identification": WindowRun(
        {"stimulus": GABOR, "vary": {"frequency_cpd": [1, 4]}, "procedure": {"type": "joint", "trials": 8},
         "task": {"type": "identification", "parameter": "drift_hz", "values": [-4, 4], "duration_s": 0.1,
                  "gap_s": 0.05}},
        [("space Left", '"record":"trial","index":2')], "space Right"),
    "pairs": WindowRun(
        encodes({"type": "paired_comparison", "still_s": 0.1, "grey_s": 0.05}, 4),
        [("space Left", '"record":"trial","index":1')], "space Right"),
}


def table(header: str, rows: Iterable[Iterable[Any]]) -> str:
    lines = (",".join(f"{cell:.4g}" if isinstance(cell, float) else str(cell) for cell in row) for row in rows)
    return "\n".join([header, *lines]) + "\n"


def simulated_tables() -> dict[str, str]:
    """Nothing in these tables was measured: they come from formulas and seeded noise."""
    noise = random.Random(7)

    def vote(observer: int, quality: float) -> int:
        """The last observer votes backwards, for the screening to reject."""
        seen = (100 - quality if observer == 7 else quality) + 2 * observer - 7 + noise.gauss(0, 9)
        return min(max(1 + int(seen // 20), 1), 5)

    def correct(level: float, threshold: float) -> int:
        return sum(noise.random() < 0.99 - 0.49 * math.exp(-(level / threshold) ** 3) for _ in range(40))

    references = [(f"{source} reference", source, "", "", 92) for source in "ab"]
    return {
        "simulated-votes.csv": table("observer,stimulus,source,codec,kbps,reference,score", (
            (f"o{observer}", *encode, int(not encode[2]), vote(observer, quality))
            for observer in range(8) for *encode, quality in ENCODES + references)),
        "simulated-pairs.csv": table("observer,scene,a,b,a_chosen", (
            (f"o{observer}", a[1], a[0][2:], b[0][2:], int(noise.gauss(a[4] - b[4], 25) > 0))
            for observer in range(5) for a, b in itertools.combinations(ENCODES, 2) if a[1] == b[1])),
        "simulated-metrics.csv": table("stimulus,rising,falling", (
            (name, noise.gauss(quality, 4), noise.gauss(100 / quality, 0.5)) for name, *_, quality in ENCODES)),
        "simulated-outcomes.csv": table("outcome,sharp,vague", (
            (outcome, noise.gauss(outcome, 0.5), noise.gauss(outcome, 1.5)) for outcome in (-1, 0, 1) * 12)),
        "simulated-counts.csv": table("eye,level,correct,trials", (
            (eye, level, correct(level, threshold), 40) for eye, threshold in (("left", 0.03), ("right", 0.045))
            for level in (0.01, 0.02, 0.03, 0.045, 0.06, 0.09))),
        "simulated-thresholds.csv": table("observer,frequency_cpd,sigma_deg,luminance_cd_m2,threshold,simulated", (
            (observer, frequency, 0.25, 30, 0.008 * (1 + frequency / 10) * noise.lognormvariate(0, 0.1), 1)
            for observer in "AB" for frequency in (2, 4, 8, 16))),
        "simulated-scene-metrics.csv": table("source,stimulus,rising,falling", (
            (source, name[2:], noise.gauss(quality, 4), noise.gauss(100 / quality, 0.5))
            for name, source, *_, quality in ENCODES)),
        "simulated-readings.csv": table("mode,channel,level,luminance", (
            (mode, channel, level, (0.2 + share * white * (level / 255) ** 2.2) * noise.lognormvariate(0, 0.01))
            for mode, white in (("dim", 60), ("bright", 120)) for channel, share in zip("rgb", (0.21, 0.72, 0.07))
            for level in range(0, 256, 51))),
    }


def simulate(study: str, observers: int, seed: int = 7) -> str:
    return (f"simulate $PINS/{study}/protocol.json --display nominal --model $PINS/{study}/model.json "
            f"--observers {observers} --seed {seed} --out $OUT/journals")


COUNTS, METRICS, OUTCOMES, PAIRS, READINGS, SCENE_METRICS, THRESHOLDS, VOTES = (
    f"$PINS/inputs/simulated-{name}.csv"
    for name in "counts metrics outcomes pairs readings scene-metrics thresholds votes".split())
QUEST, LIMITS = "crossed/two-maskers-counterbalanced", "crossed/two-maskers-limits"
SCREEN = "--resolution 800x600 --width-cm 40 --height-cm 30"
FIT_DISPLAY = f"calibrate fit $FIXTURES/tables/readings.csv {SCREEN} --out $OUT/lab.json"
QUANTISE = "quantise $PINS/picture.png --display nominal --multiple 2 --out $OUT"

COMMANDS = {
    "analyze-two-procedures": Command(
        "analyze $OUT/journals --contrast 'both vs cr2' --pictures 0 --out $OUT",
        (simulate(QUEST, 2), simulate(LIMITS, 2))),
    "analyze-merged-runs": Command(
        "analyze $OUT/journals --exclude simulated-03 --pictures 0 --out $OUT",
        (simulate(LIMITS, 3), simulate(LIMITS, 1, seed=8))),
    "analyze-records": Command("analyze $FIXTURES/records --pictures 0 --out $OUT"),
    "analyze-metrics": Command(
        f"analyze $OUT/journals --metrics {METRICS} --screening pearson --interval t --anchor new --out $OUT",
        (simulate("crossed/codecs-acr", 6),)),
    "export-records": Command("export $FIXTURES/records --out $OUT/data-set"),
    "export-slider": Command("export $OUT/journals --out $OUT/data-set", (simulate("examples/sdsce", 1),)),
    "predict": Command(f"predict $PINS/{QUEST}/protocol.json --display nominal"),
    "fit": Command(f"fit {COUNTS} --guess 0.5 --lapse free --by eye --bootstrap 100 --out $OUT"),
    "fit-posterior": Command(f"fit {COUNTS} --guess 0.5 --function normal --where eye=left --posterior --out $OUT"),
    "scores": Command(f"scores {VOTES} --screening pearson --out $OUT"),
    "scores-by-source": Command(f"scores {VOTES} --by source --interval t --out $OUT"),
    "scale": Command(f"scale {PAIRS} --resamples 50 --out $OUT"),
    "scale-bradley-terry": Command(
        f"scale {PAIRS} --scaling bradley-terry --reference 'old 2000' --where scene=a --resamples 50 --out $OUT"),
    "scale-metrics": Command(f"scale {PAIRS} --metrics {SCENE_METRICS} --resamples 50 --out $OUT"),
    "metrics": Command(f"metrics {VOTES} {METRICS} --out $OUT"),
    "metrics-of-pairs": Command(f"metrics {OUTCOMES} --out $OUT"),
    "model-fit": Command(f"model fit {THRESHOLDS} --parameters gain,a_cutoff_cpd --folds 2 --out $OUT/model.json"),
    "model-fit-journals": Command(
        "model fit $OUT/journals --parameters gain --folds 2 --out $OUT/model.json", (simulate(QUEST, 2),)),
    "quantise": Command(QUANTISE),
    "compare": Command(
        "compare $PINS/picture.png $OUT/quantised.png --visibility --display nominal --out $OUT/map", (QUANTISE,)),
    "calibrate-fit": Command(FIT_DISPLAY),
    "calibrate-fit-by-mode": Command(
        f"calibrate fit {READINGS} --by mode --primaries srgb {SCREEN} --out $OUT/lab.json"),
    "calibrate-predict": Command("calibrate predict $PINS/display.json 0.2 0.5 0.7"),
    "calibrate-verify": Command(
        "calibrate verify $OUT/lab.json --instrument spotread --spotread $SPOTREAD --settle-s 0 --repeats 1",
        (FIT_DISPLAY,), in_window=True),
    "calibrate-audit": Command(
        "calibrate audit --display nominal --timing-s 0.2 --out $OUT", in_window=True, only_keys=True),
}

PINS = Pins(EXAMPLES, CROSSED, WINDOW_RUNS, COMMANDS, simulated_tables())
