#include "analysis/series.h"

#include <array>

#include "analysis/thresholds/threshold_report.h"
#include "analysis/tracks.h"

namespace limen {
namespace {

void average_series(Cell& cell, const LevelAxis& axis) {
  std::array<std::vector<double>, 2> positions;
  int unchanged = 0;
  for (const TrackRecord* track : cell.finished_tracks) {
    for (const SeriesRecord& series : track->series) {
      if (present(series.level)) positions[static_cast<int>(series.ascending)].push_back(axis.position(series.level));
      unchanged += static_cast<int>(!present(series.level));
    }
  }
  if (unchanged > 0) cell.flags.push_back(fmt::format("{} series with no change left out", unchanged));
  const auto level = [&](double position) { return axis.level(position); };
  const auto& [down, up] = positions;
  cell.descending = level(mean(down));
  cell.ascending = level(mean(up));
  if (down.empty() && up.empty()) return cell.flags.push_back("no threshold: no series changed");
  if (down.empty() || up.empty()) {
    cell.flags.emplace_back("series in one direction only");
    cell.estimate = mean_interval(down.empty() ? up : down).mapped(level);
    return;
  }
  // The two directions differ by the observer's persistence, which is no part of the error.
  const double centre = (mean(down) + mean(up)) / 2;
  double squares = 0;
  for (const std::vector<double>& direction : positions)
    squares += direction.size() > 1 ? square(standard_deviation(direction)) * (count_of(direction) - 1) : 0;
  const double freedom = count_of(down) + count_of(up) - 2;
  const double half = t95(freedom) * std::sqrt(squares / freedom * (1.0 / count_of(down) + 1.0 / count_of(up))) / 2;
  cell.estimate =
      (freedom > 0 ? Interval{centre, centre - half, centre + half} : mean_interval({down[0], up[0]})).mapped(level);
}

Cells averaged_cells(const Study& study) {
  Cells cells(study);
  cells.for_each([&](int condition, int observer) {
    average_series(cells.at[condition][observer], cells.ranges[condition].axis);
  });
  return cells;
}

}  // namespace

AnalysisKind series_analysis() {
  return {"series",
          [](const Study& study, const AnalysisOptions& /*options*/) {
            return threshold_findings(
                study, averaged_cells(study),
                {.caption = "The mean of the descending and the ascending series, with Student's 95% interval.",
                 .sentences = "A threshold was the mean of the descending and ascending means; series with no change "
                              "were excluded. "});
          },
          threshold_headlines(),
          choice_columns(),
          threshold_terms,
          [](const Study& study, const std::vector<int>& panels, const PowerTerms& terms) {
            return threshold_estimates(averaged_cells(study).estimates(), panels, terms);
          }};
}

}  // namespace limen
