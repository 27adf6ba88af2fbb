#include "statistics/quality/pair_areas.h"
#include "statistics/statistics.h"
#include "tests/support/generated_data.h"
#include "tests/support/tables.h"

namespace limen::test {
namespace {

void expect_accuracies(const Json& report, const std::string& expected_path) {
  const Json expected = rows_in(expected_path);
  ASSERT_EQ(report["metric_mappings"].size(), expected.size());
  for (const Json& row : expected.items()) {
    Json found = row_with(report["metrics"], "metric", row["metric"]);
    for (const Json& mapping : rows_of(report, "metric_mappings")) {
      if (mapping["metric"] != row["metric"] || mapping["mapping"] != row["mapping"]) continue;
      EXPECT_EQ(found["rmse"] == mapping["rmse"], row["mapping"] == "monotone_cubic");
      found.merge(mapping);
    }
    for (const std::string& key : row.keys()) {
      if (!row[key].is_number()) continue;
      EXPECT_NEAR(found[key].number(), row[key].number(), 1e-3) << row.dump() << key;
    }
  }
}

TEST(Metrics, MatchPublishedValuesOnThirdPartyData) {
  SKIP_WITHOUT_DATA();
  const Json report = limen_json({"metrics", data_path("human/avt_test1_metrics.csv")});
  expect_accuracies(report, data_path("human/avt_test1.expected.csv"));
  EXPECT_THAT(report["notes"].dump(), HasSubstr("29 whole votes"));
  // vmaf's tests.
  const Json areas = limen_json({"metrics", data_path("human/krasula_toyama_pairs.csv")})["metrics"];
  for (const auto& [column, published] : {std::pair{"auc_different_similar", 0.697670},
                                          {"auc_better_worse", 0.944547},
                                          {"c0", 0.881054},
                                          {"threshold", 3.899106}}) {
    double sum = 0;
    for (const Json& row : areas.items()) sum += row[column].number();
    EXPECT_NEAR(sum / 5, published, 1e-6) << column;
  }
}

TEST(Metrics, MatchPublishedValuesOnGeneratedData) {
  const std::string metrics = generated_path("human/metrics.csv");
  const std::string expected = generated_path("human/metrics.expected.csv");
  const Json of_votes = limen_json({"metrics", generated_path("human/votes.csv"), metrics});
  expect_accuracies(of_votes, expected);
  expect_accuracies(limen_json({"metrics", metrics}), expected);
  EXPECT_EQ(row_with(of_votes["metrics"], "metric", "falling")["higher_is"], "worse");
  EXPECT_EQ(
      rounded_column(limen_json({"metrics", generated_path("human/outcomes.csv")})["metrics"], "auc_better_worse"),
      rounded_column(of_votes["metrics"], "auc_better_worse"));

  const auto plcc = [&](const char* name) { return row_with(of_votes["metrics"], "metric", name)["plcc"].number(); };
  const Json& test = of_votes["metric_differences"].items().at(0);
  const double z = (std::atanh(plcc("good")) - std::atanh(plcc("falling"))) / std::sqrt(2.0 / 57);
  EXPECT_NEAR(test["p_value"].number() / std::erfc(z / std::sqrt(2)), 1, 1e-6);
  EXPECT_EQ(test["better"], "good");
}

TEST(Metrics, DeLongsTestIsThatOfThePairedPlacements) {
  // Worked by hand: the placements differ by 0, 0, 2/3 among the positives, and by 0, 1/3, 1/3 among the negatives.
  const RocArea perfect({4, 5, 6}, {1, 2, 3});
  const RocArea flawed({4, 5, 1.5}, {1, 2, 3});
  EXPECT_NEAR(flawed.value(), 7.0 / 9, 1e-6);
  EXPECT_NEAR(perfect.p_value(flawed), std::erfc(2.0 / 9 / std::sqrt(4.0 / 81 + 1.0 / 81) / std::sqrt(2)), 1e-6);
}

/// Six clips, whose mean votes are 1.5, 2.5 and so on.
std::string six_clips(const Folder& folder) {
  std::string votes = "observer,video,score\n";
  for (int i = 1; i <= 6; ++i)
    votes += fmt::format("p,clips/v{0}_29.97fps.mp4,{0}\nq,clips/v{0}_29.97fps.mp4,{1}\n", i, i + 1);
  return folder.put("votes.csv", votes);
}

TEST(Metrics, VmafsLogsAreReadInEachFormatAndFoundByTheirNames) {
  const Folder folder;
  for (int i = 1; i <= 6; ++i) {
    // Only the mean of the two frames is in line with the votes.
    const double first = 10 * i + (i % 2) * 9;
    const double second = 20 * i - first;
    const std::array logs{
        fmt::format(
            R"({{"version": "3.0.0", "frames": [{{"frameNum": 0, "metrics": {{"vmaf": {}}}}}, {{"frameNum": 1, "metrics": {{"vmaf": {}}}}}]}})",
            first, second),
        fmt::format(
            R"(<VMAF version="3"><frames><frame frameNum="0" vmaf="{}" /><frame frameNum="1" vmaf="{}" /></frames>
          <pooled_metrics><metric name="vmaf" min="0" mean="{}" /></pooled_metrics></VMAF>)",
            first, second, 10 * i),
        fmt::format("Frame,vmaf,\n0,{},\n1,{},\n", first, second)};
    folder.put(fmt::format("logs/v{}_29.97fps.{}", i, std::array{"json", "xml", "csv"}.at(i % 3)), logs.at(i % 3));
  }
  const Json row = limen_json({"metrics", six_clips(folder), folder / "logs"})["metrics"].items().at(0);
  EXPECT_EQ(row["n"], 6);
  EXPECT_NEAR(row["rmse"].number(), 0, 1e-9);
  folder.put("logs/v1_29.97fps.xml", "<VMAF><frames><frame frameNum=\"0\" vmaf=\"1\" />");
  EXPECT_THAT(run_limen({"metrics", six_clips(folder), folder / "logs"}).err,
              HasSubstr("v1_29.97fps.xml: the log is damaged"));
}

TEST(Metrics, ASpreadsheetsTotalAmongMeanScoresIsWarnedOf) {
  const Folder folder;
  const std::string means = folder.put("m.csv", "stimulus,mos,psnr\na,1,20\nb,2,26\nc,3,27\nd,4,35\nTotal,10,108\n");
  EXPECT_THAT(limen_json({"metrics", means})["warnings"].dump(), HasSubstr("Total"));
}

TEST(Metrics, ARowWithNoVotesOrAnyOtherFaultIsNamed) {
  const Folder folder;
  std::string table = "name,psnr,flat\n";
  for (int i = 1; i <= 6; ++i) table += fmt::format("v{}_29.97fps,{},7\n", i, 30 + i);
  const auto run = [&](const std::string& metrics, const Strings& more = {}) {
    return run_limen(joined({"metrics", six_clips(folder), folder.put("m.csv", metrics), "--json"}, more));
  };
  for (const auto& [metrics, message] : std::vector<std::pair<std::string, std::string>>{
           {table + "v7_29.97fps,40,7\n", "m.csv:8: \"v7_29.97fps\" has metrics and no votes"},
           {table + "v2_29.97fps,40,7\n", "m.csv:8: \"v2_29.97fps\" has a value of psnr already"},
           {replace_all(table, "33", "3x"), "m.csv:4: column \"psnr\": "},
           {replace_all(table, "fps", ""), "No name matches"}}) {
    const Finished refused = run(metrics);
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, HasSubstr(message));
  }
  const Finished skipped = run(replace_all(table, "v6_", "v7_"), {"--skip-unrated"});
  EXPECT_THAT(skipped.err, AllOf(HasSubstr("m.csv:7: \"v7_29.97fps\" has metrics and no votes"),
                                 HasSubstr("\"clips/v6_29.97fps.mp4\""), HasSubstr("flat cannot be judged")));
  EXPECT_EQ(row_with(skipped.document()["metrics"], "metric", "psnr")["n"], 5);
  EXPECT_TRUE(row_with(skipped.document()["metrics"], "metric", "flat")["plcc"].is_null());
  EXPECT_THAT(run(replace_all(table, "36", "inf")).err, HasSubstr("left out 1 infinite value"));
}

TEST(Metrics, AnalyzeJudgesPsnrAndTheUsersMetricsAgainstRatingsAndPairs) {
  for (const std::string example : {"acr-11", "pairs"}) {
    const Folder folder;
    limen_json({"new", example, folder.path()});
    limen_json({"simulate", folder / "protocol.json", "--display", "nominal", "--model", folder / "model.json",
                "--observers", "12", "--out", folder / "runs"});
    const Json quality = json(contents(folder / "model.json"))["quality"];
    std::string table = "stimulus,truth\n";
    for (const std::string& name : quality.keys()) table += fmt::format("\"{}\",{}\n", name, quality[name].number());
    const Json rows = limen_json({"analyze", folder / "runs", "--metrics", folder.put("m.csv", table)})["metrics"];
    EXPECT_GT(row_with(rows, "metric", "truth")["plcc"].number(), 0.97) << example;
    EXPECT_EQ(row_with(rows, "metric", "truth")["c0"], 1) << example;
    EXPECT_EQ(row_with(rows, "metric", "psnr_db")["n"], quality.size());
    EXPECT_THAT(run_limen({"analyze", folder / "runs", "--metrics", folder.put("m.csv", table + "other,1\n")}).err,
                HasSubstr("\"other\" has metrics and no votes"));
  }
}

}  // namespace
}  // namespace limen::test
