#pragma once

#include "simulation/model.h"

namespace limen {

ModelKind standard_model_kind();
ModelKind psychometric_model_kind();
ModelKind script_model_kind();
ModelKind pixels_model_kind();
ModelKind matcher_model_kind();
ModelKind rater_model_kind();

}  // namespace limen
