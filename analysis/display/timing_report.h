#pragma once

#include "reports/report.h"

namespace limen {

/// Frames that were drawn one after another, each for the next refresh.
struct TimedLoad {
  struct Interval {
    double seconds = 0;
    int missed_refreshes = 0;
    bool shown = true;

    bool is_late() const { return missed_refreshes > 0 || !shown; }
  };

  std::string name;
  std::vector<Interval> flips;

  int late_frames() const;
};

/// A table of the intervals under each load, and a figure of them all.
Section timing_section(const std::vector<TimedLoad>& loads, double refresh_hz);

}  // namespace limen
