#pragma once

#include "analysis/ratings/screening.h"
#include "core/statistics.h"

namespace limen {

struct ScoreOptions {
  /// What rejects an observer: "kurtosis", "pearson", "correlation" or "none".
  std::string screening = "kurtosis";
  double least_r = 0.75;
  /// Student's t in place of 1.96.
  bool student = false;
  /// What DMOS adds to test less reference. By default usual_scale_top().
  double scale_top = kMissing;
  /// The votes are already reference less test, as DSCQS's are, so that higher is worse.
  bool differences = false;
  /// The user named the screening, so it holds even for a method that has its own.
  bool screening_is_chosen = false;
  /// Correlation screening never asks for more than this. By default 0.85 for differences, and otherwise 0.7.
  double sufficient_r = kMissing;
};

/// A mean over observers. An observer's repeats are averaged first, so that they count once.
struct MeanScore {
  int n = 0;
  double mean = kMissing;
  /// Half the width of the 95% interval.
  double ci95 = kMissing;

  Interval interval() const { return {mean, mean - ci95, mean + ci95}; }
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
