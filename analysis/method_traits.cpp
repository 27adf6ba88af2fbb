#include "analysis/method_traits.h"

#include "core/text.h"

namespace limen {
namespace {

void describe_task(const Json& task, bool duration_is_tracked, MethodTraits& traits) {
  const std::string& type = task.at("type").text();
  const int places = task["alternatives"].is_number() ? task["alternatives"].integer() : 2;
  if (!contains({"yes_no", "identification", "adjustment"}, type)) {
    for (char place = 'A'; place < 'A' + places && place <= 'Z'; ++place) traits.answers.emplace_back(1, place);
  }
  std::string text = "the task was " + type + ". ";
  if (type == "2afc")
    text = "a reference was shown above two patches, and the observer chose the one that differed (2AFC). ";
  if (type == "2ifc")
    text = "two intervals were shown, {interval_gap_s} s apart, and the observer chose the one with the test (2IFC). ";
  if (type == "pair")
    text = "two patches were shown, and the observer chose the altered one or answered \"no difference\". ";
  if (type == "yes_no") {
    text =
        "one patch was shown, and the observer said whether the test was there; a share of {catch_rate} were catch "
        "trials. ";
    traits.has_catch_trials = true;
  }
  if (type == "nafc") text = "{alternatives} patches were shown, and the observer chose the one with the test. ";
  if (type == "nifc") text = "{alternatives} intervals were shown, and the observer chose the one with the test. ";
  if (type == "oddity") text = "{alternatives} patches were shown, and the observer chose the odd one out. ";
  if (type == "identification") {
    traits.answers = task.at("answers").texts();
    traits.answers_name_stimuli = true;
    text = "one stimulus was shown, and the observer named it (" + join(traits.answers, ", ") + "). ";
  }
  if (type == "comparison") {
    text = "a standard and a comparison were shown, and the observer chose the greater. ";
    traits.analysis = "matches";
  }
  if (type == "adjustment") text = "the observer adjusted the stimulus, and confirmed the setting. ";
  text += task["duration_s"].is_null() && !duration_is_tracked ? "Stimuli stayed until the answer"
                                                               : "Stimuli lasted {duration_s} s";
  text += task["ramp_s"] == 0 || task["ramp_s"].is_null() ? ". " : ", with raised-cosine ramps of {ramp_s} s. ";
  traits.task_text = "On each trial " + text;
}

void describe_tracking(const Json& procedure, MethodTraits& traits) {
  const std::string& type = procedure.at("type").text();
  std::string text = "the procedure " + type + ". ";
  if (type == "pest") {
    text =
        "PEST (Taylor and Creelman 1967), with a Wald limit of {wald_limit} and {scale} steps from {initial_step} (at "
        "most {max_step}). ";
    text += procedure["fixed_trials"].is_null()
                ? "A track stopped when a step below {min_step} was called for, or after {max_trials} trials. "
                : "A track stopped after {fixed_trials} trials. ";
  }
  if (type == "limits") {
    text =
        "the method of limits, in {series} alternating series with {scale} steps of {step}. A series stopped when a "
        "changed answer had held for {confirmations} trials. ";
    traits.analysis = "series";
  }
  if (type == "up_down")
    text =
        "a {n_down}-down {n_up}-up staircase with {scale} steps of {steps} (times {up_factor} upward). A track stopped "
        "after {min_reversals} reversals. ";
  if (type == "quest_plus")
    text =
        "QUEST+ (Watson 2017), over {level_count} levels, with slopes {slopes} and lapse rates {lapses}. A track "
        "stopped after {trials} trials. ";
  if (type == "constant") text = "constant stimuli, with {trials_per_level} trials at each of the levels {levels}. ";
  if (type == "adjustment") {
    text = "the observer, in the method of adjustment. ";
    traits.analysis = "settings";
  }
  if (procedure["min_level"].is_number()) text += "Levels were kept from {min_level} to {max_level}. ";
  traits.procedure_text = text;
  traits.staircase = type == "pest" || type == "up_down";
}

MethodTraits rating_traits(const std::string& type) {
  std::string method = "absolute category rating (ACR), on five grades. ";
  if (type == "dscqs") method = "DSCQS, variant {variant}; a score was the reference's mark less the test's. ";
  if (type == "dsis") method = "DSIS, variant {variant}, on five grades. ";
  if (type == "sscqe") method = "SSCQE, with the slider read every {sample_interval_s} s. ";
  return {.analysis = "scores",
          .procedure_text = method +
                            "A grey field (code {grey_code}) lasted {grey_s} s before each clip, stills were shown for "
                            "{still_s} s, and sittings were kept to {sitting_minutes} minutes. ",
          .scale_top = type == "sscqe" ? 100.0 : 5.0,
          .scores_are_differences = type == "dscqs",
          .has_traces = type == "sscqe",
          .departure = type == "acr" ? "ACR is a method of ITU-T P.910." : ""};
}

}  // namespace

MethodTraits traits_of(const Design& design, int condition) {
  if (design.is_rating()) return rating_traits(design.procedure_type());
  MethodTraits traits{.analysis = "thresholds"};
  describe_tracking(design.procedure_of(condition), traits);
  describe_task(design.task_of(condition), design.tracked == "task.duration_s", traits);
  return traits;
}

}  // namespace limen
