#pragma once

#include "protocols/protocol.h"

namespace limen {

struct PatchPlace {
  /// 'R', 'A' or 'B'.
  char slot;
  Rect area;
};

/// Where a threshold task puts patches of one size, about the middle of the screen. The two intervals of 2ifc share
/// one place.
std::vector<PatchPlace> task_layout(const Protocol& protocol, const Geometry& geometry, Size patch, Size screen);
/// The least screen that holds them.
Size layout_extent(const Protocol& protocol, const Geometry& geometry, Size patch);

/// A threshold stimulus in time, refresh by refresh.
class Timeline {
 public:
  Timeline(const Protocol& protocol, double refresh_hz);

  struct Moment {
    /// 0 or 1 in 2ifc, and otherwise 0; -1 between the intervals.
    int interval;
    double envelope;
  };

  /// True when the stimulus stays until the answer.
  bool held() const { return held_; }
  /// The first refresh after the stimulus; for one that is held, after release().
  int end() const { return intervals_ * (frames_ + gap_frames_) - gap_frames_; }
  Moment at(int frame) const;
  /// A refresh at which an interval is at its full contrast.
  int plateau(int interval) const;
  /// The refresh at which the last interval starts. An answer before it would be a guess.
  int last_onset() const { return end() - frames_; }
  /// Lets a held stimulus fall from this refresh on.
  void release(int frame);

 private:
  bool held_;
  int intervals_;
  int frames_;
  int gap_frames_;
  double ramp_frames_;
};

}  // namespace limen
