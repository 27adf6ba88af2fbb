#pragma once

#include <map>

#include "session/staged_trial.h"

// From a trial of a threshold task to pixels in their places.
namespace limen {

/// The stimulus of one patch of a condition, at a level.
Settings patch_settings(const Protocol& protocol, int condition, const Patch& patch, double level);
/// A condition's task at a level, which matters only when one of its keys is tracked.
Settings task_settings(const Protocol& protocol, int condition, double level);
/// The nearest rung of the condition's ladder, on the procedure's scale; the level itself where there is no ladder.
double nearest_rung(const Method& method, double level);
/// How far a stimulus's `position` moves it, in pixels to the right and down.
std::array<int, 2> position_px(const Settings& stimulus, const Geometry& geometry);
/// Refuses a movie that leaves the gamut.
void require_showable(const Movie& movie, const Protocol& protocol, int condition, double level);

/// Stages trials. It renders each different stimulus once, and keeps it for as long as it lives itself.
class PatchStager {
 public:
  PatchStager(const Protocol& protocol, const StimulusContext& context) : protocol_(protocol), context_(context) {}

  /// The gamut is not checked.
  PatchTrial stage(const Trial& trial, const Staging& staging);
  /// The `hash` that stage() would give.
  std::string hash(const Trial& trial, std::optional<std::uint64_t> seed);
  const StimulusPair& render(const StimulusKind& kind, const Settings& settings);
  /// The limits on the refresh rate from everything that has been rendered.
  std::vector<RefreshLimit> refresh_limits() const;

 private:
  struct Part;

  std::vector<Part> parts_of(const Trial& trial, std::optional<std::uint64_t> seed) const;
  std::string hash(const std::vector<Part>& parts);

  const Protocol& protocol_;
  const StimulusContext& context_;
  std::map<std::string, StimulusPair> pairs_;
};

}  // namespace limen
