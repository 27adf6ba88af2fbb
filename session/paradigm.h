#pragma once

#include "reports/result_table.h"
#include "session/staged_trial.h"

namespace limen {

struct PlanOptions {
  LuminanceNulls nulls;
  /// Decodes the clips to compare them, which only a new journal needs.
  bool measure_psnr = true;
  /// A design in which there is nothing to see is refused before a person sits down to it. For a preview or a
  /// simulation, which are ways of finding such faults, it is only noted.
  bool for_people = true;
  /// Draws a progress bar while many files are checked.
  bool shows_progress = false;
  /// Decodes the sources for their spatial and temporal information, over up to this many pixels of each.
  double siti_pixels = 0;
  /// False only for a model, which needs no screen to look at a stimulus. Staging a trial checks the gamut regardless.
  bool checks_gamut = true;
};

/// What fills the screen around the stimuli: linear channel outputs, or drives.
struct Grey {
  Vector3 colour;
  bool is_drive = false;
};

/// How a family of studies is checked, ordered and shown on one display. Making one makes every check that needs no
/// window.
class Paradigm {
 public:
  virtual ~Paradigm() = default;

  /// Of the session it reads the seed, the observer, and what the run takes over from earlier ones.
  virtual std::unique_ptr<Procedure> start(const SessionRecord& session, int repeats) const = 0;
  /// With a level that the screen can show: whole refreshes, or a file of a ladder.
  virtual Trial as_shown(const Trial& trial, double /*refresh_hz*/) const { return trial; }
  /// Refuses a stimulus that leaves the gamut, so that none is ever clipped.
  virtual StagedTrial stage(const Trial& trial, const Staging& staging) const = 0;
  /// The hash of the staged trial, at less cost where that stimulus has been seen before.
  virtual std::string stimulus_hash(const Trial& trial, std::uint64_t seed) const = 0;
  /// A trial of a condition to look at, with the first arrangement. The level is by default the procedure's first.
  virtual Trial example(int condition, std::optional<double> level) const = 0;

  virtual Grey surround() const = 0;
  /// The least screen that holds every trial.
  virtual Size extent() const = 0;
  /// Refuses a refresh rate that cannot show the trials truthfully, and returns warnings about showing them at it.
  virtual std::vector<std::string> check_refresh(double refresh_hz) const = 0;
  /// Every trial that has video, or one that stands for it.
  virtual std::vector<ClipSet> clip_sets() const = 0;

  /// For one observer.
  virtual double expected_trials(int repeats) const = 0;
  virtual double expected_minutes(int repeats) const = 0;
  /// Sentences on how the design could make better use of the observers' time.
  virtual std::vector<std::string> advice() const { return {}; }
  /// False where the number of repeats changes nothing.
  virtual bool has_repeats() const { return true; }
  /// The numbers of observers that such a study usually has.
  virtual std::vector<int> usual_panels() const = 0;
  /// Adds what only it knows.
  virtual void describe(Design& design) const = 0;
  /// Adds this paradigm's columns to a condition's row in the table that `check` prints.
  virtual void add_condition_columns(int condition, ResultRow row) const = 0;
};

struct ParadigmKind {
  /// The name of the protocol's StudyKind.
  std::string name;
  double (*mean_luminance_cd_m2)(const Protocol& protocol, const DisplayProfile& profile);
  /// It may fill in the defaults that depend on the protocol's files. The protocol and the context must outlive it.
  std::unique_ptr<Paradigm> (*make)(Protocol& protocol, const StimulusContext& context, const PlanOptions& options);
};

ParadigmKind threshold_paradigm_kind();
ParadigmKind rating_paradigm_kind();

/// A line for each frame rate that does not divide the refresh rate. A rate of 0 is a still's.
std::vector<std::string> judder_warnings(std::vector<double> frame_rates_hz, double refresh_hz);

}  // namespace limen
