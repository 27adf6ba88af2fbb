#include "simulation/visibility.h"

#include <algorithm>
#include <array>
#include <functional>

#include "core/hash.h"
#include "vision/cortex.h"

namespace limen {
namespace {

/// The filters of every channel for one size of canvas, with the sensitivity in their gains.
struct Channels {
  std::vector<std::pair<Axis, FrequencyFilter>> filters;

  std::size_t bytes() const {
    std::size_t total = 0;
    for (const auto& channel : filters) total += channel.second.bytes();
    return total;
  }
};

struct Distance {
  double value;

  static std::size_t bytes() { return sizeof(Distance); }
};

Channels make_channels(Size canvas, const Settings& model, const Geometry& geometry) {
  Channels channels;
  const auto add = [&](Axis axis, double highest_cpd, const std::function<double(double, double)>& gain) {
    channels.filters.emplace_back(axis,
                                  FrequencyFilter(canvas, highest_cpd / geometry.across_ppd, [&](double fx, double fy) {
                                    return gain(fx * geometry.across_ppd, fy * geometry.down_ppd);
                                  }));
  };
  const double peak = model.number("peak_sensitivity");
  const double peak_cpd = model.number("peak_frequency_cpd");
  const double width = model.number("bandwidth_octaves");
  for (const CortexBand& band : cortex_bands()) {
    add(Axis::kA, band.highest_cpd(), [&](double fx, double fy) {
      // A parabola in log frequency, which levels off at a quarter of the peak on the low side.
      const double octaves = std::log2(std::max(std::hypot(fx, fy), 1e-3) / peak_cpd);
      return band.gain(fx, fy) * peak * std::max(std::exp2(-square(2 * octaves / width)), octaves < 0 ? 0.25 : 0);
    });
  }
  for (const std::string name : {"cr1", "cr2"}) {
    const double sensitivity = model.number(name + "_sensitivity");
    const double cutoff_cpd = model.number(name + "_cutoff_cpd");
    add(axis_named(name), kInfinity,
        [&](double fx, double fy) { return sensitivity / (1 + square(std::hypot(fx, fy) / cutoff_cpd)); });
  }
  return channels;
}

/// Every channel's response to the contrast of `guns` over that of `other`, or over the background if that is null.
/// A channel whose axis has no contrast is left empty.
std::vector<Image> responses(const Image& guns, const Image* other, Size canvas, const Channels& channels,
                             const ColourAxes& axes) {
  std::array<Image, 3> contrast{Image(canvas), Image(canvas), Image(canvas)};
  const auto colour = [](const Image& image, int x, int y) {
    return Vector3(image.at(x, y, 0), image.at(x, y, 1), image.at(x, y, 2));
  };
  for (int y = 0; y < guns.height(); ++y) {
    for (int x = 0; x < guns.width(); ++x) {
      const Vector3 values = axes.contrasts(colour(guns, x, y) +
                                            (other != nullptr ? axes.background() - colour(*other, x, y) : Vector3()));
      for (int axis = 0; axis < 3; ++axis) contrast[axis].at(x, y) = static_cast<float>(values[axis]);
    }
  }
  std::vector<Image> all(channels.filters.size());
  for (int axis = 0; axis < 3; ++axis) {
    if (root_mean_square(contrast[axis]) < 1e-6) continue;  // Only rounding.
    const PictureSpectrum spectrum(contrast[axis]);
    for (std::size_t c = 0; c < all.size(); ++c) {
      if (channels.filters[c].first == static_cast<Axis>(axis)) all[c] = spectrum.filtered(channels.filters[c].second);
    }
  }
  return all;
}

/// What each pixel of each channel is divided by, for one reference. Empty for a blank, which masks nothing.
struct Masking {
  std::vector<Image> divisors;

  std::size_t bytes() const { return divisors.empty() ? 0 : divisors.size() * divisors.front().bytes(); }
};

Masking make_masking(const std::vector<Image>& seen, Size canvas, const Channels& channels, const Settings& model) {
  if (std::all_of(seen.begin(), seen.end(), [](const Image& image) { return image.bytes() == 0; })) return {};
  std::array<Image, 2> energy{Image(canvas), Image(canvas)};  // Of luminance, and of colour.
  const auto family = [&](std::size_t channel) {
    return static_cast<int>(channels.filters[channel].first != Axis::kA);
  };
  for (std::size_t c = 0; c < seen.size(); ++c) {
    for (std::size_t i = 0; i < seen[c].size().area(); ++i)
      energy[family(c)].samples()[i] += seen[c].samples()[i] * seen[c].samples()[i];
  }
  const double within = square(model.number("cross_band_masking"));
  const double across = square(model.number("cross_colour_masking"));
  const auto half_exponent = static_cast<float>(model.number("masking_exponent") / 2);
  Masking masking;
  for (std::size_t c = 0; c < seen.size(); ++c) {
    masking.divisors.push_back(make_image(canvas, [&](int x, int y) {
      const auto total =
          static_cast<float>((seen[c].bytes() > 0 ? square(seen[c].at(x, y)) : 0) +
                             within * energy[family(c)].at(x, y) + across * energy[1 - family(c)].at(x, y));
      return total > 1 ? std::pow(total, half_exponent) : 1;
    }));
  }
  return masking;
}

}  // namespace

Parameters visibility_parameters() {
  return {
      Parameter::number("peak_sensitivity", 200, "1/contrast",
                        "Luminance sensitivity at its peak, for one square degree.")
          .above(0, 1e5),
      Parameter::number("peak_frequency_cpd", 5, "cy/deg", "Where it peaks.").above(0, 60),
      Parameter::number("bandwidth_octaves", 3, "octaves", "Its full width at half height.").above(0, 20),
      Parameter::number("cr1_sensitivity", 400, "1/contrast", "Red-green sensitivity at low frequencies.")
          .above(0, 1e5),
      Parameter::number("cr1_cutoff_cpd", 4, "cy/deg", "Where it has fallen to half.").above(0, 60),
      Parameter::number("cr2_sensitivity", 60, "1/contrast", "Blue-yellow sensitivity at low frequencies.")
          .above(0, 1e5),
      Parameter::number("cr2_cutoff_cpd", 2, "cy/deg", "Where it has fallen to half.").above(0, 60),
      Parameter::number("masking_exponent", 0.6, "", "Thresholds rise as the masker's contrast to this power.")
          .within(0, 1),
      Parameter::number("cross_band_masking", 0.2, "", "How much a band is masked by the other bands, beside itself.")
          .within(0, 1),
      Parameter::number("cross_colour_masking", 0.3, "", "How much luminance and colour mask each other.").within(0, 1),
      Parameter::number("internal_noise", 1, "", "The standard deviation of the noise on each patch's response.")
          .above(0, 1000),
  };
}

double visibility(const Image& reference, const Image& patch, const Settings& model, const StimulusContext& context) {
  if (&reference == &patch) return 0;
  const auto hash_image = [](const Image& image) {
    return hash_to_text(hash_bytes(image.samples().data(), image.bytes()));
  };
  const std::string key = hash_text(model.fingerprint());
  const std::string reference_key = key + hash_image(reference);
  const auto measure = [&] {
    const Geometry& geometry = context.geometry();
    const Size margin = geometry.box(0.25);
    const Size canvas{fast_fft_length(patch.width() + margin.width), fast_fft_length(patch.height() + margin.height)};
    const auto channels = context.cached(fmt::format("channels {} {} {}", key, canvas.width, canvas.height),
                                         [&] { return make_channels(canvas, model, geometry); });
    const auto masking = context.cached("masking " + reference_key, [&] {
      return make_masking(responses(reference, nullptr, canvas, *channels, context.axes()), canvas, *channels, model);
    });
    const std::vector<Image> differences = responses(patch, &reference, canvas, *channels, context.axes());
    double sum = 0;
    for (std::size_t c = 0; c < differences.size(); ++c) {
      for (std::size_t i = 0; i < differences[c].size().area(); ++i) {
        sum += square(
            square(differences[c].samples()[i] / (masking->divisors.empty() ? 1 : masking->divisors[c].samples()[i])));
      }
    }
    return Distance{std::pow(sum / (geometry.across_ppd * geometry.down_ppd), 0.25) / model.number("internal_noise")};
  };
  return context.cached("visibility " + reference_key + hash_image(patch), measure)->value;
}

}  // namespace limen
