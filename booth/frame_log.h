#pragma once

#include <functional>
#include <vector>

#include "engine/timing/frame_clock.h"
#include "journal/records.h"

namespace limen {

/// What reached the screen during one trial, and when.
class FrameLog {
 public:
  /// Only the first of a trial's missed refreshes are listed; all of its late frames are counted.
  static constexpr std::size_t kMostListed = 100;

  explicit FrameLog(std::function<void()> on_onset = {});

  /// Takes the flip of a frame that was for the refresh `due`. Returns how many refreshes late it came.
  std::int64_t check(const Flip& flip, std::int64_t due);
  /// Lists the refreshes from `due` until before `end` as missed, with no frame counted as late: as for one that was
  /// dropped, or that only lengthened a gap.
  void list_missed(std::int64_t due, std::int64_t end);
  /// A stimulus or a clip came up with this flip, in place of any that was up.
  void begin(const Flip& flip);
  /// It went with this one. Does nothing when none is up.
  void end(const Flip& flip);
  void count_frame() { ++frames_; }
  void count_dropped(int frames) { dropped_frames_ += frames; }

  const std::vector<double>& onsets_s() const { return onsets_s_; }
  /// Sets all that it knows.
  void fill(TrialTiming& timing) const;

 private:
  std::function<void()> on_onset_;
  std::vector<double> onsets_s_;
  std::vector<double> offsets_s_;
  std::int64_t first_onset_ = 0;
  std::vector<std::int64_t> missed_;
  int frames_ = 0;
  int late_frames_ = 0;
  int dropped_frames_ = 0;
};

}  // namespace limen
