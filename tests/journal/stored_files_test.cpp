#include "analysis/analysis.h"
#include "booth/runs.h"
#include "journal/reader.h"
#include "journal/record_json.h"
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

TEST(StoredFiles, VersionOneJournalsAreAnalysedAndResumeWithTheTrialsThatTheyHad) {
  Strings paths = files_below(stored(""), ".jsonl");
  std::erase_if(paths, [](const std::string& path) { return path.starts_with(stored("pinned/")); });
  ASSERT_EQ(paths.size(), 9);
  for (const std::string& path : paths) {
    SCOPED_TRACE(path);
    const std::vector<Journal> whole{read_journal(path)};
    EXPECT_GT(analyse(whole, {}).to_json()[whole[0].design().has_levels() ? "thresholds" : "stimuli"].size(), 1);
    const Folder folder;
    const Strings lines = split(contents(path), '\n');
    resume_session(folder.put("cut.jsonl", join({lines.begin(), lines.begin() + 4}, "\n")), "", {});
    const Journal resumed = read_journal(folder / "cut.jsonl");
    ASSERT_EQ(resumed.trials.size(), whole[0].trials.size());
    for (std::size_t i = 0; i < resumed.trials.size(); ++i) {
      EXPECT_EQ(encode(resumed.trials[i], "").erase("attempt"), encode(whole[0].trials[i], "").erase("attempt"));
    }
  }
}

}  // namespace
}  // namespace limen::test
