#include <SDL.h>

#include <algorithm>

#include "booth/runs/window_observer.h"
#include "booth/scenes.h"
#include "tests/support/simulated_monitor.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

using Showings = std::vector<SimulatedMonitor::Showing>;

constexpr double kToleranceS = 0.001;

void push(SDL_Event event) { SDL_PushEvent(&event); }
void press(SDL_Keycode key) { push({.key = {.type = SDL_KEYDOWN, .keysym = {.sym = key}}}); }

/// Whole trials on a simulated monitor, which watches the photodiode's square.
class TimedBooth {
 public:
  explicit TimedBooth(const MonitorModel& model)
      : stage_(SimulatedMonitor::open(profile_.resolution, model, monitor), profile_, Dither::kOff, {}) {}

  /// By default the observer presses `key` again and again.
  TrialTiming trial(const std::string& protocol, SDL_Keycode key = SDLK_LEFT) {
    const Plan plan = plan_for(protocol, profile_);
    Journal journal;
    MemorySink sink(journal);
    Devices devices(plan.protocol(), stage_.input());
    WindowObserver observer(plan, stage_, devices, sink, 1);
    monitor->frames.clear();
    monitor->missed.clear();
    if (key != SDLK_UNKNOWN) monitor->on_time = [key] { press(key); };
    Listener nobody;
    return observer.respond({{.level = 0.2}}, nobody).value().timing;
  }

  Showings lit() const {
    Showings showings = monitor->showings();
    std::erase_if(showings, [](const auto& showing) { return showing.code != 255; });
    return showings;
  }

  SimulatedMonitor* monitor = nullptr;

 private:
  DisplayProfile profile_ = nominal_profile({320, 240});
  Stage stage_;
};

std::string flashes(int frames, double refresh_hz, std::string_view task = "2ifc") {
  return fmt::format(R"({{"viewing": {{"photodiode": true}}, "stimulus": {{"type": "gabor", "size_deg": 1}},
    "task": {{"type": "{}", "duration_s": {}, "ramp_s": 0, "gap_s": 0.1}}, "procedure": {{"track": "contrast"}}}})",
                     task, frames / refresh_hz);
}

void expect_true_times(const TrialTiming& timing, const Showings& lit, double refresh_hz) {
  ASSERT_EQ(timing.onsets_s.size(), lit.size());
  for (std::size_t i = 0; i < lit.size(); ++i) {
    EXPECT_NEAR(timing.onsets_s[i], lit[i].onset_s, kToleranceS);
    EXPECT_NEAR(timing.offsets_s.at(i), lit[i].onset_s + lit[i].refreshes / refresh_hz, kToleranceS);
  }
}

TEST(Timing, StimuliOfOneTwoAndSixFramesLastExactlyThat) {
  for (const MonitorModel& model : usual_monitors()) {
    TimedBooth booth(model);
    for (const int frames : {1, 2, 6}) {
      SCOPED_TRACE(fmt::format("{} frames at {}", frames, describe(model)));
      const TrialTiming timing = booth.trial(flashes(frames, model.refresh_hz));
      const Showings lit = booth.lit();
      ASSERT_EQ(lit.size(), 2);
      EXPECT_THAT((std::array{lit[0].refreshes, lit[1].refreshes}), ElementsAre(frames, frames));
      expect_true_times(timing, lit, model.refresh_hz);
      EXPECT_EQ(timing.late_frames, 0);
      EXPECT_THAT(timing.missed_refreshes, testing::IsEmpty());
    }
  }
}

TEST(Timing, EveryPlantedMissIsLoggedAndNoOther) {
  for (const MonitorModel& model : usual_monitors()) {
    TimedBooth booth(model);
    Random random(2, "misses");
    std::size_t planted = 0;
    for (const int frames : {1, 2, 6, 1, 2, 6}) {
      SCOPED_TRACE(fmt::format("{} frames at {}", frames, describe(model)));
      booth.monitor->misses = [&](std::int64_t) { return random.chance(0.2); };
      const TrialTiming timing = booth.trial(flashes(frames, model.refresh_hz));
      const Showings lit = booth.lit();
      ASSERT_EQ(lit.size(), 2);
      // From the last frame of the gap to the end of the second interval.
      const auto& shown = booth.monitor->frames;
      const std::int64_t start = (std::ranges::find(shown, 255, &SimulatedMonitor::Frame::code) - 1)->refresh;
      std::vector<int> expected;
      for (const std::int64_t refresh : booth.monitor->missed) {
        if (refresh > start && refresh < lit[1].refresh + lit[1].refreshes)
          expected.push_back(static_cast<int>(refresh - lit[0].refresh));
      }
      EXPECT_EQ(timing.missed_refreshes, expected);
      EXPECT_EQ(timing.late_frames > 0, !expected.empty() && expected.back() > 0);
      expect_true_times(timing, lit, model.refresh_hz);
      planted += expected.size();
    }
    EXPECT_GT(planted, 20);
  }
}

TEST(Timing, AResponseTimeRunsFromTheTrueOnset) {
  for (const MonitorModel& model : usual_monitors()) {
    TimedBooth booth(model);
    double pressed_s = kMissing;
    booth.monitor->on_time = [&] {
      const Showings lit = booth.lit();
      if (present(pressed_s) || lit.empty() || booth.monitor->now_s() < lit[0].onset_s + 0.3) return;
      pressed_s = booth.monitor->now_s();
      press(SDLK_LEFT);
    };
    const TrialTiming timing = booth.trial(flashes(6, model.refresh_hz, "pair"), SDLK_UNKNOWN);
    EXPECT_NEAR(timing.response_time_s, pressed_s - booth.lit().at(0).onset_s, kToleranceS) << describe(model);
  }
}

TEST(Timing, StillsAndTheGreyBetweenThemLastWholeRefreshes) {
  for (const MonitorModel& model : usual_monitors()) {
    TimedBooth booth(model);
    booth.monitor->on_time = [] {
      for (const SDL_Keycode key : {SDLK_3, SDLK_RETURN}) press(key);
    };
    const TrialTiming timing =
        booth.trial(R"({"viewing": {"photodiode": true}, "stimulus": {"type": "media", "luma_bits": 4,
      "reference": {"type": "pink_noise", "width": 32, "height": 32}}, "procedure": {"type": "dsis", "still_s": 2, "grey_s": 1}})",
                    SDLK_UNKNOWN);
    const Showings lit = booth.lit();
    ASSERT_EQ(lit.size(), 2);
    for (const auto& still : lit) EXPECT_EQ(still.refreshes, nearest_int(2 * model.refresh_hz)) << describe(model);
    expect_true_times(timing, lit, model.refresh_hz);
    EXPECT_EQ(timing.late_frames, 0);
  }
}

constexpr const char* kSscqe = R"({"viewing": {"photodiode": true}, "procedure": {"type": "sscqe", "grey_s": 1},
  "stimulus": {"type": "media", "test": {"type": "pink_noise", "width": 64, "height": 64, "duration_s": 1}}})";

TEST(Timing, DraggingTheSliderCostsNeitherTheGreyNorTheClipAnyTime) {
  TimedBooth booth({});
  const double start_s = booth.monitor->now_s();
  double dragged_until_s = start_s;
  booth.monitor->on_time = [&] {
    // A mouse that reports a thousand times a second.
    for (; dragged_until_s < booth.monitor->now_s(); dragged_until_s += 0.001) {
      const int y = 80 + nearest_int(1000 * (dragged_until_s - start_s)) % 80;
      push({.motion = {.type = SDL_MOUSEMOTION, .state = SDL_BUTTON_LMASK, .x = 305, .y = y}});
    }
  };
  const TrialTiming timing = booth.trial(kSscqe, SDLK_UNKNOWN);
  EXPECT_NEAR(booth.lit().at(0).onset_s - start_s, 1, 0.05);
  EXPECT_EQ(booth.lit().at(0).refreshes, 60);
  EXPECT_EQ(timing.late_frames + timing.dropped_frames, 0);
}

}  // namespace
}  // namespace limen::test
