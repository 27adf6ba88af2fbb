#include <optional>

#include "booth/clips/answers.h"

namespace limen {

Response follow_slider(Presenter& presenter, double& value, Listener& listener) {
  Stage& stage = presenter.stage();
  const Settings& procedure = presenter.procedure();
  const RatingRules& rules = presenter.method().task.rating;
  presenter.load_clips();
  Player player = presenter.open_player(0);
  Scene scene = presenter.scene(0);
  Scene grey = presenter.grey_scene("");
  EdgeSlider slider(stage.style(), rules.labels, procedure.integer("joystick_axis"),
                    procedure.boolean("joystick_reversed"), value);
  slider.add_to(scene);
  slider.add_to(grey);
  Rect pictures = scene.frames.front().area;
  pictures.width = scene.frames.back().area.right() - pictures.x;
  stage.input().show_pointer(true, pictures, slider.area());
  const auto follow = [&](const Event& event) {
    slider.handle(event);
    slider.update(grey);
  };
  while (!presenter.hold_grey(player, grey, stage.show(grey).time_s, procedure.number("grey_s"), follow))
    presenter.pause();

  const Trial& trial = presenter.question().trial;
  const double interval_s = procedure.number("sample_interval_s");
  const double length_s = presenter.trial().facts->duration_s;
  double sum = 0;
  int scored = 0;
  int tick = 1;
  double drawn = kMissing;
  for (bool playing = true; playing;) {
    slider.update(scene);
    const int frames_before = player.frames_drawn();
    playing = player.advance(scene, present(slider.value()) && slider.value() != drawn);
    if (player.frames_drawn() > frames_before) drawn = slider.value();
    while (const std::optional<Event> event = stage.poll()) slider.handle(*event);
    for (; tick * interval_s <= std::min(player.position_s(), length_s) + 1e-9; ++tick) {
      listener.sampled(
          {trial.index, trial.attempt.number, tick * interval_s, player.frame_on_screen(), slider.value()});
      if (!present(slider.value()) || !rules.scores_reading_at(tick * interval_s)) continue;
      sum += slider.value();
      ++scored;
    }
    if (playing && stage.interrupted()) {
      player.stop();
      presenter.pause();
      player.resume(scene);
    }
  }
  value = slider.value();
  Response response = presenter.response({.value = sum / scored});
  response.timing.duration_s = player.position_s();
  return response;
}

}  // namespace limen
