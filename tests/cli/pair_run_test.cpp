#include <csignal>
#include <set>

#include "core/system/clock.h"
#include "tests/support/live_run.h"

namespace limen::test {
namespace {

constexpr int kLeftX = 400 - 40;
constexpr int kRightX = 400 + 40;

/// Stills of 64 pixels, each of one code and named by it.
std::string flat_protocol(const Folder& folder, const std::string& procedure) {
  for (const int code : {10, 20, 30, 40})
    folder.put(fmt::format("{}.pgm", code), "P5 64 64 255\n" + std::string(4096, static_cast<char>(code)));
  return folder.put(
      "p.json",
      R"({"viewing": {"photodiode": true}, "stimulus": {"type": "media", "colour": "passthrough", "reference": "40.pgm"},
    "conditions": [{"name": "10", "test": "10.pgm"}, {"name": "20", "test": "20.pgm"}, {"name": "30", "test": "30.pgm"}],
    "procedure": {"grey_s": 0.3, )" +
          procedure + "}}");
}

std::string code_at(const CodeImage& screen, int x) { return std::to_string(screen.at(x, 300)); }

std::string await_picture(const Xvfb& server, int x, const std::string& other_than = "") {
  std::string code;
  wait_until(
      [&] {
        const CodeImage screen = server.screenshot();
        code = code_at(screen, x);
        return screen.at(2, 2) == 255 && code != other_than && contains({"10", "20", "30", "40"}, code);
      },
      "a picture");
  return code;
}

TEST(PairRun, TwoClipsShowTheSameFrameOnEveryRefreshAndTheLoggedSideIsTheOneShown) {
  constexpr int kFrames = 45;
  constexpr int kTrials = 6;
  const Folder folder;
  const Xvfb server;
  // Three lossless codecs, in containers that round their times differently.
  const std::array<std::pair<const char*, const char*>, 3> files{
      {{"200.mkv", "ffv1"}, {"220.mp4", "libx264rgb -qp 0"}, {"240.mov", "png"}}};
  for (const auto& [file, codec] : files) {
    ffmpeg(
        fmt::format(
            "-f lavfi -i nullsrc=size=64x64:rate=30,format=gbrp,geq=r='if(lt(X,32),N,{0})':g='if(lt(X,32),N,{0})':b=0 "
            "-frames {1} -c:v {2}",
            std::string(file, 3), kFrames, codec),
        folder / file);
  }
  LiveRun run(server, folder.put("p.json", R"({"stimulus": {"type": "media", "colour": "passthrough"}, "repeats": 2,
    "conditions": [{"name": "200", "source": "s", "test": "200.mkv"}, {"name": "220", "source": "s", "test": "220.mp4"},
                   {"name": "240", "source": "s", "test": "240.mov"}], "procedure": {"type": "paired_comparison", "grey_s": 0.2}})"));
  const Json watched = json(run_tool({kPython, source_path("tests/support/pair_watcher.py"), std::to_string(kTrials),
                                      std::to_string(kLeftX), std::to_string(kRightX)},
                                     server.environment()));
  ASSERT_EQ(run.process().wait().status, 0);
  const Journal journal = run.journal();
  std::set<Strings> orders;
  std::size_t glances = 0;
  for (int i = 0; i < kTrials; ++i) {
    const TrialRecord& trial = journal.trials.at(i);
    for (const Json& glance : watched.items().at(i).items()) {
      const std::vector<double> seen = glance.numbers();
      EXPECT_EQ(seen[0], seen[2]);
      EXPECT_THAT(trial.shown, ElementsAre(fmt::format("{}", seen[1]), fmt::format("{}", seen[3])));
      ++glances;
    }
    EXPECT_EQ(trial.response, trial.shown[0] > trial.shown[1] ? "A" : "B");
    orders.insert(trial.shown);
  }
  EXPECT_EQ(orders.size(), kTrials);
  EXPECT_GT(glances, 5 * kTrials);
  RecordProperty("refreshes_read", std::to_string(glances));

  limen_json({"replay", run.path(), "--trial", "3", "--frame", "17", "--out", folder / "replay.png"});
  const CodeImage replayed = read_png(folder / "replay.png");
  EXPECT_THAT((Strings{code_at(replayed, kLeftX - 10), code_at(replayed, kLeftX + 10), code_at(replayed, kRightX - 10),
                       code_at(replayed, kRightX + 10)}),
              ElementsAre("17", journal.trials[3].shown[0], "17", journal.trials[3].shown[1]));
  const Json scores = limen_json({"analyze", run.path()})["scores"];
  EXPECT_GT(row_with(scores, "stimulus", "240")["jod"].number(), row_with(scores, "stimulus", "220")["jod"].number());
}

TEST(PairRun, TheReferenceStandsBetweenTheTwoAndReplayGivesTheSamePixels) {
  const Folder folder;
  const Xvfb server;
  LiveRun run(server, flat_protocol(folder, R"("type": "paired_comparison", "with_reference": true, "still_s": 60)"));
  server.xdotool("key space");
  EXPECT_EQ(await_picture(server, 400), "40");
  sleep_for_s(0.2);
  const CodeImage screen = server.screenshot();
  run.answer_until(1, "key Right");
  const TrialRecord trial = run.journal().trials.at(0);
  EXPECT_THAT(trial.shown, ElementsAre(code_at(screen, 400 - 80), code_at(screen, 400 + 80)));
  EXPECT_EQ(trial.response, "B");
  limen_json({"replay", run.path(), "--trial", "0", "--out", folder / "replay.png"});
  EXPECT_TRUE(read_png(folder / "replay.png") == screen);
}

TEST(PairRun, OneAfterTheOtherShowsAThenBAndAgainOnRequest) {
  const Folder folder;
  const Xvfb server;
  LiveRun run(server,
              flat_protocol(folder, R"("type": "paired_comparison", "presentation": "sequential", "still_s": 1)"));
  server.xdotool("key space");
  const std::string first = await_picture(server, 400);
  server.xdotool("key Left");  // Before B has been seen.
  const std::string second = await_picture(server, 400, first);
  run.await_stimulus(false);
  EXPECT_TRUE(run.journal().trials.empty());
  server.xdotool("key r");
  EXPECT_EQ(await_picture(server, 400), first);
  run.answer_until(1, "key Right");
  const TrialRecord trial = run.journal().trials.at(0);
  EXPECT_THAT(trial.shown, ElementsAre(first, second));
  EXPECT_EQ(trial.timing.onsets_s.size(), 4);
}

TEST(PairRun, TogglingChoosesTheOneThatIsUpOnceBothHaveBeenSeen) {
  const Folder folder;
  const Xvfb server;
  LiveRun run(
      server,
      flat_protocol(folder,
                    R"("type": "paired_comparison", "presentation": "toggle", "with_reference": true, "still_s": 60)"));
  server.xdotool("key space");
  const std::string a = await_picture(server, 400);
  sleep_for_s(0.2);
  server.xdotool("key Return Up");
  EXPECT_EQ(await_picture(server, 400, a), "40");
  server.xdotool("key Return Right");
  const std::string b = await_picture(server, 400, "40");
  EXPECT_TRUE(run.journal().trials.empty());
  run.answer_until(1, "key Return");
  const TrialRecord trial = run.journal().trials.at(0);
  EXPECT_THAT(trial.shown, ElementsAre(a, b));
  EXPECT_EQ(trial.response, "B");
  limen_json({"replay", run.path(), "--trial", "0", "--show", "B", "--out", folder / "replay.png"});
  EXPECT_EQ(code_at(read_png(folder / "replay.png"), 400), b);
}

TEST(PairRun, ASecondObserverStartsFromTheFirstAndResumesWithoutThatJournal) {
  const Folder folder;
  const Xvfb server;
  const std::string protocol = flat_protocol(
      folder, R"("type": "paired_comparison", "sampling": "active", "trials": 6, "start_from": ["journals"])");
  LiveRun first(server, protocol);
  first.answer_until(100, "key space Left");
  first.process().wait();
  LiveRun second(server, protocol);
  second.answer_until(2, "key space Left");
  second.process().signal(SIGKILL);
  second.process().wait();
  EXPECT_THAT(second.journal().session.start_from.journals, ElementsAre(file_name_of(first.path())));
  ASSERT_EQ(std::remove(first.path().c_str()), 0);
  LiveRun resumed(server, second);
  resumed.answer_until(100, "key space Right");
  EXPECT_EQ(resumed.process().wait().status, 0);
  EXPECT_EQ(resumed.journal().trials.size(), 6);

  LiveRun lost(server, folder.put("q.json", replace_all(contents(protocol), "journals", "journal")));
  EXPECT_THAT(lost.process().errors_so_far(),
              AllOf(HasSubstr("procedure.start_from: there is no"), HasSubstr("which is journals")));
}

TEST(FlickerRun, CheckWarnsOfALargeFlickeringPicture) {
  const Folder folder;
  for (const int side : {200, 300}) {
    const std::string protocol = folder.put("p.json", fmt::format(R"({{"viewing": {{"distance_screen_heights": 3}},
      "stimulus": {{"type": "media", "luma_bits": 2, "reference": {{"type": "pink_noise", "width": {0}, "height": {0}}}}},
      "procedure": {{"type": "flicker_test"}}}})",
                                                                  side));
    // At 56.6 pixels a degree, 300 pixels square are 28 square degrees.
    EXPECT_EQ(contains(run_limen({"check", protocol, "--display", "nominal"}).err, "28 square degrees"), side == 300);
  }
}

TEST(FlickerRun, OnlyTheLoggedSideAlternatesAndAPauseDrawsTheTrialAfresh) {
  const Folder folder;
  const Xvfb server;
  LiveRun run(server, flat_protocol(folder, R"("type": "flicker_test", "trials_per_picture": 2, "still_s": 60)"));
  server.xdotool("key space");
  await_picture(server, kLeftX);
  server.xdotool("key Escape");
  wait_until([&] { return run.mentions("\"pause\"") > 0; }, "the pause");
  server.xdotool("key space");
  for (int i = 0; i < 6; ++i) {
    std::array<std::set<std::string>, 2> codes;
    wait_until(
        [&] {
          const CodeImage screen = server.screenshot();
          const std::array seen{code_at(screen, kLeftX), code_at(screen, kRightX)};
          for (int side = 0; side < 2 && screen.at(kLeftX, 300) <= 40 && screen.at(kRightX, 300) <= 40; ++side)
            codes.at(side).insert(seen.at(side));
          return codes[0].size() + codes[1].size() > 2;
        },
        "one side to flicker");
    const int side = codes[0].size() > 1 ? 0 : 1;
    const bool errs = i == 4;
    server.xdotool((side == 0) != errs ? "key Left" : "key Right");
    wait_until([&] { return count_of(run.journal().trials) > i; }, "the answer");
    const TrialRecord trial = run.journal().trials[i];
    EXPECT_THAT(codes.at(side), ElementsAre(trial.condition, "40"));
    EXPECT_THAT(codes.at(1 - side), ElementsAre("40"));
    EXPECT_EQ(trial.target, letter_of(side));
    EXPECT_EQ(trial.correct, !errs);
    EXPECT_EQ(trial.interruptions, i == 0 ? 1 : 0);
  }
}

}  // namespace
}  // namespace limen::test
