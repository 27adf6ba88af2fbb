#include <numbers>

#include "analysis/fits/fit_report.h"
#include "core/formats/json_io.h"
#include "core/random.h"
#include "reports/writers/result_json.h"
#include "tests/support/generated_data.h"
#include "tests/support/support.h"

namespace limen::test {
namespace {

FitModel model_of(Family family, double guess, double lapse) {
  return {{family, family == Family::kWeibull, guess, lapse}};
}

/// Each name has a .csv of counts and an .expected.json in the folder.
void expect_fits(const std::string& folder, const Strings& names, int least_finite, int all_separated) {
  int finite = 0;
  int separated = 0;
  for (const std::string& name : names) {
    const Json expected = read_json_file(join_path(folder, name + ".expected.json"));
    TableAccount account;
    for (const auto& [condition, counts, tags] :
         read_counts(Table::read(join_path(folder, name + ".csv"), count_headings()), {}, account)) {
      for (const Json& wanted : expected["conditions"][condition.name]["fits"].items()) {
        SCOPED_TRACE(condition.name + " " + wanted["family"].text() + " " + wanted["lapse"].dump());
        const Fit fit = fit_psychometric(counts, model_of(family_named(wanted["family"].text()),
                                                          expected["guess_rate"].number(), wanted["lapse"].number()));
        ASSERT_EQ(fit.separated, wanted["finite_mle"] == false);
        ++(fit.separated ? separated : finite);
        EXPECT_NEAR(fit.log_likelihood, wanted[fit.separated ? "log_likelihood_supremum" : "log_likelihood"].number(),
                    1e-4);
        if (fit.separated) continue;
        EXPECT_NEAR(fit.function.threshold(), wanted["threshold"].number(),
                    1e-4 * (counts.back().level - counts.front().level));
        EXPECT_NEAR(fit.function.deviance(counts), wanted["deviance"].number(), 2e-4);
      }
    }
  }
  EXPECT_GE(finite, least_finite);
  EXPECT_EQ(separated, all_separated);
}

TEST(Fits, EveryFitIsMatchedAndSeparatedDataHaveNoneOnThirdPartyData) {
  SKIP_WITHOUT_DATA();
  expect_fits(data_path("psychometric"), {"hecht1942", "linares2006", "psignifit_demo", "vernier"}, 81, 4);
}

TEST(Fits, EveryFitIsMatchedAndSeparatedDataHaveNoneOnGeneratedData) {
  expect_fits(generated_path("psychometric"), {"yes_no", "forced_choice"}, 24, 6);
}

TEST(Fits, AFreeLapseRecoversKnownParametersInEveryFamily) {
  for (const Family family : {Family::kWeibull, Family::kNormal, Family::kLogistic}) {
    const PsychometricFunction truth{family, family == Family::kWeibull, 0.5, 0.06, -4, 2.5};
    std::vector<Count> counts;
    for (int i = 1; i <= 24; ++i) counts.push_back({0.5 * i, 1000 * truth.p_correct(0.5 * i), 1000});
    const PsychometricFunction fitted = fit_psychometric(counts, {model_of(family, 0.5, 0).form, true}).function;
    EXPECT_NEAR(fitted.lapse, 0.06, 1e-5);
    EXPECT_NEAR(fitted.slope, 2.5, 1e-4);
    EXPECT_NEAR(fitted.p_correct(fitted.threshold(0.8)), 0.5 + 0.44 * 0.8, 1e-5);
  }
}

TEST(Fits, BootstrapIntervalsAreSeededHaveTheRightWidthAndCoverTheTruth) {
  const FitModel model = model_of(Family::kNormal, 0, 0.01);
  const PsychometricFunction truth{Family::kNormal, false, 0, 0.01, -3, 1};
  int covered = 0;
  int poor_fits = 0;
  double reach_below = 0;
  double reach_above = 0;
  for (int study = 0; study < 400; ++study) {
    Random random(study, "counts");
    std::vector<Count> counts;
    for (int level = 0; level < 7; ++level) {
      counts.push_back({1.0 * level, 0, 40});
      for (int trial = 0; trial < 40; ++trial)
        counts.back().correct += static_cast<int>(random.chance(truth.p_correct(level)));
    }
    const Fit fit = fit_psychometric(counts, model);
    const Bootstrap bootstrap = bootstrap_fit(counts, model, fit, 0.5, 300, study);
    reach_below += (fit.function.threshold() - bootstrap.threshold.low) / 400;
    reach_above += (bootstrap.threshold.high - fit.function.threshold()) / 400;
    ASSERT_TRUE(study > 0 || bootstrap_fit(counts, model, fit, 0.5, 300, 0).threshold.low == bootstrap.threshold.low);
    covered += static_cast<int>(bootstrap.threshold.covers(3));
    poor_fits += static_cast<int>(bootstrap.p_deviance < 0.05);
  }
  // The Fisher information about the threshold. The levels lie evenly about it, so the slope's error adds nothing.
  double information = 0;
  for (int z = -3; z <= 3; ++z) {
    const double p = 0.99 * std::erfc(-z / std::sqrt(2)) / 2;
    information += 40 * square(0.99 * std::exp(-z * z / 2.0)) / (2 * std::numbers::pi) / (p * (1 - p));
  }
  for (const double reach : {reach_below, reach_above}) EXPECT_NEAR(reach * std::sqrt(information), 1.96, 0.1);
  EXPECT_NEAR(covered / 400.0, 0.95, 0.03);
  EXPECT_NEAR(poor_fits / 400.0, 0.05, 0.035);
}

TEST(Fits, OneRowATrialGivesWhatCountsGive) {
  const Folder folder;
  std::string trials = "Level;Correct\n3;NA\n";
  std::string counts = "condition,level,correct,trials\n";
  for (int level = 1; level <= 4; ++level) {
    counts += fmt::format("all,{},{},5\n", level, level);
    for (int trial = 0; trial < 5; ++trial) trials += fmt::format("{};{}\n", level, trial < level ? "TRUE" : "false");
  }
  const FitOptions options{model_of(Family::kLogistic, 0, 0)};
  const Report from_trials = fit_report(folder.put("trials.csv", trials), options);
  EXPECT_EQ(report_json(from_trials)["conditions"],
            report_json(fit_report(folder.put("counts.csv", counts), options))["conditions"]);
  EXPECT_NEAR(report_json(from_trials)["conditions"].items()[0]["threshold"].number(), 2.5, 1e-6);
  EXPECT_THAT(from_trials.notes, testing::Contains(HasSubstr("left out 1 row")));
  EXPECT_THAT(refusal([&] { fit_report(folder.put("bad.csv", "level,correct,trials\n1,6,5\n"), options); }),
              HasSubstr("bad.csv:2: column \"correct\""));
}

}  // namespace
}  // namespace limen::test
