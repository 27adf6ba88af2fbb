#pragma once

#include <functional>

#include "prediction/predictions.h"
#include "session/observer.h"

namespace limen {

/// A population of simulated observers for one plan. Each answer depends only on the observer's seed and the trial,
/// so a simulated run can be resumed, and studies can be simulated on any number of threads.
class Model {
 public:
  virtual ~Model() = default;

  virtual std::unique_ptr<Observer> observer(std::uint64_t seed) const = 0;
  /// The population's threshold (at F = 0.5), point of equality or score in a condition; missing when it has none.
  virtual double truth(int condition) const = 0;
  /// The true value in a condition for the observer with this seed.
  virtual double own_truth(int condition, std::uint64_t /*seed*/) const { return truth(condition); }
  /// What the model can tell of the design before any trial.
  virtual std::vector<std::string> warnings() const { return {}; }
};

struct ModelKind : Kind {
  bool (*can_answer)(const Task& task);
  /// The key whose value the model reads for itself, if any.
  std::string own_key;
  /// The plan must outlive the model.
  std::unique_ptr<Model> (*make)(const Settings& settings, const Json& own, const Plan& plan);
  /// For a model of vision, which finds thresholds from the stimuli.
  Predictions (*predict)(const Settings& settings, const Plan& plan) = nullptr;
};

const std::vector<ModelKind>& model_kinds();
std::unique_ptr<Model> make_model(const Json& description, const std::string& file, const Plan& plan);
/// Refuses a model that is not one of vision.
Predictions predict_with(const Json& description, const std::string& file, const Plan& plan);

/// A model's settings for each condition. `overrides` has a condition's name for each key, or is null.
std::vector<Settings> settings_by_condition(const Settings& settings, const Json& overrides, const Protocol& protocol);

/// A simulated observer who gives one of a task's choices.
class SimulatedChooser : public Observer {
 public:
  std::optional<Response> respond(const Question& question, Listener& /*listener*/) final {
    return Response{{choose(question.trial)}};
  }

 protected:
  virtual int choose(const Trial& trial) = 0;
  /// The choice of an observer who has found the test.
  static int seen_choice(const Task& task, const Trial& trial) { return task.arrangements[trial.target].right_choice; }
  /// The choice of an observer who has not found the test, and does not guess: "nothing", where the task has it, or
  /// else a wrong one.
  static int unseen_choice(const Task& task, const Trial& trial) {
    return task.nothing_seen.value_or((seen_choice(task, trial) + 1) % count_of(task.choices));
  }
};

}  // namespace limen
