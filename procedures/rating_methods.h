#pragma once

#include "core/settings.h"
#include "procedures/threshold_schedule.h"

namespace limen {

enum class RatingScale {
  kContinuousPair,  ///< A mark from 0 to 100 for each of A and B.
  kFiveGrades,
  kSlider,  ///< Read throughout the clip.
};

/// One clip of a presentation, after a grey field that carries its label.
struct Showing {
  bool is_test;
  std::string label;
};

/// What an observer gives for one presentation.
struct Vote {
  /// A grade, or the mean of the slider's samples.
  double value = kMissing;
  double mark_a = kMissing;
  double mark_b = kMissing;
};

struct RatingMethod : Kind {
  RatingScale scale;
  /// The clips of one presentation, in order.
  std::vector<Showing> (*showings)(const Settings& settings, Slot target);
};

/// DSCQS, DSIS, SSCQE and ACR.
const std::vector<RatingMethod>& rating_methods();

/// Whether the observer switches between A and B at will (DSCQS variant I).
bool switches_freely(const RatingMethod& method, const Settings& settings);
/// The number that is analysed. For DSCQS it is the reference's mark less the test's, so higher is worse.
double score_of(const RatingMethod& method, const Vote& vote, Slot target);
/// How long one presentation takes, voting included, for clips of `clip_s`.
double presentation_s(const RatingMethod& method, const Settings& settings, double clip_s);

}  // namespace limen
