#include "analysis/thresholds/thresholds.h"

#include <array>
#include <map>
#include <tuple>
#include <utility>

#include "analysis/fits/profile_likelihood.h"
#include "core/parallel.h"
#include "core/text.h"
#include "procedures/level_axis.h"

namespace limen {
namespace {

/// Without a floor, one stray "yes" to an invisible stimulus would rule the fit.
constexpr double kLeastGuess = 0.01;

/// The procedure's range of levels, widened to hold every level that pooled protocols showed.
LevelRange range_of(const Study& study) {
  const Json& procedure = study.design.procedure;
  const std::string scale = procedure["scale"].is_text() ? procedure["scale"].text() : "linear";
  double low = kInfinity;
  double high = -kInfinity;
  if (procedure["min_level"].is_number() && procedure["max_level"].is_number()) {
    std::tie(low, high) = std::pair(procedure["min_level"].number(), procedure["max_level"].number());
  }
  for (const Journal* journal : study.journals) {
    for (const TrialRecord& trial : journal->trials)
      std::tie(low, high) = std::pair(std::min(low, trial.level), std::max(high, trial.level));
  }
  return {{low > 0 ? scale : "linear", study.design.higher_is_easier}, low, high};
}

void flag(Cell& cell, const char* text) { cell.flags.emplace_back(text); }

class CellEstimator {
 public:
  CellEstimator(const Study& study, const ThresholdOptions& options)
      : range_(range_of(study)),
        options_(options),
        by_series_(study.design.procedure_type() == "limits"),
        staircase_(contains({"pest", "up_down"}, study.design.procedure_type())) {
    form_.family = options.family.value_or(range_.min_level < 0 ? Family::kNormal : Family::kWeibull);
    if (form_.family == Family::kWeibull && range_.min_level < 0)
      refuse("--function weibull: the levels are negative. Use normal or logistic.");
    form_.on_log_level = form_.family == Family::kWeibull || range_.axis.is_logarithmic();
    form_.lapse = options.lapse;
  }

  void estimate(Cell& cell, const std::vector<const TrackRecord*>& tracks, int started_tracks, double guess) const {
    cell.counts = merged_by_level(std::move(cell.counts));
    cell.function = form_;
    const bool stuck = summarise_tracks(cell, tracks, started_tracks);
    if (by_series_) {
      average_series(cell, tracks);
    } else if (stuck) {
      flag(cell, "no threshold: every track ended at a limit");
    } else {
      fit(cell, guess);
    }
  }

 private:
  /// True when every track ended at an end of the range.
  bool summarise_tracks(Cell& cell, const std::vector<const TrackRecord*>& tracks, int started_tracks) const {
    std::vector<double> positions;
    std::map<std::string, int> faults;
    int at_limit = 0;
    for (const TrackRecord* track : tracks) {
      if (track->converged && present(track->estimate)) positions.push_back(range_.axis.position(track->estimate));
      at_limit += static_cast<int>(track->ending.ends_with("_level"));
      if (track->converged && !track->touched_limit) continue;
      ++faults[track->converged ? "touched a limit"
                                : "hit the limit " + track->ending + " (left out of the tracks' mean)"];
      ++cell.flagged_tracks;
    }
    if (started_tracks > count_of(tracks)) faults["unfinished"] = started_tracks - count_of(tracks);
    for (const auto& [fault, count] : faults) cell.flags.push_back(counted(count, "track") + " " + fault);
    cell.tracks = started_tracks;
    cell.track_estimate = range_.axis.level(mean(positions));
    return at_limit >= started_tracks;
  }

  void average_series(Cell& cell, const std::vector<const TrackRecord*>& tracks) const {
    std::array<std::vector<double>, 2> positions;
    int unchanged = 0;
    for (const TrackRecord* track : tracks) {
      for (const SeriesRecord& series : track->series) {
        if (present(series.level))
          positions[static_cast<int>(series.ascending)].push_back(range_.axis.position(series.level));
        unchanged += static_cast<int>(!present(series.level));
      }
    }
    if (unchanged > 0) cell.flags.push_back(fmt::format("{} series with no change left out", unchanged));
    const auto level = [&](double position) { return range_.axis.level(position); };
    const auto& [down, up] = positions;
    cell.descending = level(mean(down));
    cell.ascending = level(mean(up));
    if (down.empty() && up.empty()) return flag(cell, "no threshold: no series changed");
    if (down.empty() || up.empty()) {
      flag(cell, "series in one direction only");
      cell.threshold = mean_interval(down.empty() ? up : down).mapped(level);
      return;
    }
    // The two directions differ by the observer's persistence, which is no part of the error.
    const double centre = (mean(down) + mean(up)) / 2;
    double squares = 0;
    for (const std::vector<double>& direction : positions)
      squares += direction.size() > 1 ? square(standard_deviation(direction)) * (count_of(direction) - 1) : 0;
    const double freedom = count_of(down) + count_of(up) - 2;
    const double half = t95(freedom) * std::sqrt(squares / freedom * (1.0 / count_of(down) + 1.0 / count_of(up))) / 2;
    cell.threshold =
        (freedom > 0 ? Interval{centre, centre - half, centre + half} : mean_interval({down[0], up[0]})).mapped(level);
  }

  void fit(Cell& cell, double guess) const {
    double correct = 0;
    for (const Count& count : cell.counts) correct += count.correct;
    if (correct == 0 || correct == cell.trials || cell.counts.size() < 2) {
      return flag(cell, cell.counts.size() < 2 ? "no threshold: only one level was shown"
                                               : "no threshold: every answer was the same");
    }
    const double low_u =
        form_.u(form_.on_log_level && range_.min_level <= 0 ? range_.max_level / 1000 : range_.min_level);
    const double high_u = form_.u(range_.max_level);
    // A usual slope: a Weibull exponent of 3.5, or the same rise from 25% to 75% in another family.
    const auto rise = [](Family family) { return Sigmoid::inverse(family, 0.75) - Sigmoid::inverse(family, 0.25); };
    const double usual = rise(form_.family) *
                         (form_.on_log_level ? 3.5 / rise(Family::kWeibull) : 10 / (high_u - low_u)) *
                         (range_.axis.higher_is_easier() ? 1 : -1);
    const double spread = form_.on_log_level ? 6 : 20;
    FitModel model{form_, options_.free_lapse, std::min(usual / spread, usual * spread),
                   std::max(usual / spread, usual * spread)};
    model.form.guess = std::max(guess, kLeastGuess);

    const Fit fitted = fit_psychometric(cell.counts, model);
    cell.function = fitted.function;
    const double estimate_u = form_.u(fitted.function.threshold(options_.f));
    if (!(estimate_u >= low_u && estimate_u <= high_u))
      return flag(cell, "no threshold: the fit puts it outside the range of levels");
    const double margin = (high_u - low_u) / 4;
    cell.threshold =
        profile_interval(cell.counts, model, fitted, options_.f, {low_u - margin, high_u + margin, usual, staircase_});
    if (std::abs(std::log(fitted.function.slope / usual)) > 0.999 * std::log(spread))
      flag(cell, "slope held at its bound");
    if (cell.threshold.low < range_.min_level || cell.threshold.high > range_.max_level)
      flag(cell, "the interval reaches past the range of levels");
  }

  LevelRange range_;
  ThresholdOptions options_;
  bool by_series_;
  bool staircase_;
  PsychometricFunction form_;
};

}  // namespace

ThresholdResults estimate_thresholds(const Study& study, const ThresholdOptions& options) {
  ThresholdResults results{study.observers(), {}};
  const NameIndex conditions = study.conditions();
  const int observers = results.observers.size();
  results.cells.assign(conditions.size(), std::vector<Cell>(observers));
  std::vector<std::vector<const TrackRecord*>> tracks(std::size_t{1} * conditions.size() * observers);
  std::vector<int> started(tracks.size());
  std::vector<Count> catches(observers);

  for (const Journal* journal : study.journals) {
    const int observer = results.observers.find(journal->session.observer);
    std::vector<int> last_track(conditions.size(), -1);
    for (const TrialRecord& trial : journal->trials) {
      if (trial.is_catch) {
        catches[observer] = {0, catches[observer].correct + static_cast<int>(trial.correct),
                             catches[observer].trials + 1};
        continue;
      }
      const int condition = conditions.find(trial.condition);
      Cell& cell = results.cells[condition][observer];
      cell.counts.push_back({trial.level, trial.correct ? 1.0 : 0.0, 1});
      ++cell.trials;
      started[condition * observers + observer] +=
          static_cast<int>(std::exchange(last_track[condition], trial.track) != trial.track);
    }
    for (const TrackRecord& track : journal->tracks)
      tracks[conditions.find(track.condition) * observers + observer].push_back(&track);
  }

  const CellEstimator estimator(study, options);
  parallel_for(count_of(tracks), [&](int i) {
    Cell& cell = results.cells[i / observers][i % observers];
    const Count& blank = catches[i % observers];
    const double false_alarms = blank.trials > 0 ? std::min(0.5, 1 - blank.correct / blank.trials) : 0;
    if (cell.trials > 0) estimator.estimate(cell, tracks[i], started[i], std::max(study.design.guess, false_alarms));
  });
  return results;
}

}  // namespace limen
