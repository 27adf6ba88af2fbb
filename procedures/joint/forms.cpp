#include "procedures/joint/forms.h"

#include <algorithm>

#include "core/parameter.h"
#include "core/text.h"

namespace limen {
namespace {

constexpr double kDbPerLog = 20 * std::numbers::log10e;

std::vector<double> evenly(double low, double high, int count) {
  std::vector<double> values(count);
  for (int i = 0; i < count; ++i) values[i] = std::lerp(low, high, i / (count - 1.0));
  return values;
}

std::vector<double> by_ratios(double low, double high, int count) {
  std::vector<double> values = evenly(std::log(low), std::log(high), count);
  for (double& value : values) value = std::exp(value);
  return values;
}

double quick_csf(const FormValues& values, double frequency_cpd) {
  const auto [peak_gain, peak_frequency_cpd, bandwidth_octaves, truncation_log10] = values;
  const double half_widths = std::log2(frequency_cpd / peak_frequency_cpd) / (bandwidth_octaves / 2);
  const double fall = std::numbers::ln2 * square(half_widths);
  return (half_widths < 0 ? std::min(fall, std::numbers::ln10 * truncation_log10) : fall) - std::log(peak_gain);
}

/// The ranges of frequency, bandwidth and truncation are those of Lesmes et al. (2010).
std::vector<FormParameter> quick_csf_grid(const LevelRange& range, const std::vector<double>& /*xs*/) {
  return {{"peak_gain", by_ratios(1 / range.max_level, 1 / range.min_level, 25), true, -1},
          {"peak_frequency_cpd", by_ratios(0.2, 20, 17)},
          {"bandwidth_octaves", by_ratios(1, 9, 10)},
          {"truncation_log10", evenly(0, 2, 6), false}};
}

double linear_csf(const FormValues& values, double frequency_cpd) {
  return std::max(values[0], values[1] + values[2] * frequency_cpd) / kDbPerLog;
}

std::vector<FormParameter> linear_csf_grid(const LevelRange& range, const std::vector<double>& xs) {
  const double low_db = kDbPerLog * std::log(range.min_level);
  const double high_db = kDbPerLog * std::log(range.max_level);
  return {{"least_db", evenly(low_db, high_db, 25), false, kDbPerLog},
          {"intercept_db", evenly(low_db - 20, high_db, 33), false, kDbPerLog},
          {"db_per_cpd", evenly(0, 2 * (high_db - low_db) / xs.back(), 25), false}};
}

double dipper(const FormValues& values, double masker) {
  const auto [unmasked, knee, exponent, dip] = values;
  const double u = masker / knee;
  return std::log(unmasked) + exponent / 2 * std::log1p(square(u)) - dip * 2 * u / (1 + square(u));
}

std::vector<FormParameter> dipper_grid(const LevelRange& range, const std::vector<double>& xs) {
  return {{"unmasked_threshold", by_ratios(range.min_level, range.max_level, 29), true, 1},
          {"knee", by_ratios(xs.front() / 2, 2 * xs.back(), 15)},
          {"exponent", evenly(0, 1.2, 7), false},
          {"dip", evenly(0, 1.75, 8), false}};
}

}  // namespace

const std::vector<Form>& forms() {
  static const std::vector<Form> all{
      {"quick_csf", "the truncated log-parabola of the quick CSF (Lesmes et al. 2010)", quick_csf, quick_csf_grid,
       false},
      {"linear_csf", "a floor and then a straight line in dB (Watson 2017)", linear_csf, linear_csf_grid},
      {"dipper", "a masking curve with a dip and then a power law", dipper, dipper_grid}};
  return all;
}

const Form& form_named(const std::string& name) { return choose_kind(forms(), {}, {}, name); }

std::vector<FormParameter> Form::grid(const LevelRange& range, std::vector<double> xs, const Json& given,
                                      const Place& place) const {
  const Place own = place.child("form");
  if (range.min_level <= 0 || !range.axis.higher_is_easier())
    refuse_at(own, "{} needs levels above 0, of which the higher are easier, such as contrasts.", name);
  std::sort(xs.begin(), xs.end());
  if (xs.front() < 0 || (xs.front() == 0 && !allows_zero) || xs.back() == 0)
    refuse_at(own, "{} has no threshold where the key of smooth_over is {}.", name, xs.front());
  std::erase(xs, 0);
  std::vector<FormParameter> parameters = usual_grid(range, xs);
  const std::vector<std::string> names = names_of(parameters);
  for (const std::string& key : given.keys()) {
    const Place at = place.child("form_grid").child(key, given[key].line());
    const auto found = std::find(names.begin(), names.end(), key);
    if (found == names.end()) refuse_at(at, "{} has no such parameter.{}", name, suggestion(key, names));
    FormParameter& parameter = parameters[found - names.begin()];
    Parameter::numbers(key, {}, "", "").above(parameter.logarithmic ? 0 : -1e9, 1e9).required().check(given[key], at);
    parameter.values = given[key].is_array() ? given[key].numbers() : std::vector{given[key].number()};
    std::sort(parameter.values.begin(), parameter.values.end());
  }
  return parameters;
}

}  // namespace limen
