#include "simulation/kinds.h"

namespace limen {
namespace {

class ScriptedObserver final : public SimulatedJudge {
 public:
  ScriptedObserver(Task task, std::vector<bool> correct) : task_(task), correct_(std::move(correct)) {}

 private:
  Response respond(const Question& question) override {
    const bool correct = correct_[question.trial.index % correct_.size()];
    return answer(task_, question, correct != question.trial.is_catch,
                  question.target == Slot::kA ? Slot::kB : Slot::kA);
  }

  Task task_;
  std::vector<bool> correct_;
};

class ScriptModel final : public Model {
 public:
  ScriptModel(const Json& list, const Place& place, Task task) : task_(task) {
    for (const Json& item : list.items()) {
      if (item == 1 || item == true || item == 0 || item == false) correct_.push_back(item == 1 || item == true);
    }
    if (!list.is_array() || correct_.empty() || correct_.size() != list.size())
      refuse_at(place, "expected a list of 1 for right and 0 for wrong.");
  }

  std::unique_ptr<Observer> observer(std::uint64_t /*seed*/) const override {
    return std::make_unique<ScriptedObserver>(task_, correct_);
  }
  double truth(int /*condition*/) const override { return kMissing; }

 private:
  Task task_;
  std::vector<bool> correct_;
};

}  // namespace

ModelKind script_model_kind() {
  return {{"script",
           "Answers right or wrong as the list `correct` says, such as `[1, 1, 0]`, trial by trial, and starts the "
           "list again when it runs out.",
           {}},
          false,
          "correct",
          [](const Settings& settings, const Json& own, const Plan& plan) -> std::unique_ptr<Model> {
            return std::make_unique<ScriptModel>(own, settings.place().child("correct", own.line()),
                                                 plan.protocol().task_kind->task);
          }};
}

}  // namespace limen
