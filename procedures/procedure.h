#pragma once

#include <cstdint>
#include <optional>

#include "journal/records.h"

namespace limen {

/// The showings of a trial that came before this one, and were set aside.
struct Attempt {
  int number = 0;
  /// How many of them were cut short before an answer.
  int interruptions = 0;
};

/// What is to be shown, and so what the right answer is.
struct Trial {
  int index = 0;
  int condition = 0;
  int repeat = 0;
  Attempt attempt;
  /// It comes before the first real trial, and is numbered apart from those.
  bool practice = false;
  /// Which of its task's arrangements is shown.
  int target = 0;

  // Where a level is tracked:
  int track = -1;
  double level = kMissing;
  /// What the track asked for, where `level` had to differ from that.
  double asked_level = kMissing;
  /// The reference is shown in place of the test, and the track is not told.
  bool is_catch = false;

  // Where the order is fixed beforehand:
  int sitting = 0;
  /// Shown and answered like any other, but not scored.
  bool dummy = false;
  /// Where a trial has several conditions of one source: those shown as B, C and so on. `condition` is A.
  std::vector<int> others;

  /// The condition that is shown as A for 0, as B for 1, and so on.
  int version(int number) const { return number == 0 ? condition : others[number - 1]; }
  int versions() const { return 1 + count_of(others); }
  /// Its index in a stream of random numbers that each showing draws from afresh.
  std::uint64_t showing() const { return (static_cast<std::uint64_t>(attempt.number) << 32) + index; }
};

/// Proposes the trials of a run, and takes their answers. It knows no window, file or clock, and depends on its seed
/// and the answers alone.
class Procedure {
 public:
  virtual ~Procedure() = default;

  virtual bool finished() const = 0;
  virtual Trial next(Attempt attempt) const = 0;
  /// Takes the answer to next(). Returns the tracks that this ended.
  virtual std::vector<TrackRecord> record(const TrialRecord& answered) = 0;

  /// The trial that follows next(), where no answer can change its conditions.
  virtual std::optional<Trial> following() const { return std::nullopt; }

  virtual bool rests_before_next() const = 0;
  /// From 0 to 1, and never falling.
  virtual double progress() const = 0;
  /// Nothing after the last one.
  virtual std::optional<Trial> practice(int index, Attempt attempt) const = 0;
};

/// One of `count` arrangements, for a trial's showing().
int draw_target(std::uint64_t seed, std::uint64_t showing, int count);

}  // namespace limen
