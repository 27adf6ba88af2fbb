#pragma once

#include "analysis/report/report.h"
#include "analysis/thresholds/thresholds.h"

namespace limen {

/// How each observer behaved: side bias, false alarms, response times, and drift over the run.
Section behaviour_section(const Study& study, const ThresholdResults& results);

}  // namespace limen
