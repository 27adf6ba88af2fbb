#include <csignal>

#include "core/system/clock.h"
#include "tests/support/generated_data.h"
#include "tests/support/live_run.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

/// A protocol whose stimulus stays until it is answered, with the photodiode's square to show when it is up.
std::string held_protocol(const Folder& folder, std::string_view task = R"("type": "2afc")") {
  return folder.put("protocol.json",
                    grating_protocol(fmt::format(R"({{{}, "duration_s": null, "ramp_s": 0, "gap_s": 0.25}})", task),
                                     R"({"type": "constant", "levels": [0.1, 0.3], "trials_per_level": 2})",
                                     R"("viewing": {"photodiode": true, "dither": "static"})"));
}

/// `crt` is the stem of a display's readings and spectra, and `texture` is JSON.
void run_from_the_screen_and_analyse(const std::string& crt, const std::string& texture) {
  const Folder folder;
  const Xvfb server;
  limen_json({"calibrate", "fit", crt + ".readings.csv", "--spectra", crt + ".spectra.csv", "--resolution", "800x600",
              "--width-cm", "40", "--height-cm", "30", "--out", folder / "crt.json"});
  const std::string protocol =
      folder.put("protocol.json", R"({"viewing": {"photodiode": true}, "stimulus": {"texture": )" + texture + R"(,
    "rms_contrast": 0.08, "cr1.frequency_cpd": 3}, "conditions": [{"name": "none"}, {"name": "masked", "cr1.contrast": 0.04}],
    "task": {"duration_s": null, "ramp_s": 0, "gap_s": 0.1, "break_every": 0}, "procedure": {"start": 0.16, "min_step": 0.25, "max_trials": 40}})");
  const Json places =
      limen_json({"preview", protocol, "--display", folder / "crt.json", "--out", folder / "preview"})["patches"];
  LiveRun run(server, protocol, {"--display", folder / "crt.json"});
  server.xdotool("key space");
  // An observer who reads the pixels, and picks the wrong patch whenever the difference is small.
  for (int trial = 1; !run.journal().finished; ++trial) {
    run.await_stimulus(true);
    sleep_for_s(0.02);
    const CodeImage screen = server.screenshot();
    const auto patch = [&](const char* slot) {
      const Json& place = row_with(places, "slot", slot);
      return screen.cropped(
          {place["x"].integer(), place["y"].integer(), place["width"].integer(), place["height"].integer()});
    };
    const auto distance = [reference = patch("R")](const CodeImage& other) {
      return root_mean_square(
          make_image(other.size(), [&](int x, int y) { return other.at(x, y, 1) - reference.at(x, y, 1); }));
    };
    const double left = distance(patch("A"));
    const double right = distance(patch("B"));
    server.xdotool((left > right) == (std::max(left, right) > 0.9) ? "key Left" : "key b");
    wait_until([&] { return run.mentions("\"record\":\"trial\"") == trial; }, "the answer");
    sleep_for_s(0.03);
  }
  EXPECT_EQ(run.process().wait().status, 0);
  // Each row's level is the one that was drawn: the pixels gave a right answer just above one level.
  double highest_wrong = 0;
  double lowest_right = 1;
  for (const TrialRecord& trial : run.journal().trials) {
    (trial.correct ? lowest_right : highest_wrong) =
        trial.correct ? std::min(lowest_right, trial.level) : std::max(highest_wrong, trial.level);
    EXPECT_GT(trial.timing.response_time_s, 0);
  }
  ASSERT_GT(highest_wrong, 0.02);
  EXPECT_LE(highest_wrong, lowest_right);
  const Json report = limen_json({"analyze", run.path(), "--out", folder / "report"});
  EXPECT_NEAR(report["thresholds"].items().at(0)["threshold"].number() / lowest_right, 1, 0.3);
  EXPECT_NEAR(report["elevations"].items().at(0)["elevation"].number(), 1, 0.3);
  EXPECT_THAT(contents(folder / "report/report.html"),
              AllOf(HasSubstr("<svg"), HasSubstr("--allow-unsynced"), Not(HasSubstr("imulated"))));
}

TEST(ThresholdRun, ACalibratedRunIsAnsweredFromTheScreenAndAnalysedOnThirdPartyData) {
  SKIP_WITHOUT_DATA();
  run_from_the_screen_and_analyse(data_path("displays/crt_2000"), Json(data_path("images/gravel.png")).dump());
}

TEST(ThresholdRun, ACalibratedRunIsAnsweredFromTheScreenAndAnalysedOnGeneratedData) {
  run_from_the_screen_and_analyse(generated_path("displays/crt"), R"({"type": "dead_leaves"})");
}

TEST(ThresholdRun, ReplayGivesThePixelsThatWereOnTheScreen) {
  const Folder folder;
  const Xvfb server;
  LiveRun run(server, held_protocol(folder));
  run.answer_until(2, "key space Left");
  run.await_stimulus(true);
  sleep_for_s(0.1);
  const CodeImage seen = server.screenshot();
  const int trial = count_of(run.journal().trials);
  run.answer_until(8, "key Right");
  limen_json({"replay", run.path(), "--trial", std::to_string(trial), "--frame", "3", "--out", folder / "again.png"});
  EXPECT_TRUE(read_png(folder / "again.png") == seen);
  const std::string edited = folder.put(
      "edited.jsonl", replace_all(contents(run.path()), run.journal().trials[0].stimulus_hash, "0000000000000000"));
  EXPECT_THAT(run_limen({"replay", edited, "--trial", "0", "--out", folder / "x.png"}).err,
              HasSubstr("hash 0000000000000000"));
}

TEST(ThresholdRun, AHeldKeyAnswersOnceAndAPressBeforeTheStimulusIsDropped) {
  const Folder folder;
  const Xvfb server;
  LiveRun run(server, held_protocol(folder, R"("type": "pair")"));
  server.xdotool("key --delay 0 space Right");
  run.await_stimulus(true);
  server.xdotool("keydown Down sleep 1.5 keyup Down");
  ASSERT_EQ(run.journal().trials.size(), 1);
  EXPECT_EQ(run.journal().trials[0].response, "none");
}

TEST(ThresholdRun, ADurationHoldsWithoutVsyncAndAnEarlyAnswerSurvivesAKill) {
  const Folder folder;
  const Xvfb server;
  LiveRun run(server,
              folder.put("p.json", grating_protocol(R"({"type": "yes_no", "duration_s": 1.5, "practice_trials": 1})",
                                                    "{}", R"("viewing": {"photodiode": true})")));
  run.answer_until(1, "key space y");
  EXPECT_GE(run.journal().trials.at(0).timing.duration_s, 1.48);
  EXPECT_EQ(run.journal().practice_trials, 1);
  EXPECT_TRUE(run.journal().session.screen.allow_unsynced);
  run.await_stimulus(true);
  server.xdotool("key n");
  wait_until([&] { return run.journal().trials.size() == 2; }, "the early answer");
  run.process().signal(SIGKILL);
  run.process().wait();
  EXPECT_EQ(run.journal().trials.at(1).response, "no");
}

TEST(ThresholdRun, ALateFrameIsFlaggedAndItsTrialShownAgain) {
  const Folder folder;
  const Xvfb server;
  LiveRun run(server, held_protocol(folder, R"("repeat_late_trials": true)"));
  server.xdotool("key space");
  run.await_stimulus(true);
  run.process().signal(SIGSTOP);
  sleep_for_s(0.2);
  run.process().signal(SIGCONT);
  run.answer_until(1, "key Left");
  const Journal journal = run.journal();
  EXPECT_GT(journal.spoiled.at(0).timing.late_frames, 0);
  EXPECT_EQ(journal.trials.at(0).level, journal.spoiled[0].level);
  EXPECT_EQ(journal.trials[0].attempt, count_of(journal.spoiled));
}

TEST(ThresholdRun, LosingTheFocusPauses) {
  const Folder folder;
  const Xvfb server;
  LiveRun run(server, held_protocol(folder));
  run.answer_until(1, "key space Left");
  Process other(limen_command({"run", folder / "protocol.json", "--display", "nominal", "--observer", "other",
                               "--windowed", "--allow-unsynced"}),
                server.environment());
  wait_until([&] { return run.mentions("the window lost the focus") > 0; }, "the pause");
  EXPECT_THAT(run_limen({"resume", run.path()}).err, HasSubstr("another limen process is writing"));
}

TEST(ThresholdRun, EveryWayOfStoppingKeepsTheAnswersAndResumesAsIfUnbroken) {
  const Folder folder;
  const std::string protocol = held_protocol(folder, R"("break_every": 3)");
  const auto course = [](const Journal& journal) {
    std::string text;
    for (const TrialRecord& trial : journal.trials) {
      text += fmt::format("{} {} {}\n", trial.condition, trial.level, trial.stimulus_hash);
      const int side = Random(1, "target", (std::uint64_t{1} << 32) * trial.interruptions + trial.index).below(2);
      EXPECT_EQ(trial.target, side == 0 ? "A" : "B");
    }
    return text;
  };
  const Xvfb lasting;
  LiveRun unbroken(lasting, protocol);
  unbroken.answer_until(8, "key space Left");
  ASSERT_EQ(unbroken.process().wait().status, 0);
  for (const std::string way : {"quit", "interrupt", "terminate", "kill", "close", "server"}) {
    SCOPED_TRACE(way);
    const Xvfb server;
    LiveRun run(server, protocol);
    run.answer_until(2, "key space Left");
    run.await_stimulus(true);
    if (way == "quit") server.xdotool("key Escape sleep 0.3 key q");
    if (way == "interrupt" || way == "terminate" || way == "kill")
      run.process().signal(way == "kill" ? SIGKILL : (way == "interrupt" ? SIGINT : SIGTERM));
    if (way == "close") server.close_window();
    if (way == "server") server.kill();
    const Finished stopped = run.process().wait();
    EXPECT_EQ(stopped.status, way == "kill" ? 128 + SIGKILL : (way == "server" ? 1 : 3));
    EXPECT_EQ(contains(stopped.err, "limen resume " + run.path()), way != "kill");
    EXPECT_GE(run.journal().trials.size(), 2);
    LiveRun resumed(lasting, run);
    resumed.answer_until(8, "key space Left");
    EXPECT_EQ(resumed.process().wait().status, 0);
    EXPECT_EQ(course(resumed.journal()), course(unbroken.journal()));
    // A run that dies on the spot cannot say that a stimulus was up.
    EXPECT_EQ(resumed.mentions("\"interruptions\":1"), way == "kill" || way == "server" ? 0 : 1);
  }
}

TEST(ThresholdRun, EscapeDuringAStimulusGivesAFreshSideAndNoSecondLook) {
  const Folder folder;
  const Xvfb server;
  const std::string protocol = held_protocol(folder, R"("type": "pair")");
  const Json left = row_with(
      limen_json({"preview", protocol, "--display", folder.put("d.json", to_json(nominal_profile({800, 600})).dump()),
                  "--out", folder / "preview"})["patches"],
      "slot", "A");
  const int x = left["x"].integer() + left["width"].integer() / 2;
  LiveRun run(server, protocol);
  std::string sides;
  for (int looks = 1; looks <= 8; ++looks) {
    server.xdotool("key space");
    run.await_stimulus(true);
    sleep_for_s(0.05);
    const CodeImage screen = server.screenshot();
    sides += screen.at(x, 300, 1) > screen.at(800 - x, 300, 1) ? 'A' : 'B';
    if (looks == 8) break;
    server.xdotool("key Escape");
    wait_until([&] { return run.mentions("\"pause\"") == looks; }, "the pause");
  }
  run.answer_until(1, "key Left");
  EXPECT_THAT(sides, AllOf(HasSubstr("A"), HasSubstr("B")));
  const TrialRecord trial = run.journal().trials.at(0);
  EXPECT_EQ(trial.interruptions, 7);
  EXPECT_EQ(trial.target, sides.substr(7));
}

TEST(ThresholdRun, ASecondRunUnderOneIdIsMentionedWhateverItsSpaces) {
  const Folder folder;
  const Xvfb server;
  const std::string protocol = held_protocol(folder);
  const auto second_run = [&] {
    Process second(limen_command({"run", protocol, "--display", "nominal", "--observer", " P01 ", "--allow-unsynced"}),
                   server.environment());
    wait_until([&] { return contains(second.errors_so_far(), "Journal: "); }, "the run to start");
    second.signal(SIGTERM);
    return second.wait().err;
  };
  LiveRun first(server, protocol);
  first.answer_until(2, "key space Left");
  first.process().signal(SIGTERM);
  first.process().wait();
  EXPECT_THAT(second_run(),
              AllOf(HasSubstr("\"P01\" has an unfinished run"), HasSubstr("limen resume " + first.path())));
  LiveRun resumed(server, first);
  resumed.answer_until(8, "key space Left");
  resumed.process().wait();
  EXPECT_THAT(second_run(), HasSubstr("has already run this protocol (" + first.path()));
}

TEST(ThresholdRun, AFullDiskPausesAndTheAnswerIsWrittenOnceThereIsRoom) {
  const Folder folder;
  const Xvfb server;
  LiveRun run(server, held_protocol(folder));
  run.answer_until(1, "key space Left");
  run.process().limit_file_size(contents(run.path()).size() + 50);
  run.await_stimulus(true);
  server.xdotool("key Right");
  wait_until([&] { return contains(run.process().errors_so_far(), "cannot be written"); }, "the fault");
  EXPECT_TRUE(run.journal().torn_line.empty());
  run.process().limit_file_size(1 << 30);
  run.answer_until(2, "key space");
  EXPECT_EQ(run.journal().trials.at(1).response, "B");
}

TEST(ThresholdRun, RefusesBeforeTheFirstTrialAndLeavesNoJournal) {
  const Folder folder;
  const Xvfb server;
  DisplayProfile profile = nominal_profile({1024, 768});
  profile.calibrated = true;
  save_profile(folder / "other.json", profile);
  profile = nominal_profile({800, 600});
  profile.bits = 10;
  save_profile(folder / "deep.json", profile);
  const auto refused = [&](const std::string& more, const Strings& environment) {
    const Finished run =
        run_limen(words(fmt::format("run {} --observer P01 {}", held_protocol(folder), more)), environment);
    EXPECT_EQ(run.status, 2) << more;
    return run.err;
  };
  EXPECT_THAT(refused("--display nominal", server.environment()),
              AllOf(HasSubstr("no vsync"), HasSubstr("swaps took a median of"), HasSubstr("--allow-unsynced")));
  EXPECT_THAT(refused("--display nominal --allow-unsynced", {}), HasSubstr("no display"));
  EXPECT_THAT(refused("--allow-unsynced --display " + folder / "other.json", server.environment()),
              HasSubstr("800x600 pixels, and does not match the profile"));
  EXPECT_THAT(refused("--allow-unsynced --display " + folder / "deep.json", server.environment()), HasSubstr("10-bit"));
  EXPECT_THAT(refused("--allow-unsynced --display " + folder / "absent.json", server.environment()),
              HasSubstr("no such display profile"));
  EXPECT_THAT(refused("--display nominal --allow-unsynced --monitor 3", server.environment()), HasSubstr("1 monitor"));
  EXPECT_THAT(refused("--display nominal --allow-unsynced --out " + folder / "protocol.json/x", server.environment()),
              HasSubstr("cannot make this folder"));
  EXPECT_TRUE(files_below(folder.path(), ".jsonl").empty());
}

}  // namespace
}  // namespace limen::test
