#pragma once

#include "prediction/fit/model_fit.h"
#include "reports/report.h"
#include "vision/model_file.h"

namespace limen {

/// The model file that a fit gives. It has every parameter, so that it means the same in any later version.
Json fitted_description(const ThresholdData& data, const ModelFile& start, const ModelFit& fit);

/// Its parameters, its errors, and the model's curves over the data.
Report model_fit_report(const ThresholdData& data, const ModelFile& start, const ModelFit& fit);

}  // namespace limen
