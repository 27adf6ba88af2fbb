#include "analysis/display/timing_report.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.h"

namespace limen {

int TimedLoad::late_frames() const { return static_cast<int>(std::ranges::count_if(flips, &Interval::is_late)); }

Section timing_section(const std::vector<TimedLoad>& loads, double refresh_hz) {
  const double period_ms = 1000 / refresh_hz;
  ResultTable table{"timing", "Flip intervals under load",
                    fmt::format("One refresh is {:.3f} ms. A late frame came up one or more refreshes after its own, "
                                "or never; there should be none.",
                                period_ms)};
  Figure figure{"flip_intervals", "Flip intervals",
                "The time between each frame and the one before it. The dashed line is one refresh."};
  double longest_ms = 2.2 * period_ms;
  for (const TimedLoad& load : loads) {
    std::vector<double> intervals_ms;
    Curve on_time{"", Curve::Style::kPoints, 0, {}};
    Curve late{"late", Curve::Style::kPoints, 1, {}};
    int missed = 0;
    double time_s = 0;
    for (const TimedLoad::Interval& flip : load.flips) {
      intervals_ms.push_back(1000 * flip.seconds);
      missed += flip.missed_refreshes;
      time_s += flip.seconds;
      (flip.is_late() ? late : on_time).points.push_back({time_s, {intervals_ms.back()}, flip.is_late() ? 0.7 : 0.35});
    }
    longest_ms = std::max(longest_ms, 1.05 * quantile(intervals_ms, 1));
    table.add_row()
        .set({"load", "Load", "", "What was drawn in each frame."}, load.name)
        .set({"frames", "Frames", "", "The number of frames that were timed."}, load.flips.size())
        .set({"median_ms", "Median", "ms", "The median interval between flips."}, median(intervals_ms))
        .set({"sd_ms", "SD", "ms", "The standard deviation of the intervals between flips."},
             standard_deviation(intervals_ms))
        .set({"shortest_ms", "Shortest", "ms", "The shortest interval between flips."}, quantile(intervals_ms, 0))
        .set({"longest_ms", "Longest", "ms", "The longest interval between flips."}, quantile(intervals_ms, 1))
        .set(kLateFramesColumn, load.late_frames())
        .set({"missed_refreshes", "Missed refreshes", "", "The number of refreshes that had no new frame."}, missed);
    figure.panels.push_back(
        {load.name, {"Time (s)", false, 0}, {"Interval (ms)", false, 0}, {on_time, late}, period_ms});
  }
  for (Panel& panel : figure.panels) panel.y.high = longest_ms;
  return {.heading = "Timing", .tables = {table}, .figures = {figure}};
}

}  // namespace limen
