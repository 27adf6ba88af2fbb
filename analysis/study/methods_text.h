#pragma once

#include "analysis/study/study.h"

// A paragraph for a paper, made from the journals.

namespace limen {

/// The observers, with `records` of them; the display, its calibration and the geometry; then `body`, from the study's
/// analysis; then what was shown again or left unfinished, the version and the seeds.
std::string methods_text(const Study& study, const std::string& records, const std::string& body);

/// Every stimulus setting that is in use, with the values that it took.
std::string stimulus_sentences(const Design& design);
/// The procedure's own text, after `opening`.
std::string procedure_sentences(const Study& study, const std::string& opening);
/// The light, the stimulus, the task and the procedure of a study in which a level is moved.
std::string tracking_sentences(const Study& study);

}  // namespace limen
