#pragma once

#include "core/settings.h"
#include "stimuli/context.h"

namespace limen {

/// Every stimulus is a pair of equal size: linear gun outputs, three channels, windowed, at the envelope's plateau.
struct StimulusPair {
  SharedImage reference;
  SharedImage test;
};

std::string hash_of(const StimulusPair& pair);

/// A part of a stimulus that is absent when its strength is 0. Its other parameters then make no difference, and a
/// condition without any such part is a baseline.
struct Masker {
  std::string strength;
  std::vector<std::string> others;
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

  /// The parameters that have no effect with these settings. A masker whose strength is `tracked` counts as present.
  std::vector<std::string> inert_keys(const Settings& settings, const std::string& tracked) const;
  /// With those put back to their defaults, so that equal stimuli have equal settings.
  Settings canonical(Settings settings, const std::string& tracked) const;
  Settings without_maskers(Settings settings, const std::string& tracked) const;
};

const std::vector<StimulusKind>& stimulus_kinds();

}  // namespace limen
