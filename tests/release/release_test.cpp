#include <memory>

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
  bool is_first_release() const { return study_.release == "version1"; }
  Json expected(const std::string& key) const { return corrected_pin(study_, key); }

  /// What is expected of `now`, a report of `analyze` or `power`.
  Json expected_report(const std::string& key, const Json& now) const {
    if (!is_first_release()) return expected(key);
    const bool is_fitted = contains(study_.expected("methods").text(), "profile-likelihood");
    return with_corrections(without_psnr_of_rounding(expected(key), "stimuli"), now, is_fitted);
  }

  const PinnedStudy& study_ = GetParam();
  Folder folder_;
};

/// Pins of hashes, and of numbers that the last bit of a transform or a fit can move.
class ExactPinnedTest : public PinnedTest {
 protected:
  void SetUp() override { skip_unless_rounding_is_debians(); }
};

using ReleasedStudy = ExactPinnedTest;
using ReleasedAnalysis = PinnedTest;
using ReleasedPower = PinnedTest;
using ReleasedJournal = ExactPinnedTest;
using ReleasedWindowRun = ExactPinnedTest;
using ReleasedCommand = ExactPinnedTest;

TEST_P(ReleasedStudy, HasTheSameConditionsAndLength) {
  const Json pinned = expected("check");
  // The visibility model gives only warnings, which are not pinned.
  EXPECT_THAT(departures(is_first_release() ? without_psnr_of_rounding(pinned, "conditions") : pinned,
                         limen_json(study_.arguments("check", {"--model-megapixels", "0"}))),
              IsEmpty());
}

TEST_P(ReleasedStudy, HasTheSamePreview) {
  const Json pinned = expected("preview");
  Json now =
      limen_json(study_.arguments("preview", {"--condition", pinned["condition"].text(), "--out", folder_.path()}));
  for (const char* file : {"reference.npy", "test.npy"}) now.set(file, hash_file(folder_ / file));
  const auto steps = is_first_release() ? tipped_dither(pinned["screen.png"].text()) : std::vector<CodeStep>();
  now.set("screen.png", hash_of_pixels(folder_ / "screen.png", steps));
  EXPECT_THAT(departures(pinned, now), IsEmpty()) << kHashAdvice;
}

TEST_P(ReleasedStudy, HasTheSameTrialsAndFrames) {
  const std::string journal =
      limen_json(study_.simulation("simulate", {"--out", folder_.path()}))["journals"].texts().at(0);
  EXPECT_THAT(departures_of_journal(expected("run"), journal), IsEmpty()) << kHashAdvice;
  const Json replays = expected("replays");
  for (const Json& replay : replays.items()) {
    Strings arguments = words("replay " + replay["options"].text());
    arguments.insert(arguments.end(), {"--out", folder_ / "replay.png", journal});
    Json now = limen_json(arguments);
    EXPECT_THAT(departures(replay["result"], now.set("screen.png", hash_of_pixels(folder_ / "replay.png"))), IsEmpty())
        << replay["options"].text() << ". " << kHashAdvice;
  }
}

TEST_P(ReleasedAnalysis, HasTheSameTablesAndMethods) {
  const std::string observers = is_first_release() ? "3" : expected("observers").dump();
  limen_json(study_.simulation("simulate", {"--observers", observers, "--out", folder_ / "journals"}));
  const Json report = limen_json({"analyze", folder_ / "journals", "--pictures", "0", "--out", folder_ / "report"});
  EXPECT_THAT(departures(expected_report("analyze", report), report, kTableTolerance), IsEmpty());
  EXPECT_THAT(departures_of_files(expected("analyze_files"), folder_ / "report"), IsEmpty());
  if (expected("methods") == kAnyValue) return;
  const std::string page = contents(folder_ / "report/report.html");
  const std::string methods = page.substr(page.find("Methods</h2>"));
  // Sentence by sentence, so that a failure names the one that changed.
  for (const std::string& sentence : split(replace_all(expected("methods").text(), ". ", ".\n"), '\n')) {
    if (is_first_release() && describes_the_released_fit(sentence)) continue;
    EXPECT_THAT(methods, HasSubstr(sentence));
  }
}

TEST_P(ReleasedPower, HasTheSameTables) {
  const Json report = limen_json(
      study_.simulation("power", {"--observers", "4", "--repeats", "2", "--studies", "8", "--out", folder_.path()}));
  EXPECT_THAT(departures(expected_report("power", report), report, kTableTolerance), IsEmpty());
  EXPECT_THAT(departures_of_files(expected("power_files"), folder_.path()), IsEmpty());
}

TEST_P(ReleasedJournal, ResumesToTheSameTrials) {
  const std::string half = contents(study_.path("half.jsonl"));
  const std::string journal = folder_.put("half.jsonl", half);
  limen_json({"resume", journal, "--study", study_.path(".")});
  EXPECT_TRUE(contents(journal).starts_with(half));
  EXPECT_THAT(departures_of_journal(expected("resumed"), journal), IsEmpty()) << kHashAdvice;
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
  EXPECT_THAT(departures_of_journal(expected("resumed"), journal), IsEmpty()) << kHashAdvice;
}

TEST_P(ReleasedCommand, HasTheSameResultAndFiles) {
  const Folder tools;
  // In this order, since the pins lie among the fixtures.
  const std::vector<std::pair<std::string, std::string>> places{{"$OUT", folder_.path()},
                                                                {"$PINS", study_.release_folder()},
                                                                {"$FIXTURES", source_path("tests/fixtures")},
                                                                {"$SPOTREAD", spotread_emulator(tools, "")}};
  const auto arguments = [&](const Json& pinned) {
    Strings all = pinned.texts();
    for (std::string& argument : all) {
      for (const auto& [name, path] : places) argument = replace_all(argument, name, path);
    }
    return all;
  };
  const Json before = expected("before");
  for (const Json& command : before.items()) limen_json(arguments(command));
  const auto server = expected("in_window").boolean() ? std::make_unique<Xvfb>() : nullptr;
  Finished finished =
      run_limen(joined(arguments(expected("command")), {"--json"}), server ? server->environment() : Strings());
  ASSERT_THAT(departures(expected("status"), finished.status), IsEmpty()) << finished.err;
  for (const auto& [name, path] : places) finished.out = replace_all(finished.out, path, name);
  EXPECT_THAT(departures(expected("result"), finished.document(), kTableTolerance), IsEmpty());
  EXPECT_THAT(departures_of_files(expected("files"), folder_.path()), IsEmpty());
}

auto simulated_with(std::string_view key) { return ::testing::ValuesIn(pinned_studies({"examples", "crossed"}, key)); }

INSTANTIATE_TEST_SUITE_P(Pinned, ReleasedStudy, simulated_with("run"), name_of_test);
INSTANTIATE_TEST_SUITE_P(Pinned, ReleasedAnalysis, simulated_with("analyze"), name_of_test);
INSTANTIATE_TEST_SUITE_P(Pinned, ReleasedPower, simulated_with("power"), name_of_test);
INSTANTIATE_TEST_SUITE_P(Pinned, ReleasedJournal, simulated_with("resumed"), name_of_test);
INSTANTIATE_TEST_SUITE_P(Pinned, ReleasedWindowRun, ::testing::ValuesIn(pinned_studies({"window"}, "resumed")),
                         name_of_test);
INSTANTIATE_TEST_SUITE_P(Pinned, ReleasedCommand, ::testing::ValuesIn(pinned_studies({"commands"}, "command")),
                         name_of_test);

TEST(Pinned, NewKeysAreAllowedAndAnyOtherChangeIsNamed) {
  const Json pinned = json(R"({"rows": [{"a": 1, "b": null, "c": "x"}]})");
  EXPECT_THAT(departures(pinned, json(R"({"new": 1, "rows": [{"a": 1, "b": null, "c": "x", "d": 2}]})")), IsEmpty());
  EXPECT_THAT(departures(pinned, json(R"({"rows": [{"a": 1.5, "c": "y"}, {}]})")),
              ElementsAre(".rows had 1 items, and has 2", ".rows[0].a was 1, and is 1.5", ".rows[0].b is gone",
                          R"(.rows[0].c was "x", and is "y")"));
}

TEST(Pinned, NewFilesAndColumnsAreAllowedAndLostOnesAreNamed) {
  const Folder folder;
  folder.put("kept.csv", "new,a\n1,2\n");
  folder.put("new.csv", "a,b\n1,2\n");
  EXPECT_THAT(departures_of_files(json(R"({"kept.csv": ["a", "b"], "renamed.csv": ["a"]})"), folder.path()),
              ElementsAre("kept.csv has lost b", "renamed.csv is gone"));
}

TEST(Pinned, ACorrectedColumnMayChangeButMustStay) {
  const PinnedStudy study{"version2", "commands/calibrate-fit"};
  const Json pinned = corrected_pin(study, "result",
                                    {{.pins = "version2/commands/calibrate", .places = {"result.primaries.x"}},
                                     {.pins = "version1/", .places = {"result.primaries.y"}}});
  const auto departures_after = [&](const std::string& from, const std::string& to) {
    return departures(pinned, json(replace_all(study.expected("result").dump(), from, to)));
  };
  EXPECT_THAT(departures_after(R"("x":0.)", R"("x":1.)"), IsEmpty());
  EXPECT_THAT(departures_after(R"("x":)", R"("z":)"), ::testing::Contains(".primaries[0].x is gone"));
  EXPECT_THAT(departures_after(R"("y":0.)", R"("y":1.)"), Not(IsEmpty()));
}

}  // namespace
}  // namespace limen::test
