#pragma once

#include "journal/records.h"

namespace limen {

/// Where the trial loop puts what happens.
class JournalSink {
 public:
  virtual ~JournalSink() = default;

  // These return only once the record is safe.
  virtual void add_trial(const TrialRecord& trial) = 0;
  virtual void add_track(const TrackRecord& track) = 0;
  virtual void finish(int trials) = 0;
  /// An answer that is kept but not counted: `record` is "practice" or "spoiled".
  virtual void add_uncounted(const TrialRecord& /*trial*/, std::string_view /*record*/) {}
  /// A pause, a break or a stop, with its cause.
  virtual void add_event(std::string_view /*event*/, std::string_view /*cause*/) {}

  // These are called between frames, and return at once.
  virtual void add_sample(const SampleRecord& sample) = 0;
  /// An answer given while its stimulus is still on the screen.
  virtual void add_early_answer(const TrialRecord& /*trial*/) {}
  virtual void add_trigger(const TriggerRecord& /*trigger*/) {}
};

/// Collects a run for analysis without a file, as planning a study does thousands of times.
class MemorySink final : public JournalSink {
 public:
  explicit MemorySink(Journal& journal) : journal_(journal) {}

  void add_trial(const TrialRecord& trial) override { journal_.trials.push_back(trial); }
  void add_track(const TrackRecord& track) override { journal_.tracks.push_back(track); }
  void finish(int /*trials*/) override { journal_.finished = true; }
  void add_sample(const SampleRecord& sample) override { journal_.samples.push_back(sample); }

 private:
  Journal& journal_;
};

}  // namespace limen
