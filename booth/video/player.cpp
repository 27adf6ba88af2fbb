#include "booth/video/player.h"

#include <optional>

#include "core/clock.h"

namespace limen {

Player::Player(Stage& stage, std::unique_ptr<Clip> clip, const FrameRendering& rendering, double still_s)
    : stage_(stage),
      size_(clip->info().size),
      rendering_(rendering),
      still_s_(clip->info().is_still ? still_s : 0),
      queue_(std::move(clip)) {}

bool Player::advance(Scene& scene, bool redraw) {
  const double period_s = 1 / stage_.clock().refresh_hz();
  const bool started = present(start_s_);
  if (started && stage_.paced()) position_s_ = steady_now_s() - start_s_;
  // What is drawn now comes up at the next refresh, so a frame is taken three quarters of one ahead.
  const auto due = [&](double lead_s) { return queue_.next_time_s().value_or(kInfinity) <= position_s_ + lead_s; };
  if (!started || !stage_.paced() || due(0.75 * period_s) || queue_.drained()) {
    std::optional<VideoFrame> frame = queue_.pop();
    for (; frame && started && stage_.paced() && due(0); frame = queue_.pop()) ++counts_.dropped_frames;
    if (frame) {
      stage_.renderer().set_frame(*frame, rendering_);
      scene.frame_index = frame_on_screen_ = frame->index;
      const double shown_s = stage_.show(scene);
      if (!started) start_s_ = shown_s;
      ++counts_.frames;
      counts_.late_frames += static_cast<int>(stage_.paced() && shown_s - start_s_ - frame->time_s > period_s);
      position_s_ = stage_.paced() ? shown_s - start_s_ : frame->time_s;
      end_s_ = frame->time_s + frame->duration_s + still_s_;
      return true;
    }
    if (!stage_.paced() || position_s_ >= end_s_ - period_s / 2) {
      position_s_ = std::max(position_s_, end_s_);
      return false;
    }
  }
  // A redraw is skipped when it would make the next frame late.
  if (redraw && !due(2 * period_s)) {
    stage_.show(scene);
    ++redraws_;
  } else {
    sleep_for_s(0.001);
  }
  return true;
}

void Player::resume() { start_s_ = present(start_s_) ? steady_now_s() - position_s_ : kMissing; }

void Player::add_counts(TrialTiming& timing) const {
  timing.frames += counts_.frames;
  timing.late_frames += counts_.late_frames;
  timing.dropped_frames += counts_.dropped_frames;
}

}  // namespace limen
