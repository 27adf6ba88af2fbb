#include "console/trial_timeline.h"

#include "core/text.h"
#include "publishing/stimulus_pictures.h"
#include "reports/labels.h"
#include "tasks/common_keys.h"

namespace limen {
namespace {

/// Parts in the order in which they are added.
class TimelineParts {
 public:
  void add(const std::string& label, std::string_view kind, double start_s, double end_s, bool open = false) {
    if (end_s <= start_s) return;
    parts_.push(
        Json::object({{"label", label}, {"kind", kind}, {"start_s", start_s}, {"end_s", end_s}, {"open", open}}));
    end_s_ = std::max(end_s_, end_s);
  }
  void append(const std::string& label, std::string_view kind, double seconds, bool open = false) {
    add(label, kind, end_s_, end_s_ + seconds, open);
  }
  void append_answer(const std::string& label) { append(label, "answer", std::max(0.5, end_s_ / 5), true); }
  const Json& json() const { return parts_; }

 private:
  Json parts_ = Json::array();
  double end_s_ = 0;
};

Json parts_of(const PatchTrial& trial, const Method& method) {
  constexpr double kHeldS = 2;
  const Timeline& timeline = trial.timeline;
  const double gap_s = method.task_settings.number("gap_s");
  const auto time_s = [&](Refresh refresh) {
    return gap_s + static_cast<double>(refresh - timeline.begin()) / timeline.refresh_hz();
  };
  TimelineParts parts;
  parts.append("Blank", "blank", gap_s);
  const int intervals = method.task.intervals();
  for (int interval = 0; interval < intervals; ++interval) {
    for (const Role role : {Role::kAdaptor, Role::kCue, Role::kStimulus, Role::kMask}) {
      const Span span = timeline.span(role, interval);
      if (span.empty()) continue;
      const bool is_stimulus = role == Role::kStimulus;
      const std::string kind(is_stimulus ? "stimulus" : kAccessoryNames.at(static_cast<int>(role)));
      const bool held = is_stimulus && timeline.held();
      parts.add(key_label(kind) + (intervals > 1 && role != Role::kAdaptor ? fmt::format(" {}", interval + 1) : ""),
                kind, time_s(span.onset), held ? time_s(span.onset) + kHeldS : time_s(span.end), held);
    }
  }
  if (!timeline.held()) parts.append_answer("Answer");
  return parts.json();
}

Json parts_of(const ClipTrial& trial, const Method& method) {
  const Task& task = method.task;
  const bool at_will = task.rating.viewing == Viewing::kAtWill;
  TimelineParts parts;
  for (int interval = 0; interval < (at_will ? 1 : trial.intervals()); ++interval) {
    std::vector<std::string> names;
    for (const ClipView* view : trial.views_in(interval))
      add_once(names, view->patch->name.empty() ? (view->patch->is_test ? "Test" : "Reference") : view->patch->name);
    parts.append("Grey", "blank", method.procedure_settings.number("grey_s"));
    parts.append(at_will ? "The versions, played at will" : join(names, " and "), "stimulus", trial.facts->duration_s,
                 at_will);
  }
  if (!at_will && task.form != AnswerForm::kSlider)
    parts.append_answer(task.form == AnswerForm::kChoice ? "Answer" : "Vote");
  return parts.json();
}

}  // namespace

Json trial_timeline(const Plan& plan, int condition, double refresh_hz) {
  const Method& method = plan.protocol().method(condition);
  Trial trial = plan.paradigm().example(condition, std::nullopt);
  if (plan.design()->has_levels()) trial.level = easy_middle_and_hard(plan, condition)[1];
  return std::visit([&](const auto& staged) { return parts_of(staged, method); },
                    plan.paradigm().stage(trial, {0, refresh_hz}));
}

}  // namespace limen
