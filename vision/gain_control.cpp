#include "vision/gain_control.h"

#include <algorithm>
#include <numeric>

#include "core/system/parallel.h"
#include "core/vector_code.h"
#include "vision/sample_maths.h"

namespace limen {
namespace {

/// The sigma over which a ring sums the energy of a masker. Each is about the inverse of the square root of a band's
/// area in the spectrum.
constexpr std::array<double, kRingCount> kFieldSigmaDeg{0.4, 0.2, 0.1, 0.05};
/// The frequency that stands for a ring where the luminance changes from place to place.
constexpr std::array<double, kRingCount> kMiddleCpd{0.75, 3, 9, 20};

/// Energy is a mean of the square roots of amplitudes, so that a lone edge masks less than a texture of the same power.
/// Ring I's samples pass through 0 in every cycle; this brings its gratings and its noise level with the other rings'.
constexpr float kRealBandFactor = 1.48F;

/// A band of the reference that is larger than this is made again when it is needed.
constexpr std::size_t kMostKeptBytes = 1'000'000;

/// Adds the part of each product of complex samples that is in phase, and its whole size.
LIMEN_VECTOR_CODE void add_products(const float* __restrict a, const float* __restrict b, float* __restrict in_phase,
                                    float* __restrict sizes, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) {
    const float real = a[2 * i] * b[2 * i] + a[2 * i + 1] * b[2 * i + 1];
    const float imaginary = a[2 * i + 1] * b[2 * i] - a[2 * i] * b[2 * i + 1];
    in_phase[i] += real;
    sizes[i] += std::sqrt(real * real + imaginary * imaginary);
  }
}

}  // namespace

GainControl::GainControl(const VisionModel& model, const AdaptedScene& scene) : model_(model), scene_(scene) {
  const double luminance_cd_m2 = scene.viewing().luminance_cd_m2;
  for (int axis = 0; axis < kAxisCount; ++axis) {
    sensitivities_.emplace_back(
        [&](double frequency_cpd) {
          return model.sensitivity(static_cast<Axis>(axis), frequency_cpd, luminance_cd_m2);
        },
        axis == 0);
  }
  if (scene.is_blank()) return;
  parallel_for(kAxisCount, [&](int axis) { measure_luminance(axis); });
  for (int axis = 0; axis < kAxisCount; ++axis) {
    if (scene.contrast().spectra[axis]) measure_energies(axis);
  }
  if (model.has_colour_terms() && scene.has_colour()) measure_colour();
}

float GainControl::field_weight(int ring) const {
  return static_cast<float>(std::pow(kFieldSigmaDeg[ring], 4 / model_.pooling_exponent));
}

void GainControl::measure_luminance(int axis) {
  const double grey_cd_m2 = scene_.viewing().luminance_cd_m2;
  const Image& local = scene_.local_luminance();
  for (int ring = 0; ring < kRingCount; ++ring) {
    const auto factor = [&](double luminance_cd_m2) {
      return model_.luminance_factor(static_cast<Axis>(axis), kMiddleCpd[ring], luminance_cd_m2);
    };
    const double at_grey = factor(grey_cd_m2);
    luminance_gains_[axis][ring] =
        enlarged(make_image(local.size(), [&](int x, int y) { return factor(grey_cd_m2 * local.at(x, y)) / at_grey; }),
                 scene_.pyramid().field_grid(ring));
  }
}

Image GainControl::energy_of(const ComplexImage& samples, int axis, int ring) const {
  const BandPyramid& pyramid = scene_.pyramid();
  Image roots = squared_sizes(samples);
  raise_to(roots, 0.25);
  Image energy = pyramid.blurred(resampled(roots, pyramid.field_grid(ring)), kFieldSigmaDeg[ring]);
  const float weight = field_weight(ring) * (ring == 0 ? kRealBandFactor : 1);
  const float* local = luminance_gains_[axis][ring].row(0);
  for (std::size_t i = 0; i < energy.size().area(); ++i) {
    const float amplitude = local[i] * energy.samples()[i] * energy.samples()[i];
    energy.samples()[i] = weight * amplitude * amplitude;
  }
  return energy;
}

void GainControl::measure_energies(int axis) {
  const BandPyramid& pyramid = scene_.pyramid();
  parallel_for(kBandCount, [&](int i) {
    const int band = kBandCount - 1 - i;  // The largest first.
    if (!pyramid.carries(band)) return;
    ComplexImage samples = pyramid.band(*scene_.contrast().spectra[axis], band, sensitivities_[axis]);
    energies_[axis][band] = energy_of(samples, axis, ring_of(band));
    if (samples.bytes() <= kMostKeptBytes) kept_samples_[axis][band] = std::move(samples);
  });
  for (int band = 0; band < kBandCount; ++band) add_to(ring_energies_[axis][ring_of(band)], energies_[axis][band]);
  for (int ring = 0; ring < kRingCount; ++ring) {
    for (const float energy : ring_energies_[axis][ring].samples())
      strongest_masking_ = std::max(strongest_masking_, model_.noise_masking * energy);
    for (const int other : {ring - 1, ring + 1}) {
      if (other >= 0 && other < kRingCount && ring_energies_[axis][other].bytes() > 0)
        add_to(adjacent_energies_[axis][ring], resampled(ring_energies_[axis][other], pyramid.field_grid(ring)));
    }
  }
}

void GainControl::measure_colour() {
  const BandPyramid& pyramid = scene_.pyramid();
  const Size common = pyramid.common_grid();
  Image masking(common);
  Image patterned_cr1;
  for (int axis = 1; axis < kAxisCount; ++axis) {
    const auto& spectrum = scene_.contrast().spectra[axis];
    if (!spectrum) continue;
    Image patterned(common);
    for (int ring = 1; ring < kRingCount; ++ring) {
      if (ring_energies_[axis][ring].bytes() > 0)
        add_to(patterned, enlarged(ring_energies_[axis][ring], common), 1 / field_weight(ring));
    }
    // A uniform tint masks as much as any pattern, so what adaptation and inhibition took from ring I is put back.
    const RadialGain low_pass(
        [&](double frequency_cpd) {
          return model_.low_pass_sensitivity(static_cast<Axis>(axis), frequency_cpd, scene_.viewing().luminance_cd_m2);
        },
        false);
    ComplexImage coarse = pyramid.band(*spectrum, 0, low_pass);
    const float uniform_gain = low_pass.at(0, 0);
    for (std::size_t i = 0; i < coarse.size().area(); ++i)
      coarse.samples()[i] += uniform_gain * scene_.tint(axis).samples()[i];
    const auto weight = static_cast<float>(axis == 1 ? model_.cr1_masking : model_.cr2_masking);
    add_to(masking, enlarged(energy_of(coarse, axis, 0), common), weight / field_weight(0));
    add_to(masking, patterned, weight);
    if (axis == 1) patterned_cr1 = std::move(patterned);
  }
  for (int ring = 0; ring < kRingCount; ++ring) {
    colour_masking_[ring] = resampled(masking, pyramid.field_grid(ring));
    if (patterned_cr1.bytes() > 0) colour_facilitation_[ring] = resampled(patterned_cr1, pyramid.field_grid(ring));
  }
}

double GainControl::coherence(int axis, int band, const ComplexImage& change) const {
  if (energies_[axis][band].bytes() == 0) return 0;
  const ComplexImage& kept = kept_samples_[axis][band];
  const ComplexImage made = kept.bytes() > 0
                                ? ComplexImage()
                                : scene_.pyramid().band(*scene_.contrast().spectra[axis], band, sensitivities_[axis]);
  const ComplexImage& reference = kept.bytes() > 0 ? kept : made;
  std::vector<float> products(change.width());
  std::vector<float> sizes(change.width());
  for (int y = 0; y < change.height(); ++y) {
    add_products(reinterpret_cast<const float*>(reference.row(y)), reinterpret_cast<const float*>(change.row(y)),
                 products.data(), sizes.data(), products.size());
  }
  const double in_phase = std::accumulate(products.begin(), products.end(), 0.0);
  const double whole = std::accumulate(sizes.begin(), sizes.end(), 0.0);
  return whole > 0 ? square(in_phase / whole) : 0;
}

Image GainControl::gain(int axis, int band, double coherence) const {
  if (scene_.is_blank()) return {};
  Image gains = luminance_gains_[axis][ring_of(band)];
  if (energies_[axis][band].bytes() > 0) apply_own_axis(gains, axis, band, coherence);
  if (axis == 0 && colour_masking_[0].bytes() > 0) apply_colour(gains, band);
  return gains;
}

void GainControl::apply_own_axis(Image& gains, int axis, int band, double coherence) const {
  const int ring = ring_of(band);
  const std::size_t count = gains.size().area();
  const float* own = energies_[axis][band].row(0);
  const float* whole_ring = ring_energies_[axis][ring].row(0);
  const auto within = static_cast<float>(std::lerp(model_.noise_masking, model_.pedestal_masking, coherence));
  const auto across = static_cast<float>(model_.cross_band_masking);
  Image divisors(gains.size(), 1, 1);
  add_to(divisors, adjacent_energies_[axis][ring], across);
  float* divisor = divisors.row(0);
  for (std::size_t i = 0; i < count; ++i) divisor[i] += within * own[i] + across * (whole_ring[i] - own[i]);
  raise_to(divisors, model_.masking_exponent);

  const auto pedestal_weight = static_cast<float>(square(coherence * model_.pedestal_facilitation));
  const auto facilitation = static_cast<float>(model_.cross_band_facilitation);
  float* gain = gains.row(0);
  for (std::size_t i = 0; i < count; ++i) {
    const float others = whole_ring[i] - own[i];
    const float pedestal = pedestal_weight * own[i];
    // The response is the square of the excitation over the divisor. This is the inverse of the step that adds 1 to it.
    gain[i] *= (std::sqrt(pedestal + divisor[i]) + std::sqrt(pedestal)) / divisor[i] *
               (1 + facilitation * others / ((1 + others) * (1 + within * own[i])));
  }
}

void GainControl::apply_colour(Image& gains, int band) const {
  const int ring = ring_of(band);
  Image masking = colour_masking_[ring];
  const double in_band = model_.colour_in_band / field_weight(ring);
  add_to(masking, energies_[1][band], static_cast<float>(in_band * model_.cr1_masking));
  add_to(masking, energies_[2][band], static_cast<float>(in_band * model_.cr2_masking));
  const auto weight = static_cast<float>(std::pow(model_.colour_ring_ratio, ring - 1));
  const auto headroom = static_cast<float>(model_.colour_ceiling - 1);
  float* gain = gains.row(0);
  for (std::size_t i = 0; i < gains.size().area(); ++i) {
    const float own = weight * masking.samples()[i];
    gain[i] /= 1 + own * headroom / (headroom + own);
  }
  const auto facilitation = static_cast<float>(model_.cr1_facilitation);
  const auto patterned = colour_facilitation_[ring].samples();
  for (std::size_t i = 0; i < patterned.size(); ++i) gain[i] *= 1 + facilitation * patterned[i] / (1 + patterned[i]);
}

}  // namespace limen
