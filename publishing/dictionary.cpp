#include "publishing/dictionary.h"

#include <map>

#include "analysis/study/levels.h"
#include "analysis/study/study_records.h"
#include "core/text.h"
#include "protocols/protocol.h"
#include "reports/labels.h"

namespace limen {
namespace {

const std::map<std::string_view, std::string_view>& fixed_columns() {
  static const std::map<std::string_view, std::string_view> columns{
      {"a", "The condition shown as A."},
      {"a_chosen", "1 if A was chosen, and 0 if B was."},
      {"adaptor_s", "How long the adaptor was shown before the trial."},
      {"attempt", "The presentation of the trial, from 0. Only the last was answered in full."},
      {"b", "The condition shown as B."},
      {"baseline", "The condition that threshold elevation is measured against."},
      {"catch", "1 for a catch trial, in which no test was shown; otherwise 0."},
      {"change",
       "What was done: an observer or a run was excluded, or an id corrected. Excluded runs are in no other table."},
      {"clock", "Where the times of frames came from."},
      {"condition", "The condition's name."},
      {"correct",
       "1 if the answer was correct, or in a comparison with a standard if the comparison was chosen; otherwise 0."},
      {"correct_id", "The id under which the runs stand in the other tables."},
      {"cut_short", "The number of presentations that were interrupted before an answer."},
      {"desktop", "The window system."},
      {"display", "The name of the display profile."},
      {"dropped_frames", "The number of video frames that were skipped."},
      {"dummy", "1 for a dummy presentation, which is not scored; otherwise 0."},
      {"duration_s", "The measured duration of the stimulus."},
      {"finished", "Whether the run reached its end."},
      {"frame", "The video frame on the screen at the reading."},
      {"index", "The trial's number in its run, from 0."},
      {"interruptions", "The number of presentations of this trial that were interrupted before an answer."},
      {"is_reference", "Whether the condition is an undegraded reference."},
      {"journal", "The name of the run."},
      {"journals", "The names of the runs."},
      {"late_frames", "The number of frames that were shown late."},
      {"late_trials", "The number of trials with late or dropped frames."},
      {"loading_s", "How long the observer waited for clips to load."},
      {"mark_a", "The mark given to A, from 0 to 100."},
      {"mark_b", "The mark given to B, from 0 to 100."},
      {"monitor", "The monitor's connector."},
      {"observer", "The observer's id."},
      {"onset_s", "The stimulus's onset on the computer's monotonic clock, whose zero is arbitrary."},
      {"order_row", "The row of the balanced Latin square that ordered the blocks, from 0."},
      {"protocol", "The title of the run's protocol."},
      {"reason", "The experimenter's reason."},
      {"refresh_hz", "The measured refresh rate."},
      {"repeat", "Which repeat of the condition this is, from 0."},
      {"response", "The observer's answer."},
      {"response_clock",
       "\"event\" if the answer has the timestamp of the system, and \"poll\" if it has the time at which it was "
       "read."},
      {"response_time_s",
       "The time to the answer, from the stimulus's first frame; for ratings, from when the scale appeared."},
      {"scene", "The content that both stimuli of a pair show."},
      {"score", "The rating, on the method's scale. In DSCQS it is reference minus test, so that lower is better."},
      {"seed", "The random seed of the run."},
      {"shown_again", "The number of trials that were shown again because of late frames."},
      {"simulated", "Whether the answers are simulated, and not those of a person."},
      {"sitting", "The session within the run, from 0."},
      {"source", "The content that a picture or clip shows."},
      {"standard", "The tracked parameter's value in the standard."},
      {"started_utc", "When the run started."},
      {"target", "Where or when the test was shown (A, B and so on), or what was shown to be identified."},
      {"time_s", "The time of a slider reading, from the start of the clip."},
      {"track", "The number of the trial's track (staircase) in its run."},
      {"trials", "The number of trials answered."},
      {"unsynced", "Whether the run had no vsync."},
      {"value", "The position of the slider, from 0 to 100. Empty until it was touched."},
  };
  return columns;
}

template <typename Entry>
const Parameter* parameter_of(const std::vector<Entry>& kinds, const Json& type, std::string_view key) {
  for (const Entry& kind : kinds) {
    if (type == kind.name) return find_parameter(kind.parameters, key);
  }
  return nullptr;
}

const Parameter* protocol_key(const std::string& column, const Design& design) {
  const std::string rest = column.substr(column.find('.') + 1);
  if (column.starts_with("task.")) return parameter_of(task_kinds(), design.task["type"], rest);
  if (!column.starts_with("procedure.")) return parameter_of(stimulus_kinds(), design.stimulus_type, column);
  return design.has_levels() ? parameter_of(procedure_kinds(), design.procedure["type"], rest)
                             : parameter_of(rating_kinds(), design.procedure["type"], rest);
}

Definition level_definition(std::string_view meaning, const std::vector<Study>& studies) {
  std::vector<std::string> labels;
  std::vector<std::string> units;
  for (const Study& study : studies) {
    if (!study.design.has_levels()) continue;
    add_once(labels, level_label(study.design));
    add_once(units, study.design.unit);
  }
  return {fmt::format("{}: {}.", meaning, join(labels, "; or, by protocol, ")), units.size() == 1 ? units[0] : ""};
}

}  // namespace

Definition define_column(const std::string& column, const std::vector<Study>& studies) {
  if (column == "level")
    return level_definition("The level that was shown, or at which an adjustment started", studies);
  if (column == "asked_level")
    return level_definition("The level that the procedure asked for, before rounding", studies);
  if (column == "setting") return level_definition("The level at which an adjustment ended", studies);
  const auto fixed = fixed_columns().find(column);
  if (fixed != fixed_columns().end()) return {std::string(fixed->second), key_unit(column)};
  for (const Study& study : studies) {
    for (const ConditionRecord& condition : study.design.conditions) {
      if (condition.info.find(column) != nullptr || column.starts_with("own_"))
        return {"A value that the researcher gave to each condition."};
    }
    if (const Parameter* key = protocol_key(column, study.design)) return {key->help, key->unit};
  }
  return {fmt::format("The protocol's setting {}.", column), key_unit(column)};
}

Definition define_observer_column(const std::string& column, const std::vector<Study>& studies) {
  for (const Study& study : studies) {
    const Json field = observer_fields_of(study)[column.starts_with("own_") ? column.substr(4) : column];
    if (field.is_null() || column == "observer") continue;
    std::string description = field["description"].is_text() ? field["description"].text()
                                                             : fmt::format("The observer's {}.", key_words(column));
    if (field["choices"].is_array()) description += fmt::format(" One of: {}.", join(field["choices"].texts(), "; "));
    return {description, field["unit"].is_text() ? field["unit"].text() : ""};
  }
  return define_column(column, studies);
}

}  // namespace limen
