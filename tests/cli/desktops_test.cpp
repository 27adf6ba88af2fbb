#include "tests/support/desktops.h"

#include <csignal>

#include "core/system/clock.h"
#include "tests/support/live_run.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

/// Eight trials, each of which stays until it is answered.
std::string waiting_protocol(const Folder& folder) {
  return folder.put("waiting.json",
                    grating_protocol(R"({"type": "2afc", "duration_s": null, "ramp_s": 0, "gap_s": 0.1})",
                                     R"({"type": "constant", "levels": [0.1, 0.3], "trials_per_level": 2})",
                                     R"("viewing": {"photodiode": true, "dither": "static"})"));
}

Finished try_to_run(const Folder& folder, const Strings& environment, const Strings& more = {"--display", "nominal"}) {
  return run_limen(joined({"run", waiting_protocol(folder), "--observer", "P01", "--allow-unsynced"}, more),
                   environment);
}

std::string profile_naming(const Folder& folder, const std::string& connector) {
  DisplayProfile profile = nominal_profile({800, 600});
  profile.calibrated = true;
  profile.monitor = {connector};
  save_profile(folder / "lab.json", profile);
  return folder / "lab.json";
}

/// The first trial's screen as `replay` draws it. The dither makes each pixel differ from its neighbours, so a screen
/// that is resampled or shifted cannot equal it.
CodeImage first_trial_of(const LiveRun& run, const Folder& folder) {
  limen_json({"replay", run.path(), "--trial", "0", "--frame", "3", "--out", folder / "again.png"});
  return read_png(folder / "again.png");
}

/// `area` is the monitor's part of the desktop.
void expect_pixel_for_pixel(const DisplayServer& server, LiveRun& run, const Folder& folder, Rect area) {
  server.xdotool("key space");
  CodeImage before;
  CodeImage seen;
  wait_until(
      [&] {
        before = std::exchange(seen, server.screenshot().cropped(area));
        return seen.at(2, 2) == 255 && seen == before;
      },
      "a stimulus");
  run.answer_until(1, "key Left");
  EXPECT_TRUE(first_trial_of(run, folder) == seen);
}

void await_message(LiveRun& run, const std::string& text) {
  wait_until([&] { return contains(run.process().errors_so_far(), text); }, text);
}

/// `source` is what the report's methods must say that onsets were taken from.
void expect_a_whole_threshold_study(const DisplayServer& server, std::string_view clock, const std::string& source) {
  const Folder folder;
  LiveRun run(server, folder.put("p.json", grating_protocol(R"({"type": "2ifc", "duration_s": 0.1, "gap_s": 0.05,
    "interval_gap_s": 0.05, "ramp_s": 0})",
                                                            R"({"type": "pest", "fixed_trials": 4})")));
  run.answer_until(100, "key space Left");
  const Finished finished = run.process().wait();
  ASSERT_EQ(finished.status, 0) << finished.err;
  const Journal journal = run.journal();
  EXPECT_EQ(journal.session.screen.desktop, "Wayland");
  EXPECT_EQ(journal.session.screen.clock, clock);
  ASSERT_EQ(journal.trials.size(), 8);
  for (const TrialRecord& trial : journal.trials) {
    const TrialTiming& timing = trial.timing;
    ASSERT_EQ(timing.onsets_s.size(), 2);
    ASSERT_EQ(timing.offsets_s.size(), 2);
    EXPECT_TRUE(std::ranges::is_sorted(
        std::array{timing.onsets_s[0], timing.offsets_s[0], timing.onsets_s[1], timing.offsets_s[1]}));
    EXPECT_GT(timing.response_time_s, timing.onsets_s[1] - timing.onsets_s[0]);
  }
  limen_json({"analyze", run.path(), "--out", folder / "report"});
  EXPECT_THAT(contents(folder / "report/report.html"), HasSubstr(source));
}

TEST(OnSway, AThresholdStudyRunsToItsEndAndIsAnalysed) {
  expect_a_whole_threshold_study(Sway(), "wl_surface.frame", "frame callbacks");
}

TEST(OnWeston, OnsetsArePresentationTimesAndThePixelsAreExact) {
  const Weston weston;
  expect_a_whole_threshold_study(weston, "wp_presentation", "presentation times (wp_presentation)");
  const Folder folder;
  LiveRun run(weston, waiting_protocol(folder));
  expect_pixel_for_pixel(weston, run, folder, {0, 0, 800, 600});
}

TEST(OnSway, ARatingOfVideoRunsToItsEnd) {
  const Folder folder;
  const Sway sway;
  ffmpeg("-f lavfi -i testsrc2=size=160x120:rate=30:duration=0.4", folder / "a.y4m");
  LiveRun run(sway, folder.put("p.json", R"({"stimulus": {"type": "media", "reference": "a.y4m"},
    "vary": {"luma_bits": [3, 5]}, "procedure": {"type": "dsis", "grey_s": 0.05, "dummies": 0}})"));
  run.answer_until(100, "key space 4 Return");
  const Finished finished = run.process().wait();
  ASSERT_EQ(finished.status, 0) << finished.err;
  const Journal journal = run.journal();
  ASSERT_EQ(journal.trials.size(), 2);
  for (const TrialRecord& trial : journal.trials) {
    EXPECT_EQ(trial.score, 4);
    EXPECT_EQ(trial.timing.frames + trial.timing.dropped_frames, 24);
  }
}

TEST(OnSway, ADesktopAtDoubleScaleGetsRealPixelsEvenWithXwaylandThere) {
  const Folder folder;
  Sway sway({"mode --custom 800x600@60Hz scale 2"});
  const Strings environment = joined(sway.environment(), {sway.start_xwayland()});
  const Finished through_x = try_to_run(folder, joined(environment, {"SDL_VIDEODRIVER=x11"}));
  EXPECT_EQ(through_x.status, 2);
  EXPECT_THAT(through_x.err, HasSubstr("this is Xwayland, whose windows this desktop scales"));

  LiveRun run(sway, waiting_protocol(folder), {"--display", profile_naming(folder, "HEADLESS-1")}, environment);
  EXPECT_EQ(run.journal().session.screen.desktop, "Wayland");
  expect_pixel_for_pixel(sway, run, folder, {0, 0, 800, 600});
}

TEST(OnSway, FractionalScalingIsRefusedAndPausesARun) {
  const Folder folder;
  const Sway sway({"mode --custom 800x600@60Hz scale 1.5"});
  const Finished refused = try_to_run(folder, sway.environment());
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, AllOf(HasSubstr("would be resampled"), HasSubstr("150%"), HasSubstr("100% or 200%")));

  sway.swaymsg("output HEADLESS-1 scale 1");
  LiveRun run(sway, waiting_protocol(folder));
  run.answer_until(1, "key space Left");
  sway.swaymsg("output HEADLESS-1 scale 1.25");
  await_message(run, "the scaling of the monitor HEADLESS-1 changed");
  const std::size_t answered = run.journal().trials.size();
  for (int press = 0; press < 5; ++press) sway.xdotool("key space Left");
  EXPECT_EQ(run.journal().trials.size(), answered);
  sway.swaymsg("output HEADLESS-1 scale 1");
  run.answer_until(100, "key space Left");
  EXPECT_EQ(run.process().wait().status, 0);
}

TEST(OnSway, TheProfilesMonitorIsFoundAmongTwoAndARunPausesOffIt) {
  const Folder folder;
  const Sway sway({"mode --custom 640x600@60Hz position 0 0", "mode --custom 800x600@60Hz position 640 0"});
  LiveRun run(sway, waiting_protocol(folder), {"--display", profile_naming(folder, "HEADLESS-2")});
  sway.swaymsg("focus output HEADLESS-2");
  expect_pixel_for_pixel(sway, run, folder, {640, 0, 800, 600});

  sway.swaymsg("move container to output HEADLESS-1");
  wait_until([&] { return run.mentions("\"event\":\"pause\"") > 0; }, "the pause");
  run.answer_until(100, "key space Left");
  EXPECT_EQ(run.process().wait().status, 0);
}

TEST(OnSway, TenBitsAreNotClaimedAndXwaylandsGammaTableIsUnreadable) {
  Sway sway;
  const Strings audit = words("calibrate audit --display nominal --timing-s 0.2 --json");
  const Finished deep = run_limen(joined(audit, {"--bits", "10"}), sway.environment());
  EXPECT_EQ(deep.status, 2);
  EXPECT_THAT(deep.err, HasSubstr("nothing shows how many reach the monitor"));

  const Json result =
      run_limen(audit, joined(sway.environment(), {sway.start_xwayland(), "SDL_VIDEODRIVER=x11"})).document();
  EXPECT_EQ(result["desktop"], "Xwayland");
  EXPECT_TRUE(result["gamma_table_unchanged"].is_null());
  EXPECT_THAT(result["warnings"].dump(), HasSubstr("this desktop's cannot be read"));
}

constexpr const char* kSecondMonitorOn = "--output DUMMY1 --mode 800x600 --right-of DUMMY0";

void add_second_monitor(const DummyXorg& server) {
  server.xrandr("--addmode DUMMY1 800x600");
  server.xrandr(kSecondMonitorOn);
}

TEST(OnTwoMonitors, ARunFindsTheProfilesMonitorPausesWhileItIsOffAndGoesBackToIt) {
  const Folder folder;
  const DummyXorg server;
  add_second_monitor(server);
  const Strings lab{"--display", profile_naming(folder, "DUMMY1")};
  EXPECT_THAT(try_to_run(folder, server.environment(), joined(lab, {"--monitor", "0"})).err,
              HasSubstr("the profile names the monitor DUMMY1, and --monitor 0 is DUMMY0"));
  LiveRun run(server, waiting_protocol(folder), lab);
  expect_pixel_for_pixel(server, run, folder, {800, 0, 800, 600});

  server.xrandr("--output DUMMY1 --off");
  await_message(run, "the monitor DUMMY1 was switched off or unplugged");
  const std::size_t answered = run.journal().trials.size();
  server.xdotool("key --delay 50 space Left space Left space Left space Left");
  EXPECT_EQ(run.journal().trials.size(), answered);
  const Finished second = try_to_run(folder, server.environment(), lab);
  EXPECT_EQ(second.status, 2);
  EXPECT_THAT(second.err, HasSubstr("DUMMY1, which is not connected or is switched off"));

  server.xrandr("--output DUMMY1 --mode 800x600 --pos 0x0 --output DUMMY0 --pos 800x0");
  wait_until(
      [&] {
        server.xdotool("key space");
        return server.screenshot().at(2, 2) == 255;
      },
      "a stimulus on the monitor, in its new place");
  run.answer_until(100, "key Left");
  EXPECT_EQ(run.process().wait().status, 0);
  EXPECT_GE(run.mentions("the monitor DUMMY1 was switched off"), 1);
}

TEST(OnTwoMonitors, ResumeRemembersTheMonitor) {
  const Folder folder;
  const DummyXorg server;
  add_second_monitor(server);
  LiveRun run(server, waiting_protocol(folder), {"--display", "nominal", "--monitor", "1"});
  run.answer_until(1, "key space Left");
  run.process().signal(SIGINT);
  EXPECT_EQ(run.process().wait().status, 3);

  server.xrandr("--output DUMMY1 --off");
  const Finished refused = run_limen({"resume", run.path(), "--allow-unsynced"}, server.environment());
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("the journal names the monitor DUMMY1"));

  server.xrandr(kSecondMonitorOn);
  const LiveRun resumed(server, run);
  server.xdotool("key space");
  wait_until([&] { return server.screenshot().at(802, 2) == 255; }, "a stimulus on the second monitor");
  EXPECT_EQ(resumed.journal().resumes.at(0).second.monitor["connector"], "DUMMY1");
}

TEST(OnTwoMonitors, AChangeOfModePausesARun) {
  const Folder folder;
  const DummyXorg server;
  LiveRun run(server, waiting_protocol(folder));
  run.answer_until(1, "key space Left");
  server.xrandr("--output DUMMY0 --mode 640x480");
  await_message(run, "the monitor changed from DUMMY0, 800x600");
  server.xdotool("key q");
  EXPECT_EQ(run.process().wait().status, 3);
}

TEST(OnTwoMonitors, ASecondXScreenIsNeverMistakenForTheFirst) {
  const Folder folder;
  const DummyXorg server(2);
  const Finished refused = try_to_run(folder, server.environment(), {"--display", "nominal", "--monitor", "1"});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("It is on X screen 1"));

  const LiveRun run(server, waiting_protocol(folder), {"--display", "nominal"}, server.environment_of_screen(1));
  EXPECT_EQ(run.journal().session.screen.monitor["connector"], "DUMMY0 of screen 1");
  wait_until([&] { return server.screenshot_of_screen(1).at(2, 2) > 0; }, "the first page");
  EXPECT_EQ(server.screenshot_of_screen(0).at(2, 2), 0);
}

}  // namespace
}  // namespace limen::test
