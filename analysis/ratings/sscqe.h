#pragma once

#include "analysis/ratings/scores.h"
#include "analysis/study/study.h"
#include "reports/report.h"

namespace limen {

/// The slider's readings in showings that ran to their end. Those of a showing that was cut short stay in the journal,
/// and are not used.
class SliderTraces {
 public:
  explicit SliderTraces(const Study& study);

  /// Counts outliers over windows of 10 s. An observer is rejected when P or Q passes a fifth of their windows; and,
  /// once every trace is centred on the panel's mean, when P + Q passes a tenth and is two-sided.
  std::vector<ObserverScores> screen() const;
  /// Mean traces with their bands, and histograms, over the observers who were kept.
  Section section(const std::vector<ObserverScores>& observers) const;
  /// The readings that were left out: from showings cut short, or before the slider was touched.
  int unused_samples() const { return unused_samples_; }

 private:
  struct Reading {
    int observer;
    int condition;
    /// Counted from the segment's start.
    int tick;
    double value;
  };

  /// The mean of each observer's readings in each run of `ticks` ticks. The votes' stimuli index `places`.
  std::vector<CastVote> binned(int ticks, std::vector<std::pair<int, int>>& places) const;

  /// The means of whole segments of 10 s after the time to settle, and their cumulative distribution. `trace` is the
  /// panel's mean at each of `ticks`.
  void add_segments(const std::vector<std::pair<int, int>>& ticks, const std::vector<double>& trace,
                    Section& section) const;

  NameIndex observers_;
  std::vector<ConditionLabel> conditions_;
  double interval_s_;
  /// The time to settle, which is missing for a method that has none.
  double settling_s_;
  std::vector<Reading> readings_;
  int unused_samples_ = 0;
};

}  // namespace limen
