#include <array>
#include <optional>

#include "booth/clips/answers.h"
#include "tasks/rating_parts.h"

namespace limen {
namespace {

/// Every refresh is drawn and checked. The dither stays as it is, so that only the pictures' difference flickers.
void alternate(Presenter& presenter, std::array<Scene, 2>& scenes, const Presenter::Ends& answers) {
  Stage& stage = presenter.stage();
  FrameLog& log = presenter.log();
  const double refresh_hz = stage.clock().refresh_hz();
  const int hold = flicker_refreshes(presenter.procedure().value("picture_refreshes"), refresh_hz);
  const int length = nearest_int(presenter.procedure().number("still_s") * refresh_hz);
  bool answered = false;
  for (std::int64_t refresh = 0; refresh < length && !answered && !stage.interrupted(); ++refresh) {
    const std::int64_t due = stage.clock().last().refresh + 1;
    const Flip flip = stage.show(scenes.at(refresh / hold % 2), due);
    log.count_frame();
    if (refresh == 0) {
      log.begin(flip);
      stage.input().drop_presses();
    } else {
      refresh += log.check(flip, due);
    }
    while (const std::optional<Event> event = answered ? std::nullopt : stage.poll()) answered = answers(*event);
  }
  log.end(stage.show(presenter.blank()));
}

}  // namespace

std::optional<Response> find_flicker(Presenter& presenter) {
  Stage& stage = presenter.stage();
  const std::vector<const ClipView*> views = presenter.trial().views_in(0);
  std::array scenes{presenter.scene(0), presenter.scene(0, count_of(views) - 1)};
  presenter.load_clips();
  const double grey_start_s = stage.show(presenter.blank()).time_s;
  for (int slot = 0; slot < count_of(views); ++slot)
    stage.renderer().set_frame(presenter.open_clip(*views[slot])->first_frame(), views[slot]->footage()->rendering,
                               slot);
  for (const Scene& scene : scenes)
    stage.draw(scene);  // Never shown: no driver must compile a shader during the trial.
  const double onset_s = grey_start_s + presenter.procedure().number("grey_s");
  while (!stage.lead_up_to(onset_s, presenter.blank(), [] { return true; })) presenter.pause();

  const AnswerKeys keys(presenter.method());
  std::optional<int> side;
  const auto answers = [&](const Event& event) {
    side = keys.choice_of(event);
    if (side) presenter.note_choice(event);
    return side.has_value();
  };
  presenter.until_whole([&] {
    alternate(presenter, scenes, answers);
    return true;
  });
  if (!side && stage.interrupted()) return std::nullopt;
  if (!side) presenter.ask([&](Scene& scene) { presenter.add_question(scene); }, answers);
  return presenter.response({side.value()});
}

}  // namespace limen
