#include "prediction/fit/gabor.h"

#include "stimuli/patch.h"

namespace limen {

Detection MeasuredGabor::detection(double level) const {
  constexpr double kSigmasAcross = 6.4;
  // Its spectrum ends about 0.6 / sigma above its frequency.
  const double ppd = std::max(2.5 * (frequency_cpd + 0.6 / sigma_deg), 12.0);
  const Geometry geometry{0, ppd, ppd};
  const int side = 2 * nearest_int(kSigmasAcross / 2 * sigma_deg * ppd) + 1;
  const auto draws = [gabor = *this, geometry, size = Size{side, side}](double at) -> std::vector<StimulusPair> {
    const Image carrier = Sinusoid{1, gabor.frequency_cpd, gabor.orientation_deg}.pattern(size, geometry);
    Image test(size, 3);
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) {
        const double radius_deg = std::hypot(from_centre_deg(x, size.width, geometry.across_ppd),
                                             from_centre_deg(y, size.height, geometry.down_ppd));
        const double value = at * carrier.at(x, y) * std::exp(-square(radius_deg / gabor.sigma_deg) / 2);
        for (int cone = 0; cone < 3; ++cone)
          test.at(x, y, cone) = static_cast<float>(value * gabor.cone_contrasts[cone]);
      }
    }
    return {{shared(Image(size, 3)), shared(std::move(test))}};
  };
  // Its pixels are cone contrasts.
  return {draws,
          {geometry, luminance_cd_m2, l_share, Matrix3::identity(), {1, 1, 1}},
          {{"log10", true}, level / 10, level * 10}};
}

}  // namespace limen
