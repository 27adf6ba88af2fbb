#include "simulation/weibull_observer.h"

namespace limen {
namespace {

class WeibullObserver final : public SimulatedChooser {
 public:
  WeibullObserver(const Protocol& protocol, std::vector<WeibullCondition> conditions, std::uint64_t seed)
      : protocol_(protocol), conditions_(std::move(conditions)), seed_(seed) {}

 private:
  int choose(const Trial& trial) override {
    const WeibullCondition& own = conditions_[trial.condition];
    const Method& method = protocol_.method(trial.condition);
    const Task& task = method.task;
    const double strength =
        std::pow(std::abs(trial.level / own.threshold), larger_is_easier(method) ? own.slope : -own.slope);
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
  std::vector<WeibullCondition> conditions_;
  std::uint64_t seed_;
};

double level_or_missing(double threshold) { return threshold != 0 && present(threshold) ? threshold : kMissing; }

}  // namespace

std::unique_ptr<Observer> WeibullPopulation::observer(std::uint64_t seed) const {
  return std::make_unique<WeibullObserver>(protocol_, conditions_of(seed), seed);
}

double WeibullPopulation::truth(int condition) const { return level_or_missing(conditions_[condition].threshold); }

double WeibullPopulation::own_truth(int condition, std::uint64_t seed) const {
  return level_or_missing(conditions_of(seed)[condition].threshold);
}

std::vector<WeibullCondition> WeibullPopulation::conditions_of(std::uint64_t seed) const {
  Random random(seed, "simulated observer");
  const double octaves = observer_sd_ * random.normal();
  std::vector<WeibullCondition> own = conditions_;
  for (WeibullCondition& condition : own) condition.threshold *= std::exp2(octaves + condition.sd * random.normal());
  return own;
}

}  // namespace limen
