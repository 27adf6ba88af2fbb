#include <algorithm>

#include "core/statistics.h"
#include "simulation/kinds.h"
#include "simulation/visibility.h"

namespace limen {
namespace {

/// Chooses among patches. It is given the reference, which it would have learnt in practice, and each patch's pixels,
/// and nothing of the level, the condition or which is the test.
Response look(const Image& reference, const std::vector<const Image*>& patches, Task task, const Settings& model,
              const StimulusContext& context, Random random) {
  std::vector<double> evidence;
  evidence.reserve(patches.size());
  for (const Image* patch : patches)
    evidence.push_back(std::pow(visibility(reference, *patch, model, context), model.number("transducer_exponent")) +
                       random.normal());
  const bool convinced = *std::max_element(evidence.begin(), evidence.end()) > model.number("criterion");
  if (task == Task::kYesNo) return convinced ? Response::kYes : Response::kNo;
  if (task == Task::kPair && !convinced) return Response::kNoDifference;
  return evidence[0] > evidence[1] ? Response::kA : Response::kB;
}

class LookingObserver final : public SimulatedJudge {
 public:
  LookingObserver(const Plan& plan, const Settings& model, std::uint64_t seed)
      : plan_(plan), model_(model), seed_(seed) {}

 private:
  Response respond(const Question& question) override {
    const StimulusPair pair = plan_.stimulus(question.trial.condition, question.trial.level);
    const Task task = plan_.protocol().task_kind->task;
    std::vector<const Image*> patches(task == Task::kYesNo ? 1 : 2, pair.reference.get());
    if (!question.trial.is_catch) patches[static_cast<int>(question.target)] = pair.test.get();
    return look(*pair.reference, patches, task, model_, plan_.context(),
                Random(seed_, "simulated answer", question.trial.index));
  }

  const Plan& plan_;
  const Settings& model_;
  std::uint64_t seed_;
};

class PixelsModel final : public Model {
 public:
  PixelsModel(Settings settings, const Plan& plan) : settings_(std::move(settings)), plan_(plan) {
    warnings_.emplace_back(
        "The pixels observer is a model of vision, fitted to nobody. It can show that a design is faulty, and does not "
        "predict what people will see.");
    const Protocol& protocol = plan.protocol();
    const LevelRange& range = protocol.recipe.range;
    // The evidence at which F is a half: 75% in a forced choice, and otherwise an even chance of passing the criterion.
    const double needed =
        protocol.track_context.guess > 0 ? std::numbers::sqrt2 * normal_quantile(0.75) : settings_.number("criterion");
    for (int condition = 0; condition < count_of(protocol.conditions); ++condition) {
      const auto seen = [&](double position) {
        const StimulusPair pair = protocol.stimulus->render(
            protocol.conditions[condition].stimulus.with(protocol.tracked, range.level(position)), plan.context());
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
  return {
      {"pixels",
       "Looks at the patches themselves, through the cortex bands, contrast sensitivity, masking and internal noise.",
       visibility_parameters() +
           Parameters{
               Parameter::number("transducer_exponent", 2.5, "",
                                 "The evidence for a patch is its visibility to this power, plus unit noise. It sets "
                                 "the psychometric slope.")
                   .above(0, 10),
               Parameter::number("criterion", 2, "", "In pair and yes_no, the evidence needed to report a difference.")
                   .above(0, 100),
           }},
      false,
      "",
      [](const Settings& settings, const Json& /*own*/, const Plan& plan) -> std::unique_ptr<Model> {
        return std::make_unique<PixelsModel>(settings, plan);
      }};
}

}  // namespace limen
