#include "booth/rating_trial.h"

#include <array>
#include <functional>
#include <optional>

#include "booth/scenes.h"

namespace limen {

RatingTrialView::RatingTrialView(const Plan& plan, Stage& stage, Devices& devices, const Question& question,
                                 std::uint64_t seed, std::string keys, std::function<void()> pause)
    : plan_(plan),
      trial_(std::get<ClipTrial>(plan.paradigm().stage(question.trial, {seed}))),
      task_(trial_.item->method->task),
      procedure_(trial_.item->method->procedure_settings),
      stage_(stage),
      devices_(devices),
      question_(question),
      seed_(seed),
      keys_(std::move(keys)),
      pause_(std::move(pause)),
      log_(fresh_log()) {}

FrameLog RatingTrialView::fresh_log() {
  return FrameLog([this] { devices_.triggers().mark_onset(question_.trial.condition); });
}

Scene RatingTrialView::blank() const {
  return backdrop(plan_, question_.trial.condition, stage_.style(), question_.progress, false);
}

Player RatingTrialView::open_player(bool is_test) {
  const Footage& clip = *trial_.facts->sides.at(is_test ? 0 : 1);
  return {stage_, log_, devices_.clips().open(clip), clip.rendering, procedure_.number("still_s"), blank()};
}

Scene RatingTrialView::clip_scene(const Player& player) const {
  return media_scene(plan_, stage_.style(), player.size(), seed_, question_.trial);
}

Scene RatingTrialView::grey_scene(const std::string& label) const {
  const Style& style = stage_.style();
  Scene scene = blank();
  scene.labels.push_back(style.text(label, style.centre_x(), style.centre_y(), 64));
  return scene;
}

bool RatingTrialView::load_clips() {
  ClipStore& store = devices_.clips();
  store.load(trial_.facts->sides);
  if (store.is_loaded()) return true;
  const double start_s = stage_.now_s();
  const bool held = stage_.hold_until(grey_scene("…"), [&] { return store.is_loaded(); });
  timing_.loading_s = stage_.now_s() - start_s;
  return held;
}

bool RatingTrialView::hold_grey(const Player& next, const Scene& scene, double start_s, double grey_s,
                                const std::function<void(const Event&)>& on_event) {
  const auto is_ready = [&] { return next.ready(); };
  return stage_.lead_up_to(start_s + grey_s, scene, is_ready, on_event);
}

bool RatingTrialView::play_in_order() {
  for (const Patch& showing : trial_.arrangement->patches) {
    // The grey began with the flip that ended the clip before.
    const Scene grey = grey_scene(showing.name);
    const double before_s = stage_.clock().last().time_s;
    const double shown_s = stage_.show(grey).time_s;
    Player player = open_player(showing.is_test);
    Scene scene = clip_scene(player);
    if (!hold_grey(player, grey, log_.onsets_s().empty() ? shown_s : before_s, procedure_.number("grey_s")))
      return false;
    while (player.advance(scene)) {
      while (stage_.poll()) continue;
      if (stage_.interrupted()) return false;
    }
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
    const double grey_start_s = stage_.show(blank()).time_s;
    Player player = open_player(trial_.arrangement->patches[shown].is_test);
    Scene scene = clip_scene(player);
    stage_.input().show_pointer(true, scene.frames[0].area,
                                {button(0).x, button(0).y, button(kVote).right() - button(0).x, button(0).height});
    const bool can_vote = seen[1 - shown];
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
    if (!hold_grey(player, blank(), grey_start_s, std::min(0.2, procedure_.number("grey_s")), choose)) return false;
    seen[shown] = true;
    // A choice during the grey still lets one frame up, so that no clip counts as seen that was not.
    while (player.advance(scene) && chosen == shown) {
      while (const std::optional<Event> event = stage_.poll()) choose(*event);
      if (stage_.interrupted()) return false;
    }
    if (chosen != shown) player.stop();
    shown = chosen != shown ? chosen : 1 - shown;
  }
  return true;
}

void RatingTrialView::ask(Scale& scale) {
  const auto with_scale = [&] {
    Scene scene = blank();
    scale.draw_on(scene);
    return scene;
  };
  const double asked_s = stage_.show(with_scale()).time_s;
  stage_.input().drop_presses();
  if (question_.following_condition) {
    const Trial following{.condition = *question_.following_condition};
    devices_.clips().load(std::get<ClipTrial>(plan_.paradigm().stage(following, {seed_})).facts->sides);
  }
  for (bool confirmed = false; !confirmed;) {
    const auto changed = [&](const Event& event) {
      confirmed = scale.handle(event);
      timing_.response_time_s = event.time_s - asked_s;
      timing_.response_clock = event.clock_name();
      return true;
    };
    if (!stage_.wait(with_scale(), changed)) pause_();
  }
  devices_.triggers().mark_answer(0);
}

Response RatingTrialView::show_and_ask() {
  stage_.input().show_pointer(false);
  while (!load_clips()) pause_();
  stage_.input().drop_presses();
  double start_s = stage_.now_s();
  while (!(task_.rating.switches_freely ? play_at_will() : play_in_order())) {
    pause_();
    log_ = fresh_log();
    start_s = stage_.now_s();
  }
  timing_.duration_s = stage_.clock().last().time_s - start_s;
  log_.fill(timing_);

  stage_.input().show_pointer(true);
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
  while (!load_clips()) pause_();
  Player player = open_player(true);
  Scene scene = clip_scene(player);
  Scene grey = grey_scene("");
  EdgeSlider slider(stage_.style(), procedure_.value("labels").texts(), procedure_.integer("joystick_axis"),
                    procedure_.boolean("joystick_reversed"), value);
  slider.add_to(scene);
  slider.add_to(grey);
  stage_.input().show_pointer(true, scene.frames[0].area, slider.area());
  const auto follow = [&](const Event& event) {
    slider.handle(event);
    slider.update(grey);
  };
  while (!hold_grey(player, grey, stage_.show(grey).time_s, procedure_.number("grey_s"), follow)) pause_();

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
      player.stop();
      pause_();
      player.resume(scene);
    }
  }
  value = slider.value();
  log_.fill(timing_);
  timing_.duration_s = player.position_s();
  return {{.value = sum / touched}, timing_, trial_.facts->hash};
}

}  // namespace limen
