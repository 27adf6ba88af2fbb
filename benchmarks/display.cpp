#include <fstream>

#include "benchmarks/work.h"
#include "booth/clips/clip_scene.h"
#include "booth/patch_trial.h"
#include "booth/runs/window_observer.h"
#include "booth/scenes.h"
#include "booth/video/player.h"
#include "journal/writer.h"
#include "statistics/statistics.h"
#include "stimuli/media.h"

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

/// Returns the number of frames.
int play_through(Stage& stage, const Plan& plan, std::unique_ptr<Clip> clip, const FrameRendering& rendering) {
  FrameLog log;
  std::vector<PlayedClip> clips;
  clips.push_back({std::move(clip), rendering});
  Player player(stage, log, std::move(clips), 0, stage.style().blank());
  Scene scene = clip_scene(plan, stage.style(), std::get<ClipTrial>(plan.paradigm().stage({}, {})), {}, 1, 0);
  while (player.advance(scene)) continue;
  return player.frames_drawn();
}

void playback(benchmark::State& state, const char* colour) {
  const Plan plan = video_plan("clip.mp4", colour);
  const Settings& stimulus = plan.protocol().item(0).stimulus;
  Stage stage = unpaced_window(plan);
  while (state.KeepRunning()) {
    state.counters["frames"] = play_through(stage, plan, open_media(stimulus, plan.context(), true),
                                            rendering_of(stimulus, {.is_still = false}, plan.profile()));
  }
}
BENCHMARK_CAPTURE(playback, passthrough, "passthrough")->UseRealTime()->Iterations(1);
BENCHMARK_CAPTURE(playback, profile, "profile")->UseRealTime()->Iterations(1);

/// A plain clip from its file, and the same with a quantised band from memory, take turns.
void band_playback(benchmark::State& state) {
  const Plan plan = benchmark_plan(R"({"stimulus": {"type": "media", "reference": "clip.mp4", "band_step": 0.1,
    "psnr_frames": 1}, "procedure": {"type": "dsis"}})");
  const ClipStore::Clips sides = std::get<ClipTrial>(plan.paradigm().stage({}, {1})).facts->sides;
  Stage stage = unpaced_window(plan);
  ClipStore store;
  store.set_holding({4e9, {sides[0]->identity}, {sides[1]->identity}});
  const double asked_s = steady_now_s();
  for (store.load(sides); !store.is_loaded();) sleep_for_s(0.01);
  state.counters["load_s"] = steady_now_s() - asked_s;
  state.counters["held_mb"] = store.held_bytes() / 1e6;
  std::array<std::vector<double>, 2> times_s;
  while (state.KeepRunning()) {
    for (const int side : {0, 1}) {
      const double start_s = steady_now_s();
      state.counters["frames"] = play_through(stage, plan, store.open(*sides[side]), sides[side]->rendering);
      times_s[side].push_back(steady_now_s() - start_s);
    }
  }
  state.counters["band_s"] = median(times_s[0]);
  state.counters["plain_s"] = median(times_s[1]);
}
BENCHMARK(band_playback)->Iterations(5);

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
