#pragma once

#include <functional>

#include "session/observer.h"

namespace limen {

/// A population of simulated observers for one plan. Each answer depends only on the observer's seed and the trial,
/// so a simulated run can be resumed, and studies can be simulated on any number of threads.
class Model {
 public:
  virtual ~Model() = default;

  virtual std::unique_ptr<Observer> observer(std::uint64_t seed) const = 0;
  /// The population's threshold (at F = 0.5) or score in a condition; missing when it has none.
  virtual double truth(int condition) const = 0;
  /// What the model can tell of the design before any trial.
  virtual std::vector<std::string> warnings() const { return {}; }
};

struct ModelKind : Kind {
  bool rates;
  /// The key whose value the model reads for itself, if any.
  std::string own_key;
  /// The plan must outlive the model.
  std::unique_ptr<Model> (*make)(const Settings& settings, const Json& own, const Plan& plan);
};

const std::vector<ModelKind>& model_kinds();
std::unique_ptr<Model> make_model(const Json& description, const std::string& file, const Plan& plan);

/// A simulated observer for threshold tasks.
class SimulatedJudge : public Observer {
 public:
  Judgement judge(const Question& question, const std::function<void(const Judgement&)>& /*answered*/) final {
    return {respond(question)};
  }
  Rating rate(const RatingQuestion& /*question*/, const std::function<void(const SampleRecord&)>& /*sampled*/) final {
    throw std::logic_error("a threshold model was asked for a rating");
  }

 protected:
  virtual Response respond(const Question& question) = 0;
  /// The answer of an observer who has detected the test, or has not and must say so or pick `otherwise`.
  static Response answer(Task task, const Question& question, bool detected, Slot otherwise);
};

}  // namespace limen
