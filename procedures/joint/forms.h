#pragma once

#include <array>

#include "core/error.h"
#include "core/json.h"
#include "procedures/level_axis.h"

namespace limen {

inline constexpr int kMostFormParameters = 4;
using FormValues = std::array<double, kMostFormParameters>;

/// One of a form's parameters, with the values that are considered.
struct FormParameter {
  std::string name;
  std::vector<double> values;
  /// It is spread evenly in its logarithm; otherwise in itself.
  bool logarithmic = true;
  /// How far it, or its logarithm, moves when every log threshold rises by 1.
  double with_offset = 0;
};

/// A threshold as a function of one key, with few parameters.
struct Form {
  std::string name;
  /// For the methods.
  std::string description;
  /// The natural logarithm of the threshold at the key's value `x`.
  double (*log_threshold)(const FormValues& values, double x);
  /// `xs` holds the key's values above 0, rising. A joint run depends on these numbers to resume.
  std::vector<FormParameter> (*usual_grid)(const LevelRange& range, const std::vector<double>& xs);
  bool allows_zero = true;

  /// The usual grid, with the lists in `given` in place of its own. Refuses what the form cannot describe.
  std::vector<FormParameter> grid(const LevelRange& range, std::vector<double> xs, const Json& given,
                                  const Place& place) const;
};

const std::vector<Form>& forms();
const Form& form_named(const std::string& name);

}  // namespace limen
