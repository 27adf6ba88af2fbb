"""The visibility model: the time of a threshold, a 1080p map against SciPy, and the recovery of colour terms."""
from pathlib import Path
from typing import Iterator

import numpy as np
import scipy.ndimage
from harness import Row, duration, faster, fastest, limen, native, require_agreement, write_json
from PIL import Image
from visibility_twin import visibility_of


def prediction() -> Iterator[Row]:
    for name, what in (("gabor", "a Gabor"), ("subband", "a quantised subband under a Cr1 masker")):
        seconds = native(f"predict_{name}")["seconds"]
        yield Row(f"The threshold of {what}, at 256 pixels", duration(seconds), "", "", "under 50 ms", seconds < 0.05)


def visibility_map() -> Iterator[Row]:
    """Coloured clouds against their JPEG. The peer's time leaves out Python's start-up and the writing of its map."""
    random = np.random.default_rng(1)
    clouds = sum(sigma * scipy.ndimage.gaussian_filter(random.normal(size=(1080, 1920, 3)), (sigma, sigma, 0.7))
                 for sigma in (1, 4, 16))
    Image.fromarray(np.clip(120 + 90 * clouds, 0, 255).astype(np.uint8)).save("clouds.png")
    Image.open("clouds.png").save("coded.jpg", quality=60)
    Image.open("coded.jpg").save("coded.png")
    for heights in (6, 3):
        ours = limen(f"compare clouds.png coded.png --visibility --display nominal "
                     f"--distance-screen-heights {heights}", 3)
        found = ours.document()["visibility"]
        results = []
        ppd = found["pixels_per_degree"]
        peer_s = fastest(lambda: results.append(visibility_of("clouds.png", "coded.png", ppd, {})), 1, 2)
        require_agreement("visibility", abs(found["greatest"] / results[0][0] - 1) < 0.01)
        require_agreement("map", np.allclose(np.load("visibility/visibility.npy"), results[0][1], 0.03, 0.01))
        work = f"A 1080p map from {heights} screen heights, the whole command"
        yield faster(work + ", against SciPy", ours.seconds, peer_s, 3)
        yield Row(work, f"{duration(ours.seconds)} and {ours.megabytes:.0f} MB", "", "", "under 2 s and 500 MB",
                  ours.seconds < 2 and ours.megabytes < 500)


def recovery() -> str:
    """The table in docs/visibility.md. Three screen heights make the patches smaller, and the studies quicker."""
    planted = {"cr1_masking": 0.004, "cr2_masking": 0.003, "cr1_facilitation": 0.2, "colour_ring_ratio": 0.3}
    model = write_json("planted.json", {"type": "standard", "gain": 2.5, "observer_sd": 0.15, "lapse": 0.01, **planted})
    for figure in range(5, 10):
        limen(f"new figure{figure} figure{figure}")
        path = Path(f"figure{figure}/protocol.json")
        path.write_text(path.read_text().replace('"distance_screen_heights": 6', '"distance_screen_heights": 3'))
    rows = []
    for study in range(20):
        folders = [f"study{study}/{figure}" for figure in range(5, 10)]
        for figure, folder in enumerate(folders, 5):
            limen(f"simulate figure{figure}/protocol.json --display nominal --model {model} --observers 4 "
                  f"--seed {10 * study + figure} --out {folder}")
        rows += limen(f"model fit {' '.join(folders)} --parameters gain,{','.join(planted)} --folds 0 "
                      "--out fitted.json").document()["parameters"]
    text = "| Parameter | Planted | Median estimate | Inside its interval |\n|---|---|---|---|\n"
    for name, truth in planted.items():
        own = [row for row in rows if row["parameter"] == name]
        text += (f"| `{name}` | {truth} | {np.median([row['value'] for row in own]):.2g} "
                 f"| {sum(row['ci_low'] <= truth <= row['ci_high'] for row in own)} of {len(own)} |\n")
    return text
