#include "booth/video/player.h"

#include <algorithm>

namespace limen {

Player::Player(Stage& stage, FrameLog& log, std::vector<PlayedClip> clips, double still_s, Scene after)
    : stage_(stage),
      log_(log),
      after_(std::move(after)),
      clips_(std::move(clips), std::max(still_s, 1 / stage.clock().refresh_hz())),
      cadence_(clips_.frame_rate_hz(), stage.clock().refresh_hz()) {}

void Player::fetch() {
  if (!next_) next_ = clips_.step();
  // The time is taken once, so that a decoder that has fallen behind still gets a frame up.
  const std::int64_t earliest = stage_.clock().next_refresh();
  for (; next_; next_ = clips_.step()) {
    end_s_ = next_->end_s;
    if (frames_drawn_ == 0 || !stage_.paced() || refresh_of(end_s_) > std::max(earliest, refresh_of(next_->time_s)))
      return;
    log_.count_dropped(static_cast<int>(clips_.would_lose_a_frame()));
    log_.list_missed(refresh_of(next_->time_s), refresh_of(end_s_));
  }
}

void Player::anchor(const Flip& flip, double time_s) {
  origin_ = flip.refresh - cadence_.refresh_of(time_s);
  log_.begin(flip);
}

bool Player::show_next(Scene& scene, std::optional<std::int64_t> due) {
  const std::optional<ClipsInStep::Moment> frame = std::exchange(next_, std::nullopt);
  const double start_s = stage_.now_s();
  if (frame) {
    clips_.upload(stage_.renderer());
    scene.frame_index = frame_on_screen_ = frame->index;
  }
  stage_.draw(frame ? scene : after_);
  slowest_draw_s_ = std::max(slowest_draw_s_, stage_.now_s() - start_s);
  const std::int64_t following = stage_.clock().last().refresh + 1;
  const Flip flip = stage_.flip(due);
  if (due) {
    log_.check(flip, *due);
  } else {
    log_.list_missed(following, flip.refresh);
  }
  position_s_ = std::max(position_s_, frame ? frame->time_s : end_s_);
  if (!frame) {
    log_.end(flip);
    return false;
  }
  if (frames_drawn_++ == 0) anchor(flip, frame->time_s);
  log_.count_frame();
  return true;
}

bool Player::advance(Scene& scene, bool redraw) {
  fetch();
  if (frames_drawn_ == 0 || !stage_.paced()) return show_next(scene, std::nullopt);
  const FrameClock& clock = stage_.clock();
  const std::int64_t due = refresh_of(next_ ? next_->time_s : end_s_);
  const std::int64_t earliest = clock.next_refresh();
  // A monitor that waits for frames is given one at every refresh. On any other, a frame is drawn well ahead.
  const bool holds_frames = clock.longest_hold() > 1;
  const int lead = holds_frames ? 4 + static_cast<int>(2 * slowest_draw_s_ * clock.refresh_hz()) : 1;
  if (due - earliest < lead) return show_next(scene, due);
  if (redraw || earliest - clock.last().refresh >= clock.longest_hold()) {
    stage_.show(scene, holds_frames ? earliest + 1 : earliest);
    ++frames_drawn_;
  } else {
    stage_.wait_a_moment();
  }
  position_s_ = std::max(position_s_, cadence_.time_s(std::min(clock.next_refresh(), due) - 1 - origin_));
  return true;
}

void Player::stop() { log_.end(stage_.show(after_)); }

void Player::resume(const Scene& scene) {
  stage_.lead_in(after_);
  anchor(stage_.show(scene), position_s_);
}

}  // namespace limen
