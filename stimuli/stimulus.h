#pragma once

#include "core/settings.h"
#include "stimuli/inputs/context.h"
#include "stimuli/movie.h"

namespace limen {

/// A refresh rate that is too low to show a stimulus truthfully, as is any below it.
struct RefreshLimit {
  double refresh_hz = 0;
  Place place;
  /// What needs the rate, as in "a drift of 40 Hz".
  std::string cause;
};

/// Every stimulus is a pair of equal size: linear outputs of the three channels, windowed, at the envelope's plateau.
/// One that changes in time has its steady part in the images, and the rest in its motions.
struct StimulusPair {
  SharedImage reference;
  SharedImage test;
  Motion reference_motion;
  Motion test_motion;
  std::vector<RefreshLimit> refresh_limits;

  Movie side(bool is_test) const { return is_test ? Movie{test, test_motion} : Movie{reference, reference_motion}; }
};

std::string hash_of(const StimulusPair& pair);

/// A part of a stimulus that is absent when its strength is 0. Its other parameters then make no difference, and a
/// condition without any such part is a baseline.
struct Masker {
  std::string strength;
  std::vector<std::string> others;
  /// Optional. An object of values that some of `others` go back to, in place of their defaults.
  Json resting;
};

struct StimulusKind : Kind {
  /// Makes the pair, or refuses settings that the display cannot show truthfully. The gamut is checked by the caller.
  StimulusPair (*render)(const Settings& settings, const StimulusContext& context);
  /// What a procedure moves unless it is told otherwise; empty if it must be told.
  std::string default_track;
  std::vector<Masker> maskers;
  /// Numeric parameters that make the pair harder to tell apart as they rise.
  std::vector<std::string> harder_when_higher;
  /// Optional. Images whose pixels bound every test that `tracked` gives from `low` to `high`, for a parameter whose
  /// extremes may fall between any levels that are tried. Empty for the others.
  std::vector<SharedImage> (*bounds)(const Settings& settings, const StimulusContext& context,
                                     const std::string& tracked, double low, double high) = nullptr;
  /// Optional. The kind as one `section` declares it, for a stimulus whose keys depend on the parts that it names.
  StimulusKind (*specialised)(const Json& section, const Place& place) = nullptr;
  /// Optional. The settings with a new seed in each part that is drawn afresh. All the patches of a trial get the same
  /// `trial_seed`, and each its own `patch_seed`.
  Settings (*reseeded)(Settings settings, std::uint64_t trial_seed, std::uint64_t patch_seed) = nullptr;
  /// Optional. The only values that `tracked` can have, rising; empty when it can have any.
  std::vector<double> (*rungs)(const Settings& settings, const std::string& tracked) = nullptr;
  /// For a stimulus that is there to be named, and whose reference is no fair foil: the task that suits it, as JSON.
  std::string naming_task;
  /// Optional. Images whose pixels bound both sides in every frame, whatever seeds `reseeded` gives. Empty when the
  /// seeds make no difference.
  std::vector<SharedImage> (*bounds_over_seeds)(const Settings& settings, const StimulusContext& context) = nullptr;
  /// It shows pictures or clips from their pixel values, which are inside the gamut by their nature, and can be rated.
  bool shows_pictures = false;

  /// The parameters that have no effect with these settings. A masker whose strength is `tracked` counts as present.
  std::vector<std::string> inert_keys(const Settings& settings, const std::string& tracked) const;
  /// With those put back to their defaults, so that equal stimuli have equal settings.
  Settings canonical(Settings settings, const std::string& tracked) const;
  Settings without_maskers(Settings settings, const std::string& tracked) const;
};

const std::vector<StimulusKind>& stimulus_kinds();
/// The kind that a section's `type` names, with the keys that this section has. Its settings must not outlive it.
std::shared_ptr<const StimulusKind> stimulus_kind_for(const Json& section, const Place& place,
                                                      std::string_view default_type = {});

/// `position.x_deg` and `position.y_deg`. The task puts the patch there, so a kind need only declare them.
Parameters position_parameters();

}  // namespace limen
