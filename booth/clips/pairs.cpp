#include <optional>

#include "booth/clips/answers.h"
#include "booth/clips/clip_scene.h"

namespace limen {
namespace {

/// What both ways of choosing share: the pair is shown until there is an answer, or until it ends and is asked about.
class PairChoice {
 public:
  explicit PairChoice(Presenter& presenter)
      : presenter_(presenter), stage_(presenter.stage()), keys_(presenter.method()) {}
  virtual ~PairChoice() = default;

  Response obtain() {
    presenter_.load_clips();
    presenter_.until_whole([&] { return show(false); });
    while (!answer_) {
      const bool can_replay = presenter_.procedure().boolean("replay");
      if (!can_replay) presenter_.load_following();
      if (can_answer()) {
        presenter_.ask([&](Scene& scene) { draw_page(scene); },
                       [&](const Event& event) { return take(event) || (can_replay && event.pressed(Key::kR)); });
      }
      if (!answer_ && !show(true)) presenter_.pause();
    }
    return presenter_.response({*answer_});
  }

 protected:
  /// False when interrupted.
  virtual bool show(bool is_again) = 0;
  /// True when the event gives the answer.
  virtual bool take(const Event& event) = 0;
  virtual bool can_answer() const { return true; }
  virtual void draw_page(Scene& scene) const { presenter_.add_question(scene); }

  /// Handles an event that comes while the pair is on the screen.
  bool take_meanwhile(const Event& event) {
    if (!take(event)) return false;
    presenter_.note_choice(event);
    return true;
  }

  Presenter& presenter_;
  Stage& stage_;
  AnswerKeys keys_;
  std::optional<int> answer_;
};

/// Side by side, or one after the other.
class DirectChoice final : public PairChoice {
 public:
  using PairChoice::PairChoice;

 private:
  bool show(bool is_again) override {
    // Only stills that stand together have been seen whole as soon as they are up.
    const bool can_end = is_again || (presenter_.is_still() && presenter_.trial().intervals() == 1);
    return presenter_.play_in_order([&](const Event& event) { return can_end && take_meanwhile(event); });
  }

  bool take(const Event& event) override {
    answer_ = keys_.choice_of(event);
    return answer_.has_value();
  }
};

/// The answer keys switch between the two, and Enter chooses the one that is up.
class ToggledChoice final : public PairChoice {
 public:
  explicit ToggledChoice(Presenter& presenter)
      : PairChoice(presenter), views_(presenter.trial().views_in(0)), seen_(views_.size()) {}

 private:
  bool show(bool /*is_again*/) override {
    const double grey_start_s = stage_.show(presenter_.blank()).time_s;
    Player player = presenter_.open_player(0);
    std::vector<Scene> scenes;
    for (int view = 0; view < count_of(views_); ++view) {
      add_buttons(scenes.emplace_back(presenter_.scene(0, view)), view);
      for (const Label& label : scenes.back().labels) stage_.renderer().measure(label);
    }
    if (!presenter_.hold_grey(player, presenter_.blank(), grey_start_s, presenter_.procedure().number("grey_s")))
      return false;
    for (int drawn = -1;;) {
      const int frames_before = player.frames_drawn();
      scenes[up_].frame_index = player.frame_on_screen();
      if (!player.advance(scenes[up_], up_ != drawn)) return true;
      if (frames_before == 0) stage_.input().drop_presses();
      if (player.frames_drawn() > frames_before) seen_[drawn = up_] = true;
      // An Enter that follows a switch waits until the switch is on the screen.
      while (const std::optional<Event> event = up_ == drawn ? stage_.poll() : std::nullopt) {
        if (!take_meanwhile(*event)) continue;
        player.stop();
        return true;
      }
      if (stage_.interrupted()) return false;
    }
  }

  bool take(const Event& event) override {
    if (const std::optional<int> side = keys_.choice_of(event)) {
      up_ = *side == 0 ? 0 : count_of(views_) - 1;
    } else if (views_.size() > 2 && (event.pressed(Key::kUp) || event.pressed(Key::kDown))) {
      up_ = 1;
    } else if (event.pressed(Key::kEnter) && can_answer() && views_[up_]->patch->is_test) {
      answer_ = views_[up_]->patch->version;
    }
    return answer_.has_value();
  }

  bool can_answer() const override { return seen_.front() && seen_.back(); }

  void draw_page(Scene& scene) const override {
    PairChoice::draw_page(scene);
    add_buttons(scene, up_);
  }

  void add_buttons(Scene& scene, int up) const {
    for (int view = 0; view < count_of(views_); ++view)
      stage_.style().add_button(scene, foot_button(stage_.style(), view, count_of(views_)), views_[view]->patch->name,
                                view == up);
  }

  /// A, the reference if it is shown, and B.
  std::vector<const ClipView*> views_;
  std::vector<bool> seen_;
  int up_ = 0;
};

}  // namespace

Response choose_from_pair(Presenter& presenter) {
  if (presenter.method().task.rating.viewing == Viewing::kToggled) return ToggledChoice(presenter).obtain();
  return DirectChoice(presenter).obtain();
}

}  // namespace limen
