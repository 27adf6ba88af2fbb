#include "protocols/study_kind.h"

namespace limen {

const std::vector<StudyKind>& study_kinds() {
  static const std::vector<StudyKind> kinds{threshold_study_kind(), rating_study_kind()};
  return kinds;
}

std::shared_ptr<const Method> MethodMaker::make(Settings task, Settings procedure, const Settings& stimulus) {
  Method method{std::move(task), std::move(procedure)};
  if (protocol_.stimulus->rungs != nullptr && stimulus.declares(protocol_.tracked))
    method.rungs = protocol_.stimulus->rungs(stimulus, protocol_.tracked);
  std::shared_ptr<const Method>& made =
      made_[method.task_settings.fingerprint() + method.procedure_settings.fingerprint() +
            Json::array_of(method.rungs).dump()];
  if (!made) {
    protocol_.study->complete(protocol_, method);
    made = std::make_shared<const Method>(std::move(method));
  }
  return made;
}

}  // namespace limen
