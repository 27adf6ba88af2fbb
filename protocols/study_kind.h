#pragma once

#include <map>

#include "protocols/protocol.h"

namespace limen {

/// How the task, the procedure and the conditions of a family of studies are read.
struct StudyKind {
  /// As in "this is only for ratings". The session's paradigm has the same name.
  std::string name;
  std::vector<std::string> procedure_types;
  /// The keys of condition_parameters() that it takes, besides the name.
  std::vector<std::string> condition_keys;
  /// The keys, after "task." or "procedure.", that a condition cannot set.
  std::vector<std::string> whole_run_keys;
  /// Conditions with names of their own stay apart although they are the same.
  bool names_keep_apart;

  /// Sets the protocol's `task`, `task_type`, `procedure` and `tracked`.
  void (*read_sections)(Protocol& protocol);
  /// Completes a method that has its settings and its rungs.
  void (*complete)(const Protocol& protocol, Method& method);
  /// Once all the conditions are read.
  void (*relate_conditions)(Protocol& protocol);
};

StudyKind threshold_study_kind();
StudyKind rating_study_kind();
const std::vector<StudyKind>& study_kinds();

/// Makes the methods of a protocol's conditions, and one only for those that have the same.
class MethodMaker {
 public:
  explicit MethodMaker(const Protocol& protocol) : protocol_(protocol) {}
  std::shared_ptr<const Method> make(Settings task, Settings procedure, const Settings& stimulus);

 private:
  const Protocol& protocol_;
  std::map<std::string, std::shared_ptr<const Method>> made_;
};

}  // namespace limen
