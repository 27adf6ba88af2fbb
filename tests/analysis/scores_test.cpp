#include <map>

#include "analysis/analysis.h"
#include "analysis/ratings/score_report.h"
#include "core/formats/json_io.h"
#include "reports/writers/result_json.h"
#include "tests/support/generated_data.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

Json scores_of(const std::string& table, const ScoreOptions& options = {}) {
  const Folder folder;
  return report_json(votes_report(folder.put("votes.csv", table), options));
}

/// Each stem has a .csv of votes and an .expected.json.
void expect_scores(const Strings& stems) {
  for (const std::string& stem : stems) {
    const Json expected = read_json_file(stem + ".expected.json");
    const Json ours = report_json(votes_report(stem + ".csv", {}));
    const Json student = report_json(votes_report(stem + ".csv", {.student = true}));
    ASSERT_EQ(ours["stimuli"].size(), expected["mos"].size());
    for (const Json& row : rows_of(ours, "stimuli")) {
      const std::string& stimulus = row["stimulus"].text();
      for (const char* key : {"mos", "ci95", "dmos", "mos_screened", "mos_bias_removed", "recovered"}) {
        if (expected[key][stimulus].is_null()) continue;
        EXPECT_NEAR(row[key].number(), expected[key][stimulus].number(), key == std::string("ci95") ? 1e-4 : 1e-6)
            << key << " " << stimulus;
      }
      EXPECT_NEAR(row_with(student["stimuli"], "stimulus", stimulus)["ci95"].number(),
                  expected["ci95_t"][stimulus].number(), 1e-4);
    }
    for (const Json& row : rows_of(ours, "observers")) {
      const std::string& observer = row["observer"].text();
      for (const char* key : {"p", "q", "pearson_r", "bias", "inconsistency"})
        EXPECT_NEAR(row[key].number(), expected[key][observer].number(), 1e-6) << key << " " << observer;
      EXPECT_EQ(row["rejected"].boolean(), contains(expected["rejected"].texts(), observer));
      EXPECT_TRUE(!row["rejected"].boolean() || contains(row["reason"].text(), "kurtosis"));
    }
  }
}

TEST(Scores, EveryValueIsMatchedOnThirdPartyData) {
  SKIP_WITHOUT_DATA();
  expect_scores({data_path("ratings/nflx_public_4outliers"), data_path("ratings/vqeg_frtv1_625_high")});
  EXPECT_EQ(report_json(votes_report(data_path("ratings/matrix_no_header.csv"), {}))["observers"].size(), 26);
}

TEST(Scores, EveryValueIsMatchedOnGeneratedData) { expect_scores({generated_path("ratings/panel")}); }

TEST(Scores, LongWideAndBareTablesWithMissingVotesAgree) {
  const auto means = [](const std::string& table) {
    std::vector<double> values;
    const Json scores = scores_of(table);
    for (const Json& row : rows_of(scores, "stimuli")) values.push_back(row["mos"].number());
    return values;
  };
  for (const char* table : {"observer,stimulus,score\na,x,4\nb,x,NA\nc,x,5\na,y,1\nb,y,2\nc,y,3\n",
                            "stimulus,a,b,c\nx,4,,5\ny,1,2,3\n", ",1,2,3\nx,4,,5\ny,1,2,3\n", "a;b;c\n4;nan;5\n1;2;3\n",
                            "4,,5\n1,2,3\n", "4.0 NA 5.0\n1.0 2.0 3.0\n", ",4,5\n2,1,3\n"}) {
    EXPECT_THAT(means(table), ElementsAre(4.5, 2)) << table;
  }
}

TEST(Scores, DmosIsPerObserverAndEveryTableSaysWhichWayIsBetter) {
  const Json scores = scores_of(
      "observer,source,stimulus,score,reference\na,s,ref,5,1\nb,s,ref,4,1\na,s,low,2,0\nb,s,low,2,0\nc,s,low,1,0\na,s,"
      "low,3,0\n");
  const Json& low = row_with(scores["stimuli"], "stimulus", "low");
  EXPECT_DOUBLE_EQ(low["dmos"].number(), ((2.5 - 5) + (2 - 4)) / 2 + 5);
  EXPECT_EQ(low["n"], 3);
  EXPECT_THAT(scores["captions"]["stimuli"].text(), HasSubstr("so higher is better and 5 equals the reference"));
  EXPECT_THAT(scores_of("1,2\n3,4\n", {.differences = true})["captions"]["stimuli"].text(),
              HasSubstr("lower is better"));
}

TEST(Scores, UnanimityCountsAgainstNobodyAndPearsonScreeningGivesItsReason) {
  const std::string table = "stimulus,a,b,c,d\nw,5,5,5,5\nx,1,1,2,5\ny,3,3,3,1\nz,4,5,4,2\n";
  const Json by_kurtosis = scores_of(table);
  for (const Json& row : rows_of(by_kurtosis, "observers"))
    EXPECT_EQ(Json::array({row["p"], row["q"], row["votes"], row["rejected"]}), json("[0, 0, 4, false]"));
  const Json by_pearson = scores_of(table, {.screening = "pearson"});
  EXPECT_THAT(row_with(by_pearson["observers"], "rejected", true)["reason"].text(), HasSubstr("Pearson"));
  EXPECT_DOUBLE_EQ(row_with(by_pearson["stimuli"], "stimulus", "y")["mos_screened"].number(), 3);
}

TEST(Ratings, EachMethodRecoversASimulatedQualityAndListsItsDepartures) {
  for (const NamedDesign& design : every_design()) {
    const Plan plan = plan_for(design.protocol);
    if (plan.design()->has_levels()) continue;
    // Out of order, and further apart than twice the tolerance, so that no two labels can be swapped.
    const std::vector<double> planted{60, 30, 75, 45};
    Json qualities = Json::object();
    for (std::size_t i = 0; i < planted.size(); ++i) qualities.set(plan.design()->conditions.at(i).name, planted[i]);
    const std::string model = Json::object({{"type", "rater"}, {"quality", qualities}}).dump();
    std::vector<Journal> journals(12);
    for (int i = 0; i < 12; ++i) journals[i] = simulated_run(plan, model, i, std::to_string(i));
    const Json report = report_json(analyse(journals, {}));
    ASSERT_EQ(report["stimuli"].size(), planted.size());
    for (const std::string& name : qualities.keys()) {
      const double quality = qualities[name].number();
      const double grade = 0.5 + quality / 20;
      const std::map<std::string, double> expected{
          {"dscqs", 100 - quality}, {"dsis", grade}, {"acr", grade}, {"sscqe", quality}};
      EXPECT_NEAR(row_with(report["stimuli"], "stimulus", name)["mos"].number(), expected.at(design.name),
                  expected.at(design.name) > 5 ? 7 : 0.35)
          << design.name << ", " << name;
    }
    EXPECT_THAT(report["departures"].dump(), HasSubstr("Too few observers"));
  }
}

TEST(Ratings, SscqeScreeningRejectsAnOffsetAndAnErraticHandAndSkipsCutShortSamples) {
  const Plan plan = plan_for(
      R"({"stimulus": {"type": "media", "test": {"type": "pink_noise", "width": 16, "height": 16, "duration_s": 600}}, "procedure": {"type": "sscqe"}})");
  std::vector<Journal> journals(40);
  for (int i = 0; i < 40; ++i)
    journals[i] =
        simulated_run(plan, R"({"type": "rater", "default_quality": 50, "bias_sd": 0})", i, std::to_string(i));
  for (SampleRecord& sample : journals[0].samples) sample.value = 62;
  for (SampleRecord& sample : journals[1].samples)
    sample.value = std::array{63, 50, 50, 50, 37, 50, 50, 50}[nearest_int(sample.time_s / 0.5) / 20 % 8];
  journals[2].samples.push_back({0, 7, 0.5, 0, 0});
  const Json report = report_json(analyse(journals, {}));
  EXPECT_THAT(report["observers"].items()[0]["reason"].text(), HasSubstr("far above the panel"));
  EXPECT_THAT(report["observers"].items()[1]["reason"].text(), HasSubstr("after centring"));
  EXPECT_EQ(report["traces"].size(), 1200);
  EXPECT_EQ(report["traces"].items()[0]["n"], 38);
  EXPECT_NEAR(report["traces"].items()[0]["mean"].number(), 50, 6);
}

}  // namespace
}  // namespace limen::test
