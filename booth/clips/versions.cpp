#include <optional>

#include "booth/clips/answers.h"
#include "engine/version_panel.h"

namespace limen {

Response mark_versions(Presenter& presenter, Listener& listener) {
  Stage& stage = presenter.stage();
  const Trial& trial = presenter.question().trial;
  std::vector<std::string> names;
  for (const ClipView& view : presenter.trial().views) names.push_back(view.patch->name);
  VersionPanel panel(stage.style(), presenter.scale_text(), names);
  panel.restore(presenter.question().draft_marks);
  presenter.load_clips();

  const double start_s = stage.now_s();
  bool confirmed = false;
  std::optional<int> request;
  const auto leaves_the_panel = [&](const Event& event) {
    const std::vector<double> before = panel.marks();
    confirmed = panel.handle(event);
    const std::vector<double> marks = panel.marks();
    for (int version = 0; version < count_of(marks); ++version) {
      if (present(marks[version]) && marks[version] != before[version])
        listener.sampled({trial.index, trial.attempt.number, stage.now_s() - start_s, 0, marks[version], version});
    }
    request = panel.take_request();
    return confirmed || request;
  };
  const auto ends_a_viewing = [&](const Event& event) {
    return (presenter.is_still() || panel.is_seen(*request)) &&
           (event.pressed(Key::kSpace) || event.type == Event::Type::kClick);
  };
  presenter.until_whole([&] {
    while (true) {
      stage.input().show_pointer(true);
      presenter.ask([&](Scene& scene) { panel.draw_on(scene); }, leaves_the_panel);
      if (confirmed) return true;
      stage.input().show_pointer(false);
      if (presenter.play(request.value(), false, ends_a_viewing)) {
        panel.set_seen(*request);
      } else {
        presenter.pause();
      }
    }
  });
  return presenter.response({.marks = panel.marks()});
}

}  // namespace limen
