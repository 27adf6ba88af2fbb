#include "booth/rating_trial.h"

#include <array>
#include <functional>
#include <optional>

#include "booth/scenes.h"
#include "core/clock.h"
#include "stimuli/media/media.h"

namespace limen {

RatingTrialView::RatingTrialView(const Plan& plan, Stage& stage, const Question& question, std::uint64_t seed,
                                 std::string keys, std::function<void()> pause)
    : plan_(plan),
      trial_(std::get<ClipTrial>(plan.paradigm().stage(question.trial, {seed}))),
      task_(trial_.item->method->task),
      procedure_(trial_.item->method->procedure_settings),
      stage_(stage),
      question_(question),
      seed_(seed),
      keys_(std::move(keys)),
      pause_(std::move(pause)) {}

Player RatingTrialView::open_player(bool is_test) const {
  const Settings& stimulus = trial_.item->stimulus;
  std::unique_ptr<Clip> clip = open_media(stimulus, plan_.context(), is_test);
  const FrameRendering rendering = rendering_of(stimulus, clip->info(), plan_.profile());
  return {stage_, std::move(clip), rendering, procedure_.number("still_s")};
}

Scene RatingTrialView::clip_scene(const Player& player) const {
  return media_scene(plan_, stage_.style(), player.size(), seed_, question_.trial);
}

Scene RatingTrialView::grey_scene(const std::string& label) const {
  const Style& style = stage_.style();
  Scene scene = backdrop(plan_, question_.trial.condition, style, question_.progress, false);
  scene.labels.push_back(style.text(label, style.centre_x(), style.centre_y(), 64));
  return scene;
}

bool RatingTrialView::show_grey(const Player& next, const Scene& scene,
                                const std::function<void(const Event&)>& on_event) {
  bool held = stage_.hold(scene, procedure_.number("grey_s"), on_event);
  while (held && !next.ready()) held = stage_.hold(scene, 0.01, on_event);
  return held;
}

bool RatingTrialView::play_in_order() {
  for (const Patch& showing : trial_.arrangement->patches) {
    Player player = open_player(showing.is_test);
    Scene scene = clip_scene(player);
    if (!show_grey(player, grey_scene(showing.name))) return false;
    while (player.advance(scene)) {
      while (stage_.poll()) continue;
      if (stage_.interrupted()) return false;
    }
    player.add_counts(timing_);
  }
  return true;
}

bool RatingTrialView::play_at_will() {
  const Style& style = stage_.style();
  const auto button = [&](int which) {
    return Rect::centred(style.centre_x() + (which - 1) * style.px(190), style.screen.height - style.px(50),
                         {style.px(170), style.px(56)});
  };
  constexpr int kVote = 2;
  std::array seen{false, false};
  // The two are shown in turn until the observer chooses, and each plays from its start.
  for (int shown = 0; shown != kVote;) {
    Player player = open_player(trial_.arrangement->patches[shown].is_test);
    Scene scene = clip_scene(player);
    seen[shown] = true;
    const bool can_vote = seen[0] && seen[1];
    style.add_button(scene, button(0), "← A", shown == 0);
    style.add_button(scene, button(1), "B →", shown == 1);
    if (can_vote) style.add_button(scene, button(kVote), "⏎ Enter", false);
    int chosen = shown;
    const auto choose = [&](const Event& event) {
      const auto clicked = [&](int which) {
        return event.type == Event::Type::kClick && button(which).holds(event.x, event.y);
      };
      if (event.chose_a() || clicked(0)) chosen = 0;
      if (event.chose_b() || clicked(1)) chosen = 1;
      if (can_vote && (event.pressed(Key::kEnter) || event.pressed(Key::kSpace) || clicked(kVote))) chosen = kVote;
    };
    // A moment of grey, or the switch itself would show where the two differ.
    if (!stage_.hold(backdrop(plan_, question_.trial.condition, style, question_.progress, false),
                     std::min(0.2, procedure_.number("grey_s")), choose))
      return false;
    while (player.advance(scene) && chosen == shown) {
      while (const std::optional<Event> event = stage_.poll()) choose(*event);
      if (stage_.interrupted()) return false;
    }
    player.add_counts(timing_);
    shown = chosen != shown ? chosen : 1 - shown;
  }
  return true;
}

void RatingTrialView::ask(Scale& scale) {
  stage_.input().drop_presses();
  const double asked_s = steady_now_s();
  for (bool confirmed = false; !confirmed;) {
    Scene scene = backdrop(plan_, question_.trial.condition, stage_.style(), question_.progress, false);
    scale.draw_on(scene);
    const auto changed = [&](const Event& event) {
      confirmed = scale.handle(event);
      return true;
    };
    if (!stage_.wait(scene, changed)) pause_();
  }
  timing_.response_time_s = steady_now_s() - asked_s;
}

Response RatingTrialView::show_and_ask() {
  const bool at_will = task_.rating.switches_freely;
  stage_.screen().show_pointer(at_will);
  stage_.input().drop_presses();
  double start_s = steady_now_s();
  while (!(at_will ? play_at_will() : play_in_order())) {
    pause_();
    timing_ = {};
    start_s = steady_now_s();
  }
  timing_.duration_s = steady_now_s() - start_s;

  stage_.screen().show_pointer(true);
  const ScaleText text{procedure_.text("question"), procedure_.value("labels").texts(),
                       plan_.protocol().general.text("messages.confirm"), keys_};
  if (task_.form == AnswerForm::kGrade) {
    GradeScale scale(stage_.style(), text);
    ask(scale);
    return {{.value = static_cast<double>(scale.grade())}, timing_, trial_.facts->hash};
  }
  PairScale scale(stage_.style(), text);
  ask(scale);
  return {{.marks = {scale.slider(0).value(), scale.slider(1).value()}}, timing_, trial_.facts->hash};
}

Response RatingTrialView::follow_slider(double& value, Listener& listener) {
  Player player = open_player(true);
  Scene scene = clip_scene(player);
  Scene grey = grey_scene("");
  EdgeSlider slider(stage_.style(), procedure_.value("labels").texts(), procedure_.integer("joystick_axis"),
                    procedure_.boolean("joystick_reversed"), value);
  slider.add_to(scene);
  slider.add_to(grey);
  stage_.screen().show_pointer(true);
  const auto follow = [&](const Event& event) {
    slider.handle(event);
    slider.update(grey);
    stage_.show(grey);
  };
  while (!show_grey(player, grey, follow)) pause_();

  const double interval_s = procedure_.number("sample_interval_s");
  const double length_s = trial_.facts->duration_s;
  double sum = 0;
  int touched = 0;
  int tick = 1;
  double drawn = kMissing;
  for (bool playing = true; playing;) {
    slider.update(scene);
    const int frames_before = player.frames_drawn();
    playing = player.advance(scene, present(slider.value()) && slider.value() != drawn);
    if (player.frames_drawn() > frames_before) drawn = slider.value();
    while (const std::optional<Event> event = stage_.poll()) slider.handle(*event);
    for (; tick * interval_s <= std::min(player.position_s(), length_s) + 1e-9; ++tick) {
      listener.sampled({question_.trial.index, question_.trial.attempt.number, tick * interval_s,
                        player.frame_on_screen(), slider.value()});
      sum += present(slider.value()) ? slider.value() : 0;
      touched += static_cast<int>(present(slider.value()));
    }
    if (playing && stage_.interrupted()) {
      pause_();
      player.resume();
      stage_.show(scene);
    }
  }
  value = slider.value();
  player.add_counts(timing_);
  timing_.duration_s = player.position_s();
  return {{.value = sum / touched}, timing_, trial_.facts->hash};
}

}  // namespace limen
