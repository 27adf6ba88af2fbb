#pragma once

#include "stimuli/media/source.h"

namespace limen {

/// The key that chooses among a ladder's files.
inline constexpr const char* kLadderLevel = "ladder.level";

/// A list of files that stand for the levels of a media stimulus's test.
Parameters ladder_parameters();

/// Makes `higher_is` the first choice of `ladder.higher_is`, which is the only one that ladder_source() accepts.
void settle_ladder_direction(Parameters& parameters, const std::string& higher_is);

/// True when any key of a ladder is set.
bool has_ladder(const Settings& settings);
Settings without_ladder(Settings settings);

/// The levels of the files, rising.
std::vector<double> ladder_rungs(const Settings& settings);

/// The file at `ladder.level`. Refuses a ladder if any of its files does not match the reference, or if its PSNR runs
/// against `ladder.higher_is`.
MediaSource ladder_source(const Settings& settings, const StimulusContext& context);

}  // namespace limen
