#include "booth/patch_trial.h"

#include <algorithm>
#include <optional>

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
      sounds_intervals_(method_.task_settings.boolean("tones.intervals")),
      log_([this] { devices_.triggers().mark_onset(question_.trial.condition); }) {
  stage_trial();
  devices_.clips().load(scenes_->trial().clips());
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
  // A press can be read after an onset that it came before.
  if (!choice || event.time_s < log_.onsets_s().back()) return false;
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
  devices_.triggers().mark_answer(*choice);
  response_.timing.response_time_s = event.time_s - log_.onsets_s().front();
  response_.timing.response_clock = event.clock_name();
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

bool PatchTrialView::load_clips() {
  const double start_s = stage_.now_s();
  if (!devices_.clips().is_loaded()) {
    if (!stage_.hold_until(scenes_->blank(), [&] { return devices_.clips().is_loaded(); })) return false;
    response_.timing.loading_s = stage_.now_s() - start_s;
  }
  scenes_->open_clips(devices_.clips());
  return true;
}

bool PatchTrialView::show_gap() {
  const double onset_s = stage_.now_s() + method_.task_settings.number("gap_s");
  if (!load_clips()) return false;
  // First draws that are never shown, so that no driver compiles a shader during the trial.
  for (const Appearance& appearance : scenes_->trial().appearances)
    stage_.draw(scenes_->at(scenes_->timeline().span(appearance.role, appearance.interval).onset, 0));
  return stage_.lead_up_to(onset_s, scenes_->blank(), [&] { return scenes_->ready(); });
}

bool PatchTrialView::show_adaptor() {
  const Span adaptor = scenes_->timeline().span(Role::kAdaptor, 0);
  if (method_.accessory(Role::kAdaptor) != nullptr)
    response_.adaptor_s = static_cast<double>(adaptor.end - adaptor.onset) / staging_.refresh_hz;
  // A late frame here does the trial no harm, and is not logged.
  for (Refresh refresh = adaptor.onset; refresh < adaptor.end;) {
    const std::int64_t before = stage_.clock().last().refresh;
    refresh += stage_.show(scenes_->at(refresh), before + 1).refresh - before;
    while (stage_.poll()) continue;
    if (stage_.interrupted()) return false;
  }
  return true;
}

Refresh PatchTrialView::show(Refresh refresh, bool is_timed) {
  const Timeline& timeline = scenes_->timeline();
  const int begun = count_of(log_.onsets_s());
  const bool begins = begun < method_.task.intervals() && timeline.span(Role::kStimulus, begun).holds(refresh);
  if (begins && sounds_intervals_) devices_.play(Tone::kInterval);
  const std::int64_t due = stage_.clock().last().refresh + 1;
  const Flip flip = stage_.show(scenes_->at(refresh), due);
  if (begins) {
    log_.begin(flip);
  } else if (begun > 0 && !timeline.span(Role::kStimulus, begun - 1).holds(refresh)) {
    log_.end(flip);
  }
  if (refresh >= 0 && refresh < timeline.last_stimulus().end) log_.count_frame();
  if (refresh == timeline.after_adaptor()) log_.list_missed(due, flip.refresh);
  const Refresh missed = is_timed ? log_.check(flip, due) : 0;
  return begins ? 0 : missed;  // A stimulus that comes late still has its whole duration.
}

void PatchTrialView::note_timing() {
  TrialTiming& timing = response_.timing;
  log_.fill(timing);
  timing.dropped_frames = scenes_->dropped_frames();
  if (count_of(timing.offsets_s) == method_.task.intervals())
    timing.duration_s = timing.offsets_s.back() - timing.onsets_s.front();
}

void PatchTrialView::play(Listener& listener) {
  stage_.input().drop_presses();
  // If the first frame is late, the gap is only longer. Making a new stimulus for a setting is no fault of the display.
  bool is_timed = false;
  for (Refresh refresh = scenes_->timeline().after_adaptor();
       refresh < scenes_->timeline().end() && !stage_.interrupted();) {
    const Refresh passed_over = show(refresh, is_timed);
    Timeline& timeline = scenes_->timeline();
    const Refresh next = timeline.next(refresh, refresh + 1 + passed_over);
    while (const std::optional<Event> event = stage_.poll()) {
      if (refresh < timeline.last_stimulus().onset || !take(*event)) continue;
      timeline.release(next);
      note_timing();
      if (next < timeline.end()) listener.answered_early(response_);
    }
    is_timed = !follow_setting();
    refresh = next;
  }
  if (!was_seen()) return;
  const std::int64_t due = stage_.clock().last().refresh + 1;
  const Flip flip = stage_.show(scenes_->blank(), due);
  if (is_timed) log_.check(flip, due);
  log_.end(flip);
  note_timing();
}

std::optional<Response> PatchTrialView::present_to(Listener& listener) {
  if (!show_gap() || !show_adaptor()) return std::nullopt;
  play(listener);
  const auto answers = [&](const Event& event) { return take(event); };
  if (!has_answer_ && (stage_.interrupted() || !stage_.wait(scenes_->blank(), answers))) return std::nullopt;
  return response_;
}

}  // namespace limen
