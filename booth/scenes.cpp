#include "booth/scenes.h"

#include <algorithm>

#include "stimuli/media/cadence.h"

namespace limen {
namespace {

void add_fixation_mark(const Style& style, std::vector<Box>& boxes) {
  const int thickness = style.px(2);
  const int length = thickness + 2 * style.px(7);
  for (const Size arm : {Size{length, thickness}, Size{thickness, length}})
    boxes.push_back({Rect::centred(style.centre_x(), style.centre_y(), arm), style.soft_ink});
}

std::uint64_t dither_seed_of(std::uint64_t seed, const Trial& trial, std::uint64_t interval) {
  const std::uint64_t index = (interval / 2 << 32) + 2 * static_cast<std::uint64_t>(trial.index) + interval % 2;
  return Random(seed, trial.practice ? "practice dither" : "trial dither", index).bits();
}

}  // namespace

Surround surround_of(const Plan& plan) {
  const Grey grey = plan.paradigm().surround();
  return {grey.colour, grey.is_drive};
}

Dither dither_named(std::string_view name) {
  if (name == "off") return Dither::kOff;
  return name == "static" ? Dither::kStatic : Dither::kTemporal;
}

Scene backdrop(const Plan& plan, int condition, const Style& style, double progress, bool stimulus_is_up) {
  const Settings& task = plan.protocol().method(condition).task_settings;
  Scene scene = style.blank();
  if (!task.declares("progress") || task.boolean("progress")) scene.boxes.push_back(style.progress_bar(progress));
  if (plan.protocol().viewing.boolean("photodiode"))
    scene.boxes.push_back({{0, 0, style.px(60), style.px(60)}, stimulus_is_up ? Vector3(1, 1, 1) : Vector3()});
  return scene;
}

TrialScenes::TrialScenes(const Plan& plan, const Style& style, Renderer& renderer, const Question& question,
                         PatchTrial trial, std::uint64_t seed)
    : renderer_(renderer),
      trial_(std::move(trial)),
      blank_(backdrop(plan, question.trial.condition, style, question.progress, false)),
      lit_boxes_(backdrop(plan, question.trial.condition, style, question.progress, true).boxes) {
  const Method& method = plan.protocol().method(question.trial.condition);
  if (method.task_settings.boolean("fixation")) {
    add_fixation_mark(style, blank_.boxes);
    add_fixation_mark(style, lit_boxes_);
  }
  for (int interval = 0; interval < method.task.intervals(); ++interval)
    dither_seeds_.push_back(dither_seed_of(seed, question.trial, interval));
  renderer.keep_patches(count_of(trial_.movies));
  for (int i = 0; i < count_of(trial_.movies); ++i) {
    const Movie& movie = trial_.movies[i];
    if (!movie.motion.footage) renderer.set_patch(i, *movie.steady, movie.motion);
  }
  for (Appearance& appearance : trial_.appearances) {
    appearance.area.x += style.centre_x();
    appearance.area.y += style.centre_y();
    const auto& footage = trial_.movies[appearance.movie].motion.footage;
    if (footage && playing_of(appearance) == nullptr)
      playings_.push_back({appearance.movie, appearance.interval, count_of(playings_), footage.get()});
  }
  scene_ = blank_;
  scene_.patches.reserve(trial_.appearances.size());
  scene_.frames.reserve(trial_.appearances.size());
}

TrialScenes::Playing* TrialScenes::playing_of(const Appearance& appearance) {
  for (Playing& playing : playings_) {
    if (playing.movie == appearance.movie && playing.interval == appearance.interval) return &playing;
  }
  return nullptr;
}

void TrialScenes::open_clips(const ClipStore& store) {
  for (Playing& playing : playings_) playing.queue = std::make_unique<FrameQueue>(store.open(*playing.footage));
}

bool TrialScenes::ready() const {
  return std::all_of(playings_.begin(), playings_.end(),
                     [](const Playing& playing) { return playing.shown || playing.queue->primed(); });
}

void TrialScenes::advance(Playing& playing, Refresh refresh, std::optional<double> time_s) {
  if (!playing.queue) playing.queue = std::make_unique<FrameQueue>(playing.footage->open());
  const Cadence cadence(playing.footage->frame_rate_hz, trial_.timeline.refresh_hz());
  const auto is_over = [&](const VideoFrame& frame) {
    return time_s ? frame.is_over_at(*time_s) : cadence.refresh_of(frame.time_s + frame.duration_s) <= refresh;
  };
  int taken = 0;
  for (; !playing.shown || is_over(*playing.shown); ++taken) {
    std::optional<VideoFrame> next = playing.queue->pop();
    if (!next) break;
    playing.shown = std::move(next);
  }
  if (taken == 0) return;
  dropped_frames_ += taken - 1;
  renderer_.set_frame(playing.shown.value(), playing.footage->rendering, playing.slot);
}

const Scene& TrialScenes::at(Refresh refresh, std::optional<double> time_s) {
  const Timeline& timeline = trial_.timeline;
  const auto is_up = [&](const Appearance& one) { return timeline.span(one.role, one.interval).holds(refresh); };
  const std::vector<Appearance>& appearances = trial_.appearances;
  // Stimuli come first in the list.
  const auto first = std::find_if(appearances.begin(), appearances.end(), is_up);
  if (first == appearances.end()) return blank_;
  scene_.boxes = first->role == Role::kStimulus ? lit_boxes_ : blank_.boxes;
  scene_.dither_seed = dither_seeds_[first->interval];
  scene_.frame_index = static_cast<int>(refresh);
  scene_.patches.clear();
  scene_.frames.clear();
  for (const Appearance& one : appearances) {
    if (!is_up(one)) continue;
    const double own_time_s = time_s.value_or(timeline.time_s(one.role, one.interval, refresh));
    if (Playing* playing = playing_of(one)) {
      advance(*playing, refresh - timeline.span(one.role, one.interval).onset, time_s);
      scene_.frames.push_back({playing->slot, one.area});
    } else {
      scene_.patches.push_back({one.movie, one.area, timeline.envelope(one.role, one.interval, refresh), own_time_s});
    }
    // Marks that would lie on it are left out.
    std::erase_if(scene_.boxes, [&](const Box& box) { return overlap(box.area, one.area); });
  }
  return scene_;
}

Scene feedback_scene(const Style& style, Scene blank, bool correct) {
  std::erase_if(blank.boxes, [&](const Box& box) { return box.area.holds(style.centre_x(), style.centre_y()); });
  blank.labels.push_back(style.text(correct ? "✓" : "✗", style.centre_x(), style.centre_y(), 40));
  return blank;
}

}  // namespace limen
