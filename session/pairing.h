#pragma once

#include "session/patch_staging.h"

namespace limen {

/// Refuses a condition whose stimulus does not suit its task, so that its answers would not measure the tracked key,
/// and says which pairing would work. Returns the fault, if any, of one in which there is simply nothing to see.
std::string check_pairing(const Protocol& protocol, int condition, const StimulusContext& context, PatchStager& stager);

/// The different patches of a task, whatever their names, places and intervals.
std::vector<Patch> distinct_patches(const Task& task);

}  // namespace limen
