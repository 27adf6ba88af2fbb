#include "booth/video/rehearsal.h"

#include <algorithm>

#include "core/system/log.h"
#include "core/system/platform.h"
#include "core/text.h"
#include "session/observer.h"
#include "statistics/statistics.h"
#include "stimuli/media/frames/clip.h"

namespace limen {
namespace {

/// Keeps the window answering while there is work to do, and lets the researcher stop it.
void show_progress(Stage& stage, const std::string& heading, double progress, double seconds) {
  Scene page = stage.page(heading, "", "", "Esc stops.");
  page.boxes.push_back(stage.style().progress_bar(progress));
  stage.hold(page, seconds);
  if (stage.escaped()) throw RunStopped("Esc was pressed while the clips were being prepared");
  if (stop_requested()) throw RunStopped("a signal");
  stage.clear_interruption();
}

void load_all(const std::map<std::uint64_t, std::shared_ptr<const Footage>>& clips, double megabytes, Stage& stage,
              ClipStore& store) {
  ClipStore::Clips all;
  for (const auto& [identity, clip] : clips) all.push_back(clip);
  store.load(std::move(all));
  while (!store.is_loaded()) show_progress(stage, "Loading the clips", store.held_bytes() / 1e6 / megabytes, 0.25);
}

}  // namespace

double usual_video_memory_mb() { return std::floor(std::min(4000.0, available_memory_bytes() / 2e6)); }

ClipCost measure_clip(Stage& stage, const Footage& clip) {
  constexpr double kDecodingS = 0.5;
  constexpr int kFewestFrames = 3;
  constexpr int kDraws = 5;
  const std::unique_ptr<Clip> source = clip.open();
  const double start_s = steady_now_s();
  const VideoFrame first = source->first_frame();
  int frames = 1;
  while ((frames < kFewestFrames || steady_now_s() < start_s + kDecodingS) && source->next()) ++frames;
  const double decode_s = (steady_now_s() - start_s) / frames;

  Scene scene = stage.style().blank();
  scene.frames = {{0, Rect::centred(stage.style().centre_x(), stage.style().centre_y(), first.size())}};
  std::vector<double> draws_s;
  for (int draw = 0; draw < kDraws; ++draw) {
    const double before_s = steady_now_s();
    stage.renderer().set_frame(first, clip.rendering);
    stage.draw(scene);
    draws_s.push_back(steady_now_s() - before_s);
  }
  return {decode_s, median(draws_s), source->info().frames, static_cast<double>(first.bytes()) * source->info().frames};
}

PlaybackPlan rehearse_clips(const Plan& plan, Stage& stage, ClipStore& store, const PlaybackLimits& limits) {
  const std::vector<ClipSet> sets = plan.paradigm().clip_sets();
  if (sets.empty()) return {};
  if (1e6 * limits.memory_mb > available_memory_bytes()) {
    refuse("--video-memory-mb: {:g} MB is more than the {:.0f} MB that are free.", limits.memory_mb,
           available_memory_bytes() / 1e6);
  }
  std::map<std::uint64_t, std::shared_ptr<const Footage>> clips;
  for (const ClipSet& set : sets) {
    for (const auto& clip : set.clips) clips[clip->identity] = clip;
  }
  std::map<std::uint64_t, ClipCost> costs;
  for (const auto& [identity, clip] : clips) {
    show_progress(stage, "Timing the clips", 1.0 * count_of(costs) / count_of(clips), 0);
    costs[identity] = measure_clip(stage, *clip);
  }
  PlaybackPlan playback =
      plan_playback(sets, costs, stage.clock().refresh_hz(), stage.clock().has_variable_refresh(), limits);
  store.set_holding(playback.holding);
  if (playback.holding.held.empty()) return playback;
  log_info(fmt::format(
      "{} of {} will be played from memory: {}.", playback.holding.held.size(), counted(clips.size(), "clip"),
      playback.loads_at_start ? fmt::format("{:.0f} MB, loaded now", playback.most_mb)
                              : fmt::format("up to {:.0f} MB for a trial, which takes up to {:.2g} s to load",
                                            playback.most_mb, playback.longest_load_s)));
  if (playback.loads_at_start) load_all(clips, playback.most_mb, stage, store);
  return playback;
}

}  // namespace limen
