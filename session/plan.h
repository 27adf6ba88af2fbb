#pragma once

#include "reports/result_table.h"
#include "session/paradigm.h"

namespace limen {

/// A protocol on one display. Making a plan makes every check that needs no window, so that whatever cannot be shown
/// truthfully is refused before trial 1.
class Plan {
 public:
  using Options = PlanOptions;

  /// `stored` is the design of a run that has begun, which the protocol has adopted.
  Plan(Protocol protocol, const DisplayProfile& profile, Options options, std::shared_ptr<const Design> stored = {});

  const Protocol& protocol() const { return *protocol_; }
  const StimulusContext& context() const { return *context_; }
  const Paradigm& paradigm() const { return *paradigm_; }
  const DisplayProfile& profile() const { return context_->profile(); }
  const std::shared_ptr<const Design>& design() const { return design_; }
  const std::vector<InputRecord>& inputs() const { return inputs_; }
  /// What limen assumed, changed or doubts.
  std::vector<std::string> notes() const;
  /// The warnings about the protocol's files and then the notes, for a journal to keep.
  std::vector<std::string> warnings_and_notes() const;
  /// The notes, and then how the design could be better.
  std::vector<std::string> notes_and_advice() const;

  /// A condition's own pair at a level, before the task changes anything. Refuses one that leaves the gamut.
  StimulusPair stimulus(int condition, double level) const;

  /// For one observer.
  double expected_trials(int repeats) const { return paradigm_->expected_trials(repeats); }
  double expected_minutes(int repeats) const { return paradigm_->expected_minutes(repeats); }
  ResultTable condition_table() const;

 private:
  std::unique_ptr<Protocol> protocol_;
  std::unique_ptr<StimulusContext> context_;
  std::unique_ptr<Paradigm> paradigm_;
  std::vector<InputRecord> inputs_;
  std::shared_ptr<const Design> design_;
};

}  // namespace limen
