#pragma once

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
  /// The cheapest design that is likely to find every effect that the model has.
  std::string finding() const;
  std::string standard_name() const;
  Json verdict_column(const std::vector<const PanelOutcome*>& studies, int condition) const;

  const Plan& plan_;
  const Design& design_;
  const std::vector<double>& truths_;
  const PowerTerms& terms_;
  std::vector<Panel> panels_;
  ResultTable power_{"power", "Effects"};
  ResultTable pooled_{"estimates", "Estimates by condition"};
  ResultTable own_{"single_observer", "One observer's estimates"};
};

}  // namespace limen
