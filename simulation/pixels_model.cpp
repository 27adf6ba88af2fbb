#include <algorithm>

#include "session/patch_staging.h"
#include "simulation/kinds.h"
#include "simulation/visibility.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

/// The evidence at which F is a half: halfway from chance to certainty in a forced choice, and otherwise an even chance
/// of passing the criterion.
double evidence_at_threshold(const Task& task, const Settings& model) {
  const int count = count_of(task.choices);
  if (task.guess == 0) return model.number("criterion");
  if (count == 2) return std::numbers::sqrt2 * normal_quantile(0.75);
  return bisect(10, 0, 30, [&](double evidence) {
    // The chance that the test's sample is the largest, over evenly spaced quantiles of its noise.
    constexpr int kQuantiles = 2000;
    double correct = 0;
    for (int i = 0; i < kQuantiles; ++i)
      correct += std::pow(normal_cdf(evidence + normal_quantile((i + 0.5) / kQuantiles)), count - 1) / kQuantiles;
    return correct >= (1 + task.guess) / 2;
  });
}

constexpr const char* kFittedToNobody =
    "The pixels observer is a model of vision, fitted to nobody. It can show that a design is faulty, and does not "
    "predict what people will see.";

void require_still_and_alone(const Plan& plan, int condition, const Settings& model) {
  if (changes_in_time(plan, condition).empty()) return;
  refuse_at(model.place().child("type"),
            "the pixels model knows nothing of time, so it cannot answer condition \"{}\", which moves, or has a mask, "
            "a cue, an adaptor or a tracked key of the task. Use psychometric.",
            plan.protocol().conditions[condition].name);
}

Predictions predict_pixels(const Settings& model, const Plan& plan) {
  Predictions predictions{.cautions = {kFittedToNobody}};
  for (int i = 0; i < count_of(plan.protocol().conditions); ++i) {
    const Detection detection = detection_of(plan, i);
    const double at_threshold =
        std::pow(evidence_at_threshold(plan.protocol().method(i).task, model), 1 / model.number("transducer_exponent"));
    predictions.conditions.push_back({find_threshold(detection, [&](double level) {
      const StimulusPair pair = detection.draws(level).front();
      return visibility(*pair.reference, *pair.test, model, plan.context()) / at_threshold;
    })});
  }
  return predictions;
}

/// It is given the reference, which it would have learnt in practice, and the pixels of each patch that it can choose.
/// Nothing of the level or of which is the test reaches its choice.
class LookingObserver final : public SimulatedChooser {
 public:
  LookingObserver(const Plan& plan, const Settings& model, std::uint64_t seed)
      : plan_(plan), model_(model), seed_(seed) {}

 private:
  int choose(const Trial& trial) override {
    const Task& task = plan_.protocol().method(trial.condition).task;
    const StimulusPair pair = plan_.stimulus(trial.condition, trial.level);
    Random random(seed_, "simulated answer", trial.index);
    std::vector<double> evidence;
    for (int i = 0; i < count_of(task.arrangements); ++i) {
      const Image& patch = i == trial.target && !trial.is_catch ? *pair.test : *pair.reference;
      evidence.push_back(
          std::pow(visibility(*pair.reference, patch, model_, plan_.context()), model_.number("transducer_exponent")) +
          random.normal());
    }
    const auto most = std::max_element(evidence.begin(), evidence.end());
    if (task.nothing_seen && *most <= model_.number("criterion")) return *task.nothing_seen;
    return task.arrangements[most - evidence.begin()].right_choice;
  }

  const Plan& plan_;
  const Settings& model_;
  std::uint64_t seed_;
};

class PixelsModel final : public Model {
 public:
  PixelsModel(Settings settings, const Plan& plan) : settings_(std::move(settings)), plan_(plan) {
    warnings_.emplace_back(kFittedToNobody);
    const Protocol& protocol = plan.protocol();
    for (int condition = 0; condition < count_of(protocol.conditions); ++condition) {
      require_still_and_alone(plan, condition, settings_);
      const Method& method = protocol.method(condition);
      const LevelRange& range = method.recipe.range;
      const double needed = evidence_at_threshold(method.task, settings_);
      const auto seen = [&](double position) {
        const StimulusPair pair = protocol.stimulus->render(
            patch_settings(protocol, condition, {}, nearest_rung(method, range.level(position))), plan.context());
        return std::pow(visibility(*pair.reference, *pair.test, settings_, plan.context()),
                        settings_.number("transducer_exponent")) >= needed;
      };
      const bool at_top = seen(range.top());
      const bool inside = at_top && !seen(range.bottom());
      thresholds_.push_back(inside ? range.level(bisect(range.top(), range.bottom(), 12, seen)) : kMissing);
      if (inside) continue;
      warnings_.push_back(fmt::format(
          "The range of levels misses the model's threshold in condition \"{}\": it {} {} = {}.",
          protocol.conditions[condition].name, at_top ? "sees a difference even at" : "sees no difference even at",
          protocol.tracked, at_top ? range.hardest_level() : range.easiest_level()));
    }
  }

  std::unique_ptr<Observer> observer(std::uint64_t seed) const override {
    return std::make_unique<LookingObserver>(plan_, settings_, seed);
  }
  double truth(int condition) const override { return thresholds_[condition]; }
  std::vector<std::string> warnings() const override { return warnings_; }

 private:
  Settings settings_;
  const Plan& plan_;
  std::vector<double> thresholds_;
  std::vector<std::string> warnings_;
};

}  // namespace

ModelKind pixels_model_kind() {
  return {{"pixels",
           "An image-computable observer, which processes the patches through cortex bands, contrast sensitivity, "
           "masking and internal noise. It detects static patches, and views each one foveally, wherever it is.",
           visibility_parameters() +
               Parameters{
                   Parameter::number(
                       "transducer_exponent", 2.5, "",
                       "The exponent of the transducer, which sets the slope of the psychometric function. The "
                       "internal response to a patch is its visibility to this power, plus noise of unit variance.")
                       .above(0, 10),
                   Parameter::number("criterion", 2, "",
                                     "The decision criterion in the pair and yes_no tasks: the internal response that "
                                     "is needed to report a difference.")
                       .above(0, 100),
               }},
          asks_for_the_one_test,
          "",
          [](const Settings& settings, const Json& /*own*/, const Plan& plan) -> std::unique_ptr<Model> {
            return std::make_unique<PixelsModel>(settings, plan);
          },
          predict_pixels};
}

}  // namespace limen
