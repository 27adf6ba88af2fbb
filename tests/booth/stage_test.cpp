#include <SDL.h>

#include <filesystem>
#include <fstream>
#include <thread>

#include "booth/runs/window_observer.h"
#include "booth/scenes.h"
#include "core/system/clock.h"
#include "journal/reader.h"
#include "journal/writer.h"
#include "session/trial_loop.h"
#include "tests/support/studies.h"

namespace limen::test {
namespace {

double resident_mb() {
  double pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> pages;
  return pages * 4096 / 1e6;
}

long open_descriptors() { return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {}); }

/// Passes records on, and notes the process's size after some trials.
class WatchingSink final : public JournalSink {
 public:
  explicit WatchingSink(JournalSink& writer) : writer_(writer) {}

  void add_trial(const TrialRecord& trial) override {
    writer_.add_trial(trial);
    if (trial.index == 1000 || trial.index == 4999)
      sizes.push_back({allocated_mb(), resident_mb(), open_descriptors()});
  }
  void add_track(const TrackRecord& track) override { writer_.add_track(track); }
  void add_sample(const SampleRecord& sample) override { writer_.add_sample(sample); }
  void finish(int trials) override { writer_.finish(trials); }

  struct Use {
    double allocated_mb;
    double resident_mb;
    long descriptors;
  };
  std::vector<Use> sizes;

 private:
  JournalSink& writer_;
};

void push_key(SDL_Keycode key) {
  SDL_Event event{.key = {.type = SDL_KEYDOWN, .keysym = {.sym = key}}};
  SDL_PushEvent(&event);
}

TEST(Stage, FiveThousandTrialsKeepMemoryAndDescriptorsFlat) {
  const Plan plan = plan_for(
      R"({"viewing": {"distance_screen_heights": 12}, "stimulus": {"rms_contrast": 0.08, "size_deg": 1}, "vary": {"cr1.contrast": [0, 0.02]},
    "task": {"duration_s": null, "ramp_s": 0, "gap_s": 0, "feedback": true}, "procedure": {"fixed_trials": 50, "limit_hits": 100}, "repeats": 50})",
      nominal_profile({320, 240}));
  const Folder folder;
  const Journal start{.session = {.observer = "soak", .seed = 1, .design = plan.design()}};
  const auto writer = JournalWriter::create(folder.path(), start.session);
  Stage stage(Screen::open_offscreen({320, 240}, 8), plan.profile(), Dither::kTemporal, surround_of(plan), false);
  WatchingSink sink(*writer);
  Devices devices(plan.protocol(), stage.input());
  WindowObserver observer(plan, stage, devices, *writer, 1);
  const std::jthread keys([](const std::stop_token& stop) {
    for (; !stop.stop_requested(); sleep_for_s(0.001)) {
      // Keys that piled up behind a slow disk would count as growth.
      if (SDL_HasEvent(SDL_KEYDOWN) == SDL_TRUE) continue;
      for (const SDL_Keycode key : {SDLK_SPACE, SDLK_LEFT}) push_key(key);
    }
  });
  EXPECT_EQ(run_trials(plan, start, observer, sink), 5000);
  ASSERT_EQ(sink.sizes.size(), 2);
  EXPECT_EQ(sink.sizes[1].descriptors, sink.sizes[0].descriptors);
#ifndef __SANITIZE_ADDRESS__  // The sanitizer holds on to freed memory.
  EXPECT_LT(sink.sizes[1].allocated_mb - sink.sizes[0].allocated_mb, 2);
  // The resident size also moves by a few megabytes with the order in which threads happen to allocate.
  EXPECT_LT(sink.sizes[1].resident_mb - sink.sizes[0].resident_mb, 16);
#endif
  EXPECT_EQ(read_journal(writer->path()).trials.size(), 5000);
}

TEST(Stage, FreshNoiseInEveryPatchKeepsMemoryFlat) {
  const Plan plan =
      plan_for(R"({"stimulus": {"type": "layers", "size_deg": 3, "layers": {"signal": {"type": "gabor", "in": "test"},
    "noise": {"type": "noise", "grain_px": 4, "refresh": "patch"}}}, "task": {"type": "2ifc"}})");
  std::vector<double> sizes_mb;
  for (int index = 0; index <= 800; ++index) {
    plan.paradigm().stage({.index = index, .level = 0.1}, {1});
    if (index % 400 == 0) sizes_mb.push_back(resident_mb());
  }
#ifndef __SANITIZE_ADDRESS__
  EXPECT_LT(sizes_mb[2] - sizes_mb[1], 20);  // Each trial makes 2 MB of images.
#endif
}

TEST(Stage, AJoysticksAxisReachesTheSamples) {
  const Plan plan = plan_for(
      R"({"stimulus": {"type": "media", "test": {"type": "pink_noise", "width": 64, "height": 64, "duration_s": 2}}, "procedure": {"type": "sscqe"}})");
  SDL_SetHint(SDL_HINT_JOYSTICK_ALLOW_BACKGROUND_EVENTS, "1");
  Stage stage(Screen::open_offscreen({800, 600}, 8), plan.profile(), Dither::kTemporal, surround_of(plan), false);
  Journal journal;
  MemorySink sink(journal);
  Devices devices(plan.protocol(), stage.input());
  WindowObserver observer(plan, stage, devices, sink, 1);
  struct Hand final : Listener {
    void sampled(const SampleRecord& sample) override {
      samples.push_back(sample);
      SDL_JoystickSetVirtualAxis(stick, 1, -16384);
    }
    SDL_Joystick* stick = SDL_JoystickOpen(SDL_JoystickAttachVirtual(SDL_JOYSTICK_TYPE_FLIGHT_STICK, 2, 0, 0));
    std::vector<SampleRecord> samples;
  } hand;
  observer.respond({}, hand);
  ASSERT_EQ(hand.samples.size(), 4);
  EXPECT_EQ(hand.samples[1].frame, 30);
  EXPECT_EQ(hand.samples[3].value, 75);
}

}  // namespace
}  // namespace limen::test
