#include "vision/adapted_scene.h"

#include <algorithm>
#include <bit>

#include "core/numbers.h"
#include "core/system/parallel.h"
#include "vision/sample_maths.h"

namespace limen {
namespace {

constexpr double kAdaptationSigmaDeg = 0.25;
constexpr double kSurroundSigmaDeg = 1;
/// The surround that is added, on both sides together, to keep the filters' wrap-around away from the picture.
constexpr double kMarginsDeg = 2;
constexpr int kMostMarginsPx = 2048;
/// No cone adapts to less than this share of what the grey gives it.
constexpr float kDarkestAdaptation = 0.01F;
/// What rounding to floats leaves of a contrast that is really 0, with room to spare.
constexpr float kRoundingContrast = 2e-6F;

float largest_size(const Image& image) {
  // The sizes of floats are in the order of their bits, and a loop over whole numbers can use the vector unit.
  std::int32_t largest = 0;
  for (const float sample : image.samples()) largest = std::max(largest, std::bit_cast<std::int32_t>(std::abs(sample)));
  return std::bit_cast<float>(largest);
}

Image exponential_of(const Image& logs) {
  return make_image(logs.size(), [&](int x, int y) { return std::exp(logs.at(x, y)); });
}

Vector3 pixel_of(const Image& image, int x, int y) { return {image.at(x, y, 0), image.at(x, y, 1), image.at(x, y, 2)}; }

/// Three planes over a canvas, with `value(x, y)` of the picture's own pixels in `area` and zeros around it.
template <typename Function>
std::array<Image, 3> planes_on(Size canvas, Rect area, Function value) {
  std::array<Image, 3> planes{Image(canvas), Image(canvas), Image(canvas)};
  parallel_for(area.height, [&](int y) {
    for (int x = 0; x < area.width; ++x) {
      const Vector3 values = value(x, y);
      for (int i = 0; i < 3; ++i) planes[i].at(area.x + x, area.y + y) = static_cast<float>(values[i]);
    }
  });
  return planes;
}

AxisSpectra spectra_of(std::array<Image, kAxisCount> contrasts) {
  AxisSpectra result;
  parallel_for(kAxisCount, [&](int axis) {
    if (largest_size(contrasts[axis]) > kRoundingContrast)
      result.spectra[axis] = std::make_shared<const PictureSpectrum>(contrasts[axis]);
    contrasts[axis] = {};
  });
  return result;
}

}  // namespace

ViewingConditions ViewingConditions::on(const DisplayProfile& profile, const Geometry& geometry,
                                        const ColourAxes& axes) {
  const Vector3 grey = axes.background();
  const Vector3 lms = profile.lms(grey);
  ViewingConditions viewing{geometry, profile.luminance(grey), lms[0] / (lms[0] + lms[1])};
  // By way of the axes, which hold the observer's own isoluminance if it was measured.
  const Matrix3 cones_from_axes = viewing.axes_from_cone_contrasts().inverse();
  viewing.cones_from_pixel = cones_from_axes * Matrix3::from_columns(axes.contrasts(grey + Vector3(1, 0, 0)),
                                                                     axes.contrasts(grey + Vector3(0, 1, 0)),
                                                                     axes.contrasts(grey + Vector3(0, 0, 1)));
  viewing.cones_at_zero = Vector3(1, 1, 1) - viewing.cones_from_pixel * grey;
  return viewing;
}

ViewingConditions ViewingConditions::of_picture(const DisplayProfile& profile, const Geometry& geometry,
                                                const Image& picture) {
  Vector3 sum;
  for (int y = 0; y < picture.height(); ++y) {
    for (int x = 0; x < picture.width(); ++x) sum = sum + pixel_of(picture, x, y);
  }
  const double mean_cd_m2 = profile.luminance((1 / static_cast<double>(picture.size().area())) * sum);
  // The grey must be one that the display can give, which near black depends on the black's own colour.
  const double darkest_cd_m2 = 2 * profile.black_xyz[1] + 0.002 * profile.white_cd_m2();
  ViewingConditions viewing =
      on(profile, geometry,
         ColourAxes(profile, std::min(std::max(mean_cd_m2, darkest_cd_m2), 0.95 * profile.white_cd_m2()), {}));
  viewing.adapts_to_colour = true;
  return viewing;
}

Matrix3 ViewingConditions::axes_from_cone_contrasts() const {
  const double m_share = 1 - l_share;
  const double pooled = std::hypot(l_share, m_share);
  return {{l_share, m_share, 0}, {pooled, -pooled, 0}, {-l_share, -m_share, 1}};
}

AdaptedScene::AdaptedScene(SharedImage reference, const ViewingConditions& viewing)
    : reference_(std::move(reference)), viewing_(viewing) {
  const Size size = reference_->size();
  const Size margins = viewing.geometry.box(kMarginsDeg);
  const Size canvas{fast_fft_length(size.width + std::min(margins.width, kMostMarginsPx)),
                    fast_fft_length(size.height + std::min(margins.height, kMostMarginsPx))};
  pyramid_ = BandPyramid::of(canvas, viewing.geometry);
  area_ = Rect::centred(canvas.width / 2, canvas.height / 2, size);
  const Vector3 offset = viewing.cones_at_zero - Vector3(1, 1, 1);
  std::array<Image, 3> contrasts = planes_on(
      canvas, area_, [&](int x, int y) { return offset + viewing.cones_from_pixel * pixel_of(*reference_, x, y); });
  const auto has_contrast = [](const Image& plane) { return largest_size(plane) > kRoundingContrast; };
  if (std::any_of(contrasts.begin(), contrasts.end(), has_contrast)) adapt(std::move(contrasts));
}

void AdaptedScene::adapt(std::array<Image, 3> cone_contrasts) {
  std::array<Image, 3> adapted;
  parallel_for(3, [&](int cone) { adapted[cone] = resampled(cone_contrasts[cone], pyramid_->grid(0)); });
  if (!viewing_.adapts_to_colour) {
    adapted = transformed(std::move(adapted), viewing_.axes_from_cone_contrasts());
    adapted[1] = adapted[2] = adapted[0];
  }
  parallel_for(3, [&](int cone) {
    Image logs = adapted[cone];
    for (float& sample : logs.samples()) sample = std::log(std::max(1 + sample, kDarkestAdaptation));
    logs = pyramid_->blurred(logs, kAdaptationSigmaDeg);
    const Image surround = pyramid_->blurred(logs, kSurroundSigmaDeg);
    adapted[cone] = exponential_of(logs);
    local_means_[cone] = exponential_of(surround);
    local_cones_[cone] = enlarged(adapted[cone], pyramid_->canvas());
    // What the cones have adapted to still has contrast against its own surround.
    add_to(logs, surround, -1);
    const Image coarse = enlarged(logs, pyramid_->canvas());
    float* samples = cone_contrasts[cone].row(0);
    const float* local = local_cones_[cone].row(0);
    for (std::size_t i = 0; i < coarse.size().area(); ++i)
      samples[i] = (1 + samples[i]) / local[i] - 1 + coarse.samples()[i];
  });
  local_means_ = transformed(std::move(local_means_), viewing_.axes_from_cone_contrasts());
  for (int axis = 1; axis < kAxisCount; ++axis) {
    const auto samples = local_means_[axis].samples();
    for (std::size_t i = 0; i < samples.size(); ++i) samples[i] /= local_means_[0].samples()[i];
  }
  adapted = transformed(std::move(adapted), viewing_.axes_from_cone_contrasts());
  local_means_[0] = std::move(adapted[0]);
  cone_contrasts = transformed(std::move(cone_contrasts), viewing_.axes_from_cone_contrasts());
  // Both limits are well below what anyone can see.
  has_colour_ = largest_size(cone_contrasts[1]) > 2e-4 || largest_size(cone_contrasts[2]) > 2e-3;
  contrast_ = spectra_of(std::move(cone_contrasts));
}

AxisSpectra AdaptedScene::difference(const Image& test) const {
  const bool blank = is_blank();
  const Matrix3 axes_from_cones = viewing_.axes_from_cone_contrasts();
  AxisSpectra result = spectra_of(planes_on(pyramid_->canvas(), area_, [&](int x, int y) {
    Vector3 cones = viewing_.cones_from_pixel * (pixel_of(test, x, y) - pixel_of(*reference_, x, y));
    for (int cone = 0; cone < 3 && !blank; ++cone) cones[cone] /= local_cones_[cone].at(area_.x + x, area_.y + y);
    return axes_from_cones * cones;
  }));
  parallel_for(kAxisCount * kBandCount, [&](int i) {
    const int axis = i / kBandCount;
    const int band = i % kBandCount;
    if (result.spectra[axis]) result.powers[axis][band] = pyramid_->power(*result.spectra[axis], band);
  });
  return result;
}

Image AdaptedScene::with_added(const Image& luminance_contrast) const {
  Image picture = *reference_;
  const Matrix3 pixel_from_cones = viewing_.cones_from_pixel.inverse();
  for (int y = 0; y < area_.height; ++y) {
    for (int x = 0; x < area_.width; ++x) {
      Vector3 cones(1, 1, 1);
      for (int cone = 0; cone < 3 && !is_blank(); ++cone) cones[cone] = local_cones_[cone].at(area_.x + x, area_.y + y);
      const Vector3 change = luminance_contrast.at(area_.x + x, area_.y + y) * (pixel_from_cones * cones);
      for (int channel = 0; channel < 3; ++channel) picture.at(x, y, channel) += static_cast<float>(change[channel]);
    }
  }
  return picture;
}

}  // namespace limen
