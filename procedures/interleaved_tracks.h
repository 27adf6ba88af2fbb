#pragma once

#include <optional>

#include "procedures/procedure.h"
#include "procedures/track.h"

namespace limen {

/// A condition, as far as its tracks go.
struct TrackedCondition {
  std::string name;
  /// It must outlive the procedure.
  const TrackRecipe* recipe = nullptr;
  /// The equally likely arrangements of its task.
  int targets = 2;
  /// Nothing where the task has no catch trials.
  std::optional<double> catch_rate;
  /// The usual length of a track.
  int typical_trials = 1;
};

/// One track for each condition, and then again for each repeat.
class InterleavedTracks final : public Procedure {
 public:
  struct Options {
    int repeats = 1;
    /// One track after another, in shuffled order; otherwise interleaved at random.
    bool blocked = false;
    std::uint64_t seed = 0;
    int practice_trials = 0;
    /// 0 for no rests.
    int break_every = 0;
  };

  InterleavedTracks(std::vector<TrackedCondition> conditions, Options options);

  bool finished() const override { return open_.empty(); }
  Trial next(Attempt attempt) const override;
  std::optional<TrackRecord> record(const TrialRecord& answered) override;
  bool rests_before_next() const override;
  double progress() const override;
  std::optional<Trial> practice(int index, Attempt attempt) const override;

 private:
  struct OpenTrack {
    int condition;
    int trials;
    std::unique_ptr<Track> track;
  };

  void choose_next(int index);
  TrackRecord record_of(const OpenTrack& ended) const;

  std::vector<TrackedCondition> conditions_;
  Options options_;
  int repeat_ = -1;
  std::vector<OpenTrack> open_;
  std::size_t chosen_ = 0;
  Trial next_;
};

}  // namespace limen
