#include "vision/pooling.h"

#include <algorithm>

#include "core/system/parallel.h"
#include "vision/sample_maths.h"

namespace limen {
namespace {

/// A band with less than this share of the strongest one's power, after any masking, adds nothing that counts.
constexpr double kNegligiblePower = 1e-6;

double window_sigma_deg(const VisionModel& model, int axis, int ring) {
  return (axis == static_cast<int>(Axis::kCr2) ? model.cr2_window_deg : model.window_deg) *
         std::pow(model.window_ratio, ring - 1);
}

struct Channel {
  int axis;
  int band;
};

std::vector<Channel> channels_that_count(const GainControl& control, const AxisSpectra& difference) {
  const double luminance_cd_m2 = control.scene().viewing().luminance_cd_m2;
  const auto power = [&](int axis, int band) {
    const double frequency_cpd = cortex_bands()[band].highest_cpd() / 3;
    return difference.powers[axis][band] *
           square(control.model().sensitivity(static_cast<Axis>(axis), frequency_cpd, luminance_cd_m2));
  };
  double strongest = 0;
  for (int axis = 0; axis < kAxisCount; ++axis) {
    for (int band = 0; band < kBandCount; ++band) strongest = std::max(strongest, power(axis, band));
  }
  std::vector<Channel> channels;
  for (int band = 0; band < kBandCount; ++band) {
    for (int axis = 0; axis < kAxisCount; ++axis) {
      if (power(axis, band) > kNegligiblePower * strongest / control.strongest_masking())
        channels.push_back({axis, band});
    }
  }
  return channels;
}

/// A channel's response over its receptive fields, raised to the pooling exponent.
Image raised_response(const GainControl& control, const AxisSpectra& difference, Channel channel) {
  const auto [axis, band] = channel;
  const BandPyramid& pyramid = control.scene().pyramid();
  const ComplexImage samples = pyramid.band(*difference.spectra[axis], band, control.sensitivity(axis));
  const double exponent = control.model().pooling_exponent_of(axis);
  Image response = squared_sizes(samples);
  raise_to(response, exponent / 2);
  response = resampled(response, pyramid.field_grid(ring_of(band)));
  Image gains = control.gain(axis, band, control.coherence(axis, band, samples));
  raise_to(gains, exponent);
  multiply(response, gains);
  return response;
}

double largest_of(const Image& image) { return *std::max_element(image.samples().begin(), image.samples().end()); }

}  // namespace

double window_area_deg2(const VisionModel& model, int axis, int ring) {
  return 2 * kPi * square(window_sigma_deg(model, axis, ring));
}

Visibility::Visibility(const GainControl& control, const AxisSpectra& difference)
    : model_(control.model()), scene_(control.scene()) {
  const std::vector<Channel> channels = channels_that_count(control, difference);
  if (channels.empty()) return;
  // One pool at a time, so that only its own bands are in memory.
  for (int axis = 0; axis < kAxisCount; ++axis) {
    for (int ring = 0; ring < kRingCount; ++ring) {
      std::vector<Channel> own = channels;
      std::erase_if(own, [&](Channel channel) { return channel.axis != axis || ring_of(channel.band) != ring; });
      if (own.empty()) continue;
      std::vector<Image> responses(own.size());
      parallel_for(count_of(own), [&](int i) { responses[i] = raised_response(control, difference, own[i]); });
      Pool& pool = pools_.emplace_back(Pool{axis, ring});
      for (const Image& response : responses) add_to(pool.responses, response);
    }
  }
  overall_ = largest_of(
      summed([&](const Image& responses, double sigma_deg) { return scene_.pyramid().blurred(responses, sigma_deg); }));
}

Image Visibility::summed(const std::function<Image(const Image&, double)>& of_pool) const {
  std::vector<Image> parts(pools_.size());
  parallel_for(count_of(pools_), [&](int i) {
    const Pool& pool = pools_[i];
    parts[i] = enlarged(of_pool(pool.responses, window_sigma_deg(model_, pool.axis, pool.ring)),
                        scene_.pyramid().common_grid());
  });
  std::array<Image, kAxisCount> axes;
  for (std::size_t i = 0; i < parts.size(); ++i)
    add_to(axes[pools_[i].axis], parts[i],
           static_cast<float>(window_area_deg2(model_, pools_[i].axis, pools_[i].ring)));
  Image sum(scene_.pyramid().common_grid());
  for (int axis = 0; axis < kAxisCount; ++axis) {
    raise_to(axes[axis], model_.pooling_exponent / model_.pooling_exponent_of(axis));
    add_to(sum, axes[axis]);
  }
  raise_to(sum, 1 / model_.pooling_exponent);
  for (float& sample : sum.samples()) sample *= static_cast<float>(model_.gain);
  return sum;
}

Image Visibility::map() const {
  if (pools_.empty()) return Image(scene_.reference().size());
  const BandPyramid& pyramid = scene_.pyramid();
  const Image coarse = summed([&](const Image& responses, double sigma_deg) {
    const double peak = largest_of(responses);
    const Image near = pyramid.blurred(responses, sigma_deg);
    const Image near_squares = pyramid.blurred(
        make_image(responses.size(), [&](int x, int y) { return square(responses.at(x, y)) / peak; }), sigma_deg);
    // A place keeps the whole sum over its window if its own response is as strong as those that make up that sum.
    return make_image(responses.size(), [&](int x, int y) {
      const double own = responses.at(x, y) / peak * near.at(x, y);
      return near.at(x, y) * (own < near_squares.at(x, y) ? own / near_squares.at(x, y) : 1);
    });
  });
  return enlarged(coarse, pyramid.canvas()).cropped(scene_.area());
}

}  // namespace limen
