
#include "core/random.h"
#include "statistics/statistics.h"
#include "tests/support/programs.h"

namespace limen::test {
namespace {

Json fitted_file(const std::string& path, std::string_view options) {
  Strings arguments = words(options);
  arguments.insert(arguments.begin(), {"fit", path});
  return limen_json(arguments)["conditions"].items().at(0);
}

/// Simulated counts from a normal of mean 5 and sd 1.5. Each block's mean strays by `drift`.
std::string counts_table(double guess, double lapse, int trials, double drift = 0, double direction = 1) {
  Random random(4, "counts");
  std::string text = "level,correct,trials\n";
  for (int step = 0; step <= 24; ++step) {
    const double level = step / 2.0 - 1;
    const double p = guess + (1 - guess - lapse) * normal_cdf(direction * (level - 5 - drift * random.normal()) / 1.5);
    int correct = 0;
    for (int i = 0; i < trials; ++i) correct += static_cast<int>(random.chance(p));
    text += fmt::format("{},{},{}\n", level, correct, trials);
  }
  return text;
}

TEST(BayesianFit, AgreesWithOtherMethodsOnThirdPartyData) {
  SKIP_WITHOUT_DATA();
  const Json row = fitted_file(data_path("psychometric/psignifit_demo.csv"),
                               "--function normal --guess 0.5 --lapse free --posterior");
  const Json psignifit = json(contents(
      data_path("psychometric/psignifit_demo.expected.json")))["psignifit"]["conditions"]["detection"]["default"];
  EXPECT_NEAR(row["threshold"].number() / psignifit["threshold"].number(), 1, 0.01);
  EXPECT_NEAR(row["ci_low"].number() / psignifit["ci95"].numbers()[0], 1, 0.01);
  EXPECT_NEAR(row["ci_high"].number() / psignifit["ci95"].numbers()[1], 1, 0.01);
}

TEST(BayesianFit, AgreesWithOtherMethodsOnGeneratedData) {
  const Folder folder;
  for (const double direction : {1, -1}) {
    const std::string path = folder.put("counts.csv", counts_table(0.25, 0.02, 200, 0, direction));
    for (const std::string criterion : {"--threshold-f 0.3", "--proportion 0.8"}) {
      const std::string options = "--function normal --guess 0.25 --lapse 0.02 " + criterion;
      const Json bootstrap = fitted_file(path, options);
      const Json posterior = fitted_file(path, options + " --posterior --binomial");
      for (const char* key : {"threshold", "ci_low", "ci_high"})
        EXPECT_NEAR(posterior[key].number(), bootstrap[key].number(), 0.025) << key;
      EXPECT_EQ(posterior["ml_threshold"], bootstrap["threshold"]);
    }
  }
}

TEST(BayesianFit, EstimatesTheGuessRateOrTiesItToTheLapseRate) {
  const Folder folder;
  const Json apart = fitted_file(folder.put("a.csv", counts_table(0.2, 0.05, 1000)),
                                 "--function normal --guess free --lapse free --posterior");
  EXPECT_NEAR(apart["guess"].number(), 0.2, 0.02);
  EXPECT_NEAR(apart["lapse"].number(), 0.05, 0.012);
  EXPECT_NEAR(apart["threshold"].number(), 5, 0.12);
  const std::string path = folder.put("b.csv", counts_table(0.08, 0.08, 1000));
  const Json tied = fitted_file(path, "--function normal --guess lapse --lapse free --posterior");
  EXPECT_EQ(tied["guess"], tied["lapse"]);
  EXPECT_NEAR(tied["guess"].number(), 0.08, 0.01);
  EXPECT_THAT(run_limen({"fit", path, "--guess", "free"}).err, HasSubstr("Add --posterior"));
}

TEST(BayesianFit, WidensItsIntervalForAnObserverWhoIsNotSteady) {
  const Folder folder;
  const std::string path = folder.put("counts.csv", counts_table(0.5, 0.02, 300, 1));
  const auto width = [](const Json& row) { return row["ci_high"].number() - row["ci_low"].number(); };
  const Json loose = fitted_file(path, "--function normal --guess 0.5 --lapse 0.02 --posterior");
  EXPECT_GT(loose["overdispersion"].number(), 0.07);
  EXPECT_GT(width(loose),
            1.5 * width(fitted_file(path, "--function normal --guess 0.5 --lapse 0.02 --posterior --binomial")));
}

TEST(BayesianFit, AnswersThatAreAllAlikeGetAdviceByEitherMethod) {
  const Folder folder;
  for (const std::string method : {"", " --posterior"}) {
    const Json right =
        fitted_file(folder.put("a.csv", "level,correct,trials\n0.01,20,20\n0.02,20,20\n"), "--guess 0.5" + method);
    EXPECT_TRUE(right["threshold"].is_null());
    EXPECT_EQ(right["note"], "Every answer was correct: test lower levels");
    EXPECT_EQ(fitted_file(folder.put("b.csv", "level,correct\n1,0\n2,0\n3,0\n"), "--guess 0.5" + method)["note"],
              "Every answer was wrong: test higher levels");
  }
}

}  // namespace
}  // namespace limen::test
