#include <SDL.h>

#include <thread>

#include "booth/runs/window_observer.h"
#include "booth/scenes.h"
#include "core/system/clock.h"
#include "session/trial_loop.h"
#include "tests/support/live_run.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

/// A protocol at an offscreen stage that never waits.
struct Booth {
  explicit Booth(std::string_view protocol, const std::string& file = "protocol.json")
      : plan(plan_for(protocol, nominal_profile({320, 240}), file)),
        stage(Screen::open_offscreen({320, 240}, 8), plan.profile(), Dither::kOff, surround_of(plan), false) {}

  TrialScenes scenes(const Trial& trial, const Staging& staging) {
    return {plan, stage.style(), stage.renderer(), {trial}, std::get<PatchTrial>(plan.paradigm().stage(trial, staging)),
            1};
  }
  int green_at(const Scene& scene, int x, int y) {
    stage.renderer().draw(scene);
    return stage.screen().read_back().at(x, y, 1);
  }

  Plan plan;
  Stage stage;
};

std::string flat_patch(double contrast) {
  return fmt::format(R"({{"type": "grating", "frequency_cpd": 0, "size_deg": 2, "contrast": {}}})", contrast);
}

TEST(PatchTrial, TheAdaptorTheCueTheStimulusAndTheMaskReachTheScreenInTheirTurns) {
  Booth booth(fmt::format(
      R"({{"viewing": {{"photodiode": true}}, "stimulus": {}, "task": {{"type": "yes_no", "duration_s": 0.02, "ramp_s": 0, "fixation": false,
    "adaptor": {{"stimulus": {}, "gap_s": 0.01}}, "cue": {{"stimulus": {}, "delay_s": 0.03, "duration_s": 0.01}}, "mask": {{"stimulus": {}, "duration_s": 0.03}}}},
    "procedure": {{"track": "task.mask.delay_s", "min_level": 0.02}}}})",
      flat_patch(0.2), flat_patch(0.8), flat_patch(-0.5), flat_patch(0.5)));
  TrialScenes scenes = booth.scenes({.level = 0.04}, {1, 100, 0.02});
  std::vector<double> contrasts;
  std::string photodiode;
  for (Refresh refresh = scenes.timeline().begin(); refresh <= scenes.timeline().end(); ++refresh) {
    const double light = linear_from_srgb(booth.green_at(scenes.at(refresh), 160, 120) / 255.0);
    contrasts.push_back(light / 0.148 - 1);
    photodiode += booth.green_at(scenes.at(refresh), 1, 1) == 255 ? '#' : '.';
  }
  EXPECT_THAT(contrasts, testing::Pointwise(testing::DoubleNear(0.02),
                                            {0.8, 0.8, 0.0, -0.5, 0.0, 0.0, 0.2, 0.2, 0.0, 0.0, 0.5, 0.5, 0.5, 0.0}));
  EXPECT_EQ(photodiode, "......##......");
}

TEST(PatchTrial, ALadderOfClipsPlaysInStepAndForItsOwnLength) {
  const Folder folder;
  // Frame n has the code 20 + 10n, and each rung is a little lighter than the last.
  for (const int rung : {0, 1, 2})
    ffmpeg(fmt::format("-f lavfi -i nullsrc=size=32x32:rate=20:duration=0.5,format=gray,geq=20+10*N+{} -c:v ffv1",
                       2 * rung),
           folder / fmt::format("{}.mkv", rung));
  const auto protocol = [](std::string_view task) {
    return fmt::format(
        R"({{"stimulus": {{"type": "media", "colour": "passthrough", "reference": "0.mkv", "ladder": {{"files": ["1.mkv", "2.mkv"], "levels": [22, 37]}}}},
      "task": {}, "procedure": {{"type": "up_down"}}}})",
        task);
  };
  Booth booth(protocol("{}"), folder / "p.json");
  EXPECT_EQ(booth.plan.design()->task["duration_s"], 0.5);
  EXPECT_EQ(booth.plan.design()->procedure["steps"], Json::array({15, 7.5, 3.75}));
  const Trial trial = booth.plan.paradigm().as_shown({.target = 1, .level = 33}, 60);
  EXPECT_EQ(trial.level, 37);
  TrialScenes scenes = booth.scenes(trial, {1, 60});
  ASSERT_EQ(scenes.timeline().end(), 30);
  for (Refresh refresh = 0; refresh < 30; ++refresh) {
    for (const Appearance& patch : scenes.trial().appearances) {
      EXPECT_EQ(booth.green_at(scenes.at(refresh), patch.area.centre_x(), patch.area.centre_y()),
                20 + 10 * (refresh / 3) + (patch.name == "B" ? 4 : 0))
          << refresh << patch.name;
    }
  }
  const auto refused = [&](std::string_view task) {
    return refusal([&] { plan_for(protocol(task), nominal_profile(), folder / "p.json"); });
  };
  EXPECT_THAT(refused(R"({"duration_s": null})"), HasSubstr("cannot stay until the answer"));
  EXPECT_THAT(refused(R"({"duration_s": 2})"), HasSubstr("longer than the video"));
}

TEST(PatchTrial, AResponseBoxAnswersAndTheLongAdaptationReturnsAfterARest) {
  SDL_SetHint(SDL_HINT_JOYSTICK_ALLOW_BACKGROUND_EVENTS, "1");
  Booth booth(grating_protocol(
      fmt::format(R"({{"type": "2ifc", "duration_s": 0.02, "gap_s": 0, "interval_gap_s": 0.02, "break_every": 4,
    "keys": {{"A": "Joystick 1", "B": ["Joystick 3"]}}, "adaptor": {{"stimulus": {}, "initial_s": 0.2, "top_up_s": 0.05, "gap_s": 0}}}})",
                  flat_patch(0.5)),
      R"({"type": "constant", "levels": [0.1, 0.2], "trials_per_level": 2})"));
  EXPECT_THAT(refusal([&] { Devices(booth.plan.protocol(), booth.stage.input()); }), HasSubstr("none is plugged in"));
  SDL_Joystick* box = SDL_JoystickOpen(SDL_JoystickAttachVirtual(SDL_JOYSTICK_TYPE_UNKNOWN, 0, 4, 0));
  Devices devices(booth.plan.protocol(), booth.stage.input());
  const Journal start{.session = {.seed = 1, .design = booth.plan.design()}};
  Journal journal = start;
  MemorySink sink(journal);
  WindowObserver observer(booth.plan, booth.stage, devices, sink, 1);
  const std::jthread finger([&](const std::stop_token& stop) {
    for (int turn = 0; !stop.stop_requested(); sleep_for_s(0.005)) SDL_JoystickSetVirtualButton(box, 2, ++turn % 2);
  });
  run_trials(booth.plan, start, observer, sink);
  std::vector<double> adapted_s;
  for (const TrialRecord& trial : journal.trials) {
    EXPECT_EQ(trial.response, "B");
    adapted_s.push_back(trial.adaptor_s);
  }
  EXPECT_THAT(adapted_s, testing::Pointwise(testing::DoubleNear(0.01), {0.2, 0.05, 0.05, 0.05, 0.2, 0.05, 0.05, 0.05}));
}

std::string lit_protocol(const Folder& folder, std::string_view task, std::string_view procedure) {
  return folder.put(
      "protocol.json",
      fmt::format(
          R"({{"viewing": {{"photodiode": true, "dither": "off"}}, "stimulus": {}, "task": {}, "procedure": {}}})",
          flat_patch(0.1), task, procedure));
}

TEST(PatchTrial, TheProtocolsKeysAndMouseButtonsReplaceTheUsualOnesAndTonesSound) {
  const Folder folder;
  const Xvfb server;
  const std::string procedure = R"({"type": "constant", "levels": [0.1, 0.2], "trials_per_level": 2})";
  Strings environment = server.environment();
  environment.insert(environment.end(), {"SDL_AUDIODRIVER=disk", "SDL_DISKAUDIOFILE=" + folder / "sound.raw"});
  const std::string protocol = lit_protocol(
      folder,
      R"({"type": "nafc", "alternatives": 3, "duration_s": null, "ramp_s": 0, "gap_s": 0.2, "tones": {"intervals": true, "feedback": true},
    "keys": {"A": ["7", "Keypad 7"], "B": ["Mouse right"], "C": ["F"]}})",
      procedure);
  LiveRun run(server, protocol, {"--display", "nominal"}, environment);
  server.xdotool("key space");
  for (const char* answer : {"key 7", "click 3", "key f", "key KP_Home"}) {
    const int trials = run.mentions("\"record\":\"trial\"");
    run.answer_until(trials + 1, std::string("key Left b c 1 2 3 ") + answer);
  }
  ASSERT_EQ(run.process().wait().status, 0);
  std::string responses;
  for (const TrialRecord& trial : run.journal().trials) responses += trial.response;
  EXPECT_EQ(responses, "ABCA");
  const std::string sound = contents(folder / "sound.raw");
  EXPECT_GT(std::count_if(sound.begin(), sound.end(), [](char byte) { return byte != 0; }), 4000);

  for (const auto& [keys, expected] : std::vector<std::pair<std::string, std::string>>{
           {R"({"A": ["Keypad1"]})", "task.keys.A: no key or button is named \"Keypad1\". Did you mean \"Keypad 1\"?"},
           {R"({"A": ["Escape"]})", "Esc pauses the run"},
           {R"({"A": ["f"], "B": ["F"]})", "is a key of the answer \"A\" too"}}) {
    EXPECT_THAT(
        run_limen({"check", lit_protocol(folder, R"({"keys": )" + keys + "}", procedure), "--display", "nominal"}).err,
        HasSubstr(expected));
  }
}

TEST(PatchTrial, AnAdjustmentLogsTheLevelThatWasOnTheScreenAndCannotBeConfirmedUntouched) {
  const Folder folder;
  const Xvfb server;
  LiveRun run(
      server,
      lit_protocol(folder, R"({"step": 0.01, "ramp_s": 0, "gap_s": 0.2})",
                   R"({"type": "adjustment", "scale": "linear", "min_level": 0.1, "max_level": 0.9, "trials": 1})"));
  server.xdotool("key space");
  run.await_stimulus(true);
  const auto contrast = [&] { return linear_from_srgb(server.screenshot().at(400, 300, 1) / 255.0) / 0.148 - 1; };
  wait_until([&] { return contrast() > 0.05; }, "the patch");
  constexpr double kOneCode = 0.028;
  const double start = contrast();
  const double sign = start < 0.5 ? 1 : -1;
  server.xdotool(sign > 0 ? "key Return Right Right Right Up Up Down" : "key Return Left Left Left Down Down Up");
  wait_until([&] { return std::abs(contrast() - start - sign * 0.16) < kOneCode; }, "the setting");
  EXPECT_TRUE(run.journal().trials.empty());
  run.answer_until(1, "key Return");
  const TrialRecord trial = run.journal().trials.at(0);
  EXPECT_NEAR(trial.level, start, kOneCode / 2);
  EXPECT_NEAR(trial.setting, trial.level + sign * 0.16, 1e-9);
  run.process().wait();
  EXPECT_EQ(limen_json({"replay", run.path(), "--trial", "0", "--out", folder / "again.png"})["hash_matches"], true);
}

}  // namespace
}  // namespace limen::test
