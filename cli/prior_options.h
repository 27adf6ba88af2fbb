#pragma once

#include "analysis/posterior/priors.h"
#include "core/settings.h"

namespace limen {

/// A flag for each of the priors of the threshold posterior.
Parameters prior_options();
Priors priors_from(const Settings& options);

}  // namespace limen
