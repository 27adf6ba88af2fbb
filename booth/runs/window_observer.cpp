#include "booth/runs/window_observer.h"

#include <functional>
#include <optional>

#include "booth/clips/answers.h"
#include "booth/patch_trial.h"
#include "booth/scenes.h"
#include "core/system/log.h"

namespace limen {
namespace {

constexpr double kFeedbackS = 0.4;
constexpr double kFarewellS = 1;

}  // namespace

WindowObserver::WindowObserver(const Plan& plan, Stage& stage, Devices& devices, JournalSink& sink, std::uint64_t seed)
    : plan_(plan), stage_(stage), devices_(devices), sink_(sink), seed_(seed), wording_(plan.protocol()) {
  devices.triggers().log_to(sink);
}

void WindowObserver::pause(double progress) {
  const std::string cause(stage_.interruption());
  stage_.clear_interruption();
  sink_.add_event("pause", cause);
  adapted_to_ = {};
  Scene page = stage_.page(message("messages.paused"), "", wording_.keys, message("messages.go_on"));
  page.boxes.push_back(stage_.style().progress_bar(progress));
  stage_.await_go(page, true);
  while (!devices_.triggers().reconnect()) {
    stage_.await_go(stage_.page(message("messages.paused"), "The trigger port cannot be opened. Check its cable.", "",
                                message("messages.go_on")),
                    true);
  }
  sink_.add_event("continue", "");
}

std::optional<Response> WindowObserver::respond(const Question& question, Listener& listener) {
  if (devices_.triggers().is_lost()) {
    log_warning("The trigger port was lost, so the run is paused. Connect it again, and press Space.");
    stage_.interrupt("the trigger port was lost");
  }
  if (stage_.interrupted()) pause(question.progress);
  return plan_.protocol().method(question.trial.condition).task.is_on_clips() ? judge_clips(question, listener)
                                                                              : judge_patches(question, listener);
}

std::optional<Response> WindowObserver::judge_patches(const Question& question, Listener& listener) {
  const Settings& task = plan_.protocol().method(question.trial.condition).task_settings;
  const Json adaptor = Json::array({task.value("adaptor.stimulus"), task.value("adaptor.at")});
  while (true) {
    if (stage_.interrupted()) pause(question.progress);
    // Practice has top-ups alone, since it jumps from condition to condition.
    const bool tops_up = adapted_to_ == adaptor || question.trial.practice;
    PatchTrialView view(plan_, stage_, devices_, question,
                        {seed_, stage_.clock().refresh_hz(), tops_up ? kMissing : task.number("adaptor.initial_s")});
    if (feedback_) view.show_feedback(*feedback_, kFeedbackS);
    feedback_.reset();
    std::optional<Response> response = view.present_to(listener);
    adapted_to_ = adaptor;
    if (response || view.was_seen()) return response;
  }
}

std::optional<Response> WindowObserver::judge_clips(const Question& question, Listener& listener) {
  Presenter presenter(plan_, stage_, devices_, question, seed_, wording_.keys, [&] { pause(question.progress); });
  if (feedback_) stage_.hold(feedback_scene(stage_.style(), presenter.blank(), *feedback_), kFeedbackS);
  feedback_.reset();
  const Task& task = presenter.method().task;
  switch (task.form) {
    case AnswerForm::kSlider:
      return follow_slider(presenter, slider_value_, listener);
    case AnswerForm::kPanel:
      return mark_versions(presenter, listener);
    case AnswerForm::kChoice:
      return task.rating.viewing == Viewing::kFlicker ? find_flicker(presenter) : choose_from_pair(presenter);
    default:
      return vote_on_scale(presenter);
  }
}

void WindowObserver::acknowledge(const Trial& trial, bool correct) {
  const Method& method = plan_.protocol().method(trial.condition);
  if (!method.task.has_right_answer) return;
  const Settings& settings = method.answer_settings();
  if (trial.practice || settings.boolean("feedback")) feedback_ = correct;
  if (settings.declares("tones.feedback") && settings.boolean("tones.feedback"))
    devices_.play(correct ? Tone::kRight : Tone::kWrong);
}

void WindowObserver::announce(Milestone milestone, double progress) {
  if (feedback_) stage_.hold(feedback_scene(stage_.style(), stage_.style().blank(), *feedback_), kFeedbackS);
  feedback_.reset();
  adapted_to_ = {};
  if (milestone == Milestone::kEnd) {
    stage_.hold(stage_.page(message("messages.end"), "", "", ""), kFarewellS);
    return;
  }
  const bool resting = milestone == Milestone::kRest;
  if (resting) sink_.add_event("rest", "");
  Scene page = resting ? stage_.page(message("messages.rest"), fmt::format("{:.0f}%", 100 * progress), "",
                                     message("messages.go_on"))
                       : stage_.page(message(milestone == Milestone::kWelcome ? "title" : "messages.after_practice"),
                                     wording_.instructions, wording_.keys, message("messages.start"));
  page.boxes.push_back(stage_.style().progress_bar(progress));
  if (milestone != Milestone::kWelcome) stage_.input().drop_presses();
  while (!stage_.await_go(page, resting))
    stage_.await_go(stage_.page(message("messages.paused"), "", "", message("messages.go_on")), true);
}

bool WindowObserver::ask_to_retry(const std::string& fault) {
  log_error(fault + " The run is paused: make room and press Space, or press Q to stop.");
  adapted_to_ = {};
  try {
    stage_.input().drop_presses();
    return stage_.await_go(stage_.page("The journal cannot be written", fault, "",
                                       "Make room and press Space to try again. Q stops for now."),
                           true);
  } catch (const RunStopped&) {
    return false;
  }
}

}  // namespace limen
