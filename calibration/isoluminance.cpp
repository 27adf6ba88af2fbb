#include "calibration/isoluminance.h"

#include "core/hash.h"
#include "core/system/clock.h"
#include "core/text.h"
#include "statistics/statistics.h"

namespace limen {

std::string light_fingerprint(const DisplayProfile& profile) {
  const Json json = to_json(profile);
  return hash_text(Json::array({json["curves"], json["lms_from_guns"], json["black_lms"]}).dump());
}

Json isoluminance_record(const std::string& observer, const DisplayProfile& profile, double mean_luminance_cd_m2,
                         double flicker_hz, const std::vector<double>& cr1_settings,
                         const std::vector<double>& cr2_settings) {
  const auto summary = [](const std::vector<double>& settings) {
    return Json::object(
        {{"null", mean(settings)}, {"sd", standard_deviation(settings)}, {"settings", Json::array_of(settings)}});
  };
  return Json::object({{"format", kIsoluminanceFormat},
                       {"observer", observer},
                       {"utc", utc_timestamp()},
                       {"display", light_fingerprint(profile)},
                       {"mean_luminance_cd_m2", mean_luminance_cd_m2},
                       {"flicker_hz", flicker_hz},
                       {"cr1", summary(cr1_settings)},
                       {"cr2", summary(cr2_settings)}});
}

LuminanceNulls nulls_from(const Json& record, const Place& place, const std::string& observer,
                          const DisplayProfile& profile) {
  if (record.is_null()) return {};
  if (!(record["format"] == kIsoluminanceFormat) || !record["cr1"]["null"].is_number() ||
      !record["cr2"]["null"].is_number()) {
    refuse_at(place, "this is not a finished result of \"limen calibrate isoluminance\".");
  }
  if (!record["observer"].is_text() || trim(record["observer"].text()) != trim(observer)) {
    refuse_at(place, "these nulls are those of the observer {}, not of \"{}\".", record["observer"].brief(), observer);
  }
  if (!(record["display"] == light_fingerprint(profile))) {
    refuse_at(place, "these nulls were found with another display profile. Find them again with this one.");
  }
  return {record["cr1"]["null"].number(), record["cr2"]["null"].number()};
}

}  // namespace limen
