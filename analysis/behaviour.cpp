#include "analysis/behaviour.h"

#include <array>

namespace limen {
namespace {

constexpr int kParts = 5;
constexpr int kMostNamedObservers = 7;

struct Habits {
  int trials = 0;
  Count side_a;
  Count false_alarms;
  std::vector<double> response_times_s;
  std::array<std::vector<double>, kParts> times_by_part;
  /// Right (1) or wrong (0), less the chance that the fitted function gives.
  std::array<std::vector<double>, kParts> residuals_by_part;
  /// The score test for a trend in those residuals.
  double trend = 0;
  double trend_variance = 0;

  void add(const TrialRecord& trial, double progress, const Cell& cell, bool fitted) {
    ++trials;
    const int part = static_cast<int>(progress * kParts);
    if (trial.response == "A" || trial.response == "B")
      side_a = {0, side_a.correct + static_cast<int>(trial.response == "A"), side_a.trials + 1};
    if (trial.is_catch)
      false_alarms = {0, false_alarms.correct + static_cast<int>(!trial.correct), false_alarms.trials + 1};
    if (present(trial.timing.response_time_s)) {
      response_times_s.push_back(trial.timing.response_time_s);
      times_by_part[part].push_back(trial.timing.response_time_s);
    }
    if (trial.is_catch || !fitted || !present(cell.threshold.value)) return;
    const double p = cell.function.p_correct(trial.level);
    residuals_by_part[part].push_back(static_cast<int>(trial.correct) - p);
    trend += (progress - 0.5) * residuals_by_part[part].back();
    trend_variance += square(progress - 0.5) * p * (1 - p);
  }

  Json row(const std::string& observer) const {
    const Interval side = proportion_interval(side_a.correct, side_a.trials);
    return with_interval(Json::object({{"observer", observer}, {"trials", trials}}), "share_a", side)
        .merge(Json::object({{"side_bias", side.bounded() ? Json(!side.covers(0.5)) : Json()},
                             {"false_alarm_rate", false_alarms.correct / false_alarms.trials},
                             {"median_response_time_s", median(response_times_s)},
                             {"slowest_tenth_s", quantile(response_times_s, 0.9)},
                             {"drift_z", trend / std::sqrt(trend_variance)}}));
  }
};

}  // namespace

Section behaviour_section(const Study& study, const ThresholdResults& results) {
  std::vector<Habits> habits(results.observers.size());
  const NameIndex conditions = study.conditions();
  const bool fitted = study.design.procedure_type() != "limits";
  for (const Journal* journal : study.journals) {
    const int observer = results.observers.find(journal->session.observer);
    for (const TrialRecord& trial : journal->trials) {
      habits[observer].add(trial, (trial.index + 0.5) / count_of(journal->trials),
                           results.cells[conditions.find(trial.condition)][observer], fitted);
    }
  }
  ResultTable table{"behaviour", "Side bias, response times and drift",
                    "share_a is the share of A among A and B answers, with its 95% interval. drift_z tests for a trend "
                    "over the run in right answers "
                    "beyond what the fit expects: past 2 suggests learning, and past -2 tiring."};
  const PlotAxis fifths{.label = "Fifth of the run", .categories = {"1", "2", "3", "4", "5"}};
  Panel drift{.x = fifths, .y = {"Correct, less expected"}, .reference_y = 0};
  Panel times{.x = fifths, .y = {"Median (s)"}};
  bool timed = false;
  for (int observer = 0; observer < count_of(habits); ++observer) {
    table.rows.push(habits[observer].row(results.observers[observer]));
    const bool named = count_of(habits) <= kMostNamedObservers;
    for (Panel* panel : {&drift, &times})
      panel->curves.push_back(
          {named ? results.observers[observer] : "", Curve::Style::kLinePoints, named ? observer : -1, {}});
    for (int part = 0; part < kParts; ++part) {
      drift.curves.back().points.push_back({1.0 * part, {mean(habits[observer].residuals_by_part[part])}});
      times.curves.back().points.push_back({1.0 * part, {median(habits[observer].times_by_part[part])}});
    }
    timed = timed || !habits[observer].response_times_s.empty();
  }
  Section section{.heading = "Behaviour", .tables = {table}};
  if (fitted)
    section.figures.push_back({"drift",
                               "Drift over the run",
                               "Above 0, the observer did better than their fitted function expects.",
                               {drift}});
  if (timed)
    section.figures.push_back(
        {"response_times", "Response times over the run", "From the stimulus's first frame.", {times}});
  return section;
}

}  // namespace limen
