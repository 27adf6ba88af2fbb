#pragma once

#include "journal/records.h"

namespace limen {

/// A run's latest trials that an attentive observer should get right: those near the easiest level, those well above
/// where an adaptive track has been, and the flicker test's controls. There are none where no answer is right or wrong.
struct EasyTrials {
  int count = 0;
  int missed = 0;
  /// Too many were missed to be lapses, and the observer has not recovered since.
  bool are_being_missed = false;
};

EasyTrials latest_easy_trials(const Journal& journal);

}  // namespace limen
