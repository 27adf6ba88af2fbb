#include "vision/subband.h"

#include "core/numbers.h"

namespace limen {

std::pair<double, double> quantised_range(double contrast, double low_step, double high_step) {
  // While the whole number n stays the same, n x step rises with the step. It drops at step = size / (n - 1/2), from
  // n steps to n - 1, and the largest such step gives the widest swing.
  const double size = std::abs(contrast);
  const auto at = [&](double step) { return step > 0 ? step * std::round(size / step) : size; };
  double least = std::min(at(low_step), at(high_step));
  double most = std::max(at(low_step), at(high_step));
  const double n = std::ceil(size / high_step + 0.5);
  if (const double edge_step = size / (n - 0.5); size > 0 && edge_step >= low_step) {
    least = std::min(least, (n - 1) * edge_step);
    most = std::max(most, n * edge_step);
  }
  return contrast < 0 ? std::pair(-most, -least) : std::pair(least, most);
}

LocalContrast LocalContrast::of(const Image& canvas, double mean, const CortexBand& band, const Geometry& geometry,
                                bool local) {
  const PictureSpectrum spectrum(canvas);
  LocalContrast result{spectrum.filtered(band.filter(canvas.size(), geometry)),
                       local && band.ring > 1 ? spectrum.filtered(band.lower_filter(canvas.size(), geometry))
                                              : Image(canvas.size(), 1, static_cast<float>(mean))};
  const auto held_mean =
      static_cast<float>(band.ring == 1 ? mean : 0);  // Ring I passes the mean, which is no contrast.
  for (std::size_t i = 0; i < canvas.size().area(); ++i) {
    float& divisor = result.divisor.samples()[i];
    divisor = std::max(divisor, static_cast<float>(mean / 100));
    result.contrast.samples()[i] = (result.contrast.samples()[i] - held_mean) / divisor;
  }
  return result;
}

Image LocalContrast::error(double step) const {
  return make_image(contrast.size(), [&](int x, int y) {
    return divisor.at(x, y) * (quantised(contrast.at(x, y), static_cast<float>(step)) - contrast.at(x, y));
  });
}

Size filtering_canvas(Size size, const Geometry& geometry) {
  // Two degrees on each side is two periods of the lowest frequency in ring II.
  const Size margins = geometry.box(4);
  return {fast_fft_length(size.width + std::min(margins.width, 2048)),
          fast_fft_length(size.height + std::min(margins.height, 2048))};
}

}  // namespace limen
