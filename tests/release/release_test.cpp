#include "core/system/clock.h"
#include "core/system/file_hash.h"
#include "tests/release/corrections.h"
#include "tests/release/pins.h"

namespace limen::test {
namespace {

using ::testing::IsEmpty;

/// Fits stop at a tolerance, and their tables are stored with eight digits.
constexpr double kTableTolerance = 1e-6;

class PinnedTest : public ::testing::TestWithParam<PinnedStudy> {
 protected:
  bool is_fitted() const { return contains(study_.expected("methods").text(), "profile-likelihood"); }

  const PinnedStudy& study_ = GetParam();
  Folder folder_;
};

using ReleasedStudy = PinnedTest;
using ReleasedAnalysis = PinnedTest;
using ReleasedJournal = PinnedTest;
using ReleasedWindowRun = PinnedTest;

TEST_P(ReleasedStudy, HasTheSameConditionsAndLength) {
  EXPECT_THAT(departures(without_psnr_of_rounding(study_.expected("check"), "conditions"),
                         limen_json(study_.arguments("check"))),
              IsEmpty());
}

TEST_P(ReleasedStudy, HasTheSamePreview) {
  const Json pinned = study_.expected("preview");
  Json now =
      limen_json(study_.arguments("preview", {"--condition", pinned["condition"].text(), "--out", folder_.path()}));
  for (const char* file : {"reference.npy", "test.npy"}) now.set(file, hash_file(folder_ / file));
  now.set("screen.png", hash_of_pixels(folder_ / "screen.png", tipped_dither(pinned["screen.png"].text())));
  EXPECT_THAT(departures(pinned, now), IsEmpty()) << kHashAdvice;
}

TEST_P(ReleasedStudy, HasTheSameTrialsAndFrames) {
  const std::string journal =
      limen_json(study_.simulation("simulate", {"--out", folder_.path()}))["journals"].texts().at(0);
  EXPECT_THAT(departures_of_journal(study_.expected("run"), journal), IsEmpty()) << kHashAdvice;
  const Json replays = study_.expected("replays");
  for (const Json& replay : replays.items()) {
    Strings arguments = words("replay " + replay["options"].text());
    arguments.insert(arguments.end(), {"--out", folder_ / "replay.png", journal});
    Json now = limen_json(arguments);
    EXPECT_THAT(departures(replay["result"], now.set("screen.png", hash_of_pixels(folder_ / "replay.png"))), IsEmpty())
        << replay["options"].text() << ". " << kHashAdvice;
  }
}

TEST_P(ReleasedAnalysis, HasTheSameTablesAndMethods) {
  limen_json(study_.simulation("simulate", {"--observers", "3", "--out", folder_ / "journals"}));
  const Json report = limen_json({"analyze", folder_ / "journals", "--out", folder_ / "report"});
  EXPECT_THAT(
      departures(with_corrections(without_psnr_of_rounding(study_.expected("analyze"), "stimuli"), report, is_fitted()),
                 report, kTableTolerance),
      IsEmpty());
  const std::string page = contents(folder_ / "report/report.html");
  const std::string methods = page.substr(page.find("Methods</h2>"));
  // Sentence by sentence, so that a failure names the one that changed.
  for (const std::string& sentence : split(replace_all(study_.expected("methods").text(), ". ", ".\n"), '\n')) {
    if (describes_the_released_fit(sentence)) continue;
    EXPECT_THAT(methods, HasSubstr(sentence));
  }
}

TEST_P(ReleasedAnalysis, HasTheSamePower) {
  const Json report = limen_json(
      study_.simulation("power", {"--observers", "4", "--repeats", "2", "--studies", "8", "--out", folder_.path()}));
  EXPECT_THAT(departures(with_corrections(study_.expected("power"), report, is_fitted()), report, kTableTolerance),
              IsEmpty());
}

TEST_P(ReleasedJournal, ResumesToTheSameTrials) {
  const std::string half = contents(study_.path("half.jsonl"));
  const std::string journal = folder_.put("half.jsonl", half);
  limen_json({"resume", journal, "--study", study_.path(".")});
  EXPECT_TRUE(contents(journal).starts_with(half));
  EXPECT_THAT(departures_of_journal(study_.expected("resumed"), journal), IsEmpty()) << kHashAdvice;
}

// The answers of these runs, before and after the resume, are scripted key presses.
TEST_P(ReleasedWindowRun, ResumesInAWindowToTheSameTrials) {
  const Xvfb server;
  const std::string half = contents(study_.path("half.jsonl"));
  const std::string journal = folder_.put("half.jsonl", half);
  const std::string keys = "key " + study_.expected("keys").text();
  Process run(limen_command({"resume", journal, "--allow-unsynced"}), server.environment());
  wait_until(
      [&] {
        server.xdotool(keys);
        sleep_for_s(0.03);
        return !run.running();
      },
      "the run to end");
  const Finished finished = run.wait();
  ASSERT_EQ(finished.status, 0) << finished.err;
  const std::string whole = contents(journal);
  ASSERT_TRUE(whole.starts_with(half));
  EXPECT_THAT(whole.substr(half.size()), Not(HasSubstr(R"("record":"practice")")));
  EXPECT_THAT(departures_of_journal(study_.expected("resumed"), journal), IsEmpty()) << kHashAdvice;
}

auto simulated_with(std::string_view key) { return ::testing::ValuesIn(pinned_studies({"examples", "crossed"}, key)); }

INSTANTIATE_TEST_SUITE_P(Pinned, ReleasedStudy, simulated_with("run"), name_of_test);
INSTANTIATE_TEST_SUITE_P(Pinned, ReleasedAnalysis, simulated_with("analyze"), name_of_test);
INSTANTIATE_TEST_SUITE_P(Pinned, ReleasedJournal, simulated_with("resumed"), name_of_test);
INSTANTIATE_TEST_SUITE_P(Pinned, ReleasedWindowRun, ::testing::ValuesIn(pinned_studies({"window"}, "resumed")),
                         name_of_test);

TEST(Pinned, NewKeysAreAllowedAndAnyOtherChangeIsNamed) {
  const Json pinned = json(R"({"rows": [{"a": 1, "b": null, "c": "x"}]})");
  EXPECT_THAT(departures(pinned, json(R"({"new": 1, "rows": [{"a": 1, "b": null, "c": "x", "d": 2}]})")), IsEmpty());
  EXPECT_THAT(departures(pinned, json(R"({"rows": [{"a": 1.5, "c": "y"}, {}]})")),
              ElementsAre(".rows had 1 items, and has 2", ".rows[0].a was 1, and is 1.5", ".rows[0].b is gone",
                          R"(.rows[0].c was "x", and is "y")"));
}

}  // namespace
}  // namespace limen::test
