#pragma once

#include "stimuli/stimulus.h"

namespace limen {

/// A ring five gaps across and one gap thick, with one gap cut in it, against a blank.
StimulusKind landolt_c_kind();
/// A square five gaps across, with two slots one gap wide and four deep, against a blank.
StimulusKind tumbling_e_kind();

}  // namespace limen
