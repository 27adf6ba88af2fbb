#include "booth/window_observer.h"

#include <functional>
#include <optional>

#include "booth/rating_trial.h"
#include "booth/threshold_trial.h"
#include "core/log.h"
#include "core/text.h"
#include "engine/fonts.h"

namespace limen {
namespace {

constexpr double kFeedbackS = 0.4;
constexpr double kFarewellS = 1;

}  // namespace

Wording::Wording(const Protocol& protocol) {
  if (!protocol.is_rating()) {
    instructions = protocol.task_kind->instructions;
    keys = protocol.task_kind->keys;
  } else if (protocol.method->scale == RatingScale::kSlider) {
    instructions = protocol.procedure.text("question");
    keys = "Move the slider with the mouse, Up and Down, 1 to 5, or a joystick.";
  } else {
    instructions = "Watch each presentation to its end, then give your opinion on the scale.";
    keys = protocol.method->scale == RatingScale::kFiveGrades
               ? "Click a grade, or press 1 to 5. Enter confirms."
               : "Click on each line, or use 1 to 5, Up and Down; Left and Right choose the line. Enter confirms.";
  }
  if (protocol.general.has("instructions")) instructions = protocol.general.text("instructions");
  if (protocol.general.has("messages.keys")) keys = protocol.general.text("messages.keys");
}

std::vector<std::string> font_warnings(const Protocol& protocol) {
  std::vector<std::string> warnings;
  std::optional<Fonts> fonts;
  for (const Settings* settings : {&protocol.general, &protocol.procedure}) {
    for (const Parameter& parameter : settings->declared()) {
      const Json& value = settings->value(parameter.name);
      if (parameter.type != Parameter::Type::kTexts && !(parameter.type == Parameter::Type::kText && value.is_text()))
        continue;
      const std::string text = value.is_text() ? value.text() : join(value.texts(), "\n");
      if (character_count(text) == text.size()) continue;
      if (!fonts) fonts.emplace();
      if (fonts->can_draw(text)) continue;
      warnings.push_back(settings->place(parameter.name).prefix() +
                         "no installed font has all of these letters, so the observer would see empty boxes. "
                         "Install one, such as fonts-noto-core or fonts-noto-cjk.");
    }
  }
  return warnings;
}

WindowObserver::WindowObserver(const Plan& plan, Stage& stage, JournalSink& sink, std::uint64_t seed)
    : plan_(plan), stage_(stage), sink_(sink), seed_(seed), wording_(plan.protocol()) {
  if (plan.protocol().is_rating() && plan.protocol().method->scale == RatingScale::kSlider)
    stage.input().listen_to_joysticks();
}

void WindowObserver::pause(double progress) {
  const std::string cause(stage_.interruption());
  stage_.clear_interruption();
  sink_.add_event("pause", cause);
  Scene page = stage_.page(message("messages.paused"), "", wording_.keys, message("messages.go_on"));
  page.boxes.push_back(stage_.style().progress_bar(progress));
  stage_.await_go(page, true);
  sink_.add_event("continue", "");
}

Judgement WindowObserver::judge(const Question& question, const std::function<void(const Judgement&)>& answered) {
  ThresholdTrialView view(plan_, stage_, question, seed_);
  if (feedback_) view.show_feedback(*feedback_, kFeedbackS);
  feedback_.reset();
  while (true) {
    if (std::optional<Judgement> judgement = view.present(answered)) return *judgement;
    pause(question.progress);
  }
}

Rating WindowObserver::rate(const RatingQuestion& question, const std::function<void(const SampleRecord&)>& sampled) {
  RatingTrialView view(plan_, stage_, question, seed_, wording_.keys, [&] { pause(question.progress); });
  return plan_.protocol().method->scale == RatingScale::kSlider ? view.follow_slider(slider_value_, sampled)
                                                                : view.show_and_ask();
}

void WindowObserver::announce(Milestone milestone, double progress) {
  if (feedback_) stage_.hold(feedback_scene(stage_.style(), stage_.style().blank(), *feedback_), kFeedbackS);
  feedback_.reset();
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
