#pragma once

#include "session/staged_trial.h"

// What is checked of pictures and clips before anyone sits down to rate them.
namespace limen {

/// Opens a condition's files, and refuses what its method cannot show.
ClipFacts check_clip(const Protocol& protocol, const Condition& condition, const StimulusContext& context,
                     bool measures_psnr);

/// Where a method's pictures of this size go, in pixels from the middle of the screen.
std::vector<Rect> places_of(const Method& method, Size picture, const StimulusContext& context);
/// The least screen that holds them, and clear of a slider where that could favour one.
Size extent_of(const Method& method, Size picture, const StimulusContext& context);

/// Refuses the items of one source, by their numbers, if its method cannot show them in one trial.
void require_comparable(const Protocol& protocol, const std::vector<int>& items, const std::vector<ClipFacts>& facts);

}  // namespace limen
