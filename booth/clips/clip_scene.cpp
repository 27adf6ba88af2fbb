#include "booth/clips/clip_scene.h"

#include "booth/scenes.h"
#include "booth/wording.h"

namespace limen {
namespace {

/// Words are put only where they leave the pictures clear.
void add_words(const Plan& plan, const Style& style, const ClipTrial& shown, const std::vector<const ClipView*>& views,
               Scene& scene) {
  const Method& method = *shown.item->method;
  const int top = scene.frames.front().area.y;
  if (scene.frames.size() > 1 && top >= style.px(50)) {
    for (std::size_t place = 0; place < scene.frames.size(); ++place) {
      // The first at each place, which never tells whether the test is there.
      scene.labels.push_back(
          style.text(views[place]->patch->name, scene.frames[place].area.centre_x(), top - style.px(28), 24));
      scene.labels.back().colour = style.soft_ink;
    }
  }
  if (method.task.form != AnswerForm::kChoice || shown.intervals() > 1 || top < style.px(150)) return;
  scene.labels.push_back(
      style.text(method.procedure_settings.text("question"), style.centre_x(), top - style.px(100), 28));
  scene.labels.back().wrap_px = style.screen.width - style.px(80);
  if (method.task.rating.viewing != Viewing::kToggled && shown.facts->frame_rate_hz == 0)
    scene.labels.push_back(style.hint(Wording(plan.protocol()).keys));
}

}  // namespace

Scene clip_scene(const Plan& plan, const Style& style, const ClipTrial& shown, const Trial& trial, std::uint64_t seed,
                 int interval, int chosen) {
  Scene scene = backdrop(plan, trial.condition, style, 0, true);
  scene.dither_seed = Random(seed, "media dither", trial.index).bits();
  const std::vector<const ClipView*> views = shown.views_in(interval);
  for (int slot = 0; slot < count_of(views); ++slot) {
    const int place = views[slot]->patch->place;
    Rect area = views[slot]->area;
    area.x += style.centre_x();
    area.y += style.centre_y();
    if (place == count_of(scene.frames)) scene.frames.push_back({slot, area});
    if (slot == chosen) scene.frames.at(place) = {slot, area};
  }
  add_words(plan, style, shown, views, scene);
  return scene;
}

Rect foot_button(const Style& style, int which, int count) {
  return Rect::centred(style.centre_x() + (2 * which + 1 - count) * style.px(190) / 2,
                       style.screen.height - style.px(50), {style.px(170), style.px(56)});
}

}  // namespace limen
