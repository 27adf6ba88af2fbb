#include "analysis/tracks/behaviour.h"

#include <array>

#include "analysis/tracks/answers.h"

namespace limen {
namespace {

constexpr int kParts = 5;
constexpr int kMostNamedObservers = 7;

struct Habits {
  int trials = 0;
  double catch_trials = 0;
  double false_alarms = 0;
  std::vector<double> response_times_s;
  std::array<std::vector<double>, kParts> times_by_part;
  /// Right (1) or wrong (0), less the chance that the fitted function gives.
  std::array<std::vector<double>, kParts> residuals_by_part;
  /// The score test for a trend in those residuals.
  double trend = 0;
  double trend_variance = 0;

  void add(const TrialRecord& trial, double progress, double p) {
    ++trials;
    const int part = static_cast<int>(progress * kParts);
    catch_trials += static_cast<int>(trial.is_catch);
    false_alarms += static_cast<int>(trial.is_catch && !trial.correct);
    if (present(trial.timing.response_time_s)) {
      response_times_s.push_back(trial.timing.response_time_s);
      times_by_part[part].push_back(trial.timing.response_time_s);
    }
    if (trial.is_catch || !present(p)) return;
    residuals_by_part[part].push_back(static_cast<int>(trial.correct) - p);
    trend += (progress - 0.5) * residuals_by_part[part].back();
    trend_variance += square(progress - 0.5) * p * (1 - p);
  }

  void add_columns(ResultRow row) const {
    row.set(
           {"false_alarm_rate", "False alarm rate", "", "The proportion of catch trials on which a test was reported."},
           false_alarms / catch_trials)
        .set({"median_response_time_s", "Median response time", "s", "The median time to the answer."},
             median(response_times_s))
        .set({"slowest_tenth_s", "Response time, 90th percentile", "s", "One answer in ten took longer than this."},
             quantile(response_times_s, 0.9))
        .set({"drift_z", "Drift, z", "",
              "The score test for a trend in correct answers over the run, beyond what the fit expects."},
             trend / std::sqrt(trend_variance));
  }
};

}  // namespace

Section behaviour_section(const Study& study, const ExpectedCorrect& expected) {
  const NameIndex observers = study.observers();
  const NameIndex conditions = study.conditions();
  std::vector<Habits> habits(observers.size());
  for (const Journal* journal : study.journals) {
    const int observer = observers.find(observer_id(*journal));
    for (const TrialRecord& trial : journal->trials) {
      habits[observer].add(trial, (trial.index + 0.5) / count_of(journal->trials),
                           expected ? expected(conditions.find(trial.condition), observer, trial.level) : kMissing);
    }
  }
  const AnswerCounts answers(study);
  std::string caption =
      "Where there are alternatives, share_a is how often the first (A) was chosen, with its 95% interval. bias_p "
      "is from a chi-square test that all are chosen equally often, and side_bias says whether it is below 0.05.";
  if (expected)
    caption +=
        " drift_z tests for a trend over the run in correct answers beyond what the fit expects: past 2 "
        "suggests learning, and past -2 fatigue.";
  ResultTable table("behaviour", "Bias, response times and drift", caption);
  const PlotAxis fifths{.label = "Fifth of the run", .categories = {"1", "2", "3", "4", "5"}};
  Panel drift{.x = fifths, .y = {"Correct minus expected"}, .reference_y = 0};
  Panel times{.x = fifths, .y = {"Median (s)"}};
  bool timed = false;
  for (int observer = 0; observer < count_of(habits); ++observer) {
    const ResultRow row =
        table.add_row().set(kObserverColumn, observers[observer]).set(kTrialsColumn, habits[observer].trials);
    answers.add_bias_columns(observer, row);
    habits[observer].add_columns(row);
    const bool named = count_of(habits) <= kMostNamedObservers;
    for (Panel* panel : {&drift, &times})
      panel->curves.push_back({named ? observers[observer] : "", Curve::Style::kLinePoints, named ? observer : -1, {}});
    for (int part = 0; part < kParts; ++part) {
      drift.curves.back().points.push_back({1.0 * part, {mean(habits[observer].residuals_by_part[part])}});
      times.curves.back().points.push_back({1.0 * part, {median(habits[observer].times_by_part[part])}});
    }
    timed = timed || !habits[observer].response_times_s.empty();
  }
  Section section{.heading = "Behaviour", .tables = {table, answers.share_table(), answers.confusion_table()}};
  if (expected)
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
