#include <map>
#include <numeric>

#include "analysis/analysis.h"
#include "core/random.h"
#include "reports/writers/result_json.h"
#include "statistics/density.h"
#include "statistics/posterior/shared_parameter.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

std::vector<double> steps(double first, double end, double step) {
  std::vector<double> values;
  for (int i = 0; first + i * step < end; ++i) values.push_back(first + i * step);
  return values;
}

template <typename Function>
Density density_of(Quadrature::Peak peak, double low, double high, Function density) {
  const Quadrature rule(peak, low, high, 37);
  return {rule, rule.masses_of(density)};
}

TEST(Density, HasTheQuantilesOfASkewedDistribution) {
  // Gumbel's, whose mode is 0 and whose quantile is -ln(-ln p).
  const Density gumbel = density_of({0.3, 1.2}, -4, 30, [](double x) { return std::exp(-x - std::exp(-x)); });
  for (const double p : {0.025, 0.5, 0.975}) {
    EXPECT_NEAR(gumbel.quantile(p), -std::log(-std::log(p)), 0.01);
    EXPECT_NEAR(gumbel.below(-std::log(-std::log(p))), p, 0.002);
    // The difference of two is logistic.
    EXPECT_NEAR(gumbel.plus(gumbel.mapped(-1)).mapped(2, 5).quantile(p), 5 + 2 * std::log(p / (1 - p)), 0.04);
  }
  EXPECT_NEAR(gumbel.mode(), 0, 0.05);
  EXPECT_NEAR(gumbel.moments().variance, square(kPi) / 6, 0.005);
}

TEST(SharedParameter, AgreesWithConditioningTheWholeCovarianceMatrix) {
  for (const auto& [conditions, observers] : {std::pair(5, 2), {2, 4}, {1, 1}}) {
    const SharingPrior prior{{1.5, 0.36}, 0.3, 0.7, 0.25, 0.1};
    const int cells = conditions * observers;
    Random random(cells, "sites");
    std::vector<Site> sites(cells);
    std::vector<SharedParameter::Term> terms;
    for (int i = 0; i < cells; ++i) {
      if (i != 1) sites[i].precision = random.uniform(0.5, 9);
      sites[i].shift = sites[i].precision * random.uniform(0, 3);
      terms.push_back({i, random.uniform(-1, 1)});
    }
    NormalMixture slow;
    for (const double sd : steps(0.005, 3, 0.01)) {
      MultiNormal& all = slow.components.emplace_back(cells);
      slow.log_weights.push_back(-square(sd / prior.condition_sd) / 2);
      for (int i = 0; i < cells; ++i) {
        all.mean[i] = prior.study.mean;
        for (int j = 0; j < cells; ++j) {
          all.covariance(i, j) = 0.36 + (i % observers == j % observers ? 0.09 : 0) +
                                 (i / observers == j / observers ? square(sd) : 0) +
                                 (i == j ? square(sd / 4) + 0.01 : 0);
        }
      }
    }
    for (int i = 0; i < cells; ++i) slow.absorb(i, sites[i]);
    const SharedParameter fast(prior, conditions, observers, sites);
    const MultiNormal moments = slow.moments();
    double covariance = 0;
    for (int i = 0; i < cells; ++i) {
      EXPECT_NEAR(fast.cavity(i).mean, slow.cavity(i, sites[i]).mean, 0.01);
      EXPECT_NEAR(fast.cavity(i).variance / slow.cavity(i, sites[i]).variance, 1, 0.03);
      for (int j = 0; j < cells; ++j)
        covariance += i == j ? 0 : terms[i].weight * terms[j].weight * moments.covariance(i, j);
    }
    EXPECT_NEAR(fast.covariance_of(terms), covariance, 0.003);
  }
}

/// The quantiles of one cell's threshold, by summing the stated model on a plain grid.
Interval slow_posterior(const Journal& journal, bool yes_no) {
  constexpr double kStep = 0.01;
  const auto normal = [](double x, double mean, double sd) { return std::exp(-square((x - mean) / sd) / 2); };
  std::map<double, std::array<int, 2>> counts;
  for (const TrialRecord& trial : journal.trials)
    ++counts[trial.is_catch ? 0 : trial.level][trial.correct != trial.is_catch ? 1 : 0];
  std::vector<double> masses;
  for (const double x : steps(std::log(0.02), std::log(0.08), kStep)) {
    double mass = 0;
    for (const double s : steps(-0.6, 3, 0.15)) {
      for (const double l : steps(-7, 2, 1)) {
        for (const double g : steps(-7, yes_no ? 2 : -6.9, 0.5)) {
          const double lapse = 0.2 / (1 + std::exp(-l));
          const double guess = yes_no ? 0.8 / (1 + std::exp(-g)) : 0.5;
          double product = normal(s, std::log(3), std::hypot(0.6, 0.25)) *
                           normal(l, std::log(0.01 / 0.19), std::hypot(1, 0.5)) *
                           (yes_no ? normal(g, std::log(0.05 / 0.75), std::hypot(1.5, 0.75, 0.77)) : 1);
          for (const auto& [level, answers] : counts) {
            const double p = guess + (1 - guess - lapse) * (1 - std::exp2(-std::pow(level / std::exp(x), std::exp(s))));
            product *= std::pow(p, answers[1]) * std::pow(1 - p, answers[0]);
          }
          mass += product;
        }
      }
    }
    masses.push_back(mass);
  }
  const double peak = static_cast<double>(std::max_element(masses.begin(), masses.end()) - masses.begin());
  std::partial_sum(masses.begin(), masses.end(), masses.begin());
  const auto at = [&](double p) {
    return static_cast<double>(std::lower_bound(masses.begin(), masses.end(), p * masses.back()) - masses.begin());
  };
  return Interval{peak, at(0.025), at(0.975)}.mapped([](double count) { return 0.02 * std::exp(kStep * count); });
}

TEST(Posterior, OfOneConditionAgreesWithAPlainSum) {
  for (const std::string task : {"2afc", "yes_no"}) {
    const Plan plan = plan_for(fmt::format(
        R"({{"stimulus": {{"type": "grating", "size_deg": 0.5}}, "task": {{"type": "{}"}},
             "procedure": {{"type": "constant", "levels": [0.02, 0.03, 0.04, 0.055, 0.08], "trials_per_level": 40}}}})",
        task));
    const Journal journal = simulated_run(
        plan, R"({"type": "psychometric", "threshold": 0.04, "slope": 2.5, "lapse": 0.03, "false_alarm": 0.15})", 3);
    const Json row =
        report_json(analyse({journal}, {.thresholds = {.priors = {.slope_condition_sd = 0}}}))["thresholds"].items().at(
            0);
    const Interval slow = slow_posterior(journal, task == "yes_no");
    EXPECT_NEAR(row["threshold"].number() / slow.value, 1, 0.015) << task;
    EXPECT_NEAR(row["ci_low"].number() / slow.low, 1, 0.015) << task;
    EXPECT_NEAR(row["ci_high"].number() / slow.high, 1, 0.015) << task;
  }
}

TEST(Posterior, StaysExactWithVeryManyTrialsAndAnyFunctionOrCriterion) {
  const Plan plan = plan_for(grating_protocol(
      "{}", R"({"type": "constant", "levels": [0.01, 0.02, 0.03, 0.04, 0.055, 0.08, 0.2], "trials_per_level": 4000})"));
  const Journal journal = simulated_run(
      plan,
      R"({"type": "psychometric", "threshold": 0.04, "slope": 6, "lapse": 0.04, "conditions": {"masked": {"slope": 1.5}}})",
      1);
  const Json rows = report_json(analyse({journal}, {.thresholds = {.f = 0.8}}))["thresholds"];
  for (const auto& [name, slope] : {std::pair("none", 6.0), {"masked", 1.5}}) {
    const Json& row = row_with(rows, "condition", name);
    EXPECT_NEAR(row["threshold"].number() / (0.04 * std::pow(std::log2(5), 1 / slope)), 1, 0.15 / slope);
    EXPECT_NEAR(row["slope"].number() / slope, 1, 0.12);
    EXPECT_NEAR(row["lapse"].number(), 0.04, 0.005);
    EXPECT_LT(row["ci_high"].number() / row["ci_low"].number(), 1 + 0.4 / slope);
  }
  for (const Family family : {Family::kNormal, Family::kLogistic}) {
    const Json row =
        report_json(analyse({journal}, {.thresholds = {.family = family, .lapse = 0.04}}))["thresholds"].items().at(0);
    EXPECT_NEAR(row["threshold"].number() / row["ml_threshold"].number(), 1, 0.004);
    EXPECT_EQ(row["lapse"], 0.04);
  }
}

TEST(Posterior, SettlesWithHundredsOfCells) {
  Json frequencies = Json::array();
  for (int i = 1; i <= 30; ++i) frequencies.push(0.5 * i);
  for (const char* procedure : {R"({"type": "joint", "trials": 1500})", R"({"type": "quest_plus", "trials": 20})"}) {
    const Plan plan = plan_for(fmt::format(
        R"({{"stimulus": {{"type": "grating", "size_deg": 0.5}}, "vary": {{"frequency_cpd": {}}}, "procedure": {}}})",
        frequencies.dump(), procedure));
    const Json report = report_json(
        analyse(panel_of(plan, R"({"type": "psychometric", "threshold": 0.04, "condition_sd": 0.2})", 12), {}));
    EXPECT_THAT(report["warnings"].dump(), Not(HasSubstr("did not settle")));
    EXPECT_NEAR(rms_of(report["mean_thresholds"], "threshold") / 0.04, 1, 0.06) << procedure;
  }
}

TEST(Posterior, SaysWhenSlopesDifferMuch) {
  const Plan plan = plan_for(grating_protocol("{}", R"({"type": "quest_plus", "trials": 200})"));
  const auto warnings = [&](double slope) {
    const std::string model = fmt::format(
        R"({{"type": "psychometric", "threshold": 0.04, "conditions": {{"masked": {{"slope": {}}}}}}})", slope);
    return report_json(analyse(panel_of(plan, model, 8), {}))["warnings"].dump();
  };
  EXPECT_THAT(warnings(1.3), HasSubstr("times its baseline's"));
  EXPECT_THAT(warnings(3.5), Not(HasSubstr("times its baseline's")));
}

TEST(Posterior, FollowsThePriorsThatAreGivenAndSaysWhenTheAnswersContradictThem) {
  const Plan plan = plan_for(grating_protocol("{}", R"({"type": "quest_plus", "trials": 60})"));
  const std::vector journals{simulated_run(plan, R"({"type": "psychometric", "threshold": 0.04})", 1)};
  const Report held = analyse(journals, {.thresholds = {.priors = {7, 0.01, 0, 0}}});
  EXPECT_NEAR(report_json(held)["thresholds"].items().at(1)["slope"].number(), 7, 0.05);
  EXPECT_THAT(
      held.sections.back().paragraphs.at(0),
      AllOf(HasSubstr("posterior modes"), HasSubstr("(median 7, sd 0.01)"), Not(HasSubstr("profile-likelihood"))));
  const Plan longer = plan_for(grating_protocol("{}", R"({"type": "pest", "fixed_trials": 1500, "min_step": 0.03})"));
  EXPECT_THAT(
      report_json(analyse({simulated_run(longer, R"({"type": "psychometric", "threshold": 0.04, "slope": 25})", 1)},
                          {}))["warnings"]
          .dump(),
      HasSubstr("Set --prior-slope"));
}

}  // namespace
}  // namespace limen::test
