#include <fstream>

#include "benchmarks/work.h"
#include "booth/patch_trial.h"
#include "booth/scenes.h"
#include "booth/video/player.h"
#include "booth/window_observer.h"
#include "journal/writer.h"
#include "stimuli/media/media.h"

namespace limen {
namespace {

Stage unpaced_window(const Plan& plan) {
  return {Screen::open_window({}), plan.profile(), Dither::kTemporal, surround_of(plan), false};
}

Plan video_plan(std::string_view file, std::string_view colour) {
  return benchmark_plan(fmt::format(
      R"({{"stimulus": {{"type": "media", "test": "{}", "colour": "{}"}}, "procedure": {{"type": "sscqe", "grey_s": 0}}}})",
      file, colour));
}

/// All that happens between an answer and the next gap: the stimulus, its gamut check, its hash and its upload.
void prepare_trial(benchmark::State& state) {
  const Plan plan = masking_plan();
  Stage stage = unpaced_window(plan);
  Devices devices(plan.protocol(), stage.input());
  for (double step = 0.04; state.KeepRunning(); step *= 1.00001)
    benchmark::DoNotOptimize(PatchTrialView(plan, stage, devices, {{.level = step}}, {1}));
}
BENCHMARK(prepare_trial)->UseRealTime();

void playback(benchmark::State& state, const char* colour) {
  const Plan plan = video_plan("clip.mp4", colour);
  const Settings& stimulus = plan.protocol().item(0).stimulus;
  Stage stage = unpaced_window(plan);
  while (state.KeepRunning()) {
    Player player(stage, open_media(stimulus, plan.context(), true),
                  rendering_of(stimulus, {.is_still = false}, plan.profile()), 0);
    Scene scene = media_scene(plan, stage.style(), player.size(), 1, {});
    while (player.advance(scene)) continue;
    state.counters["frames"] = player.frames_drawn();
  }
}
BENCHMARK_CAPTURE(playback, passthrough, "passthrough")->UseRealTime()->Iterations(1);
BENCHMARK_CAPTURE(playback, profile, "profile")->UseRealTime()->Iterations(1);

/// Logs each sample, and notes the process's size early and late.
class MemoryWatch final : public Listener {
 public:
  MemoryWatch(JournalSink& sink, benchmark::State& state) : sink_(sink), state_(state) {}

  void sampled(const SampleRecord& sample) override {
    sink_.add_sample(sample);
    double pages = 0;
    std::ifstream("/proc/self/statm") >> pages >> pages;
    if (sample.time_s <= 120) state_.counters["early_mb"] = pages * 4096 / 1e6;
    state_.counters["late_mb"] = pages * 4096 / 1e6;
  }

 private:
  JournalSink& sink_;
  benchmark::State& state_;
};

void sscqe_programme(benchmark::State& state) {
  const Plan plan = video_plan("programme.mp4", "passthrough");
  Stage stage = unpaced_window(plan);
  const auto writer = JournalWriter::create(".", {.observer = "benchmark", .design = plan.design()});
  Devices devices(plan.protocol(), stage.input());
  WindowObserver observer(plan, stage, devices, *writer, 1);
  MemoryWatch watch(*writer, state);
  while (state.KeepRunning()) state.counters["frames"] = observer.respond({}, watch).value().timing.frames;
}
BENCHMARK(sscqe_programme)->UseRealTime()->Iterations(1);

}  // namespace
}  // namespace limen
