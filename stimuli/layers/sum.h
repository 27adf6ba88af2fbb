#pragma once

#include "stimuli/stimulus.h"

namespace limen {

// The functions of the stimulus `layers`, as StimulusKind describes them.
StimulusPair sum_layers(const Settings& settings, const StimulusContext& context);
std::vector<SharedImage> bound_layers(const Settings& settings, const StimulusContext& context);
Settings reseed_layers(Settings settings, std::uint64_t trial_seed, std::uint64_t patch_seed);

}  // namespace limen
