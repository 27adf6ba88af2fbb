#pragma once

#include "core/result_table.h"
#include "journal/records.h"
#include "procedures/rating_order.h"
#include "procedures/threshold_schedule.h"
#include "protocols/protocol.h"

namespace limen {

/// A protocol on one display. Making a plan makes every check that needs no window, so that whatever cannot be shown
/// truthfully is refused before trial 1.
class Plan {
 public:
  struct Options {
    LuminanceNulls nulls;
    /// Decodes the clips to compare them, which only a new journal needs.
    bool measure_psnr = true;
    /// A design in which there is nothing to see is refused before a person sits down to it. For a preview or a
    /// simulation, which are ways of finding such faults, it is only noted.
    bool for_people = true;
  };

  Plan(Protocol protocol, const DisplayProfile& profile, Options options);

  const Protocol& protocol() const { return protocol_; }
  const StimulusContext& context() const { return *context_; }
  const DisplayProfile& profile() const { return context_->profile(); }
  const std::shared_ptr<const Design>& design() const { return design_; }
  const std::vector<InputRecord>& inputs() const { return inputs_; }
  /// What limen assumed, changed or doubts.
  std::vector<std::string> notes() const;
  /// The least screen that holds every trial.
  Size extent() const { return extent_; }

  // Threshold studies:
  /// Refuses a pair that leaves the gamut, so that none is ever clipped.
  StimulusPair stimulus(int condition, double level) const;
  ThresholdSchedule schedule(std::uint64_t seed, int repeats) const;
  int typical_track_trials() const { return typical_track_trials_; }

  // Rating studies:
  /// Conditions are numbered from 0, and training items after them.
  const Condition& rated_item(int number) const;
  double clip_s(int number) const { return clips_[number].duration_s; }
  double frame_rate_hz(int number) const { return clips_[number].frame_rate_hz; }
  /// A hash of the first frames of the test and, where the method shows it, the reference.
  const std::string& media_hash(int number) const { return clips_[number].hash; }
  std::vector<Presentation> presentations(std::uint64_t seed, const std::string& observer, int repeats) const;
  /// A line for each frame rate that does not divide the refresh rate.
  std::vector<std::string> frame_rate_warnings(double refresh_hz) const;

  /// For one observer.
  double expected_trials(int repeats) const;
  double expected_minutes(int repeats) const;
  ResultTable condition_table() const;

 private:
  struct ClipFacts {
    double duration_s = 0;
    /// 0 for a still.
    double frame_rate_hz = 0;
    std::string hash;
    double psnr_db = kMissing;
    Size size;
  };

  void check_thresholds(bool for_people);
  void check_ratings(bool measure_psnr);
  ClipFacts check_clip(const Condition& condition, bool measure_psnr) const;
  std::vector<RatingItem> rating_items() const;
  void describe_design();

  Protocol protocol_;
  std::unique_ptr<StimulusContext> context_;
  std::shared_ptr<const Design> design_;
  std::vector<InputRecord> inputs_;
  Size extent_;
  int typical_track_trials_ = 1;
  std::vector<ClipFacts> clips_;
};

}  // namespace limen
