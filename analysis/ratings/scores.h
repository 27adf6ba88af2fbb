#pragma once

#include "analysis/study/options.h"
#include "reports/result_value.h"
#include "statistics/ratings/screening.h"
#include "statistics/statistics.h"
#include "tables/layouts/votes.h"

namespace limen {

/// A mean over observers. An observer's repeats are averaged first, so that they count once.
struct MeanScore {
  int n = 0;
  double mean = kMissing;
  /// Half the width of the 95% interval.
  double ci95 = kMissing;

  Interval interval() const { return {mean, mean - ci95, mean + ci95}; }
  WithMargin with_margin() const { return {mean, ci95}; }
};

struct StimulusScores {
  MeanScore mos;
  MeanScore screened;
  MeanScore dmos;
  MeanScore bias_removed;
  MeanScore recovered;
};

struct ObserverScores {
  Outliers outliers;
  double pearson_r = kMissing;
  double bias = kMissing;
  double inconsistency = kMissing;
  bool rejected = false;
  std::string reason;
};

struct Scores {
  std::vector<StimulusScores> stimuli;
  std::vector<ObserverScores> observers;
  /// What DMOS added; missing when there is no hidden reference.
  double scale_top = kMissing;
  /// The recovery followed one observer alone, so it gives no scores and no inconsistencies.
  bool recovery_collapsed = false;
};

inline constexpr std::string_view kCollapsedRecovery =
    "There are no recovered scores: their model found an observer with no inconsistency and followed them alone, as it "
    "can when stimuli are few. Use mos_bias_removed.";

/// 5, 10 or 100: the first that holds every vote.
double usual_scale_top(const Votes& votes);

/// `screened` replaces the screening by each observer's counts, verdict and reason, as SSCQE's own does.
Scores compute_scores(const Votes& votes, const ScoreOptions& options,
                      const std::vector<ObserverScores>& screened = {});

}  // namespace limen
