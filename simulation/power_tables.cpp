#include "simulation/power_tables.h"

#include <algorithm>

#include "core/text.h"
#include "reports/labels.h"

namespace limen {
namespace {

constexpr double kUsualPower = 0.8;
constexpr double kOftenMissing = 0.1;

/// What one simulated study found, and what it should have.
struct EstimateAndTruth {
  Interval estimate;
  double truth;
};

const ResultColumn kRepeatsColumn{"repeats", "Repeats", "", "How many times each condition is run."};

double share_without_estimate(const std::vector<EstimateAndTruth>& results) {
  const auto lacks_one = [](const EstimateAndTruth& result) { return !present(result.estimate.value); };
  return static_cast<double>(std::ranges::count_if(results, lacks_one)) / count_of(results);
}

double share_with_verdict(const std::vector<const PanelOutcome*>& studies, int condition) {
  double passed = 0;
  for (const PanelOutcome* study : studies) passed += static_cast<int>(study->estimates.verdicts[condition]);
  return passed / count_of(studies);
}

/// Adds how close the estimates are to the truth: in percent for ratios, and otherwise in their own unit.
void add_accuracy_columns(const std::vector<EstimateAndTruth>& results, double population_truth,
                          const PowerTerms& terms, ResultRow row) {
  const bool as_ratio = terms.as_ratio;
  const auto distance = [&](double a, double b) { return as_ratio ? std::log(a / b) : a - b; };
  const auto shown = [&](double d) { return as_ratio ? 100 * std::expm1(d) : d; };
  std::vector<double> errors;
  std::vector<double> squares;
  std::vector<double> widths;
  std::vector<double> covered;

  for (const auto& [estimate, truth] : results) {
    // A censored threshold has an interval, which is open at one end.
    if (estimate.low <= estimate.high && present(truth)) covered.push_back(estimate.covers(truth) ? 1 : 0);
    if (!present(distance(estimate.value, truth))) continue;
    errors.push_back(distance(estimate.value, truth));
    squares.push_back(square(errors.back()));
    if (estimate.bounded()) widths.push_back(std::abs(distance(estimate.high, estimate.low)));
  }
  const std::string unit = as_ratio ? "%" : terms.unit;
  row.set({"truth", "True value", "", "The model's value for observers in general."}, population_truth)
      .set({"bias", "Bias", unit, "The mean error of the estimates."}, shown(mean(errors)))
      .set({"rms_error", "RMS error", unit, "The root mean square error of the estimates."},
           shown(std::sqrt(mean(squares))))
      .set({"interval_width", "Interval width", unit,
            "The median width of the 95% interval; in percent, how far its upper end exceeds its lower."},
           shown(median(widths)))
      .set({"coverage", "Coverage", "", "The proportion of intervals that contain the true value."}, mean(covered))
      .set({"no_estimate", "Without an estimate", "", "The proportion of studies that gave no estimate."},
           share_without_estimate(results));
}

}  // namespace

PowerTables::PowerTables(const Plan& plan, const std::vector<double>& truths, const PowerTerms& terms)
    : plan_(plan), design_(*plan.design()), truths_(truths), terms_(terms), panels_(terms.effects.size()) {
  const std::string units =
      terms.as_ratio ? "Bias, error and the median width of the 95% interval (the ratio of its ends) are in percent. "
                     : fmt::format("Bias, error and the median width of the 95% interval are in {}. ", terms.unit);
  power_ = ResultTable(
      "power", "Effects",
      "Simulated. Power is the probability that the 95% interval excludes no effect, in the true direction; where the "
      "model has no effect, it is the false-positive rate. " +
          units + "Trials and minutes are for one observer.");
  std::string caption =
      "Simulated. Over all observers. " + units +
      "Coverage is how often the interval contains the true value. A study of one observer is judged against "
      "that observer's own values.";
  if (terms.verdict) caption += fmt::format(" {} is the share of studies with that verdict.", terms.verdict->key);
  pooled_ = ResultTable("estimates", "Estimates by condition", caption);
  own_ = ResultTable(
      "single_observer", "One observer's estimates",
      fmt::format("Simulated. One observer's {0}, analysed alone, against that observer's own true {0}. {1}",
                  terms.noun, units));
}

void PowerTables::add(int repeats, int observers, bool first_panel, const std::vector<const PanelOutcome*>& studies) {
  const auto gather = [&](std::vector<Interval> PanelEstimates::*which, std::size_t i, auto truth_in) {
    const bool own = observers == 1 || which == &PanelEstimates::own;
    std::vector<EstimateAndTruth> results;
    results.reserve(studies.size());
    for (const PanelOutcome* study : studies)
      results.push_back({(study->estimates.*which)[i], truth_in(own ? study->own_truths : truths_)});
    return results;
  };
  const bool as_ratio = terms_.as_ratio;
  double trials = 0;
  for (const PanelOutcome* study : studies) trials += study->trials_each / count_of(studies);
  const double minutes = plan_.expected_minutes(repeats) * trials / plan_.expected_trials(repeats);
  const auto add_cost = [&](ResultRow row) {
    row.set({"trials", "Trials", "", "The mean number of trials for one observer."}, trials)
        .set({"minutes", "Minutes", "", "The expected duration for one observer."}, minutes);
  };
  for (int i = 0; i < count_of(design_.conditions); ++i) {
    const ConditionRecord& condition = design_.conditions[i];
    const auto add_row = [&](ResultTable& table) {
      return table.add_row().set(kConditionColumn, condition.label()).set(kRepeatsColumn, repeats);
    };
    const auto truth_in = [i](const std::vector<double>& truths) { return truths[i]; };
    const ResultRow row = add_row(pooled_).set(kObserversColumn, observers);
    if (terms_.verdict) row.set(*terms_.verdict, share_with_verdict(studies, i));
    add_accuracy_columns(gather(&PanelEstimates::pooled, i, truth_in), truths_[i], terms_, row);
    add_cost(row);
    if (!first_panel || studies[0]->estimates.own.empty()) continue;
    const std::vector<EstimateAndTruth> own = gather(&PanelEstimates::own, i, truth_in);
    add_accuracy_columns(own, truths_[i], terms_, add_row(own_));
    if (share_without_estimate(own) > kOftenMissing) often_missing_.add('"' + condition.name + '"');
  }
  for (std::size_t i = 0; i < terms_.effects.size(); ++i) {
    const Effect& effect = terms_.effects[i];
    const double none = as_ratio ? 1 : 0;
    const ConditionRecord& record = design_.conditions[effect.condition];
    const bool standard = effect.against == Effect::kStandard;
    const auto truth_in = [&](const std::vector<double>& truths) {
      const double other =
          standard ? (present(terms_.chance) ? terms_.chance : record.standard) : truths[effect.against];
      return as_ratio ? truths[effect.condition] / other : truths[effect.condition] - other;
    };
    const double truth = truth_in(truths_);
    const std::vector<EstimateAndTruth> results = gather(&PanelEstimates::effects, i, truth_in);
    const auto finds = [&](const EstimateAndTruth& result) {
      return (result.estimate.low > none && !(truth < none)) || (result.estimate.high < none && !(truth > none));
    };
    const Interval power = proportion_interval(
        static_cast<double>(std::count_if(results.begin(), results.end(), finds)), count_of(results));
    const ResultRow row = power_.add_row();
    row.set(kConditionColumn, record.label())
        .set(kAgainstColumn,
             standard ? ConditionLabel::plain(standard_name()) : design_.conditions[effect.against].label())
        .set(kRepeatsColumn, repeats)
        .set(kObserversColumn, observers)
        .set({"power", "Power", "",
              "The proportion of studies whose 95% interval excludes no effect, in the true direction."},
             power.value);
    add_accuracy_columns(results, truth, terms_, row);
    add_cost(row);
    if (present(truth) && std::abs(truth - none) >= 1e-9) {
      TriedDesign& tried = designs_[{observers, repeats}];
      tried = {std::min(tried.least_power, power.value), observers * minutes};
    }
    Panel& panel = panels_[i];
    if (panel.curves.empty())
      panel = {plain_name(record.label()) + (standard ? ", against " + standard_name() : ""),
               {.label = "Observers", .counts = true},
               {"Power", false, -0.03, 1.03},
               {},
               kUsualPower};
    if (first_panel)
      panel.curves.push_back(
          {fmt::format("repeats: {}", repeats), Curve::Style::kLinePoints, count_of(panel.curves), {}});
    panel.curves.back().points.push_back({1.0 * observers, power});
  }
}

std::vector<std::string> PowerTables::warnings() const {
  if (often_missing_.size() == 0) return {};
  return {
      fmt::format("More than one observer in ten gets no {} in {}, which usually means that it lies beyond the "
                  "range of levels. Move min_level or max_level.",
                  terms_.noun, shortened(join(often_missing_.names(), ", "), 200))};
}

std::vector<Section> PowerTables::sections() const {
  const Figure figure{"power", "Power for each effect",
                      "With the simulation's own 95% intervals. The dashed line is 80%.", panels_, "Simulated answers"};

  return {{.heading = "Effects", .tables = {power_}, .figures = {figure}, .finding = finding()},
          {.heading = "Estimates", .tables = {pooled_, own_}}};
}

std::string PowerTables::finding() const {
  if (designs_.empty()) return "";
  const auto& [design, best] = *std::ranges::min_element(designs_, {}, [](const auto& entry) {
    return std::pair(-std::min(entry.second.least_power, kUsualPower), entry.second.minutes);
  });
  const std::string words =
      fmt::format("{} with {}", counted(design.first, "observer"), counted(design.second, "repeat"));
  return best.least_power >= kUsualPower ? fmt::format(
                                               "In simulation, the shortest of these designs with 80% power for "
                                               "every effect is {}, which takes {:.0f} minutes in all.",
                                               words, best.minutes)
                                         : fmt::format(
                                               "In simulation, none of these designs has 80% power for every effect. "
                                               "The best, {}, has {:.0f}% for the weakest.",
                                               words, 100 * best.least_power);
}

std::string PowerTables::standard_name() const { return present(terms_.chance) ? "chance" : "its standard"; }

}  // namespace limen
