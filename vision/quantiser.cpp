#include "vision/quantiser.h"

#include <algorithm>
#include <unordered_map>

#include "core/system/parallel.h"
#include "vision/pooling.h"
#include "vision/subband.h"

namespace limen {
namespace {

/// Ring I's samples are real, and the others have two parts that are quantised apart.
int parts_in(int band) { return band == 0 ? 1 : 2; }

/// The part of a grid that lies over the picture.
Rect over_picture(const AdaptedScene& scene, Size grid) {
  const Size canvas = scene.pyramid().canvas();
  const Rect area = scene.area();
  const auto across = [&](int x) { return nearest_int(1.0 * x * grid.width / canvas.width); };
  const auto down = [&](int y) { return nearest_int(1.0 * y * grid.height / canvas.height); };
  return {across(area.x), down(area.y), std::max(1, across(area.right()) - across(area.x)),
          std::max(1, down(area.bottom()) - down(area.y))};
}

}  // namespace

PerceptualQuantiser::PerceptualQuantiser(const VisionModel& model, const AdaptedScene& scene, Storing storing)
    : scene_(scene), control_(model, scene), storing_(std::move(storing)) {
  const BandPyramid& pyramid = scene.pyramid();
  const auto& luminance = scene.contrast().spectra[0];
  const RadialGain flat([](double /*frequency_cpd*/) { return 1; }, false);
  parallel_for(kBandCount, [&](int band) {
    if (!pyramid.carries(band)) return;
    const int ring = ring_of(band);
    contrasts_[band] = luminance ? pyramid.band(*luminance, band, flat) : ComplexImage(pyramid.grid(ring));
    // Rounding to a step errs by step / sqrt(12) in each part, and the error is unrelated to the picture.
    const double unmasked = std::sqrt(12.0 / parts_in(band)) / model.gain /
                            pyramid.mean_gain(band, control_.sensitivity(0)) /
                            std::pow(window_area_deg2(model, 0, ring), 1 / model.pooling_exponent);
    Image steps = control_.gain(0, band, 0);
    if (steps.bytes() == 0) steps = Image(pyramid.field_grid(ring), 1, 1);
    for (float& sample : steps.samples()) sample = static_cast<float>(unmasked) / sample;
    lone_steps_[band] = resampled(steps, pyramid.grid(ring));
  });
  if (luminance) find_common_factor();
}

void PerceptualQuantiser::find_common_factor() {
  constexpr double kTolerance = 0.02;
  constexpr double kWidest = 4;
  constexpr int kMostTries = 10;
  // Errors grow about in proportion to the step, until whole bands round to nothing. So this is the secant method on
  // logarithms, kept inside what is known, and it ends on the best factor that it tried.
  double position = std::log(0.5);
  double below = -kWidest;
  double above = kWidest;
  double best_position = position;
  double best_error = kInfinity;
  double slope = 1;
  double last_position = kMissing;
  double last_error = kMissing;
  for (int tries = 0; tries < kMostTries && best_error > kTolerance; ++tries) {
    const double error = std::log(std::max(visibility_of(picture(std::exp(position))), 1e-3));
    if (std::abs(error) < best_error) {
      best_position = position;
      best_error = std::abs(error);
      visibility_at_one_ = std::exp(error);
    }
    if (tries > 0) slope = std::clamp((error - last_error) / (position - last_position), 0.25, 4.0);
    (error > 0 ? above : below) = last_position = position;
    last_error = error;
    position -= error / slope;
    if (position <= below || position >= above) position = (below + above) / 2;
  }
  common_factor_ = std::exp(best_position);
}

std::string PerceptualQuantiser::doubt() const {
  if (std::abs(20 * std::log10(visibility_at_one_)) <= 2) return "";
  return fmt::format(
      "no steps bring this picture to threshold, as it has too little contrast or too few codes. At a multiple of 1 "
      "its "
      "visibility is {:.2f}.",
      visibility_at_one_);
}

Image PerceptualQuantiser::picture(double multiple) const {
  const auto error_of = [&](int band) {
    ComplexImage errors = contrasts_[band];
    const Image sizes = steps_on_canvas(band, multiple);
    for (std::size_t i = 0; i < errors.size().area(); ++i) {
      Complex& sample = errors.samples()[i];
      sample =
          Complex(quantised(sample.real(), sizes.samples()[i]), quantised(sample.imag(), sizes.samples()[i])) - sample;
    }
    return errors;
  };
  Image result = scene_.with_added(scene_.pyramid().picture(error_of));
  for (float& sample : result.samples()) sample = std::clamp(sample, 0.0F, 1.0F);
  return storing_ ? storing_(result) : result;
}

double PerceptualQuantiser::visibility_of(const Image& picture) const {
  return Visibility(control_, scene_.difference(picture)).overall();
}

Image PerceptualQuantiser::steps(int band, double multiple) const {
  return steps_on_canvas(band, multiple).cropped(over_picture(scene_, lone_steps_[band].size()));
}

Image PerceptualQuantiser::steps_on_canvas(int band, double multiple) const {
  Image scaled;
  add_to(scaled, lone_steps_[band], static_cast<float>(multiple * common_factor_));
  return scaled;
}

std::array<double, kBandCount> PerceptualQuantiser::entropy_bits(double multiple, double pixel_step) const {
  std::array<double, kBandCount> bits{};
  parallel_for(kBandCount, [&](int band) {
    if (!scene_.pyramid().carries(band)) return;
    const Image sizes = steps_on_canvas(band, multiple);
    // White noise in the pixels has this share of its variance in each part of a sample.
    const double share =
        static_cast<double>(sizes.size().area()) / static_cast<double>(scene_.pyramid().canvas().area());
    const double finest = pixel_step * std::sqrt(share);
    const Rect area = over_picture(scene_, sizes.size());
    std::unordered_map<int, double> counts;
    for (int y = area.y; y < area.bottom(); ++y) {
      for (int x = area.x; x < area.right(); ++x) {
        const double step = std::max<double>(sizes.at(x, y), finest);
        ++counts[nearest_int(contrasts_[band].at(x, y).real() / step)];
        if (parts_in(band) == 2) ++counts[nearest_int(contrasts_[band].at(x, y).imag() / step)];
      }
    }
    const double total = parts_in(band) * static_cast<double>(area.size().area());
    for (const auto& [index, count] : counts)
      bits[band] += count * std::log2(total / count) / static_cast<double>(scene_.area().size().area());
  });
  return bits;
}

}  // namespace limen
