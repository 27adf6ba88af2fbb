#include "core/system/parallel.h"
#include "simulation/kinds.h"
#include "simulation/weibull_observer.h"
#include "statistics/posterior/threshold_scale.h"

namespace limen {
namespace {

/// A flatter psychometric function than this comes only from a threshold at the end of what a stimulus can show.
constexpr double kLeastExponent = 0.1;

WeibullCondition weibull_for(const Plan& plan, int condition, const ModelFile& model, const FoundThreshold& found) {
  const Method& method = plan.protocol().method(condition);
  if (ThresholdScale(method.recipe.range.limits()).is_signed()) {
    refuse_at(
        model.settings.place().child("type"),
        "the levels of condition \"{}\" lie on both sides of 0, so the standard observer has no Weibull for them.",
        plan.protocol().conditions[condition].name);
  }
  WeibullCondition weibull{found.level, model.settings.number("slope"), model.settings.number("lapse")};
  if (!present(found.level)) {
    weibull.threshold = found.always_seen == larger_is_easier(method) ? 0 : kInfinity;
    return weibull;
  }
  const Detection detection = unchecked_detection_of(plan, condition);
  DetectionVisibility visibility(model.values, detection);
  const double exponent = visibility_exponent(
      detection, [&](double level) { return visibility.at(level); }, found.level);
  weibull.slope *= exponent > kLeastExponent ? exponent : kLeastExponent;
  return weibull;
}

class StandardPopulation final : public WeibullPopulation {
 public:
  StandardPopulation(const Plan& plan, std::vector<WeibullCondition> conditions, double observer_sd,
                     std::vector<std::string> warnings)
      : WeibullPopulation(plan.protocol(), std::move(conditions), observer_sd), warnings_(std::move(warnings)) {}

  std::vector<std::string> warnings() const override { return warnings_; }

 private:
  std::vector<std::string> warnings_;
};

Predictions predict_standard(const Settings& settings, const Plan& plan) {
  return predict_thresholds(plan, ModelFile(settings));
}

std::unique_ptr<Model> make_standard(const Settings& settings, const Json& /*own*/, const Plan& plan) {
  const ModelFile model(settings);
  Predictions predictions = predict_thresholds(plan, model);
  std::vector<WeibullCondition> conditions(predictions.conditions.size());
  parallel_for(count_of(conditions),
               [&](int i) { conditions[i] = weibull_for(plan, i, model, predictions.conditions[i].threshold); });
  return std::make_unique<StandardPopulation>(plan, std::move(conditions), settings.number("observer_sd"),
                                              prediction_warnings(plan, predictions));
}

}  // namespace

ModelKind standard_model_kind() {
  return {{std::string(kStandardModel),
           "The [visibility model](visibility.md), fitted to human thresholds, for static stimuli in the fovea. As a "
           "simulated observer, it has a Weibull psychometric function with the thresholds that `predict` gives.",
           model_file_parameters()},
          asks_for_the_one_test,
          "",
          make_standard,
          predict_standard};
}

}  // namespace limen
