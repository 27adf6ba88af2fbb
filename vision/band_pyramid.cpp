#include "vision/band_pyramid.h"

#include <algorithm>
#include <mutex>

#include "core/numbers.h"
#include "core/system/parallel.h"
#include "core/vector_code.h"

namespace limen {
namespace {

/// The width of a band's support in the spectrum, which is how many samples it needs in a degree; and the most that
/// this can be in samples a pixel, where the Nyquist limit cuts the band.
constexpr std::array<double, kRingCount> kSamplesPerDeg{5, 11, 20, 40};
constexpr std::array<double, kRingCount> kMostSamplesPerPixel{1, 1, 0.6, 0.6};
constexpr float kFullObliqueness = 255;

/// The share of sensitivity that stripes at 45 degrees lose (Watson and Ahumada 2005, from Berkley et al. 1975).
double oblique_loss(double frequency_cpd) {
  return frequency_cpd > 3.48 ? -std::expm1((3.48 - frequency_cpd) / 13.57) : 0;
}

/// Without the checks for infinities that make std::complex's product slow.
Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

int signed_frequency(int index, int length) { return 2 * index <= length ? index : index - length; }
int wrapped(int frequency, int length) { return (frequency % length + length) % length; }

/// 4, 5 or 6 times a power of 2, which FFTW transforms about twice as fast as the lengths between.
int grid_length(int least) {
  for (int power = 2;; power *= 2) {
    for (const int factor : {4, 5, 6}) {
      if (factor * power >= least) return factor * power;
    }
  }
}

/// For each frequency, the factor that moves the samples to the centres of their cells.
std::vector<Complex> centring(int pixels, int samples) {
  std::vector<Complex> factors(pixels);
  for (int k = 0; k < pixels; ++k)
    factors[k] = Complex(std::polar(1.0, kPi * signed_frequency(k, pixels) * (1.0 / samples - 1.0 / pixels)));
  return factors;
}

/// Its sum is that of the whole Gaussian, also where it is cut at `longest` to either side.
std::vector<float> gaussian_taps(double sigma, int longest) {
  const auto weight = [&](int i) { return std::exp(-square(i / sigma) / 2); };
  const int whole = static_cast<int>(std::ceil(3.5 * sigma));
  double sum = 0;
  for (int i = -whole; i <= whole; ++i) sum += weight(i);
  std::vector<float> taps;
  const int radius = std::min(whole, longest);
  for (int i = -radius; i <= radius; ++i) taps.push_back(static_cast<float>(weight(i) / sum));
  return taps;
}

LIMEN_VECTOR_CODE void add_weighted(float* __restrict sum, const float* __restrict values, float weight, int count) {
  for (int i = 0; i < count; ++i) sum[i] += weight * values[i];
}

}  // namespace

int ring_of(int band) { return cortex_bands()[band].ring - 1; }

RadialGain::RadialGain(const std::function<double(double)>& of_cpd, bool oblique_effect)
    : gains_(kEntries), oblique_weight_(oblique_effect ? 1 : 0) {
  for (int i = 0; i < kEntries; ++i) gains_[i] = static_cast<float>(of_cpd(kFinestCpd * square(i / (kEntries - 1.0))));
}

int RadialGain::entry_of(double frequency_cpd) {
  return nearest_int((kEntries - 1) * std::sqrt(frequency_cpd / kFinestCpd));
}

std::shared_ptr<const BandPyramid> BandPyramid::of(Size canvas, const Geometry& geometry) {
  static std::mutex mutex;
  static std::shared_ptr<const BandPyramid> latest;
  const std::scoped_lock lock(mutex);
  if (!latest || latest->canvas_ != canvas || latest->width_deg_ != canvas.width / geometry.across_ppd ||
      latest->height_deg_ != canvas.height / geometry.down_ppd)
    latest = std::make_shared<const BandPyramid>(canvas, geometry);
  return latest;
}

BandPyramid::BandPyramid(Size canvas, const Geometry& geometry)
    : canvas_(canvas), width_deg_(canvas.width / geometry.across_ppd), height_deg_(canvas.height / geometry.down_ppd) {
  for (int ring = 0; ring < kRingCount; ++ring) {
    const auto samples = [&](double share) {
      const auto along = [&](double degrees, int pixels) {
        return static_cast<int>(
            std::ceil(std::min(share * kSamplesPerDeg[ring] * degrees, kMostSamplesPerPixel[ring] * pixels)));
      };
      return Size{along(width_deg_, canvas.width), along(height_deg_, canvas.height)};
    };
    grids_[ring] = {grid_length(samples(1).width), grid_length(samples(1).height)};
    field_grids_[ring] = samples(0.5);
    transforms_.emplace_back(grids_[ring]);
  }
  parallel_for(kRingCount, [&](int i) { add_ring(kRingCount - 1 - i); });
}

void BandPyramid::add_ring(int ring) {
  int first_band = 0;
  while (ring_of(first_band) < ring) ++first_band;
  const CortexBand& band = cortex_bands()[first_band];
  const bool is_finest = ring == kRingCount - 1;
  const double highest_cpd = is_finest ? kFinestCpd : band.highest_cpd();
  const int sectors = band.sectors();
  const Size grid = grids_[ring];
  const std::vector<Complex> across = centring(canvas_.width, grid.width);
  const std::vector<Complex> down = centring(canvas_.height, grid.height);

  for (int kx = 0; 2 * kx <= canvas_.width && kx < highest_cpd * width_deg_; ++kx) {
    // These two columns hold their own mirror images.
    const bool is_edge = kx == 0 || 2 * kx == canvas_.width;
    for (int row = 0; row < (is_edge ? canvas_.height / 2 + 1 : canvas_.height); ++row) {
      const int ky = signed_frequency(row, canvas_.height);
      const double fx = kx / width_deg_;
      const double fy = -ky / height_deg_;
      const double frequency_cpd = std::sqrt(square(fx) + square(fy));
      if (frequency_cpd >= highest_cpd) continue;
      const double radial = is_finest ? 1 - band.lower_gain(frequency_cpd) : band.ring_gain(frequency_cpd);
      if (radial <= 0) continue;
      const bool is_own_mirror = is_edge && (row == 0 || 2 * row == canvas_.height);
      const double size = std::sqrt(2 * radial) * (is_own_mirror ? 0.5 : 1) / static_cast<double>(canvas_.area());
      const double obliqueness =
          kx == 0 ? 0 : oblique_loss(frequency_cpd) * square(2 * fx * fy / square(frequency_cpd));
      const Complex shift = times(across[kx], down[row]);
      const auto add = [&](int sector, double share) {
        // A sector below the horizontal is the mirror image of one above it.
        const int sign = sector < 0 ? -1 : 1;
        terms_[first_band + wrapped(sector, sectors)].push_back(
            {static_cast<std::uint16_t>(kx), static_cast<std::uint16_t>(row),
             static_cast<std::uint16_t>(RadialGain::entry_of(frequency_cpd)), sign < 0,
             static_cast<std::uint8_t>(nearest_int(kFullObliqueness * obliqueness)),
             static_cast<std::uint32_t>(wrapped(sign * kx, grid.width) * grid.height + wrapped(sign * ky, grid.height)),
             static_cast<float>(size * share) * shift});
      };
      if (sectors == 1) {
        add(0, 1);
        continue;
      }
      const double place = std::atan2(fy, fx) / kPi * sectors;
      const int before = static_cast<int>(std::floor(place));
      add(before, std::cos(kPi / 2 * (place - before)));
      add(before + 1, std::sin(kPi / 2 * (place - before)));
    }
  }
}

ComplexImage BandPyramid::band(const PictureSpectrum& spectrum, int band, const RadialGain& gain) const {
  const int ring = ring_of(band);
  ComplexImage samples({grids_[ring].height, grids_[ring].width});
  Complex* grid = samples.row(0);
  const Complex* column = nullptr;
  int kx = -1;
  for (const Term& term : terms_[band]) {
    if (term.kx != kx) column = spectrum.column(kx = term.kx);
    const Complex value = times(column[term.row], term.gain) *
                          gain.at(term.frequency_entry, static_cast<float>(term.obliqueness) / kFullObliqueness);
    grid[term.place_in_grid] += term.mirrored ? std::conj(value) : value;
  }
  samples = transforms_[ring].backward(std::move(samples));
  if (ring == 0) {
    for (Complex& sample : samples.samples()) sample = std::numbers::sqrt2_v<float> * sample.real();
  }
  return samples;
}

double BandPyramid::power(const PictureSpectrum& spectrum, int band) const {
  double sum = 0;
  const Complex* column = nullptr;
  int kx = -1;
  for (const Term& term : terms_[band]) {
    if (term.kx != kx) column = spectrum.column(kx = term.kx);
    sum += power_of(column[term.row]) * power_of(term.gain);
  }
  return sum;
}

double BandPyramid::mean_gain(int band, const RadialGain& gain) const {
  double sum = 0;
  double weights = 0;
  for (const Term& term : terms_[band]) {
    const double weight = power_of(term.gain);
    sum += weight * square(gain.at(term.frequency_entry, static_cast<float>(term.obliqueness) / kFullObliqueness));
    weights += weight;
  }
  return std::sqrt(sum / weights);
}

Image BandPyramid::picture(const std::function<ComplexImage(int)>& samples) const {
  std::array<ComplexImage, kBandCount> spectra;
  parallel_for(kBandCount, [&](int band) {
    spectra[band] = samples(band);
    if (spectra[band].bytes() > 0) spectra[band] = transforms_[ring_of(band)].forward(std::move(spectra[band]));
  });
  PictureSpectrum sum(canvas_);
  for (int band = 0; band < kBandCount; ++band) {
    if (spectra[band].bytes() == 0) continue;
    // Each term stands for its mirror image too, which the inverse transform adds.
    const auto scale =
        static_cast<float>(square(static_cast<double>(canvas_.area())) /
                           static_cast<double>(spectra[band].size().area()) / (band == 0 ? std::numbers::sqrt2 : 2));
    for (const Term& term : terms_[band]) {
      const Complex value = spectra[band].row(0)[term.place_in_grid];
      sum.column(term.kx)[term.row] += scale * times(term.mirrored ? std::conj(value) : value, std::conj(term.gain));
    }
  }
  for (const int kx : {0, canvas_.width / 2}) {
    Complex* column = sum.column(kx);
    for (int row = 0; 2 * row <= canvas_.height; ++row) column[wrapped(-row, canvas_.height)] += std::conj(column[row]);
  }
  return sum.filtered({canvas_, kInfinity, [](double /*fx*/, double /*fy*/) { return 1; }});
}

Image BandPyramid::blurred(const Image& grid, double sigma_deg) const {
  const auto [width, height] = grid.size();
  const std::vector<float> across = gaussian_taps(sigma_deg * width / width_deg_, width - 1);
  const std::vector<float> down = gaussian_taps(sigma_deg * height / height_deg_, height - 1);
  const int reach = count_of(down) / 2;
  Image result(grid.size());
  std::vector<float> line(width + across.size());
  for (int y = 0; y < height; ++y) {
    std::fill(line.begin(), line.end(), 0.0F);
    for (int source = std::max(0, y - reach); source <= std::min(height - 1, y + reach); ++source)
      add_weighted(&line[across.size() / 2], grid.row(source), down[source - y + reach], width);
    for (std::size_t i = 0; i < across.size(); ++i) add_weighted(result.row(y), &line[i], across[i], width);
  }
  return result;
}

}  // namespace limen
