#include "simulation/power_tables.h"

#include <algorithm>
#include <map>

#include "core/text.h"
#include "reports/labels.h"

namespace limen {
namespace {

constexpr double kUsualPower = 0.8;

/// What one simulated study found, and what it should have.
struct Shot {
  Interval estimate;
  double truth;
};

/// How estimates stand to the truth. Ratios are compared in percent, and others in their own unit. `usual_truth` is
/// the population's.
Json accuracy(const std::vector<Shot>& shots, double usual_truth, bool as_ratio) {
  const auto distance = [&](double a, double b) { return as_ratio ? std::log(a / b) : a - b; };
  const auto shown = [&](double d) { return as_ratio ? 100 * std::expm1(d) : d; };
  std::vector<double> errors;
  std::vector<double> squares;
  std::vector<double> widths;
  std::vector<double> covered;
  double missing = 0;
  for (const auto& [estimate, truth] : shots) {
    missing += static_cast<int>(!present(estimate.value));
    // A censored threshold has an interval, which is open at one end.
    if (estimate.low <= estimate.high && present(truth)) covered.push_back(estimate.covers(truth) ? 1 : 0);
    if (!present(distance(estimate.value, truth))) continue;
    errors.push_back(distance(estimate.value, truth));
    squares.push_back(square(errors.back()));
    if (estimate.bounded()) widths.push_back(std::abs(distance(estimate.high, estimate.low)));
  }
  return Json::object({{"truth", usual_truth},
                       {"bias", shown(mean(errors))},
                       {"rms_error", shown(std::sqrt(mean(squares)))},
                       {"interval_width", shown(median(widths))},
                       {"coverage", mean(covered)},
                       {"no_estimate", missing / count_of(shots)}});
}

}  // namespace

PowerTables::PowerTables(const Plan& plan, const std::vector<double>& truths, const PowerTerms& terms)
    : plan_(plan), design_(*plan.design()), truths_(truths), terms_(terms), panels_(terms.effects.size()) {
  const std::string units =
      terms.as_ratio ? "Bias, error and the median width of the 95% interval (the ratio of its ends) are in percent. "
                     : fmt::format("Bias, error and the median width of the 95% interval are in {}. ", terms.unit);
  power_.caption =
      "Simulated. Power is the probability that the 95% interval excludes no effect, in the true direction; where the "
      "model has no effect, it is the false-positive rate. " +
      units + "Trials and minutes are for one observer.";
  pooled_.caption =
      "Simulated. Over all observers. " + units +
      "Coverage is how often the interval contains the true value. A study of one observer is judged against "
      "that observer's own values.";
  if (!terms.verdict.empty())
    pooled_.caption += fmt::format(" {} is the share of studies with that verdict.", terms.verdict);
  own_.caption = fmt::format("Simulated. One observer's {0}, analysed alone, against that observer's own true {0}. {1}",
                             terms.noun, units);
}

void PowerTables::add(int repeats, int observers, bool first_panel, const std::vector<const PanelOutcome*>& studies) {
  const auto gather = [&](std::vector<Interval> PanelEstimates::*which, std::size_t i, auto truth_in) {
    const bool own = observers == 1 || which == &PanelEstimates::own;
    std::vector<Shot> shots;
    shots.reserve(studies.size());
    for (const PanelOutcome* study : studies)
      shots.push_back({(study->estimates.*which)[i], truth_in(own ? study->own_truths : truths_)});
    return shots;
  };
  const bool as_ratio = terms_.as_ratio;
  double trials = 0;
  for (const PanelOutcome* study : studies) trials += study->trials_each / count_of(studies);
  const Json cost = Json::object(
      {{"trials", trials}, {"minutes", plan_.expected_minutes(repeats) * trials / plan_.expected_trials(repeats)}});
  for (int i = 0; i < count_of(design_.conditions); ++i) {
    const Json key = Json::object({{"condition", design_.conditions[i].name}, {"repeats", repeats}});
    const auto truth_in = [i](const std::vector<double>& truths) { return truths[i]; };
    pooled_.rows.push(Json(key)
                          .set("observers", observers)
                          .merge(verdict_column(studies, i))
                          .merge(accuracy(gather(&PanelEstimates::pooled, i, truth_in), truths_[i], as_ratio))
                          .merge(cost));
    if (first_panel && !studies[0]->estimates.own.empty())
      own_.rows.push(Json(key).merge(accuracy(gather(&PanelEstimates::own, i, truth_in), truths_[i], as_ratio)));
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
    const std::vector<Shot> shots = gather(&PanelEstimates::effects, i, truth_in);
    const auto finds = [&](const Shot& shot) {
      return (shot.estimate.low > none && !(truth < none)) || (shot.estimate.high < none && !(truth > none));
    };
    const Interval power =
        proportion_interval(static_cast<double>(std::count_if(shots.begin(), shots.end(), finds)), count_of(shots));
    power_.rows.push(Json::object({{"condition", record.name},
                                   {"against", standard ? standard_name() : design_.conditions[effect.against].name},
                                   {"repeats", repeats},
                                   {"observers", observers},
                                   {"power", power.value}})
                         .merge(accuracy(shots, truth, as_ratio))
                         .merge(cost));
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
  constexpr double kOften = 0.1;
  NameIndex lost;
  for (const Json& row : own_.rows.items()) {
    if (row["no_estimate"].number() > kOften) lost.add('"' + row["condition"].text() + '"');
  }
  if (lost.size() == 0) return {};
  return {
      fmt::format("More than one observer in ten gets no {} in {}, which usually means that it lies beyond the "
                  "range of levels. Move min_level or max_level.",
                  terms_.noun, shortened(join(lost.names(), ", "), 200))};
}

std::vector<Section> PowerTables::sections() const {
  const Figure figure{"power", "Power for each effect",
                      "With the simulation's own 95% intervals. The dashed line is 80%.", panels_, "Simulated answers"};
  Json units = Json::object();
  for (const char* key : {"bias", "rms_error", "interval_width"}) units.set(key, terms_.as_ratio ? "%" : terms_.unit);
  return {{.heading = "Effects", .tables = {power_}, .figures = {figure}, .finding = finding(), .units = units},
          {.heading = "Estimates", .tables = {pooled_, own_}, .units = units}};
}

std::string PowerTables::finding() const {
  struct Tried {
    double least_power = 1;
    double minutes = 0;
  };
  std::map<std::pair<int, int>, Tried> designs;
  for (const Json& row : power_.rows.items()) {
    if (!row["truth"].is_number() || std::abs(row["truth"].number() - (terms_.as_ratio ? 1 : 0)) < 1e-9) continue;
    Tried& tried = designs[{row["observers"].integer(), row["repeats"].integer()}];
    tried = {std::min(tried.least_power, row["power"].number()), row["observers"].number() * row["minutes"].number()};
  }
  if (designs.empty()) return "";
  const auto& [design, best] = *std::ranges::min_element(designs, {}, [](const auto& entry) {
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

Json PowerTables::verdict_column(const std::vector<const PanelOutcome*>& studies, int condition) const {
  if (terms_.verdict.empty()) return Json::object();
  double passed = 0;
  for (const PanelOutcome* study : studies) passed += static_cast<int>(study->estimates.verdicts[condition]);
  return Json::object({{terms_.verdict, passed / count_of(studies)}});
}

}  // namespace limen
