#include "booth/video/clips_in_step.h"

#include <algorithm>

#include "core/numbers.h"

namespace limen {

ClipsInStep::ClipsInStep(std::vector<PlayedClip> clips, double still_s) {
  for (PlayedClip& played : clips) {
    frame_rate_hz_ = std::max(frame_rate_hz_, played.clip->info().frame_rate_hz);
    const double own_still_s = played.clip->info().is_still ? still_s : 0;
    streams_.push_back({std::make_unique<FrameQueue>(std::move(played.clip)), played.rendering, own_still_s});
  }
}

bool ClipsInStep::primed() const {
  return std::ranges::all_of(streams_, [](const Stream& stream) { return stream.queue->primed(); });
}

bool ClipsInStep::ends_now(const Stream& stream) const {
  // Some containers round times to a millisecond, and some do not.
  constexpr double kSameTimeS = 1.5e-3;
  return stream.end_s <= end_s_ + kSameTimeS;
}

std::optional<ClipsInStep::Moment> ClipsInStep::step() {
  Moment moment{kInfinity, kInfinity, 0};
  for (Stream& stream : streams_) {
    if (ends_now(stream)) {
      stream.waiting = stream.queue->pop();
      if (!stream.waiting) return std::nullopt;
      stream.index = stream.waiting->index;
      stream.end_s = stream.waiting->time_s + stream.waiting->duration_s + stream.still_s;
      moment.time_s = std::min(moment.time_s, stream.waiting->time_s);
    }
    moment.end_s = std::min(moment.end_s, stream.end_s);
    moment.index = std::max(moment.index, stream.index);
  }
  end_s_ = moment.end_s;
  return moment;
}

bool ClipsInStep::would_lose_a_frame() const {
  return std::ranges::any_of(streams_, [&](const Stream& stream) { return stream.waiting && ends_now(stream); });
}

void ClipsInStep::upload(Renderer& renderer) {
  for (int slot = 0; slot < count_of(streams_); ++slot) {
    Stream& stream = streams_[slot];
    if (stream.waiting) renderer.set_frame(*stream.waiting, stream.rendering, slot);
    stream.waiting.reset();
  }
}

}  // namespace limen
