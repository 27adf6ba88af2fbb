#include "tasks/task.h"

/// Declares a task's function and calls it, so that a task needs no header.
#define LIMEN_TASK(function)    \
  [] {                          \
    extern TaskKind function(); \
    return function();          \
  }()

namespace limen {

const std::vector<TaskKind>& task_kinds() {
  // clang-format off
  static const std::vector<TaskKind> kinds{
      LIMEN_TASK(two_afc_kind),
      LIMEN_TASK(two_ifc_kind),
      LIMEN_TASK(pair_kind),
      LIMEN_TASK(yes_no_kind),
      LIMEN_TASK(nafc_kind),
      LIMEN_TASK(nifc_kind),
      LIMEN_TASK(oddity_kind),
      LIMEN_TASK(identification_kind),
      LIMEN_TASK(comparison_kind),
      LIMEN_TASK(adjustment_task_kind),
  };
  // clang-format on
  return kinds;
}

const std::vector<TaskKind>& rating_kinds() {
  // clang-format off
  static const std::vector<TaskKind> kinds{
      LIMEN_TASK(dscqs_kind),
      LIMEN_TASK(dsis_kind),
      LIMEN_TASK(sscqe_kind),
      LIMEN_TASK(acr_kind),
      LIMEN_TASK(sdsce_kind),
      LIMEN_TASK(samviq_kind),
      LIMEN_TASK(comparison_scale_kind),
      LIMEN_TASK(paired_comparison_kind),
      LIMEN_TASK(flicker_test_kind),
  };
  // clang-format on
  return kinds;
}

}  // namespace limen
