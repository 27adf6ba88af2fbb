#include "analysis/thresholds/series.h"

#include <array>

#include "analysis/thresholds/threshold_report.h"
#include "analysis/tracks/tracks.h"
#include "core/text.h"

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

/// Each observer's values have Student's intervals, and so has their mean.
class SeriesEstimates final : public ThresholdEstimates {
 public:
  SeriesEstimates(const Cells& cells, int observers)
      : ThresholdEstimates(ThresholdScale(whole_range(cells.ranges).limits())),
        levels_(first_observers(cells.estimates(), observers)) {}

  Pooled combined(const Weights& weights) const override {
    std::vector<Interval> sums;
    for (std::size_t observer = 0; observer < levels_.front().size(); ++observer) {
      std::vector<Interval> positions;
      std::vector<double> factors;
      for (const auto [condition, weight] : weights) {
        const Interval& level = levels_[condition][observer];
        // An interval on a linear scale may reach past 0, where a logarithm has no end.
        positions.push_back(level.mapped([&](double end) {
          return scale().is_signed() || end / level.value > 0 ? scale().position(end) : kMissing;
        }));
        factors.push_back(weight);
      }
      sums.push_back(weighted_sum(positions, factors));
    }
    return Pooled::mean_of(std::move(sums));
  }

 private:
  EstimateGrid levels_;
};

std::vector<std::string> series_warnings(const Cells& cells) {
  // Two right guesses end an ascending series. At this rate they come in one pair of trials in a hundred.
  constexpr double kHarmfulGuessRate = 0.1;
  std::vector<std::string> warnings;
  NameIndex guessers;
  int without = 0;
  for (int condition = 0; condition < count_of(cells.at); ++condition) {
    for (int observer = 0; observer < cells.observers.size(); ++observer) {
      const Cell& cell = cells.at[condition][observer];
      without += static_cast<int>(cell.trials > 0 && !present(cell.estimate.value));
      if (cell.guessed.correct > 2 && cells.counted_guess_rate(condition, observer) > kHarmfulGuessRate)
        guessers.add(cells.observers[observer]);
    }
  }
  if (guessers.size() > 0) {
    warnings.push_back(fmt::format(
        "These observers often guessed, to judge by their wrong choices or false alarms: {}. The method of limits "
        "cannot allow for that, so it finds them more sensitive than they are.",
        shortened(join(guessers.names(), ", "), 200)));
  }
  if (without > 0) {
    warnings.push_back(fmt::format(
        "In {} no series changed, so the threshold lies beyond the levels. The means leave those out, and are biased "
        "toward the range. Widen the range.",
        counted(without, "case")));
  }
  return warnings;
}

Findings analyse_series(const Study& study, const AnalysisOptions& options) {
  const Cells cells = averaged_cells(study);
  Findings findings = threshold_findings(
      study, cells, std::make_shared<SeriesEstimates>(cells, cells.observers.size()),
      {.caption = "The mean of the descending and the ascending series, with Student's 95% interval.",
       .sentences =
           "A threshold was the mean of the descending and ascending means; series with no change were excluded. "},
      options.thresholds);
  findings.warnings = series_warnings(cells);
  return findings;
}

std::vector<PanelEstimates> estimate_series(const Study& study, const AnalysisOptions& /*options*/,
                                            const std::vector<int>& panels, const PowerTerms& terms) {
  const Cells cells = averaged_cells(study);
  return threshold_estimates(
      study.design, [&](int observers) { return std::make_unique<SeriesEstimates>(cells, observers); }, panels, terms);
}

}  // namespace

AnalysisKind series_analysis() {
  return {"series", analyse_series, threshold_headlines(), choice_columns(), threshold_terms, estimate_series};
}

}  // namespace limen
