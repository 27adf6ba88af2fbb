#include "calibration/profile.h"

#include "calibration/colorimetry.h"
#include "core/formats/json_io.h"
#include "core/limits.h"
#include "core/numbers.h"
#include "core/system/clock.h"
#include "core/system/files.h"
#include "core/video_frame.h"

namespace limen {
namespace {

constexpr int kOldProfileDays = 90;

Json vector_json(Vector3 vector) { return Json::array_of(vector.values); }

Json matrix_json(const Matrix3& matrix) {
  return Json::array({vector_json(matrix.rows[0]), vector_json(matrix.rows[1]), vector_json(matrix.rows[2])});
}

Vector3 read_vector(const Json& json) {
  const std::vector<double> values = json.numbers();
  if (values.size() != 3) refuse("expected three numbers");
  return {values[0], values[1], values[2]};
}

Matrix3 read_matrix(const Json& json) {
  if (json.size() != 3) refuse("expected three rows");
  const Matrix3 matrix(read_vector(json.items()[0]), read_vector(json.items()[1]), read_vector(json.items()[2]));
  if (!matrix.invertible()) refuse("this matrix has no inverse");
  return matrix;
}

double read_length(const Json& json) {
  if (json.number() <= 0 || json.number() > 1e5) refuse("expected a length above 0");
  return json.number();
}

int read_side(const Json& json) {
  if (json.integer() < 16 || json.integer() > limits::kPictureSide)
    refuse("expected 16 to {} pixels", limits::kPictureSide);
  return json.integer();
}

int read_bits(const Json& json) {
  if (json.integer() != 8 && json.integer() != 10) refuse("expected 8 or 10");
  return json.integer();
}

std::string read_text(const Json& json) { return json.text(); }
bool read_flag(const Json& json) { return json.boolean(); }

std::array<GunCurve, 3> read_curves(const Json& json) {
  return {GunCurve(json.at("red").numbers()), GunCurve(json.at("green").numbers()),
          GunCurve(json.at("blue").numbers())};
}

}  // namespace

Vector3 DisplayProfile::guns_from_drive(Vector3 drive) const {
  return {curves[0].output(drive[0]), curves[1].output(drive[1]), curves[2].output(drive[2])};
}

DisplayProfile nominal_profile(Size resolution) {
  constexpr double kPitchCm = 2.54 / 96;
  std::vector<double> outputs(GunCurve::kSamples, 1);
  for (int code = 0; code + 1 < GunCurve::kSamples; ++code)
    outputs[code] = linear_from_srgb(code / (GunCurve::kSamples - 1.0));
  const GunCurve curve(outputs);
  const Matrix3 xyz_from_guns = xyz_from_rgb(kBt709Primaries, kD65.xyz(100));
  return {.name = std::string(kNominalDisplay),
          .calibrated = false,
          .resolution = resolution,
          .width_cm = resolution.width * kPitchCm,
          .height_cm = resolution.height * kPitchCm,
          .curves = {curve, curve, curve},
          .xyz_from_guns = xyz_from_guns,
          .cones = "smith_pokorny",
          .approximate = true,
          .lms_from_guns = kSmithPokornyFromXyz * xyz_from_guns};
}

Json to_json(const DisplayProfile& p) {
  Json curves = Json::object();
  for (int gun = 0; gun < 3; ++gun) curves.set(kGunNames[gun], Json::array_of(p.curves[gun].outputs()));
  Json json = Json::object({{"format", kProfileFormat},
                            {"name", p.name},
                            {"calibrated", p.calibrated},
                            {"width_px", p.resolution.width},
                            {"height_px", p.resolution.height},
                            {"width_cm", p.width_cm},
                            {"height_cm", p.height_cm},
                            {"bits", p.bits},
                            {"measured_utc", p.measured_utc},
                            {"instrument", p.instrument},
                            {"gamma_table", p.gamma_table},
                            {"fit", p.fit},
                            {"verification", p.verification},
                            {"black_xyz", vector_json(p.black_xyz)},
                            {"xyz_from_guns", matrix_json(p.xyz_from_guns)},
                            {"cones", p.cones},
                            {"approximate", p.approximate},
                            {"black_lms", vector_json(p.black_lms)},
                            {"lms_from_guns", matrix_json(p.lms_from_guns)},
                            {"curves", curves}});
  if (p.monitor.known()) json.set("monitor", p.monitor.to_json());
  return json;
}

DisplayProfile profile_from_json(const Json& json, const Place& place) {
  if (!(json["format"] == kProfileFormat)) {
    refuse_at(place,
              "this is not a display profile that this limen reads: its format is {}, not \"{}\". \"limen calibrate "
              "fit\" makes one.",
              json["format"].brief(), kProfileFormat);
  }
  const auto get = [&](std::string_view key, auto read) {
    try {
      return read(json.at(key));
    } catch (const InputError& error) {
      refuse_at(place.child(key, json[key].line()), "{}.", error.what());
    }
  };
  return {.name = get("name", read_text),
          .calibrated = get("calibrated", read_flag),
          .resolution = {get("width_px", read_side), get("height_px", read_side)},
          .width_cm = get("width_cm", read_length),
          .height_cm = get("height_cm", read_length),
          .bits = get("bits", read_bits),
          .curves = get("curves", read_curves),
          .xyz_from_guns = get("xyz_from_guns", read_matrix),
          .black_xyz = get("black_xyz", read_vector),
          .cones = get("cones", read_text),
          .approximate = get("approximate", read_flag),
          .lms_from_guns = get("lms_from_guns", read_matrix),
          .black_lms = get("black_lms", read_vector),
          .measured_utc = get("measured_utc", read_text),
          .instrument = get("instrument", read_text),
          .gamma_table = get("gamma_table", read_text),
          .monitor = json["monitor"].is_null() ? MonitorId() : get("monitor", MonitorId::from_json),
          .fit = json["fit"],
          .verification = json["verification"]};
}

DisplayProfile load_profile(const std::string& display) {
  if (display == kNominalDisplay) return nominal_profile();
  if (!path_exists(display)) {
    refuse_at(
        {display},
        "no such display profile. Make one with \"limen calibrate fit\", or try things out with --display nominal.");
  }
  return profile_from_json(read_json_file(display), {display});
}

void save_profile(const std::string& path, const DisplayProfile& profile) {
  write_file(path, to_json(profile).dump(1) + "\n");
}

std::vector<std::string> profile_warnings(const DisplayProfile& profile) {
  if (!profile.calibrated)
    return {"The display is uncalibrated (nominal sRGB): luminances, contrasts and sizes are assumed, not measured."};
  std::vector<std::string> warnings;
  const bool passed = profile.verification["passed"] == true;
  if (profile.verification.is_null()) {
    warnings.emplace_back("The display profile is unverified. \"limen calibrate verify\" tests it with a photometer.");
  } else if (!passed) {
    warnings.emplace_back("The display profile FAILED its last verification. Measure the display again.");
  }
  const Json& verified_utc = profile.verification["utc"];
  const int age_days =
      days_since(passed && verified_utc.is_text() ? verified_utc.text() : profile.measured_utc).value_or(0);
  if (age_days > kOldProfileDays) {
    warnings.push_back(
        fmt::format("The display profile is old: it was last measured or verified {} days ago.", age_days));
  }
  return warnings;
}

std::string gamma_table_warning(const DisplayProfile& profile, const std::string& table_now) {
  if (profile.gamma_table.empty() || table_now.empty() || profile.gamma_table == table_now) return "";
  return "The desktop's gamma table is not the one that was in force when the display was measured. "
         "Turn off night light and colour management, or measure again.";
}

}  // namespace limen
