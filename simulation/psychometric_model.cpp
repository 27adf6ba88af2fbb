#include "simulation/kinds.h"

namespace limen {
namespace {

struct Weibull {
  double threshold;
  double slope;
  double lapse;
  double false_alarm;
  double guessing;
};

class WeibullObserver final : public SimulatedChooser {
 public:
  WeibullObserver(const Protocol& protocol, std::vector<Weibull> conditions, std::uint64_t seed)
      : protocol_(protocol), conditions_(std::move(conditions)), seed_(seed) {}

 private:
  int choose(const Trial& trial) override {
    const Weibull& own = conditions_[trial.condition];
    const Method& method = protocol_.method(trial.condition);
    const Task& task = method.task;
    // For negative levels, a larger size is a lower level.
    const bool larger_is_easier = method.track_context.higher_is_easier == (method.recipe.range.max_level > 0);
    const double strength = std::pow(std::abs(trial.level / own.threshold), larger_is_easier ? own.slope : -own.slope);
    const double f = trial.is_catch ? 0 : 1 - std::exp2(-strength);
    // So that the proportion correct is guess + (1 - guess - lapse) F.
    double detects = f * (1 - own.lapse / (1 - task.guess));
    if (task.catch_trial) detects += own.false_alarm * (1 - f);
    Random random(seed_, "simulated answer", trial.index);
    if (random.chance(detects)) return seen_choice(task, trial);
    if (task.guess > 0) return random.below(task.choices.size());
    const bool guesses = task.arrangements.size() > 1 && random.chance(own.guessing);
    return guesses ? task.arrangements[random.below(task.arrangements.size())].right_choice
                   : unseen_choice(task, trial);
  }

  const Protocol& protocol_;
  std::vector<Weibull> conditions_;
  std::uint64_t seed_;
};

class PsychometricModel final : public Model {
 public:
  PsychometricModel(const Settings& settings, const Json& overrides, const Protocol& protocol)
      : protocol_(protocol), observer_sd_(settings.number("observer_sd")) {
    for (const Settings& s : settings_by_condition(settings, overrides, protocol)) {
      if (s.number_or("threshold", 0) == 0)
        refuse_at(s.place("threshold"), "every condition needs a threshold, and it cannot be 0.");
      conditions_.push_back(
          {s.number("threshold"), s.number("slope"), s.number("lapse"), s.number("false_alarm"), s.number("guessing")});
      condition_sds_.push_back(s.number("condition_sd"));
    }
  }

  std::unique_ptr<Observer> observer(std::uint64_t seed) const override {
    return std::make_unique<WeibullObserver>(protocol_, conditions_of(seed), seed);
  }

  double truth(int condition) const override { return conditions_[condition].threshold; }
  double own_truth(int condition, std::uint64_t seed) const override {
    return conditions_of(seed)[condition].threshold;
  }

 private:
  std::vector<Weibull> conditions_of(std::uint64_t seed) const {
    Random random(seed, "simulated observer");
    const double octaves = observer_sd_ * random.normal();
    std::vector<Weibull> own = conditions_;
    for (std::size_t i = 0; i < own.size(); ++i)
      own[i].threshold *= std::exp2(octaves + condition_sds_[i] * random.normal());
    return own;
  }

  const Protocol& protocol_;
  double observer_sd_;
  std::vector<Weibull> conditions_;
  std::vector<double> condition_sds_;
};

}  // namespace

ModelKind psychometric_model_kind() {
  return {{"psychometric",
           "A Weibull observer. When it does not detect, it guesses in a forced choice, and otherwise says that it "
           "sees nothing. "
           "`conditions` overrides these keys for named conditions: `{\"masked\": {\"threshold\": 0.06}}`.",
           {
               Parameter::number("threshold", {}, "level", "The level at F = 0.5.").within(-1e9, 1e9),
               Parameter::number("slope", 3.5, "", "The Weibull exponent.").above(0, 1000),
               Parameter::number("lapse", 0, "", "The share of errors at the easiest levels.").within(0, 0.5),
               Parameter::number("false_alarm", 0, "", "In yes_no, the share of \"yes\" when nothing is detected.")
                   .within(0, 0.5),
               Parameter::number("guessing", 0, "", "In pair, the share of unseen trials on which it picks a side.")
                   .within(0, 1),
               Parameter::number("observer_sd", 0, "octaves", "How observers differ in all their thresholds together.")
                   .within(0, 10),
               Parameter::number("condition_sd", 0, "octaves",
                                 "How an observer's threshold strays in each condition apart.")
                   .within(0, 10),
           }},
          [](const Task& task) { return task.form == AnswerForm::kChoice && !task.is_on_clips(); },
          "conditions",
          [](const Settings& settings, const Json& own, const Plan& plan) -> std::unique_ptr<Model> {
            return std::make_unique<PsychometricModel>(settings, own, plan.protocol());
          }};
}

}  // namespace limen
