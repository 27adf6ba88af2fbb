#pragma once

#include <functional>

#include "analysis/study/study.h"
#include "reports/report.h"

namespace limen {

/// The chance of a right answer, by the fit to that observer in that condition; missing where there is no fit.
using ExpectedCorrect = std::function<double(int condition, int observer, double level)>;

/// How each observer behaved: bias toward an answer, confusions, false alarms and response times; and, given
/// `expected`, drift over the run.
Section behaviour_section(const Study& study, const ExpectedCorrect& expected = {});

}  // namespace limen
