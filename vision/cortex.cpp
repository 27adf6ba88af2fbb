#include "vision/cortex.h"

#include <array>

#include "core/numbers.h"

namespace limen {
namespace {

struct Ring {
  const char* numeral;
  double upper_edge_cpd;
  int sectors;
};

constexpr std::array<Ring, 4> kRings{{{"I", 1.5, 1}, {"II", 5.7, 4}, {"III", 14.1, 6}, {"IV", 28.2, 6}}};

/// 1 below two thirds of the edge, 0.5 at it, and 0 above four thirds.
double mesa(double frequency_cpd, double edge_cpd) { return raised_cosine(2 - 1.5 * frequency_cpd / edge_cpd); }

}  // namespace

const std::vector<CortexBand>& cortex_bands() {
  static const std::vector<CortexBand> bands = [] {
    std::vector<CortexBand> all;
    for (int ring = 1; ring <= count_of(kRings); ++ring) {
      for (int sector = 1; sector <= kRings[ring - 1].sectors; ++sector) all.push_back({ring, sector});
    }
    return all;
  }();
  return bands;
}

std::vector<std::string> cortex_band_names() {
  std::vector<std::string> names;
  for (const CortexBand& band : cortex_bands()) names.push_back(band.name());
  return names;
}

CortexBand CortexBand::named(std::string_view name) {
  for (const CortexBand& band : cortex_bands()) {
    if (band.name() == name) return band;
  }
  refuse("there is no cortex band \"{}\"", name);
}

std::string CortexBand::name() const {
  return ring == 1 ? "I" : fmt::format("{},{}", kRings[ring - 1].numeral, sector);
}

double CortexBand::lower_gain(double frequency_cpd) const {
  return ring == 1 ? 0 : mesa(frequency_cpd, kRings[ring - 2].upper_edge_cpd);
}

double CortexBand::highest_cpd() const { return kRings[ring - 1].upper_edge_cpd * 4 / 3; }

int CortexBand::sectors() const { return kRings[ring - 1].sectors; }

double CortexBand::ring_gain(double frequency_cpd) const {
  return mesa(frequency_cpd, kRings[ring - 1].upper_edge_cpd) - lower_gain(frequency_cpd);
}

double CortexBand::gain(double fx_cpd, double fy_cpd) const {
  const double radial = ring_gain(std::sqrt(square(fx_cpd) + square(fy_cpd)));
  if (ring == 1 || radial == 0) return radial;
  const double width = kPi / sectors();
  const double from_centre = std::abs(std::remainder(std::atan2(fy_cpd, fx_cpd) - (sector - 1) * width, kPi));
  return radial * raised_cosine(1 - from_centre / width);
}

FrequencyFilter CortexBand::filter(Size size, const Geometry& geometry) const {
  return {size, highest_cpd() / geometry.across_ppd,
          [&](double fx, double fy) { return gain(fx * geometry.across_ppd, fy * geometry.down_ppd); }};
}

FrequencyFilter CortexBand::lower_filter(Size size, const Geometry& geometry) const {
  return {size, highest_cpd() / geometry.across_ppd, [&](double fx, double fy) {
            return lower_gain(std::sqrt(square(fx * geometry.across_ppd) + square(fy * geometry.down_ppd)));
          }};
}

void CortexBand::require_below_nyquist(const Geometry& geometry, const Place& place) const {
  if (highest_cpd() <= geometry.nyquist_cpd()) return;
  refuse_at(place,
            "band {} reaches {:.1f} cy/deg, above this display's Nyquist limit of {:.1f} cy/deg.\n"
            "  It needs {:.1f} pixels a degree and has {:.1f}: view from at least {:.0f} cm, or choose a lower band.",
            name(), highest_cpd(), geometry.nyquist_cpd(), 2 * highest_cpd(), 2 * geometry.nyquist_cpd(),
            std::ceil(geometry.distance_cm * highest_cpd() / geometry.nyquist_cpd()));
}

double cortex_residue(double frequency_cpd) { return 1 - mesa(frequency_cpd, kRings.back().upper_edge_cpd); }

}  // namespace limen
