#pragma once

#include <functional>
#include <optional>

#include "core/json.h"
#include "core/label.h"
#include "statistics/statistics.h"

namespace limen {

struct ScoredStimulus {
  std::string name;
  std::string source;
  Interval score;
  /// Half the width of the 95% interval by Student's t, beyond which a prediction is an outlier.
  double tolerance = kMissing;
  double standard_error = kMissing;
  /// What is known of it, by heading: the user's own columns, and the keys in which conditions differ.
  Json about = Json::object();
  /// The file that was shown, if that is known.
  std::string file;
  double psnr_db = kMissing;
  bool is_reference = false;
  /// The parts of `name`.
  NameParts parts;

  ConditionLabel label() const { return {name, parts}; }
};

/// Scores of quality by any method, as the curves by factor and the tests of metrics take them.
struct ScoreSet {
  /// "MOS" or "JOD".
  std::string unit;
  bool higher_is_better = true;
  /// Some may have no score.
  std::vector<ScoredStimulus> stimuli;
  /// Sets of all the scores, which scatter as those of other panels of observers would. It may be empty.
  std::function<std::vector<std::vector<double>>(int count)> draws;
  /// Where the scores' errors are not independent, this gives the standard error of a difference, and nothing for two
  /// stimuli that have no common scale.
  std::function<std::optional<double>(int a, int b)> error_of_difference;
  /// A sentence, where scores of different sources are not strictly comparable.
  std::string caution;

  std::string axis_label() const { return unit + (higher_is_better ? " (higher is better)" : " (lower is better)"); }
};

}  // namespace limen
