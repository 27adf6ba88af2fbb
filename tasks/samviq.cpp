#include "core/limits.h"
#include "procedures/schedule.h"
#include "tasks/rating_parts.h"

namespace limen {
namespace {

Task make_samviq(const Settings& settings) {
  Task task =
      rating_task(settings, AnswerForm::kPanel,
                  "SAMVIQ: each source's versions were offered under shuffled letters, beside its labelled "
                  "reference. The observer played them in any order, a clip the first time to its end, and marked "
                  "each from 0 to 100, revising at will. ");
  task.instructions =
      "Play the reference and each lettered version, as often as you like, and mark the quality of each version.";
  std::vector<Patch> patches{{settings.text("reference_label")}};
  for (int version = 0; version < limits::kVersions; ++version)
    patches.push_back({.name = letter_of(version), .is_test = true, .interval = version + 1, .version = version});
  task.arrangements = {{"", patches}};
  task.rating.viewing = Viewing::kAtWill;
  task.rating.schedule = &each_source();
  task.rating.screening = "correlation";
  task.rating.departure = "SAMVIQ is a method of ITU-R BT.1788.";
  return task;
}

}  // namespace

TaskKind samviq_kind() {
  const ScaleDefaults defaults{.question = "Play each version, and mark its quality",
                               .labels = quality_labels(),
                               .grey_code = 73,
                               .grey_s = 0.5};
  return {{"samviq",
           "Subjective assessment methodology for video quality (SAMVIQ): the observer plays all versions of a source "
           "in any order, and rates each from 0 to 100.",
           rating_parameters(defaults) + Parameters{vote_time_parameter(defaults), reference_label_parameter(),
                                                    hidden_reference_parameter(true)}},
          make_samviq};
}

}  // namespace limen
