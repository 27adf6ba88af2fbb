#include "booth/patch_trial.h"

#include <algorithm>
#include <optional>

#include "core/clock.h"

namespace limen {

PatchTrialView::PatchTrialView(const Plan& plan, Stage& stage, Devices& devices, const Question& question,
                               const Staging& staging)
    : plan_(plan),
      stage_(stage),
      devices_(devices),
      question_(question),
      staging_(staging),
      method_(plan.protocol().method(question.trial.condition)),
      keys_(method_),
      sounds_intervals_(method_.task_settings.boolean("tones.intervals")) {
  stage_trial();
}

void PatchTrialView::stage_trial() {
  scenes_ = std::make_unique<TrialScenes>(plan_, stage_.style(), stage_.renderer(), question_,
                                          std::get<PatchTrial>(plan_.paradigm().stage(question_.trial, staging_)),
                                          staging_.seed.value());
  response_.stimulus_hash = scenes_->trial().hash;
}

void PatchTrialView::show_feedback(bool correct, double seconds) {
  stage_.hold(feedback_scene(stage_.style(), scenes_->blank(), correct), seconds);
}

bool PatchTrialView::take(const Event& event) {
  const std::optional<int> choice = has_answer_ ? std::nullopt : keys_.choice_of(event);
  if (!choice) return false;
  const LevelRange& range = method_.recipe.range;
  if (const double step = method_.task.choices[*choice].step; step != 0) {
    const double from = present(position_) ? position_ : range.axis.position(question_.trial.level);
    position_ = std::clamp(from + (range.axis.higher_is_easier() ? step : -step), range.bottom(), range.top());
    return false;
  }
  if (method_.task.form == AnswerForm::kSetting) {
    if (!present(position_)) return false;  // A level that was never touched is no setting.
    response_.answer.value = question_.trial.level;
  }
  response_.answer.choice = *choice;
  response_.timing.response_time_s = steady_now_s() - onset_s_;
  return has_answer_ = true;
}

bool PatchTrialView::follow_setting() {
  if (!present(position_) || has_answer_) return false;
  Trial moved = question_.trial;
  moved.level = method_.recipe.range.level(position_);
  moved = plan_.paradigm().as_shown(moved, staging_.refresh_hz);
  if (moved.level == question_.trial.level) return false;
  question_.trial = moved;
  stage_trial();
  return true;
}

bool PatchTrialView::show_gap() {
  bool held = stage_.hold(scenes_->blank(), method_.task_settings.number("gap_s"));
  while (held && !scenes_->ready()) held = stage_.hold(scenes_->blank(), 0.01);
  return held;
}

bool PatchTrialView::show_adaptor() {
  const Span adaptor = scenes_->timeline().span(Role::kAdaptor, 0);
  if (method_.accessory(Role::kAdaptor) != nullptr)
    response_.adaptor_s = static_cast<double>(adaptor.end - adaptor.onset) / staging_.refresh_hz;
  // It has a count of its own, since a late frame here does the trial no harm.
  for (FrameCounter counter(staging_.refresh_hz); adaptor.holds(adaptor.onset + counter.next_index());) {
    counter.count(stage_.show(scenes_->at(adaptor.onset + counter.next_index())));
    while (stage_.poll()) continue;
    if (stage_.interrupted()) return false;
  }
  return true;
}

double PatchTrialView::show(Refresh refresh) {
  const Timeline& timeline = scenes_->timeline();
  if (timeline.span(Role::kStimulus, intervals_begun_).holds(refresh) && refresh < timeline.last_stimulus().end) {
    ++intervals_begun_;
    if (sounds_intervals_) devices_.play(Tone::kInterval);
  }
  const double flip_s = stage_.show(scenes_->at(refresh));
  TrialTiming& timing = response_.timing;
  if (refresh >= 0 && !was_seen()) onset_s_ = flip_s;
  if (refresh >= timeline.last_stimulus().end) {
    if (!present(timing.duration_s)) timing.duration_s = flip_s - onset_s_;
  } else if (refresh >= 0) {
    ++timing.frames;
  }
  return flip_s;
}

void PatchTrialView::play(Listener& listener) {
  const Refresh start = scenes_->timeline().after_adaptor();
  FrameCounter counter(staging_.refresh_hz);
  // Making a new stimulus for a setting takes time, and that is no fault of the display.
  int excused_frames = 0;
  bool restaged = false;
  stage_.input().drop_presses();
  for (Refresh refresh = start; refresh < scenes_->timeline().end() && !stage_.interrupted();) {
    const int late_before = counter.late_frames();
    counter.count(show(refresh));
    if (restaged) excused_frames += counter.late_frames() - late_before;
    Timeline& timeline = scenes_->timeline();
    const Refresh next = timeline.next(refresh, start + counter.next_index());
    while (const std::optional<Event> event = stage_.poll()) {
      if (refresh < timeline.last_stimulus().onset || !take(*event)) continue;
      timeline.release(next);
      response_.timing.late_frames = counter.late_frames() - excused_frames;
      if (next < timeline.end()) listener.answered_early(response_);
    }
    restaged = follow_setting();
    refresh = next;
  }
  if (!was_seen()) return;
  counter.count(stage_.show(scenes_->blank()));
  TrialTiming& timing = response_.timing;
  if (!present(timing.duration_s)) timing.duration_s = counter.onset_s() + counter.elapsed_s() - onset_s_;
  timing.late_frames = counter.late_frames() - excused_frames;
  timing.dropped_frames = scenes_->dropped_frames();
}

std::optional<Response> PatchTrialView::present_to(Listener& listener) {
  // First draws that are never shown, so that no driver compiles a shader during the trial.
  for (const Appearance& appearance : scenes_->trial().appearances)
    stage_.renderer().draw(scenes_->at(scenes_->timeline().span(appearance.role, appearance.interval).onset, 0));
  if (!show_gap() || !show_adaptor()) return std::nullopt;
  play(listener);
  const auto answers = [&](const Event& event) { return take(event); };
  if (!has_answer_ && (stage_.interrupted() || !stage_.wait(scenes_->blank(), answers))) return std::nullopt;
  return response_;
}

}  // namespace limen
