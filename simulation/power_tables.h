#pragma once

#include <map>

#include "analysis/study/analysis_kind.h"
#include "session/plan.h"

namespace limen {

/// What one simulated study found with one number of observers.
struct PanelOutcome {
  PanelEstimates estimates;
  /// By condition: the first observer's.
  std::vector<double> own_truths;
  double trials_each = 0;
};

/// Sets what simulated studies found against the truth. Its arguments must outlive it.
class PowerTables {
 public:
  PowerTables(const Plan& plan, const std::vector<double>& truths, const PowerTerms& terms);

  void add(int repeats, int observers, bool first_panel, const std::vector<const PanelOutcome*>& studies);
  std::vector<std::string> warnings() const;
  std::vector<Section> sections() const;

 private:
  struct TriedDesign {
    /// The power for the weakest of the model's effects.
    double least_power = 1;
    /// The duration for all observers together.
    double minutes = 0;
  };

  /// The cheapest design that is likely to find every effect that the model has.
  std::string finding() const;
  std::string standard_name() const;

  const Plan& plan_;
  const Design& design_;
  const std::vector<double>& truths_;
  const PowerTerms& terms_;
  std::vector<Panel> panels_;
  ResultTable power_;
  ResultTable pooled_;
  ResultTable own_;
  /// By the numbers of observers and of repeats. It stays empty if the model has no effect.
  std::map<std::pair<int, int>, TriedDesign> designs_;
  /// The quoted names of the conditions in which one observer often gets no estimate.
  NameIndex often_missing_;
};

}  // namespace limen
