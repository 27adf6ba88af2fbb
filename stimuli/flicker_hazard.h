#pragma once

#include "stimuli/movie.h"

namespace limen {

/// 0.006 steradians, a quarter of a field of 10 degrees: the most flashing area that WCAG 2 (criterion 2.3.1) allows.
inline constexpr double kHazardousAreaDeg2 = 0.006 * square(180 / kPi);

/// The area in which drift or flicker at 3 to 30 Hz swings the luminance, or a saturated red, strongly enough to count
/// as a flash in published guidance on photosensitive epilepsy. It is grounds for a warning, and no test of conformance
/// or of safety. Sprites and footage are not examined.
double flickering_area_deg2(const Movie& movie, const StimulusContext& context);

}  // namespace limen
