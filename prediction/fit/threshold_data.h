#pragma once

#include "analysis/study/conditions.h"
#include "core/name_index.h"
#include "prediction/detection.h"
#include "tables/table_options.h"

namespace limen {

inline constexpr double kDecibelsInNeper = 20 / std::numbers::ln10;

/// Measured thresholds, with their stimuli, for the model to be fitted to.
struct ThresholdData {
  /// Stimuli that share a figure.
  struct Series {
    std::string title;
    /// The data set that its errors are reported under.
    std::string set;
    /// What the level is.
    std::string tracked;
    /// By condition.
    std::vector<Factor> factors;
  };
  struct Stimulus {
    ConditionLabel label;
    int series;
    int condition;
    Detection detection;
  };
  struct Threshold {
    int stimulus;
    /// The thresholds of one group share a gain.
    int group;
    double level;
    /// The standard error of its natural logarithm; missing where that is not known.
    double log_sd;
  };

  std::vector<Series> series;
  std::vector<Stimulus> stimuli;
  NameIndex groups;
  std::vector<Threshold> thresholds;
  bool simulated = false;
  std::vector<std::string> warnings;
  std::vector<std::string> notes;

  /// Starts a series of a plan's conditions, and returns its number.
  int add_series(std::shared_ptr<const Plan> plan, std::string title, std::string set);
  /// The number of a condition of such a series among the stimuli, which it is added to if need be. Refuses one that is
  /// outside the model.
  int stimulus_of(int series_number, int condition);

 private:
  std::map<int, std::shared_ptr<const Plan>> plans_;
  std::map<std::pair<int, int>, int> numbers_;
};

/// Adds each observer's thresholds. Each observer has a gain for each study, or with `share_gains` one for all.
/// `study_folder` is where the protocols' files are now, if they have moved.
void add_journals(const std::vector<std::string>& paths, const std::string& study_folder, bool share_gains,
                  ThresholdData& data);

/// What stands in for a table's columns of these names, where it has none.
struct TableDefaults {
  std::string protocol;
  std::string display;
};

/// Adds a table whose rows are Gabors, or conditions of protocols.
void add_threshold_table(const std::string& path, const TableOptions& options, const TableDefaults& defaults,
                         ThresholdData& data);

}  // namespace limen
