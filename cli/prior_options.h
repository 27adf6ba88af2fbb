#pragma once

#include "core/settings.h"
#include "statistics/posterior/priors.h"

namespace limen {

/// A flag for each of the priors of the threshold posterior.
Parameters prior_options();
Priors priors_from(const Settings& options);

}  // namespace limen
