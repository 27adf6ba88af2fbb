"""The visibility model in SciPy, from the equations in docs/visibility.md, for pictures on the nominal display.

As a program: visibility_twin.py REFERENCE.png TEST.png PIXELS_PER_DEGREE MODEL.json MAP.npy prints the visibility.
"""
import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
import scipy.fft
import scipy.ndimage
import scipy.sparse
from PIL import Image

Array = Any
Shape = tuple[int, ...]

XYZ_FROM_RGB = np.array([[0.41239, 0.35758, 0.18048], [0.21264, 0.71517, 0.07219], [0.01933, 0.11919, 0.95053]])
LMS_FROM_RGB = np.array([[0.15514, 0.54312, -0.03286], [-0.15514, 0.45684, 0.03286], [0, 0, 0.00801]]) @ XYZ_FROM_RGB
L_SHARE = LMS_FROM_RGB[0].sum() / LMS_FROM_RGB[:2].sum()
POOLED = np.hypot(L_SHARE, 1 - L_SHARE)
AXES_FROM_CONES = np.array([[L_SHARE, 1 - L_SHARE, 0], [POOLED, -POOLED, 0], [-L_SHARE, L_SHARE - 1, 1]], np.float32)
EDGES_CPD, SECTORS, MIDDLE_CPD = [1.5, 5.7, 14.1], [1, 4, 6, 6], [0.75, 3, 9, 20]
SAMPLES_PER_DEG, SAMPLES_PER_PIXEL, FIELD_DEG = [5, 11, 20, 40], [1, 1, 0.6, 0.6], [0.4, 0.2, 0.1, 0.05]


def fast_length(least: float) -> int:
    return int(2 * scipy.fft.next_fast_len(cell_count(least / 2), real=True))


def cell_count(least: float) -> int:
    return int(np.ceil(least))


def grid_length(least: float) -> int:
    return min(factor << power for factor in (4, 5, 6) for power in range(1, 16) if factor << power >= least)


def resampled(image: Array, shape: Shape) -> Array:
    """Averages over cells, or interpolates linearly."""
    for axis, (old, new) in enumerate(zip(image.shape, shape)):
        half = max(old / new, 1) / 2
        middles = (np.arange(new)[:, None] + 0.5) * old / new
        sources = np.floor(middles - half).astype(int) + np.arange(int(2 * half) + 2)
        weights = np.clip(np.minimum(middles + half, sources + 1) - np.maximum(middles - half, sources), 0, None)
        weights *= (sources >= 0) & (sources < old)
        weights = (weights / weights.sum(1, keepdims=True)).astype(np.float32)
        rows = np.repeat(np.arange(new), sources.shape[1])
        matrix = scipy.sparse.csr_matrix((weights.ravel(), (rows, np.clip(sources, 0, old - 1).ravel())), (new, old))
        image = matrix @ image if axis == 0 else image @ matrix.T
    return image


def raised_cosine(t: Array) -> Array:
    return 0.5 - 0.5 * np.cos(np.pi * np.clip(t, 0, 1))


def on_axes(cones: Array) -> Array:
    return np.tensordot(AXES_FROM_CONES, np.asarray(cones), 1)


class Band:
    """The terms of the whole spectrum that one band takes."""

    def __init__(self, ring: int, terms: list[Array], gains: Array, canvas: Shape, grid: Shape) -> None:
        ky, kx, self.cpd, angle = terms
        self.ring, self.grid, self.index = ring, grid, (ky, kx)
        self.places = (ky % grid[0]) * grid[1] + kx % grid[1]
        turns = ky * (1 / grid[0] - 1 / canvas[0]) + kx * (1 / grid[1] - 1 / canvas[1])
        self.gains = np.sqrt(gains) * np.exp((1j * np.pi * turns).astype(np.complex64))
        self.oblique = 1 - (1 - np.exp(-np.maximum(self.cpd - 3.48, 0) / 13.57)) * np.sin(2 * angle) ** 2

    def samples(self, spectrum: Array, sensitivity: Array) -> Array:
        folded = np.zeros(self.grid, np.complex64)
        folded.ravel()[self.places] = spectrum[self.index] * self.gains * sensitivity
        return scipy.fft.ifft2(folded, norm="forward", overwrite_x=True)


class Twin:
    def __init__(self, reference: Array, ppd: float, model: dict[str, Any]) -> None:
        self.p, self.size = model, reference.shape[:2]
        self.canvas = tuple(fast_length(length + round(2 * ppd)) for length in self.size)
        self.degrees = np.array(self.canvas) / ppd
        self.inside = tuple(slice(c // 2 - s // 2, c // 2 - s // 2 + s) for c, s in zip(self.canvas, self.size))
        self.grids, self.fields = (
            [tuple(length(min(per_deg / coarser * (c / ppd), per_pixel * c)) for c in self.canvas)
             for per_deg, per_pixel in zip(SAMPLES_PER_DEG, SAMPLES_PER_PIXEL)]
            for coarser, length in ((1, grid_length), (2, cell_count)))
        self.make_bands()
        self.grey_cd_m2 = 100 * float(reference.mean((0, 1), dtype=float) @ XYZ_FROM_RGB[1])
        self.cones = self.cones_of(reference)
        logs = [self.blurred(np.log(np.maximum(resampled(cone, self.grids[0]), 0.01)), 0.25) for cone in self.cones]
        surrounds = [self.blurred(log, 1) for log in logs]
        self.adapted = np.array([resampled(np.exp(log), self.canvas) for log in logs])
        coarse = np.array([resampled(log - surround, self.canvas) for log, surround in zip(logs, surrounds)])
        self.spectra = scipy.fft.fft2(on_axes(self.cones / self.adapted - 1 + coarse), norm="forward")
        local_cd_m2 = self.grey_cd_m2 * on_axes(np.exp(logs))[0]
        self.local = [[resampled(self.by_luminance(axis, cpd, local_cd_m2), field)
                       / self.by_luminance(axis, cpd, self.grey_cd_m2) for cpd, field in zip(MIDDLE_CPD, self.fields)]
                      for axis in range(3)]
        tints = on_axes(np.exp(surrounds))
        self.tints = tints / tints[0]

    def make_bands(self) -> None:
        ky, kx = np.meshgrid(*(np.fft.ifftshift(np.arange(-c // 2, c // 2)) for c in self.canvas), indexing="ij")
        fy, fx = (-ky / self.degrees[0]).astype(np.float32), (kx / self.degrees[1]).astype(np.float32)
        cpd, angle = np.hypot(fy, fx), np.arctan2(fy, fx)
        mesas = [0 * cpd] + [raised_cosine(2 - 1.5 * cpd / edge) for edge in EDGES_CPD] + [cpd < 40]
        self.bands = []
        for ring, sectors in enumerate(SECTORS):
            radial = mesas[ring + 1] - mesas[ring]
            terms, radial = [each[radial > 0] for each in (ky, kx, cpd, angle)], radial[radial > 0]
            for sector in range(sectors):
                away = abs((terms[3] - sector * np.pi / sectors + np.pi) % (2 * np.pi) - np.pi) * sectors / np.pi
                own = away < 1 if ring > 0 else radial > 0
                gains = 2 * radial[own] * raised_cosine(1 - away[own]) if ring > 0 else radial
                self.bands.append(Band(ring, [each[own] for each in terms], gains, self.canvas, self.grids[ring]))

    def cones_of(self, picture: Array) -> Array:
        cones = np.ones((3, *self.canvas), np.float32)
        matrix = (LMS_FROM_RGB / LMS_FROM_RGB.sum(1, keepdims=True) * 100 / self.grey_cd_m2).astype(np.float32)
        cones[(slice(None), *self.inside)] = np.tensordot(matrix, picture, (1, 2))
        return cones

    def blurred(self, image: Array, sigma_deg: float) -> Array:
        sigmas = sigma_deg * np.array(image.shape) / self.degrees
        return scipy.ndimage.gaussian_filter(image, sigmas, mode="constant", truncate=3.5)

    def by_luminance(self, axis: int, cpd: Array, cd_m2: Array) -> Array:
        p, name = self.p, "colour" if axis > 0 else "a"
        dim = p[name + "_dim_cd_m2"] * (cpd / 4) ** p[name + "_dim_exponent"]
        bright = p[name + "_bright_cd_m2"] * (cpd + 0.1)
        return ((1 + dim / cd_m2) * (1 + cd_m2 / bright)) ** -p[name + "_luminance_exponent"]

    def low_pass(self, axis: int, cpd: Array) -> Array:
        p, name = self.p, ["a", "cr1", "cr2"][axis]
        return (p[name + "_sensitivity"] * np.exp(-(cpd / p[name + "_cutoff_cpd"]) ** p["cutoff_exponent"])
                * self.by_luminance(axis, cpd, self.grey_cd_m2))

    def sensitivity(self, axis: int, band: Band) -> Array:
        ratio = (band.cpd / self.p["colour_inhibition_cpd" if axis > 0 else "a_inhibition_cpd"]) ** 2
        passed = ratio if axis > 0 else (self.p["a_uniform_share"] + ratio) * band.oblique
        return self.low_pass(axis, band.cpd) * passed / (1 + ratio)

    def energy(self, samples: Array, axis: int, ring: int) -> Array:
        roots = self.blurred(resampled(np.sqrt(abs(samples)), self.fields[ring]), FIELD_DEG[ring])
        return (1.48 if ring == 0 else 1) * np.square(self.local[axis][ring] * roots * roots)

    def colour_gains(self, energies: list[list[Array]], rings: list[list[Array]]) -> list[Array]:
        p, common, first = self.p, self.fields[3], self.bands[0]
        patterned = [sum(resampled(ring, common) for ring in rings[axis][1:]) for axis in range(3)]
        everywhere: Array = 0
        for axis in (1, 2):
            coarse = first.samples(self.spectra[axis], self.low_pass(axis, first.cpd))
            tinted = self.energy(coarse + self.low_pass(axis, 0) * self.tints[axis], axis, 0)
            everywhere = everywhere + p[f"cr{axis}_masking"] * (resampled(tinted, common) + patterned[axis])
        in_rings = [(resampled(everywhere, field), resampled(patterned[1], field)) for field in self.fields]
        gains = []
        for band, cr1, cr2 in zip(self.bands, energies[1], energies[2]):
            whole, pattern = in_rings[band.ring]
            q = p["colour_ring_ratio"] ** (band.ring - 1) * (
                whole + p["colour_in_band"] * (p["cr1_masking"] * cr1 + p["cr2_masking"] * cr2))
            gains.append((1 + p["cr1_facilitation"] * pattern / (1 + pattern))
                         / (1 + q / (1 + q / (p["colour_ceiling"] - 1))))
        return gains

    def gain(self, ring: int, energy: Array, whole: Array, adjacent: Array, coherence: float) -> Array:
        p, weight = self.p, FIELD_DEG[ring] ** (4 / self.p["pooling_exponent"])
        own, others = weight * energy, weight * (whole - energy)
        within = 1 + (p["noise_masking"] + coherence * (p["pedestal_masking"] - p["noise_masking"])) * own
        divisor = (within + p["cross_band_masking"] * (others + adjacent)) ** p["masking_exponent"]
        pedestal = coherence * p["pedestal_facilitation"] * np.sqrt(own)
        return ((np.sqrt(pedestal ** 2 + divisor) + pedestal) / divisor
                * (1 + p["cross_band_facilitation"] * others / (1 + others) / within))

    def visibility(self, test: Array) -> tuple[float, Array]:
        p, beta = self.p, self.p["pooling_exponent"]
        betas = [beta] + 2 * [p["colour_pooling_exponent"]]
        changes = scipy.fft.fft2(on_axes((self.cones_of(test) - self.cones) / self.adapted), norm="forward")
        energies: list[list[Array]] = [[], [], []]
        seen = {}
        for axis in range(3):
            for number, band in enumerate(self.bands):
                sensitivity = self.sensitivity(axis, band)
                mask, change = band.samples(self.spectra[axis], sensitivity), band.samples(changes[axis], sensitivity)
                energies[axis].append(self.energy(mask, axis, band.ring))
                products = mask * change.conj()
                seen[axis, number] = (resampled(abs(change) ** betas[axis], self.fields[band.ring]),
                                      float(products.real.sum() / (abs(products).sum() + 1e-30)) ** 2)
        rings = [[sum(e for e, band in zip(own, self.bands) if band.ring == ring) for ring in range(4)]
                 for own in energies]
        colour = self.colour_gains(energies, rings)
        pooled: Array = np.zeros((3, *self.fields[3]), np.float32)
        mapped = pooled.copy()
        for axis, ring in np.ndindex(3, 4):
            adjacent = sum(FIELD_DEG[other] ** (4 / beta) * resampled(rings[axis][other], self.fields[ring])
                           for other in (ring - 1, ring + 1) if 0 <= other < 4)
            responses: Array = 0
            for number in (number for number, band in enumerate(self.bands) if band.ring == ring):
                raised, coherence = seen[axis, number]
                gain = self.gain(ring, energies[axis][number], rings[axis][ring], adjacent, coherence)
                gain *= self.local[axis][ring] * (1 if axis else colour[number])
                responses += raised * gain ** betas[axis]
            sigma_deg = p["cr2_window_deg" if axis == 2 else "window_deg"] * p["window_ratio"] ** (ring - 1)
            near = self.blurred(responses, sigma_deg)
            share = np.minimum(1, responses * near / (self.blurred(responses ** 2, sigma_deg) + 1e-30))
            pooled[axis] += 2 * np.pi * sigma_deg ** 2 * resampled(near, self.fields[3])
            mapped[axis] += 2 * np.pi * sigma_deg ** 2 * resampled(near * share, self.fields[3])
        pooled, mapped = (p["gain"] * sum(own ** (beta / exponent) for own, exponent in zip(each, betas)) ** (1 / beta)
                          for each in (pooled, mapped))
        return float(pooled.max()), resampled(mapped, self.canvas)[self.inside]


def light_of(path: str) -> Array:
    signal = np.arange(256, dtype=np.float32) / 255
    linear = np.where(signal <= 0.04045, signal / 12.92, ((signal + 0.055) / 1.055) ** 2.4)
    return linear[np.asarray(Image.open(path).convert("RGB"))]


def visibility_of(reference: str, test: str, ppd: float, changes: dict[str, Any]) -> tuple[float, Array]:
    standard = json.loads((Path(__file__).resolve().parent.parent / "vision/parameters/standard.json").read_text())
    with scipy.fft.set_workers(-1):
        return Twin(light_of(reference), ppd, standard | changes).visibility(light_of(test))


if __name__ == "__main__":
    given = json.loads(Path(sys.argv[4]).read_text())
    overall, picture = visibility_of(sys.argv[1], sys.argv[2], float(sys.argv[3]), given)
    np.save(sys.argv[5], picture)
    print(overall)
