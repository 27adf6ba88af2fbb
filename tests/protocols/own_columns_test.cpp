#include "tests/support/programs.h"

namespace limen::test {
namespace {

std::string study_with(const Folder& folder, std::string_view conditions) {
  folder.put("conditions.csv", conditions);
  return folder.put("protocol.json",
                    R"({"stimulus": {"type": "gabor", "size_deg": 1}, "conditions": "conditions.csv"})");
}

TEST(OwnColumns, ReachTheCheckTheResultsTheTrialsAndTheReport) {
  const Folder folder;
  const std::string protocol =
      study_with(folder, "name,frequency_cpd,notes,Bit rate\nlow,1,<i>pilot</i>,250\nhigh,4,,1e3\n");
  const Json checked = row_with(limen_json({"check", protocol, "--display", "nominal"})["conditions"], "name", "low");
  EXPECT_EQ(checked["notes"], "<i>pilot</i>");
  EXPECT_EQ(checked["Bit rate"], 250);
  limen_json({"simulate", protocol, "--display", "nominal", "--model",
              folder.put("model.json", R"({"type": "psychometric", "threshold": 0.02})"), "--out", folder / "results"});
  const Json results = limen_json({"analyze", folder / "results", "--out", folder / "report"});
  EXPECT_EQ(row_with(results["thresholds"], "condition", "low")["notes"], "<i>pilot</i>");
  for (const char* table : {"report/thresholds.csv", "report/trials.csv"})
    EXPECT_THAT(contents(folder / table), AllOf(HasSubstr("Bit rate"), HasSubstr("<i>pilot</i>"))) << table;
  EXPECT_THAT(contents(folder / "report/report.html"), AllOf(HasSubstr("&lt;i&gt;pilot"), Not(HasSubstr("<i>pilot"))));
}

TEST(OwnColumns, ARowOfTotalsIsPointedOut) {
  const Folder folder;
  EXPECT_THAT(
      run_limen({"check", study_with(folder, "name,frequency_cpd\na,1\nb,2\nTotal,3\n"), "--display", "nominal"}).err,
      HasSubstr("looks like a sum"));
}

TEST(OwnColumns, AMisspeltKeyIsStillRefused) {
  const Folder folder;
  for (const std::string heading : {"frequncy_cpd", "frequency", "frequency_hz", "contarst"}) {
    const Finished refused =
        run_limen({"check", study_with(folder, "name," + heading + "\na,1\n"), "--display", "nominal"});
    EXPECT_EQ(refused.status, 2) << heading;
    EXPECT_THAT(refused.err, AllOf(HasSubstr("Did you mean"), HasSubstr("info." + heading)));
  }
  const Json own = limen_json({"check", study_with(folder, "name,info.frequency\na,7\n"), "--display", "nominal"});
  EXPECT_EQ(own["conditions"].items().at(0)["frequency"], 7);
}

}  // namespace
}  // namespace limen::test
