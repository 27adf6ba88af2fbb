#include "booth/threshold_trial.h"

#include <functional>
#include <optional>

#include "core/clock.h"

namespace limen {

ThresholdTrialView::ThresholdTrialView(const Plan& plan, Stage& stage, const Question& question, std::uint64_t seed)
    : ThresholdTrialView(plan, stage, question, seed, plan.stimulus(question.trial.condition, question.trial.level)) {}

ThresholdTrialView::ThresholdTrialView(const Plan& plan, Stage& stage, const Question& question, std::uint64_t seed,
                                       const StimulusPair& pair)
    : protocol_(plan.protocol()),
      stage_(stage),
      scenes_(plan, stage.style(), stage.renderer(), question, pair, seed),
      stimulus_hash_(hash_of(pair)) {}

void ThresholdTrialView::show_feedback(bool correct, double seconds) {
  stage_.hold(feedback_scene(stage_.style(), scenes_.blank(), correct), seconds);
}

std::optional<Response> ThresholdTrialView::response_to(const Event& event) const {
  if (protocol_.task_kind->task == Task::kYesNo) {
    if (event.pressed(Key::kY) || event.pressed(Key::kUp) || event.chose_a()) return Response::kYes;
    if (event.pressed(Key::kN) || event.pressed(Key::kDown) || event.chose_b()) return Response::kNo;
  }
  if (event.chose_a()) return Response::kA;
  if (event.chose_b()) return Response::kB;
  return protocol_.task_kind->task == Task::kPair && event.pressed(Key::kDown) ? std::optional(Response::kNoDifference)
                                                                               : std::nullopt;
}

std::optional<Judgement> ThresholdTrialView::present(const std::function<void(const Judgement&)>& answered) {
  Timeline timeline(protocol_, stage_.clock().refresh_hz());
  // A first draw that is never shown, so that no driver compiles a shader during the stimulus.
  stage_.renderer().draw(scenes_.at(timeline, 0));
  if (!stage_.hold(scenes_.blank(), protocol_.task.number("gap_s"))) return std::nullopt;

  Judgement judgement{.stimulus_hash = stimulus_hash_};
  FrameCounter counter(stage_.clock().refresh_hz());
  bool has_answer = false;
  const auto take = [&](const Event& event) {
    const std::optional<Response> response = has_answer ? std::nullopt : response_to(event);
    if (!response) return false;
    judgement.response = *response;
    judgement.timing.response_time_s = steady_now_s() - counter.onset_s();
    return has_answer = true;
  };
  stage_.input().drop_presses();
  const int first_answer_frame = timeline.last_onset();
  while (counter.next_index() < timeline.end() && !stage_.interrupted()) {
    const int frame = counter.next_index();
    counter.count(stage_.show(scenes_.at(timeline, frame)));
    while (const std::optional<Event> event = stage_.poll()) {
      if (frame < first_answer_frame || !take(*event)) continue;
      timeline.release(counter.next_index());
      judgement.timing.late_frames = counter.late_frames();
      if (counter.next_index() < timeline.end()) answered(judgement);
    }
  }
  judgement.timing.frames = counter.frames();
  counter.count(stage_.show(scenes_.blank()));
  judgement.timing.duration_s = counter.elapsed_s();
  judgement.timing.late_frames = counter.late_frames();
  if (!has_answer && (stage_.interrupted() || !stage_.wait(scenes_.blank(), take))) return std::nullopt;
  return judgement;
}

Scene feedback_scene(const Style& style, Scene blank, bool correct) {
  std::erase_if(blank.boxes, [&](const Box& box) { return box.area.holds(style.centre_x(), style.centre_y()); });
  blank.labels.push_back(style.text(correct ? "✓" : "✗", style.centre_x(), style.centre_y(), 40));
  return blank;
}

}  // namespace limen
