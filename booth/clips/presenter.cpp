#include "booth/clips/presenter.h"

#include <optional>

#include "booth/clips/clip_scene.h"
#include "booth/scenes.h"

namespace limen {

Presenter::Presenter(const Plan& plan, Stage& stage, Devices& devices, const Question& question, std::uint64_t seed,
                     std::string keys, std::function<void()> pause)
    : plan_(plan),
      trial_(std::get<ClipTrial>(plan.paradigm().stage(question.trial, {seed}))),
      stage_(stage),
      devices_(devices),
      question_(question),
      seed_(seed),
      keys_(std::move(keys)),
      pause_(std::move(pause)),
      log_(fresh_log()) {}

FrameLog Presenter::fresh_log() {
  return FrameLog([this] { devices_.triggers().mark_onset(question_.trial.condition); });
}

ScaleText Presenter::scale_text() const {
  return {procedure().text("question"), method().task.rating.labels, plan_.protocol().general.text("messages.confirm"),
          keys_};
}

Scene Presenter::blank() const {
  return backdrop(plan_, question_.trial.condition, stage_.style(), question_.progress, false);
}

Scene Presenter::grey_scene(const std::string& label) const {
  const Style& style = stage_.style();
  Scene scene = blank();
  scene.labels.push_back(style.text(label, style.centre_x(), style.centre_y(), 64));
  return scene;
}

void Presenter::add_question(Scene& scene) const {
  const Style& style = stage_.style();
  Label keys = style.hint(keys_);
  keys.y = style.centre_y() + style.px(50);
  Label question = style.text(procedure().text("question"), style.centre_x(), style.centre_y() - style.px(50), 34);
  question.wrap_px = keys.wrap_px;
  scene.labels.insert(scene.labels.end(), {question, keys});
}

Scene Presenter::scene(int interval, int chosen) const {
  Scene scene = clip_scene(plan_, stage_.style(), trial_, question_.trial, seed_, interval, chosen);
  for (const Label& label : scene.labels) stage_.renderer().measure(label);  // So that no letters are drawn mid-clip.
  return scene;
}

void Presenter::load_clips() {
  ClipStore& store = devices_.clips();
  stage_.input().show_pointer(false);
  store.load(trial_.clips());
  while (!store.is_loaded()) {
    const double start_s = stage_.now_s();
    const bool held = stage_.hold_until(grey_scene("…"), [&] { return store.is_loaded(); });
    timing_.loading_s = stage_.now_s() - start_s;
    if (!held) pause_();
  }
  stage_.input().drop_presses();
}

void Presenter::load_following() {
  if (!question_.following) return;
  const Trial following{.condition = question_.following->condition, .others = question_.following->others};
  devices_.clips().load(std::get<ClipTrial>(plan_.paradigm().stage(following, {seed_})).clips());
}

Player Presenter::open_player(int interval) {
  std::vector<PlayedClip> clips;
  for (const ClipView* view : trial_.views_in(interval))
    clips.push_back({open_clip(*view), view->footage()->rendering});
  return {stage_, log_, std::move(clips), procedure().number("still_s"), blank()};
}

bool Presenter::hold_grey(const Player& next, const Scene& scene, double start_s, double grey_s,
                          const std::function<void(const Event&)>& on_event) {
  const auto is_ready = [&] { return next.ready(); };
  return stage_.lead_up_to(start_s + grey_s, scene, is_ready, on_event);
}

bool Presenter::play(int interval, bool follows_a_clip, const Ends& ends) {
  const std::vector<const ClipView*> views = trial_.views_in(interval);
  const Scene grey = grey_scene(views.size() == 1 ? views.front()->patch->name : "");
  // After a clip, the grey began with the flip that ended it.
  const double before_s = stage_.clock().last().time_s;
  const double shown_s = stage_.show(grey).time_s;
  Player player = open_player(interval);
  Scene shown = scene(interval);
  if (!hold_grey(player, grey, follows_a_clip ? before_s : shown_s, procedure().number("grey_s"))) return false;
  for (bool is_first = true; player.advance(shown); is_first = false) {
    if (is_first) stage_.input().drop_presses();
    while (const std::optional<Event> event = stage_.poll()) {
      if (!ends || !ends(*event)) continue;
      player.stop();
      return true;
    }
    if (stage_.interrupted()) return false;
  }
  return true;
}

bool Presenter::play_in_order(const Ends& ends) {
  for (int interval = 0; interval < trial_.intervals(); ++interval) {
    if (!play(interval, interval > 0, interval + 1 == trial_.intervals() ? ends : Ends())) return false;
  }
  return true;
}

void Presenter::until_whole(const std::function<bool()>& show) {
  double start_s = stage_.now_s();
  while (!show()) {
    pause_();
    log_ = fresh_log();
    start_s = stage_.now_s();
  }
  timing_.duration_s = stage_.clock().last().time_s - start_s;
}

void Presenter::ask(const std::function<void(Scene&)>& page, const Ends& answers) {
  const auto drawn = [&] {
    Scene scene = blank();
    page(scene);
    return scene;
  };
  double asked_s = stage_.show(drawn()).time_s;
  if (method().task.form == AnswerForm::kChoice) {
    asked_s = log_.onsets_s().front();
  } else {
    stage_.input().drop_presses();
  }
  for (bool answered = false; !answered;) {
    const auto changed = [&](const Event& event) {
      answered = answers(event);
      note_answer(event, asked_s);
      return true;
    };
    if (!stage_.wait(drawn(), changed)) pause_();
  }
}

void Presenter::note_answer(const Event& event, double asked_s) {
  timing_.response_time_s = event.time_s - asked_s;
  timing_.response_clock = event.clock_name();
}

Response Presenter::response(Answer answer) {
  if (method().task.form != AnswerForm::kSlider) devices_.triggers().mark_answer(std::max(0, answer.choice));
  log_.fill(timing_);
  return {std::move(answer), timing_, trial_.hash};
}

}  // namespace limen
