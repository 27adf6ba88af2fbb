#pragma once

#include <optional>

#include "procedures/track.h"

namespace limen {

enum class Slot { kA, kB };

inline const char* name_of(Slot slot) { return slot == Slot::kA ? "A" : "B"; }

/// Which of A and B holds the test. A trial that is shown again gets a fresh draw.
Slot draw_target(std::uint64_t seed, int index, int attempt);

struct ThresholdTrial {
  int index = 0;
  int condition = 0;
  int repeat = 0;
  int track = 0;
  double level = 0;
  /// The reference is shown in place of the test, and the track is not told.
  bool is_catch = false;
};

struct FinishedTrack {
  int track;
  int condition;
  int repeat;
  int trials;
  Estimate estimate;
};

/// Deals out the trials of one track for each condition, and then again for each repeat.
class ThresholdSchedule {
 public:
  struct Options {
    int conditions = 1;
    int repeats = 1;
    /// One track after another, in shuffled order; otherwise interleaved at random.
    bool blocked = false;
    double catch_rate = 0;
    std::uint64_t seed = 0;
  };

  ThresholdSchedule(TrackRecipe recipe, Options options);

  /// Nothing once every track has ended.
  const std::optional<ThresholdTrial>& next() const { return next_; }
  /// Takes the answer to next(). Returns the track that this ended, if any.
  std::optional<FinishedTrack> record(bool correct);
  /// From 0 to 1, never falling, for tracks that usually take `typical_trials`.
  double progress(int typical_trials) const;

 private:
  struct OpenTrack {
    int condition;
    int trials;
    std::unique_ptr<Track> track;
  };

  void choose_next(int index);

  TrackRecipe recipe_;
  Options options_;
  int repeat_ = -1;
  std::vector<OpenTrack> open_;
  std::size_t chosen_ = 0;
  std::optional<ThresholdTrial> next_;
};

}  // namespace limen
