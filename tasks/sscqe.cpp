#include "tasks/rating_parts.h"

namespace limen {
namespace {

Task make_sscqe(const Settings& settings) {
  Task task = rating_task(AnswerForm::kSlider, "SSCQE, with the slider read every {sample_interval_s} s. ");
  task.instructions = settings.text("question");
  task.rating.scale_top = 100;
  return task;
}

}  // namespace

TaskKind sscqe_kind() {
  const Parameters own{
      Parameter::number("sample_interval_s", 0.5, "s", "The time between readings of the slider.").within(0.02, 10),
      Parameter::integer("joystick_axis", 1, "", "The axis that moves the slider, when a joystick is plugged in.")
          .within(0, 31),
      Parameter::boolean("joystick_reversed", false, "Pulling back, not pushing forward, means better."),
  };
  return {{"sscqe",
           "Single stimulus continuous quality evaluation: a slider is read throughout each segment of a programme.",
           rating_parameters({"Keep the slider at the quality that you see", quality_labels(), 73}) + own},
          make_sscqe};
}

}  // namespace limen
