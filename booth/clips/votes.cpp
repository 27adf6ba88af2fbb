#include <array>
#include <optional>

#include "booth/clips/answers.h"
#include "booth/clips/clip_scene.h"

namespace limen {
namespace {

bool play_at_will(Presenter& presenter) {
  constexpr int kVote = 2;
  Stage& stage = presenter.stage();
  const Style& style = stage.style();
  const auto button = [&](int which) { return foot_button(style, which, kVote + 1); };
  std::array seen{false, false};
  // The two are shown in turn until the observer chooses, and each plays from its start.
  for (int shown = 0; shown != kVote;) {
    const double grey_start_s = stage.show(presenter.blank()).time_s;
    Player player = presenter.open_player(shown);
    Scene scene = presenter.scene(shown);
    stage.input().show_pointer(true, scene.frames[0].area,
                               {button(0).x, button(0).y, button(kVote).right() - button(0).x, button(0).height});
    const bool can_vote = seen[1 - shown];
    style.add_button(scene, button(0), "← A", shown == 0);
    style.add_button(scene, button(1), "B →", shown == 1);
    if (can_vote) style.add_button(scene, button(kVote), "⏎ Enter", false);
    int chosen = shown;
    const auto choose = [&](const Event& event) {
      if (event.chose_a() || event.clicked(button(0))) chosen = 0;
      if (event.chose_b() || event.clicked(button(1))) chosen = 1;
      if (can_vote && (event.pressed(Key::kEnter) || event.pressed(Key::kSpace) || event.clicked(button(kVote))))
        chosen = kVote;
    };
    // A moment of grey, or the switch itself would show where the two differ.
    const double grey_s = std::min(0.2, presenter.procedure().number("grey_s"));
    if (!presenter.hold_grey(player, presenter.blank(), grey_start_s, grey_s, choose)) return false;
    seen[shown] = true;
    // A choice during the grey still lets one frame up, so that no clip counts as seen that was not.
    while (player.advance(scene) && chosen == shown) {
      while (const std::optional<Event> event = stage.poll()) choose(*event);
      if (stage.interrupted()) return false;
    }
    if (chosen != shown) player.stop();
    shown = chosen != shown ? chosen : 1 - shown;
  }
  return true;
}

void ask_on(Scale& scale, Presenter& presenter) {
  presenter.stage().input().show_pointer(true);
  presenter.load_following();
  presenter.ask([&](Scene& scene) { scale.draw_on(scene); }, [&](const Event& event) { return scale.handle(event); });
}

}  // namespace

Response vote_on_scale(Presenter& presenter) {
  const Task& task = presenter.method().task;
  const Style& style = presenter.stage().style();
  presenter.load_clips();
  presenter.until_whole(
      [&] { return task.rating.viewing == Viewing::kAtWill ? play_at_will(presenter) : presenter.play_in_order(); });
  if (task.form == AnswerForm::kGrade) {
    GradeScale scale(style, presenter.scale_text(), task.rating.lowest_grade);
    ask_on(scale, presenter);
    return presenter.response({.value = static_cast<double>(scale.grade().value())});
  }
  MarkScale scale(style, presenter.scale_text(), task.form == AnswerForm::kMark ? 1 : 2);
  ask_on(scale, presenter);
  if (task.form == AnswerForm::kMark) return presenter.response({.value = scale.slider(0).value()});
  return presenter.response({.marks = {scale.slider(0).value(), scale.slider(1).value()}});
}

}  // namespace limen
