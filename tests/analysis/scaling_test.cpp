#include "analysis/analysis.h"
#include "publishing/trials_csv.h"
#include "reports/writers/result_json.h"
#include "statistics/statistics.h"
#include "tests/support/generated_data.h"
#include "tests/support/studies.h"
#include "tests/support/tables.h"

namespace limen::test {
namespace {

/// Each expected row's score. The scene "all" is the pooled one.
std::vector<double> scaled_as_listed(const std::string& stem, const Strings& options, const char* column = "jod") {
  const Json report = limen_json(joined({"scale", stem + ".csv", "--resamples", "0"}, options));
  const Json expected = rows_in(stem + ".expected.csv");
  std::vector<double> scores;
  for (const Json& row : expected.items()) {
    for (const Json& found : report[row["scene"] == "all" ? "pooled_scores" : "scores"].items()) {
      const bool same_scene = row["scene"] == "all" || row["scene"].is_null() || row["scene"] == found["scene"];
      if (same_scene && found["stimulus"] == row["condition"]) scores.push_back(found[column].number());
    }
  }
  return scores;
}

std::vector<double> expected_column(const std::string& stem, const char* column) {
  const Json rows = rows_in(stem + ".expected.csv");
  std::vector<double> values;
  for (const Json& row : rows.items()) values.push_back(row[column].number());
  return values;
}

void expect_scales(const std::string& stem, const Strings& more = {}, const char* column = "jod") {
  for (const auto& [prior, expected] : {std::pair{"none", "jod_mle"}, {"pwcmp", "jod_prior"}}) {
    EXPECT_THAT(scaled_as_listed(stem, joined({"--prior", prior}, more), column),
                testing::Pointwise(testing::DoubleNear(1e-3), expected_column(stem, expected)))
        << stem << ' ' << prior;
  }
}

void expect_bradley_terry(const std::string& stem) {
  EXPECT_THAT(scaled_as_listed(stem, {"--scaling", "bradley-terry", "--prior", "none"}, "log_odds"),
              testing::Pointwise(testing::DoubleNear(1e-3), expected_column(stem, "bradley_terry")));
}

/// Returns those that the default prior marks.
Strings expect_outliers(const std::string& stem) {
  const Json found = limen_json({"scale", stem + ".csv", "--prior", "pwcmp", "--resamples", "0"})["observers"];
  const Json expected = rows_in(stem + ".outliers.csv");
  for (const Json& row : expected.items()) {
    const Json& own = row_with(found, "observer", row["observer"]);
    EXPECT_NEAR(own["mean_log10_likelihood"].number(), row["mean_log10_likelihood"].number(), 1e-4);
    EXPECT_NEAR(own["distance"].number(), row["distance"].number(), 1e-3);
  }
  const Json usual = limen_json({"scale", stem + ".csv"});
  Strings outliers;
  for (const Json& row : rows_of(usual, "observers")) {
    if (row["outlier"].boolean()) outliers.push_back(row["observer"].text());
  }
  return outliers;
}

TEST(Scaling, MatchesPublishedScoresOnThirdPartyData) {
  SKIP_WITHOUT_DATA();
  for (const char* name : {"tone_mapping", "sharpening"}) expect_scales(data_path("human/pairs_") + name);
  expect_scales(data_path("human/pairs_light_field_car"), {"--reference", "Reference_0"}, "from_reference");
  expect_bradley_terry(data_path("human/pairs_sharpening"));
  EXPECT_THAT(expect_outliers(data_path("human/pairs_tone_mapping")), ElementsAre("M02", "bab"));

  // sureal's tests.
  const std::vector<double> jod = scaled_as_listed(data_path("human/pairs_sharpening"), {"--prior", "none"});
  double squares = 0;
  double fourths = 0;
  for (const double score : jod) {
    squares += square(score) / 40;
    fourths += square(square(score)) / 40;
  }
  EXPECT_NEAR(jod.at(0) / std::sqrt(squares), 0.37914, 1e-4);
  EXPECT_NEAR(jod.at(39) / std::sqrt(squares), -0.41006, 1e-4);
  EXPECT_NEAR(fourths / square(squares) - 3, -0.34118, 1e-4);

  // BradleyTerry2's vignette.
  const Json cited = limen_json({"scale", data_path("human/pairs_citations.csv"), "--scaling", "bradley-terry"});
  const auto ability = [&](const char* name) {
    return row_with(cited["scores"], "stimulus", name)["log_odds"].number();
  };
  for (const auto& [journal, published] : {std::pair{"Comm Statist", -2.9491}, {"JASA", -0.4796}, {"JRSS-B", 0.2690}})
    EXPECT_NEAR(ability(journal) - ability("Biometrika"), published, 1e-4);
  EXPECT_NEAR(cited["scenes"].items().at(0)["deviance"].number(), 4.293, 1e-3);
}

TEST(Scaling, MatchesPublishedScoresOnGeneratedData) {
  expect_scales(generated_path("human/pairs"));
  expect_bradley_terry(generated_path("human/pairs"));
  EXPECT_THAT(expect_outliers(generated_path("human/pairs")), testing::Contains("o11"));
}

TEST(Scaling, AChainOfThreeToOneIsOneJodApartInEveryLayout) {
  for (const auto& [table, options] : std::vector<std::pair<std::string, std::string>>{
           {"winner,loser,count\nx,y,25\ny,x,75\nz,y,75\ny,z,25\n", ""},
           {"Left;Right;a_wins;b_wins\nx;y;25;75\ny;z;1;3\n", "--scaling bradley-terry"},
           {",x,y,z\nx,,25,0\ny,75,0,25\nz,0,75,0\n", "--prior pwcmp"},
           {"0,25,0\n75,0,25\n0,75,0\n", "--prior none"},
           {"condition_A,condition_B,is_A_selected\nx,y,0\nx,y,0.5\nz,y,true\ny,z,0.5\nx,z,NA\n", ""},
           {"a,b,chosen,count\nx,y,y,3\ny,x,b,1\ny,z,z,3\nz,y,y,1\n", ""},
           {"one,two,selection,count\nx,y,1,3\nx,y,0,1\ny,z,1,3\ny,z,0,1\nx,z,9,5\n",
            "--columns a=one,b=two,b_chosen=selection --missing 9"}}) {
    const Finished run = run_on_table("scale", table, options);
    ASSERT_EQ(run.status, 0) << table << run.err;
    EXPECT_THAT(rounded_column(run.document()["scores"], "jod"), ElementsAre(-1, 0, 1)) << table;
  }
}

TEST(Scaling, WithoutObserversTheIntervalAndTheTestAreTheBinomials) {
  const Json difference = run_on_table("scale", "winner,loser,count\nx,y,30\ny,x,10\n", "--scaling bradley-terry")
                              .document()["differences"]
                              .items()
                              .at(0);
  const double error = std::sqrt(1.0 / 30 + 1.0 / 10) / std::log(3);
  EXPECT_NEAR(difference["ci_high"].number(), 1 + 1.96 * error, 1e-3);
  EXPECT_NEAR(difference["p_value"].number(), std::erfc(1 / error / std::sqrt(2)), 1e-6);
  EXPECT_THAT(holm_adjusted({0.04, 0.01, 0.3, 0.012}),
              testing::Pointwise(testing::DoubleEq(), {0.08, 0.04, 0.3, 0.04}));
}

TEST(Scaling, ObserversWhoDisagreeWidenTheIntervalsBeyondTheLikelihoods) {
  std::string table = "observer,a,b,a_wins,b_wins\n";
  for (int observer = 0; observer < 10; ++observer)
    table += fmt::format("{},x,y,{}\n", observer, observer % 2 == 0 ? "90,10" : "30,70");
  const auto half_width = [&](const std::string& options) {
    const Json row = run_on_table("scale", table, options).document()["differences"].items().at(0);
    return row["ci_high"].number() - row["difference_jod"].number();
  };
  // The proportion is 0.6 with a standard error of 0.1, and a JOD there is a proportion of 0.2606.
  EXPECT_NEAR(half_width("--resamples 5000"), 2.262 * 0.1 / 0.2606, 0.05);
  EXPECT_NEAR(half_width("--resamples 0"), 1.96 * std::sqrt(0.24 / 1000) / 0.2606, 0.002);
}

TEST(Scaling, AUnanimousPairIsFiniteOnlyByThePriorAndSaysSo) {
  const std::string table = "winner,loser,count\nx,y,12\n";
  const Finished usual = run_on_table("scale", table, "--scaling bradley-terry");
  // Jeffreys's prior adds half a win to each side of a lone pair.
  EXPECT_NEAR(usual.document()["differences"].items().at(0)["difference_jod"].number(),
              std::log(12.5 / 0.5) / std::log(3), 1e-3);
  EXPECT_THAT(usual.err, HasSubstr("its size comes from the prior"));
  EXPECT_LT(run_on_table("scale", table, "--prior pwcmp").document()["scores"].items().at(0)["jod"].number(), 2);
  const Finished bare = run_on_table("scale", table, "--prior none");
  EXPECT_EQ(bare.status, 2);
  EXPECT_THAT(bare.err, HasSubstr("\"x\" won every comparison"));
}

TEST(Scaling, BadTablesAreRefusedWithTheirRow) {
  const std::string head = "observer,scene,a,b,a_chosen\np,s,x,y,1\np,s,x,y,0\n";
  for (const auto& [table, message] : std::vector<std::pair<std::string, std::string>>{
           {head + "p,s,y,y,1\n", "table.csv:4: \"y\" is compared with itself"},
           {head + "p,s,x,y,2\n", "table.csv:4: column \"a_chosen\": expected 1 or 0"},
           {head + "p,s,,y,1\n", "table.csv:4: column \"a\": this name is missing"},
           {head + "p,s,u,v,1\n", "not connected in the scene \"s\""},
           {head + "p,s,u,v,1\n", "Group 2: \"u\", \"v\""},
           {"a,b,winner\nx,y,z\n", "table.csv:2: column \"winner\": \"z\" is neither"},
           {"winner,loser,count\nx,y,-1\n", "table.csv:2: column \"count\": -1 cannot be"},
           {",x,y\nx,0,2\ny,1,3\n", "table.csv:3: column \"y\": \"y\" is compared with itself"},
           {"condition_1,condition_2,selection\nx,y,1\n", "--columns a_chosen=HEADING"}}) {
    const Finished run = run_on_table("scale", table);
    EXPECT_EQ(run.status, 2) << table;
    EXPECT_THAT(run.err, HasSubstr(message));
  }
}

/// One source, with a condition for each score.
struct PlantedScale {
  PlantedScale(const std::vector<double>& jod, const std::string& procedure)
      : plan(plan_for(protocol_of(jod, procedure))) {
    Json quality = Json::object();
    // With a noise of 5 on each side, a lead of 0.6745 x 5 x sqrt(2) wins three times in four.
    for (int i = 0; i < count_of(jod); ++i) quality.set(std::to_string(i), 60 + 4.7694 * jod[i]);
    model = Json::object({{"type", "rater"}, {"noise_sd", 5}, {"quality", quality}});
  }

  static std::string protocol_of(const std::vector<double>& jod, const std::string& procedure) {
    Json conditions = Json::array();
    for (int i = 0; i < count_of(jod); ++i)
      conditions.push(Json::object({{"name", std::to_string(i)}, {"luma_bits", 2 + 0.1 * i}}));
    return fmt::format(
        R"({{"stimulus": {{"type": "media", "reference": {{"type": "pink_noise", "width": 16, "height": 16}}}},
      "conditions": {}, "procedure": {{"type": "paired_comparison", {}}}}})",
        conditions.dump(), procedure);
  }

  Plan plan;
  Json model;
};

void expect_active_to_save_a_third(const std::vector<double>& jod) {
  std::vector<double> errors;
  for (const char* procedure : {R"("sampling": "active", "trials": 800)", R"("trials": 1200)"}) {
    const PlantedScale study(jod, procedure);
    const Json rows = power_of(study.plan, study.model, {1}, 600)["estimates"];
    errors.push_back(rms_of(rows, "rms_error"));
    EXPECT_NEAR(mean(rounded_column(rows, "coverage")), 0.95, 0.03) << procedure;
    EXPECT_NEAR(rows.items().at(0)["truth"].number(), jod[0] - mean(jod), 1e-3);
  }
  // 600 studies know each error to about 1.5%.
  EXPECT_LT(errors[0], 1.04 * errors[1]);
}

TEST(ActiveSampling, EightHundredTrialsDoTheWorkOfTwelveHundredOnThirdPartyData) {
  SKIP_WITHOUT_DATA();
  expect_active_to_save_a_third(expected_column(data_path("human/pairs_light_field_car"), "jod_mle"));
}

TEST(ActiveSampling, EightHundredTrialsDoTheWorkOfTwelveHundredOnGeneratedData) {
  std::vector<double> jod(25);
  for (int i = 0; i < 25; ++i) jod[i] = -9 * square(i / 24.0);
  expect_active_to_save_a_third(jod);
}

TEST(PairStudies, APanelsIntervalsCoverAndAnalyzeAgreesWithScale) {
  const PlantedScale study({0, -0.5, -1.2, -2, -2.2, -3.5},
                           R"("sampling": "active", "trials": 40, "start_from": ["journals"])");
  const Json rows = power_of(study.plan, study.model, {10}, 150)["estimates"];
  EXPECT_NEAR(mean(rounded_column(rows, "coverage")), 0.95, 0.03);
  EXPECT_LT(rms_of(rows, "bias"), 0.08);

  const std::vector<Journal> journals = panel_of(study.plan, study.model.dump(), 5);
  const Json analysed = report_json(analyse(journals, {}))["scores"];
  const Finished scaled = run_on_table("scale", trials_csv(journals).text);
  EXPECT_THAT(scaled.err, Not(HasSubstr("pooled")));
  for (const Json& row : analysed.items()) {
    const Json own = row_with(scaled.document()["scores"], "stimulus", row["stimulus"]);
    for (const char* column : {"jod", "ci_low"}) EXPECT_NEAR(own[column].number(), row[column].number(), 1e-3);
  }
}

TEST(PairStudies, ARunTooShortToConnectHasNoScoresAndSaysWhy) {
  const PlantedScale study({0, 0, 0, 0, 0, 0}, R"("trials": 2)");
  const Json report = report_json(analyse(panel_of(study.plan, study.model.dump(), 1), {}));
  EXPECT_TRUE(report["scores"].items().at(0)["jod"].is_null());
  EXPECT_THAT(report["warnings"].dump(), HasSubstr("the design is not connected"));
}

}  // namespace
}  // namespace limen::test
