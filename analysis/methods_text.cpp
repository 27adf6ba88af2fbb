#include "analysis/methods_text.h"

#include <algorithm>

#include "analysis/thresholds/threshold_figures.h"
#include "calibration/profile.h"
#include "core/text.h"

namespace limen {
namespace {

/// Each different value of `describe(journal)`, in order.
template <typename Describe>
std::vector<std::string> distinct(const Study& study, Describe describe) {
  NameIndex values;
  for (const Journal* journal : study.journals) values.add(describe(*journal));
  return values.names();
}

/// Fills "{key}" in `pattern` from an object.
std::string filled(std::string pattern, const Json& values) {
  for (std::size_t i = 0; i < values.keys().size(); ++i)
    pattern = replace_all(std::move(pattern), "{" + values.keys()[i] + "}", readable(values.items()[i]));
  return pattern;
}

std::string display_sentences(const Journal& journal) {
  const DisplayProfile profile = profile_from_json(journal.session.display, {journal.path, 1, "display"});
  const ScreenRecord& screen = journal.session.screen;
  std::string text = fmt::format("The display had {} x {} pixels and {} bits a gun", profile.resolution.width,
                                 profile.resolution.height, screen.bits);
  if (!journal.session.simulated())
    text += fmt::format(", at {:.0f} Hz{}", screen.refresh_hz,
                        journal.ever_unsynced() ? " without vertical synchronisation" : "");
  if (!profile.calibrated) return text + "; it was uncalibrated, and assumed to be sRGB with a white of 100 cd/m².";
  text += fmt::format(
      ". It measured {:.4g} x {:.4g} cm, with a white of {:.4g} and a black of {:.2g} cd/m², and was calibrated on "
      "{}{}",
      profile.width_cm, profile.height_cm, profile.white_cd_m2(), profile.black_xyz[1],
      profile.measured_utc.substr(0, 10), profile.instrument.empty() ? "" : " (" + profile.instrument + ")");
  if (profile.verification.is_null()) return text + "; the calibration was not verified.";
  return text + (profile.verification["passed"] == true ? "; it passed" : "; it failed") +
         filled(" verification, with a largest luminance error of {largest_luminance_error_percent}%.",
                profile.verification);
}

std::string opening(const Study& study) {
  const std::size_t observers = study.observers().size();
  std::string text =
      study.simulated()
          ? fmt::format("The answers were simulated, for {} (model: {}); no person took part. ",
                        counted(observers, "observer"), readable(study.journals.front()->session.model["type"]))
          : counted(observers, "observer") + " took part. ";
  text += join(distinct(study, display_sentences), " In other runs: ");
  return text + filled(
                    " The viewing distance was {distance_screen_heights} screen heights, which gave "
                    "{pixels_per_degree} pixels a degree. ",
                    study.design.viewing);
}

/// Every stimulus setting that is in use, with the values that it took.
std::string stimulus_sentence(const Design& design) {
  std::vector<std::string> parts;
  for (const std::string& key : design.conditions.front().stimulus.keys()) {
    // What the key has no effect without.
    const std::string strength =
        key == "band" && design.stimulus_type == "media" ? "band_step" : key.substr(0, key.find('.') + 1) + "contrast";
    NameIndex values;
    bool in_use = false;
    for (const ConditionRecord& condition : design.conditions) {
      const Json& value = condition.stimulus[key];
      if (value.is_null() || (key != strength && strength != design.tracked && condition.stimulus[strength] == 0))
        continue;
      values.add(value.is_object() ? "generated " + replace_all(readable(value["type"]), "_", " ") : readable(value));
      in_use = in_use || !(value == 0 || value == false || value == "auto" || value == "4:4:4" ||
                           (value == 1 && design.stimulus_type == "media"));
    }
    const bool incidental = key.starts_with("raw.") || key == "psnr_frames" || key == "reference" || key == "test";
    if (in_use && !incidental && key != design.tracked)
      parts.push_back(fmt::format("{} {}", key, shortened(join(values.names(), " / "), 120)));
  }
  return fmt::format("The stimulus was of the type {}, in {} ({}). ", design.stimulus_type,
                     counted(design.conditions.size(), "condition"), join(parts, "; "));
}

std::string closing(const Study& study) {
  const auto unfinished =
      std::count_if(study.journals.begin(), study.journals.end(), [](const Journal* j) { return !j->finished; });
  const std::vector<std::string> seeds =
      distinct(study, [](const Journal& j) { return std::to_string(j.session.seed); });
  return fmt::format("{}The experiment was run with limen {}, with the seed{} {}.",
                     unfinished > 0 ? counted(unfinished, "run") + " did not finish. " : "",
                     join(distinct(study, [](const Journal& j) { return j.session.version; }), " and "),
                     seeds.size() > 1 ? "s" : "", join(seeds, ", "));
}

std::string task_sentences(const Design& design) {
  const std::string type = readable(design.task["type"]);
  std::string text = "On each trial ";
  if (type == "2afc")
    text += "a reference was shown above two patches, and the observer chose the one that differed (2AFC). ";
  if (type == "2ifc")
    text += "two intervals were shown, {interval_gap_s} s apart, and the observer chose the one with the test (2IFC). ";
  if (type == "pair")
    text += "two patches were shown, and the observer chose the altered one or answered \"no difference\". ";
  if (type == "yes_no")
    text +=
        "one patch was shown, and the observer said whether the test was there; a share of {catch_rate} were catch "
        "trials. ";
  text += design.task["duration_s"].is_null() ? "Stimuli stayed until the answer" : "Stimuli lasted {duration_s} s";
  text += design.task["ramp_s"] == 0 ? ". " : ", with raised-cosine ramps of {ramp_s} s. ";
  return filled(text, design.task);
}

std::string procedure_sentences(const Design& design) {
  const std::string& type = design.procedure_type();
  std::string text = "the procedure " + type + ". ";
  if (type == "pest") {
    text =
        "PEST (Taylor and Creelman 1967), with a Wald limit of {wald_limit} and {scale} steps from {initial_step} (at "
        "most {max_step}). ";
    text += design.procedure["fixed_trials"].is_null()
                ? "A track stopped when a step below {min_step} was called for, or after {max_trials} trials. "
                : "A track stopped after {fixed_trials} trials. ";
  }
  if (type == "limits")
    text =
        "the method of limits, in {series} alternating series with {scale} steps of {step}. A series stopped when a "
        "changed answer had held for {confirmations} trials. ";
  if (type == "up_down")
    text =
        "a {n_down}-down {n_up}-up staircase with {scale} steps of {steps} (times {up_factor} upward). A track stopped "
        "after {min_reversals} reversals. ";
  if (type == "quest_plus")
    text =
        "QUEST+ (Watson 2017), over {level_count} levels, with slopes {slopes} and lapse rates {lapses}. A track "
        "stopped after {trials} trials. ";
  if (type == "constant") text = "constant stimuli, with {trials_per_level} trials at each of the levels {levels}. ";
  if (design.procedure["min_level"].is_number()) text += "Levels were kept from {min_level} to {max_level}. ";
  return fmt::format("The {} was varied by {}Each condition had {}, {}. ", level_label(design),
                     filled(text, design.procedure), counted(design.repeats, "track"), design.order);
}

}  // namespace

std::string methods_text(const ThresholdStudy& analysed, const ThresholdOptions& options) {
  const Study& study = *analysed.study;
  const Design& design = study.design;
  const SessionRecord& session = study.journals.front()->session;
  std::string text = opening(study) + filled(
                                          "The mean luminance was {mean_luminance_cd_m2} cd/m². The display was "
                                          "linearised in the shader, with dither: {dither}. ",
                                          design.viewing);
  text += fmt::format("Colours were defined on {} cones{}. ",
                      session.display["cones"] == "stockman_sharpe" ? "Stockman-Sharpe" : "Smith-Pokorny",
                      session.isoluminance.is_null() ? "" : ", with each observer's luminance nulls found by flicker");
  text += stimulus_sentence(design) + task_sentences(design) + procedure_sentences(design);

  int flagged = 0;
  int without = 0;
  const Cell* example = &analysed.results.cells.front().front();
  for (const std::vector<Cell>& cells : analysed.results.cells) {
    for (const Cell& cell : cells) {
      flagged += cell.flagged_tracks;
      without += static_cast<int>(cell.trials > 0 && !present(cell.threshold.value));
      if (cell.trials > 0) example = &cell;
    }
  }
  std::size_t spoiled = 0;
  for (const Journal* journal : study.journals) spoiled += journal->spoiled.size();
  if (design.procedure_type() == "limits") {
    text += "A threshold was the mean of the descending and ascending means; series with no change were excluded. ";
  } else {
    text += fmt::format(
        "Thresholds (F = {}) came from a maximum-likelihood {} fit to all of an observer's trials, with the lapse rate "
        "{}, and have 95% profile-likelihood intervals. ",
        options.f, replace_all(name_of(example->function.family), "weibull", "Weibull"),
        options.free_lapse ? "free" : fmt::format("fixed at {}", options.lapse));
  }
  if (!analysed.elevations.empty())
    text += "Elevations are geometric means over observers of the threshold over its baseline's. ";
  text += flagged == 0 ? "No track met a limit. " : counted(flagged, "track") + " met a limit. ";
  text += without == 0
              ? "No threshold was excluded. "
              : fmt::format("In {} no threshold could be found, and it was excluded. ", counted(without, "case"));
  if (spoiled > 0) text += fmt::format("{} with late frames were shown again. ", counted(spoiled, "trial"));
  return text + closing(study);
}

std::string methods_text(const RatingStudy& rated) {
  const Study& study = *rated.study;
  const Design& design = study.design;
  const std::string& type = design.procedure_type();
  std::string method = "absolute category rating (ACR), on five grades";
  if (type == "dscqs") method = "DSCQS, variant {variant}; a score was the reference's mark less the test's";
  if (type == "dsis") method = "DSIS, variant {variant}, on five grades";
  if (type == "sscqe") method = "SSCQE, with the slider read every {sample_interval_s} s";
  std::string text = opening(study) + stimulus_sentence(design);
  text += filled(
      "The method was " + method +
          ". A grey field (code {grey_code}) lasted {grey_s} s before each clip, stills were shown for {still_s} s, "
          "and sittings were kept to {sitting_minutes} minutes. ",
      design.procedure);
  text += fmt::format(
      "A run stopped when each condition had been rated {}, in an order drawn for each observer; dummy presentations "
      "were not scored. ",
      design.repeats == 1 ? "once" : counted(design.repeats, "time"));
  const auto rejected = std::count_if(rated.scores.observers.begin(), rated.scores.observers.end(),
                                      [](const auto& o) { return o.rejected; });
  return text + fmt::format("Screening ({}) excluded {}. ", rated.options.screening, counted(rejected, "observer")) +
         closing(study);
}

}  // namespace limen
