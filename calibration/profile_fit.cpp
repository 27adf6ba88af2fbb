#include "calibration/profile_fit.h"

#include <array>
#include <set>

#include "calibration/curve_fit.h"
#include "core/system/clock.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

std::vector<GroupResiduals> residuals_by_group(const DisplayProfile& profile, const std::vector<Reading>& readings) {
  std::vector<GroupResiduals> all;
  for (const char* group : {"red", "green", "blue", "grey", "mixture"}) {
    std::vector<double> squares;
    std::vector<double> percents;
    for (const Reading& reading : readings) {
      if (group_of(reading) != group) continue;
      const double error = profile.luminance(profile.guns_from_drive(reading.drive)) - reading.luminance();
      squares.push_back(square(error));
      if (reading.luminance() > 0.02 * profile.white_cd_m2())
        percents.push_back(100 * std::abs(error) / reading.luminance());
    }
    if (!squares.empty())
      all.push_back({group, count_of(squares), std::sqrt(mean(squares)), median(percents), quantile(percents, 1)});
  }
  return all;
}

/// The value of "fit" in a profile's file.
Json stored_fit(std::size_t readings, const std::vector<GroupResiduals>& all) {
  Json groups = Json::array();
  for (const GroupResiduals& residuals : all) {
    groups.push(Json::object({{"group", residuals.group},
                              {"readings", residuals.readings},
                              {"rms_cd_m2", residuals.rms_cd_m2},
                              {"median_percent", residuals.median_percent},
                              {"largest_percent", residuals.largest_percent}}));
  }
  return Json::object({{"readings", readings}, {"residuals", groups}});
}

/// Turns readings into a profile, one step after another.
class ProfileFitter {
 public:
  ProfileFitter(const ReadingSet& set, const ProfileRequest& request) : set_(set), request_(request), place_{set.file} {
    result_.warnings = set.warnings;
    for (const Reading& reading : set.readings) {
      brightest_ = std::max(brightest_, reading.luminance());
      has_guns_ = has_guns_ || reading.single_gun();
    }
  }

  ProfileFit fit() {
    find_black();
    find_gun_colours();
    const std::array<CurveFit, 3> guns = fit_curves();
    const Vector3 peaks(guns[0].peak_cd_m2, guns[1].peak_cd_m2, guns[2].peak_cd_m2);
    DisplayProfile& profile = result_.profile;
    profile = {.name = request_.name,
               .resolution = request_.resolution,
               .width_cm = request_.width_cm,
               .height_cm = request_.height_cm,
               .bits = request_.bits,
               .curves = {guns[0].curve, guns[1].curve, guns[2].curve},
               .xyz_from_guns = xyz_from_luminances_ * Matrix3::diagonal(peaks),
               .cones = request_.cones,
               .approximate = !request_.spectra,
               .lms_from_guns = lms_from_luminances() * Matrix3::diagonal(peaks),
               .measured_utc = set_.measured_utc.empty() ? utc_timestamp() : set_.measured_utc,
               .instrument = set_.instrument,
               .gamma_table = set_.gamma_table,
               .monitor = request_.connector.empty() ? set_.monitor : MonitorId{request_.connector}};
    // A black whose colour was not measured has the white's.
    const Vector3 guns_white = profile.xyz_from_guns * Vector3(1, 1, 1);
    profile.black_xyz = black_.has_colour() ? black_.xyz : (black_.luminance() / guns_white[1]) * guns_white;
    profile.black_lms = profile.lms_from_guns * (profile.xyz_from_guns.inverse() * profile.black_xyz);
    result_.residuals = residuals_by_group(profile, set_.readings);
    profile.fit = stored_fit(set_.readings.size(), result_.residuals);
    judge_plausibility();
    return std::move(result_);
  }

 private:
  void warn(std::string text) { result_.warnings.push_back(std::move(text)); }

  void find_black() {
    Vector3 sum;
    int count = 0;
    for (const Reading& reading : set_.readings) {
      if (!reading.is_black()) continue;
      sum = sum + reading.xyz;
      ++count;
    }
    if (count == 0) warn("There is no reading at level 0, so black was taken to be 0 cd/m².");
    black_.xyz = count > 0 && sum[1] > 0 ? (1.0 / count) * sum : Vector3();
  }

  Vector3 above_black(const Reading& reading) const {
    return reading.xyz - (black_.has_colour() ? black_.xyz : kD65.xyz(black_.luminance()));
  }

  /// The colour of the brighter readings that `chosen` picks, if they have one.
  template <typename Choice>
  std::optional<Chromaticity> measured_colour(Choice chosen) const {
    Vector3 sum;
    for (const Reading& reading : set_.readings) {
      if (chosen(reading) && reading.has_colour()) sum = sum + square(above_black(reading)[1]) * above_black(reading);
    }
    return sum[1] > 0 ? std::optional(Chromaticity::of(sum)) : std::nullopt;
  }

  void find_gun_colours() {
    for (int gun = 0; gun < 3; ++gun) {
      const auto measured = measured_colour([gun](const Reading& reading) { return reading.single_gun() == gun; });
      colours_measured_ = colours_measured_ && measured;
      if (measured) measured_primaries_[gun] = *measured;
      if (request_.spectra) {
        primaries_[gun] = Chromaticity::of(integrate(*request_.spectra, cie1931_table()).column(gun));
      } else if (request_.primaries || measured) {
        primaries_[gun] = request_.primaries ? (*request_.primaries)[gun] : measured_primaries_[gun];
      } else {
        refuse_at(place_,
                  "the readings do not give the {} gun's colour. Add --spectra FILE, state --primaries, or measure x "
                  "and y too.",
                  kGunNames[gun]);
      }
    }
    xyz_from_luminances_ = xyz_from_luminances(primaries_);
    if (!xyz_from_luminances_.invertible())
      refuse_at(place_, "the three guns' colours lie on one line, so they span no gamut.");
  }

  /// Each channel's share of a grey's luminance, when only greys were read.
  Vector3 shares_of_white() {
    std::optional<Chromaticity> white = request_.white;
    if (!white) white = measured_colour([](const Reading& reading) { return reading.is_grey(); });
    if (!white) warn("The greys have no colour, so the white was taken to be D65. --white states another.");
    warn("Only greys were read, so all three guns are assumed to follow one curve.");
    const Vector3 shares = xyz_from_luminances_.inverse() * white.value_or(kD65).xyz(1);
    if (std::min({shares[0], shares[1], shares[2]}) <= 0)
      refuse_at(place_, "the white lies outside the triangle of the primaries.");
    return shares;
  }

  CurveFit fit_gun(int gun, const std::vector<LuminanceSample>& points) const {
    std::set<double> drives;
    const LuminanceSample* brightest = nullptr;
    for (const LuminanceSample& point : points) {
      drives.insert(point.drive);
      if (brightest == nullptr || point.luminance > brightest->luminance) brightest = &point;
    }
    if (drives.size() < 3) {
      refuse_at(place_, "the {} gun has readings at {} levels above 0, and at least 3 are needed.", kGunNames[gun],
                drives.size());
    }
    if (brightest->luminance <= brightest->error || brightest->drive < *drives.rbegin() / 2) {
      refuse_at(place_,
                "the {} gun's luminance does not rise with its level. Check the columns, and where the meter pointed.",
                kGunNames[gun]);
    }
    return fit_gun_curve(points);
  }

  std::array<CurveFit, 3> fit_curves() {
    // A meter's error is part proportional and part fixed.
    const auto error_of = [&](const Reading& reading) {
      return 0.005 * std::abs(reading.luminance()) + 0.0003 * brightest_;
    };
    std::array<std::vector<LuminanceSample>, 3> points;
    for (const Reading& reading : set_.readings) {
      if (const auto gun = reading.single_gun())
        points[*gun].push_back({reading.drive[*gun], above_black(reading)[1], error_of(reading)});
    }
    const auto fit_all = [&] {
      return std::array{fit_gun(0, points[0]), fit_gun(1, points[1]), fit_gun(2, points[2])};
    };

    // A grey is shared out among the channels by its colour, or failing that by what the channels gave alone.
    std::optional<std::array<CurveFit, 3>> alone;
    const Vector3 fixed_shares = has_guns_ ? Vector3() : shares_of_white();
    for (const Reading& reading : set_.readings) {
      if (!reading.is_grey()) continue;
      const double drive = reading.drive[0];
      const double luminance = above_black(reading)[1];
      Vector3 parts = luminance * fixed_shares;
      if (has_guns_ && colours_measured_ && reading.has_colour()) {
        parts = xyz_from_luminances(measured_primaries_).inverse() * above_black(reading);
      } else if (has_guns_) {
        if (!alone) alone = fit_all();
        for (int gun = 0; gun < 3; ++gun) parts[gun] = (*alone)[gun].peak_cd_m2 * (*alone)[gun].curve.output(drive);
        parts = (luminance / (parts[0] + parts[1] + parts[2])) * parts;
      }
      for (int gun = 0; gun < 3; ++gun) {
        points[gun].push_back({drive, parts[gun], 0.005 * std::abs(parts[gun]) + error_of({{}, black_.xyz})});
      }
    }
    for (int gun = 0; gun < 3; ++gun) {
      double highest = 0;
      for (const LuminanceSample& point : points[gun]) highest = std::max(highest, point.drive);
      if (highest < 0.98)
        warn(fmt::format("The {} gun was read only up to {:.0f}% of full drive; above that its curve is extrapolated.",
                         kGunNames[gun], 100 * highest));
    }
    return fit_all();
  }

  Matrix3 lms_from_luminances() const {
    const bool stockman_sharpe = request_.cones == "stockman_sharpe";
    if (!request_.spectra) {
      if (stockman_sharpe) refuse("Stockman-Sharpe cones cannot be had from CIE 1931 values. Add --spectra FILE.");
      return kSmithPokornyFromXyz * xyz_from_luminances_;
    }
    const GunSpectra& spectra = *request_.spectra;
    const Vector3 y = integrate(spectra, cie1931_table()).rows[1];
    const Matrix3 per_luminance = Matrix3::diagonal({1 / y[0], 1 / y[1], 1 / y[2]});
    if (!stockman_sharpe) return kSmithPokornyFromXyz * integrate(spectra, judd_vos_table()) * per_luminance;
    // The weights that make L + M luminance (Sharpe et al. 2011). The scale of S has no effect on a contrast.
    return Matrix3::diagonal({0.689903, 0.348322, 0.0371597}) * integrate(spectra, stockman_sharpe_table()) *
           per_luminance;
  }

  void judge_plausibility() {
    const DisplayProfile& profile = result_.profile;
    for (int gun = 0; gun < 3; ++gun) {
      const Chromaticity colour = primaries_[gun];
      const Chromaticity usual = kBt709Primaries[gun];
      if (std::hypot(colour.x - usual.x, colour.y - usual.y) > (gun == 1 ? 0.25 : 0.12) ||
          colour.x + colour.y > 1.005) {
        warn(fmt::format(
            "The {} primary, x = {:.3f}, y = {:.3f}, is implausible for a display. Are columns or guns swapped?",
            kGunNames[gun], colour.x, colour.y));
      }
    }
    const Chromaticity white = Chromaticity::of(profile.xyz({1, 1, 1}));
    if (std::hypot(white.x - kD65.x, white.y - kD65.y) > 0.08) {
      warn(fmt::format("The white, x = {:.3f}, y = {:.3f}, is implausible: it is far from neutral.", white.x, white.y));
    }
    const double aspect =
        (profile.width_cm / profile.resolution.width) / (profile.height_cm / profile.resolution.height);
    if (std::abs(aspect - 1) > 0.01) {
      warn(
          fmt::format("These sizes make a pixel {:.3f} times as wide as it is high. Stimuli in degrees allow for it; "
                      "pictures shown pixel for pixel do not.",
                      aspect));
    }
    for (const GroupResiduals& residuals : result_.residuals) {
      if (!(residuals.median_percent > 3)) continue;
      warn(fmt::format(
          "The {} readings are a median of {:.1f}% from the profile: they are noisy, or the guns do not add.",
          residuals.group, residuals.median_percent));
    }
  }

  const ReadingSet& set_;
  const ProfileRequest& request_;
  Place place_;
  ProfileFit result_;
  double brightest_ = 0;
  bool has_guns_ = false;
  Reading black_;
  Primaries primaries_;
  Primaries measured_primaries_;
  bool colours_measured_ = true;
  Matrix3 xyz_from_luminances_;
};

}  // namespace

ProfileFit fit_profile(const ReadingSet& set, const ProfileRequest& request) {
  return ProfileFitter(set, request).fit();
}

std::string group_of(const Reading& reading) {
  if (reading.is_black()) return "black";
  if (const auto gun = reading.single_gun()) return kGunNames[*gun];
  return reading.is_grey() ? "grey" : "mixture";
}

}  // namespace limen
