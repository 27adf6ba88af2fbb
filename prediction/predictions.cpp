#include "prediction/predictions.h"

#include <algorithm>

#include "core/system/parallel.h"
#include "core/text.h"
#include "session/patch_staging.h"
#include "statistics/posterior/threshold_scale.h"
#include "stimuli/gamut.h"

namespace limen {
namespace {

Prediction predict_one(const Detection& detection, const ModelFile& model) {
  DetectionVisibility visibility(model.values, detection);
  const FoundThreshold threshold = find_threshold(detection, [&](double level) { return visibility.at(level); });
  return {threshold, visibility.has_met_colour() && !model.unfitted_colour_terms().empty()};
}

bool is_in_range(const Plan& plan, int condition, double level) {
  const LevelRange& range = plan.protocol().method(condition).recipe.range;
  return level >= range.min_level && level <= range.max_level;
}

bool is_in_gamut(const Plan& plan, int condition, double level) {
  if (plan.protocol().stimulus->shows_pictures) return true;
  const std::vector<StimulusPair> pairs = unchecked_detection_of(plan, condition).draws(level);
  return std::none_of(pairs.begin(), pairs.end(), [](const StimulusPair& pair) {
    return gun_out_of_gamut(*pair.test).has_value() || gun_out_of_gamut(*pair.reference).has_value();
  });
}

/// Empty where the range holds the threshold.
std::string miss_of(const Plan& plan, int condition, const Prediction& prediction) {
  const FoundThreshold& found = prediction.threshold;
  const std::string& key = plan.protocol().tracked;
  if (!present(found.level)) {
    return fmt::format("it sees {} difference even at {} = {}", found.always_seen ? "a" : "no", key,
                       significant(found.furthest_level));
  }
  const bool in_gamut = is_in_gamut(plan, condition, found.level);
  if (is_in_range(plan, condition, found.level))
    return in_gamut ? ""
                    : fmt::format("it predicts {} = {}, outside this display's gamut", key, significant(found.level));
  const LevelRange& range = plan.protocol().method(condition).recipe.range;
  const bool below = found.level < range.min_level;
  return fmt::format("it predicts {} = {}, {} {}{}", key, significant(found.level),
                     below ? "below the lowest level," : "above the highest level,",
                     below ? range.min_level : range.max_level, in_gamut ? "" : ", and outside this display's gamut");
}

void add_range_warning(const Plan& plan, int condition, const Prediction& prediction,
                       std::vector<std::string>& warnings) {
  const std::string miss = miss_of(plan, condition, prediction);
  if (miss.empty()) return;
  warnings.push_back(
      fmt::format("The {} misses the model's threshold in condition \"{}\": {}.{}",
                  is_in_range(plan, condition, prediction.threshold.level) ? "display" : "range of levels",
                  plan.protocol().conditions[condition].name, miss,
                  prediction.rests_on_unfitted_terms ? " That rests on unfitted colour terms." : ""));
}

}  // namespace

Predictions predict_thresholds(const Plan& plan, const ModelFile& model) {
  std::vector<Prediction> each(plan.protocol().conditions.size());
  parallel_for(count_of(each), [&](int i) { each[i] = predict_one(detection_of(plan, i), model); });
  std::vector<std::string> cautions = model.warnings(
      std::any_of(each.begin(), each.end(), [](const Prediction& one) { return one.rests_on_unfitted_terms; }));
  for (std::string& warning : duration_warnings(plan)) cautions.push_back(std::move(warning));
  return {std::move(each), std::move(cautions)};
}

ResultTable prediction_table(const Plan& plan, const Predictions& all) {
  const std::vector<Prediction>& predictions = all.conditions;
  const Protocol& protocol = plan.protocol();
  ResultTable table{
      "thresholds", "Predicted thresholds",
      fmt::format("The {} at which the model reaches threshold. These are not measurements.", protocol.tracked)};
  for (int i = 0; i < count_of(predictions); ++i) {
    const Condition& condition = protocol.conditions[i];
    const double level = predictions[i].threshold.level;
    const bool has_ratio =
        !condition.baseline.empty() && !ThresholdScale(condition.method->recipe.range.limits()).is_signed();
    const double baseline =
        has_ratio ? predictions[protocol.condition_named(condition.baseline, {})].threshold.level : kMissing;
    const std::string miss = miss_of(plan, i, predictions[i]);
    table.add_row()
        .set(kConditionColumn, condition.label())
        .set({"threshold", "Threshold", "", "The level at which the model reaches threshold."}, level)
        .set({"elevation", "Elevation", "ratio", "The predicted threshold divided by its baseline's."},
             level / baseline)
        .set({"in_range", "In range", "", "Whether the range of levels holds the threshold."},
             is_in_range(plan, i, level))
        .set({"in_gamut", "In gamut", "", "Whether the display can show the threshold."},
             ResultValue::when(present(level), present(level) && is_in_gamut(plan, i, level)))
        .set({"unfitted_colour", "Unfitted colour", "",
              "Whether the prediction rests on colour terms that no data have fitted."},
             predictions[i].rests_on_unfitted_terms)
        .set({"note", "Note", "", "How the range of levels or the display misses the threshold.",
              ResultColumn::Role::kDetail},
             ResultValue::unless_empty(miss));
  }
  return table;
}

std::vector<std::string> prediction_warnings(const Plan& plan, const Predictions& predictions) {
  std::vector<std::string> warnings = predictions.cautions;
  for (int i = 0; i < count_of(predictions.conditions); ++i)
    add_range_warning(plan, i, predictions.conditions[i], warnings);
  return warnings;
}

std::vector<std::string> range_warnings(const Plan& plan, const ModelFile& model, double most_pixels,
                                        std::vector<std::string>& notes) {
  const int conditions = count_of(plan.protocol().conditions);
  std::vector<std::string> warnings;
  double pixels = 0;
  for (int i = 0; i < conditions && most_pixels > 0; ++i) {
    if (pixels >= most_pixels) {
      notes.push_back(
          fmt::format("The visibility model looked at the range of levels in the first {} of {} conditions. limen "
                      "predict does all.",
                      i, conditions));
      break;
    }
    if (!outside_the_model(plan, i).empty()) continue;
    Detection detection = unchecked_detection_of(plan, i);
    detection.draws = [&pixels, draws = detection.draws](double level) {
      std::vector<StimulusPair> pairs = draws(level);
      pixels += static_cast<double>(pairs.size() * pairs.front().test->size().area());
      return pairs;
    };
    add_range_warning(plan, i, predict_one(detection, model), warnings);
  }
  return warnings;
}

}  // namespace limen
