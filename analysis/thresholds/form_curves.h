#pragma once

#include "analysis/thresholds/curves.h"

namespace limen {

/// Thresholds that scatter about the procedure's form, by an amount that is estimated. The form's parameters have flat
/// priors over the ranges of their grid, and each curve's height is free beyond that.
std::unique_ptr<Curves> form_curves(CurveLayout layout, const Json& procedure, const LevelRange& range,
                                    const Place& place);

}  // namespace limen
