#include "booth/frame_log.h"

#include <algorithm>

namespace limen {

FrameLog::FrameLog(std::function<void()> on_onset) : on_onset_(std::move(on_onset)) {
  constexpr std::size_t kUsualIntervals = 8;
  onsets_s_.reserve(kUsualIntervals);
  offsets_s_.reserve(kUsualIntervals);
  missed_.reserve(kMostListed);
}

void FrameLog::list_missed(std::int64_t due, std::int64_t end) {
  for (std::int64_t refresh = due; refresh < end && missed_.size() < kMostListed; ++refresh) {
    if (missed_.empty() || refresh > missed_.back()) missed_.push_back(refresh);
  }
}

std::int64_t FrameLog::check(const Flip& flip, std::int64_t due) {
  late_frames_ += static_cast<int>(flip.refresh != due || !flip.shown);
  list_missed(due, flip.refresh);
  return std::max<std::int64_t>(0, flip.refresh - due);
}

void FrameLog::begin(const Flip& flip) {
  if (on_onset_) on_onset_();
  end(flip);
  if (onsets_s_.empty()) first_onset_ = flip.refresh;
  onsets_s_.push_back(flip.time_s);
}

void FrameLog::end(const Flip& flip) {
  if (offsets_s_.size() < onsets_s_.size()) offsets_s_.push_back(flip.time_s);
}

void FrameLog::fill(TrialTiming& timing) const {
  timing.frames = frames_;
  timing.late_frames = late_frames_;
  timing.dropped_frames = dropped_frames_;
  timing.onsets_s = onsets_s_;
  timing.offsets_s = offsets_s_;
  timing.missed_refreshes.clear();
  for (const std::int64_t refresh : missed_)
    timing.missed_refreshes.push_back(static_cast<int>(refresh - first_onset_));
}

}  // namespace limen
