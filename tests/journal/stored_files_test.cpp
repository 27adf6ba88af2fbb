#include "analysis/analysis.h"
#include "booth/runs/runs.h"
#include "journal/reader.h"
#include "journal/record_json.h"
#include "reports/writers/result_json.h"
#include "tests/support/programs.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

// The fixtures were written by the first release, and must never be edited. Their answers are simulated.
std::string stored(const std::string& name) { return source_path("tests/fixtures/version1/" + name); }

TEST(StoredFiles, AVersionOneProtocolAndProfileStillOpenWhole) {
  const DisplayProfile profile = load_profile(stored("display.json"));
  const Json written = json(contents(stored("display.json")));
  for (const std::string& key : written.keys()) EXPECT_EQ(to_json(profile)[key], written[key]) << key;
  EXPECT_EQ(Plan(load_protocol(stored("protocol.json")), profile, {}).design()->id,
            read_journal(stored("pest.jsonl")).design().id);
}

void expect_analysed_and_resumed(const std::string& path) {
  SCOPED_TRACE(path);
  const std::vector<Journal> whole{read_journal(path)};
  EXPECT_GT(report_json(analyse(whole, {}))[whole[0].design().has_levels() ? "thresholds" : "stimuli"].size(), 1);
  const Folder folder;
  const Strings lines = split(contents(path), '\n');
  resume_session(folder.put("cut.jsonl", join({lines.begin(), lines.begin() + 4}, "\n")), "", {});
  const Journal resumed = read_journal(folder / "cut.jsonl");
  ASSERT_EQ(resumed.trials.size(), whole[0].trials.size());
  for (std::size_t i = 0; i < resumed.trials.size(); ++i) {
    EXPECT_EQ(encode(resumed.trials[i], "").erase("attempt"), encode(whole[0].trials[i], "").erase("attempt"));
  }
}

TEST(StoredFiles, VersionOneJournalsAreAnalysedAndResumeWithTheTrialsThatTheyHad) {
  skip_unless_rounding_is_debians();
  Strings paths = files_below(stored(""), ".jsonl");
  std::erase_if(paths, [](const std::string& path) { return path.starts_with(stored("pinned/")); });
  ASSERT_EQ(paths.size(), 9);
  for (const std::string& path : paths) expect_analysed_and_resumed(path);
}

TEST(StoredFiles, SoDoRunsOfTheJointProcedure) {
  const Strings paths = files_below(source_path("tests/fixtures/joint"), ".jsonl");
  ASSERT_EQ(paths.size(), 4);
  for (const std::string& path : paths) expect_analysed_and_resumed(path);
}

TEST(StoredFiles, ARunThatIsOlderThanAKeyResumesByTheOldRule) {
  const Folder folder;
  const std::string protocol = folder.put("protocol.json", R"({"stimulus": {"type": "grating", "size_deg": 0.5},
                                                              "procedure": {"type": "up_down", "start": 0.002}})");
  const std::string whole =
      limen_json({"simulate", protocol, "--display", "nominal", "--out", folder / "out", "--model",
                  folder.put("model.json", R"({"type": "script", "correct": [1]})")})["journals"]
          .texts()
          .at(0);
  EXPECT_EQ(read_journal(whole).trials.size(), 10);
  const Strings lines = split(contents(whole), '\n');
  const std::string older = folder.put(
      "out/older.jsonl", replace_all(join({lines.begin(), lines.begin() + 2}, "\n"), R"("limit_luck":0.001,)", ""));
  resume_session(older, "", {});
  EXPECT_EQ(read_journal(older).trials.size(), 3);
}

}  // namespace
}  // namespace limen::test
