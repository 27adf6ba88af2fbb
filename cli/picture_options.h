#pragma once

#include "core/settings.h"
#include "prediction/pictures/shown_picture.h"

namespace limen {

/// The viewing distance and --model, for a command that gives pictures to the visibility model.
Parameters picture_viewing_options();
/// With --display. It logs any reasons to doubt the profile.
DisplayAtDistance display_at_distance_from(const Settings& options);

}  // namespace limen
