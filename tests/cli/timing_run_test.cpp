#include <csignal>

#include "core/system/clock.h"
#include "tests/support/live_run.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

constexpr std::string_view kFourTrials = R"({"type": "constant", "levels": [0.1, 0.2], "trials_per_level": 1})";

/// See tests/support/emulated_glx_times.cpp.
Strings with_presentation_times(const Xvfb& server) {
  return joined(server.environment(), {"LD_PRELOAD=" + build_path("tests/libemulated_glx_times.so"),
                                       "ASAN_OPTIONS=verify_asan_link_order=0"});
}

TEST(TimingRun, OnsetsAreTheDriversPresentationTimesWhereItHasThem) {
  const Folder folder;
  const Xvfb server;
  LiveRun run(server,
              folder.put("p.json", grating_protocol(R"({"duration_s": 0.1, "ramp_s": 0, "gap_s": 0.05})", kFourTrials)),
              {"--display", "nominal"}, with_presentation_times(server));
  run.answer_until(100, "key space Left");
  const Journal journal = run.journal();
  EXPECT_EQ(journal.session.screen.clock, "GLX_OML_sync_control");
  ASSERT_EQ(journal.trials.size(), 4);
  for (const TrialRecord& trial : journal.trials) {
    for (const double time_s : {trial.timing.onsets_s.at(0), trial.timing.offsets_s.at(0)})
      EXPECT_NEAR(std::remainder(time_s, 0.025), 0, 1e-5);
  }
}

TEST(TimingRun, AResponseTimeIsThatOfThePressHoweverLateItIsRead) {
  const Folder folder;
  const Xvfb server;
  LiveRun run(server, folder.put("p.json", grating_protocol(R"({"duration_s": null, "ramp_s": 0})", kFourTrials,
                                                            R"("viewing": {"photodiode": true})")));
  server.xdotool("key space");
  run.await_stimulus(true);
  sleep_for_s(0.2);
  run.process().signal(SIGSTOP);
  const double before_s = steady_now_s();
  server.xdotool("key Left");
  const double after_s = steady_now_s();
  sleep_for_s(0.5);
  run.process().signal(SIGCONT);
  wait_until([&] { return run.mentions("\"record\":\"trial\"") == 1; }, "the answer");
  const Journal journal = run.journal();
  const TrialTiming& timing = journal.trials.at(0).timing;
  EXPECT_EQ(journal.session.screen.clock, "swap");
  EXPECT_EQ(timing.response_clock, "event");
  // The X server's clock may be a tick of the kernel's behind.
  EXPECT_THAT(timing.onsets_s.at(0) + timing.response_time_s,
              AllOf(testing::Ge(before_s - 0.011), testing::Le(after_s + 0.001)));
}

TEST(TimingRun, ADurationUnderOneRefreshIsWarnedOfAndReportedAsShown) {
  const Folder folder;
  const Xvfb server;
  LiveRun run(server, folder.put("p.json", R"({"stimulus": {"type": "gabor"}, "task": {"duration_s": 0.002,
    "gap_s": 0.1}, "procedure": {"type": "constant", "levels": [0.1, 0.2], "trials_per_level": 2}})"));
  run.answer_until(100, "key space Left");
  EXPECT_THAT(run.process().wait().err, AllOf(HasSubstr("duration_s"), HasSubstr("0.0167")));
  const Json report = limen_json({"analyze", run.path(), "--out", folder / "report"});
  EXPECT_THAT(contents(folder / "report/report.html"), HasSubstr("0.0167 s"));
  ASSERT_EQ(report["durations"].size(), 1);
  const Json& row = report["durations"].items()[0];
  EXPECT_EQ(row["asked_s"], 0.002);
  EXPECT_EQ(row["showings"], 4);
  double longest_s = 0;
  for (const TrialRecord& trial : run.journal().trials) longest_s = std::max(longest_s, trial.timing.duration_s);
  EXPECT_NEAR(row["longest_s"].number(), longest_s, 1e-6);
}

TEST(TimingRun, TheAuditsReportHasAFigureAndNamesTheSetup) {
  const Folder folder;
  const Xvfb server;
  const Json audit = limen_json(words("calibrate audit --display nominal --timing-s 1 --out " + folder / "audit"),
                                server.environment());
  EXPECT_EQ(audit["synced"], false);
  EXPECT_EQ(audit["timing_passed"], false);
  EXPECT_EQ(audit["clock"], "swap");
  EXPECT_EQ(audit["desktop"], "X11");
  EXPECT_THAT(audit["monitor"].text(), HasSubstr("800x600"));
  EXPECT_EQ(audit["timing"].size(), 4);
  EXPECT_THAT(contents(folder / "audit/report.html"),
              AllOf(HasSubstr("<svg"), HasSubstr("Flip intervals"), HasSubstr("There is no vsync"),
                    HasSubstr(audit["driver"].text()), HasSubstr(audit["monitor"].text())));
}

/// Video that no machine can degrade as it plays: a band of half a million pixels, 1,000 times a second.
std::string heavy_protocol(const Folder& folder) {
  ffmpeg("-f lavfi -i testsrc2=size=800x600:rate=1000 -frames 20", folder / "a.y4m");
  return folder.put("p.json", R"({"stimulus": {"type": "media", "reference": "a.y4m", "band_step": 0.1},
    "procedure": {"type": "acr", "grey_s": 0.05, "dummies": 0}})");
}

TEST(TimingRun, AClipTooSlowToPlayIsLoadedAheadOrRefusedBeforeThereIsAJournal) {
  const Folder folder;
  const Xvfb server;
  const std::string protocol = heavy_protocol(folder);
  const Finished refused =
      run_limen(words("run " + protocol + " --observer P01 --display nominal --allow-unsynced --video-memory-mb 20"),
                server.environment());
  EXPECT_EQ(refused.status, 2);
  // 20 frames of three planes of 800x600 samples of two bytes.
  EXPECT_THAT(refused.err, AllOf(HasSubstr("would stutter"), HasSubstr("needs 58 MB, where --video-memory-mb is 20"),
                                 Not(HasSubstr("Journal: "))));

  LiveRun run(server, protocol, {"--display", "nominal", "--video-memory-mb", "60"});
  run.answer_until(100, "key space 2 Return");
  EXPECT_THAT(run.process().wait().err, HasSubstr("1 of 1 clip will be played from memory: 58 MB"));
  const Journal journal = run.journal();
  EXPECT_EQ(journal.session.screen.video["held_clips"], 1);
  EXPECT_EQ(journal.trials.at(0).score, 2);
}

/// Whether the X server's cursor has a pixel that is not transparent.
bool pointer_shows(const Xvfb& server) {
  return contains(run_tool({kPython, "-c", R"(
from Xlib import display
server = display.Display()
server.xfixes_query_version()
print(any(server.xfixes_get_cursor_image(server.screen().root).cursor_image)))"},
                           server.environment()),
                  "True");
}

TEST(TimingRun, SscqeHidesThePointerOverThePictureAlone) {
  const Folder folder;
  const Xvfb server;
  const LiveRun run(server, folder.put("p.json", R"({"viewing": {"photodiode": true}, "stimulus": {"type": "media",
    "test": {"type": "pink_noise", "width": 200, "height": 200, "duration_s": 100}},
    "procedure": {"type": "sscqe", "grey_s": 0}})"));
  server.xdotool("key space");
  run.await_stimulus(true);
  for (const int x : {150, 400, 780, 320}) {
    server.xdotool(fmt::format("mousemove {} 300", x));
    EXPECT_NO_THROW(wait_until([&] { return pointer_shows(server) == (std::abs(x - 400) > 100); }, "the pointer")) << x;
  }
}

}  // namespace
}  // namespace limen::test
