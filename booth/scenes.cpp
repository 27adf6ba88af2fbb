#include "booth/scenes.h"

#include "stimuli/media/media.h"

namespace limen {
namespace {

constexpr int kReferenceImage = 0;
constexpr int kTestImage = 1;

/// Leaves out the marks that would lie on a stimulus.
void clear_marks_from(Rect area, Scene& scene) {
  std::erase_if(scene.boxes, [&](const Box& box) {
    return box.area.x < area.right() && area.x < box.area.right() && box.area.y < area.bottom() &&
           area.y < box.area.bottom();
  });
}

void add_fixation_mark(const Style& style, Scene& scene) {
  const int thickness = style.px(2);
  const int length = thickness + 2 * style.px(7);
  for (const Size arm : {Size{length, thickness}, Size{thickness, length}}) {
    scene.boxes.push_back({Rect::centred(style.centre_x(), style.centre_y(), arm), style.soft_ink});
  }
}

}  // namespace

Surround surround_of(const Plan& plan) {
  const Protocol& protocol = plan.protocol();
  if (!protocol.is_rating()) return {plan.context().axes().background()};
  const double signal = protocol.procedure.number("grey_code") / 255;
  const Settings& stimulus = protocol.conditions.front().stimulus;
  const FrameRendering rendering = rendering_of(stimulus, {.is_still = plan.frame_rate_hz(0) == 0}, plan.profile());
  if (rendering.transfer == Transfer::kPassthrough) return {{signal, signal, signal}, true};
  return {rendering.linear(signal) * Vector3(1, 1, 1)};
}

Dither dither_named(std::string_view name) {
  if (name == "off") return Dither::kOff;
  return name == "static" ? Dither::kStatic : Dither::kTemporal;
}

Scene backdrop(const Plan& plan, const Style& style, double progress, bool stimulus_is_up) {
  const Protocol& protocol = plan.protocol();
  Scene scene = style.blank();
  if (protocol.is_rating() || protocol.task.boolean("progress")) scene.boxes.push_back(style.progress_bar(progress));
  if (protocol.viewing.boolean("photodiode"))
    scene.boxes.push_back({{0, 0, style.px(60), style.px(60)}, stimulus_is_up ? Vector3(1, 1, 1) : Vector3()});
  return scene;
}

TrialScenes::TrialScenes(const Plan& plan, const Style& style, Renderer& renderer, const Question& question,
                         const StimulusPair& pair, std::uint64_t seed)
    : places_(task_layout(plan.protocol(), plan.context().geometry(), pair.test->size(), style.screen)),
      blank_(backdrop(plan, style, question.progress, false)) {
  renderer.set_patch(kReferenceImage, *pair.reference);
  renderer.set_patch(kTestImage, *pair.test);
  const bool fixation = plan.protocol().task.boolean("fixation");
  const bool two_intervals = plan.protocol().task_kind->task == Task::kIntervalChoice;
  if (fixation) add_fixation_mark(style, blank_);
  for (int interval = 0; interval < (two_intervals ? 2 : 1); ++interval) {
    Scene& scene = intervals_[interval] = backdrop(plan, style, question.progress, true);
    scene.dither_seed =
        Random(seed, question.practice ? "practice dither" : "trial dither", 2 * question.trial.index + interval)
            .bits();
    if (fixation) add_fixation_mark(style, scene);
    for (const PatchPlace& place : places_) {
      if (two_intervals && place.slot != 'A' + interval) continue;
      const bool is_test = place.slot == *name_of(question.target) && !question.trial.is_catch;
      scene.patches.push_back({is_test ? kTestImage : kReferenceImage, place.area});
      clear_marks_from(place.area, scene);
    }
  }
}

const Scene& TrialScenes::at(const Timeline& timeline, int frame) {
  const Timeline::Moment moment = timeline.at(frame);
  if (moment.interval < 0) return blank_;
  Scene& scene = intervals_[moment.interval];
  for (PatchView& view : scene.patches) view.envelope = moment.envelope;
  scene.frame_index = frame;
  return scene;
}

Scene media_scene(const Plan& plan, const Style& style, Size size, std::uint64_t seed, int trial_index) {
  Scene scene = backdrop(plan, style, 0, true);
  scene.frames = {{0, Rect::centred(style.centre_x(), style.centre_y(), size)}};
  scene.dither_seed = Random(seed, "media dither", trial_index).bits();
  return scene;
}

}  // namespace limen
