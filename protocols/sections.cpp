#include "protocols/sections.h"

#include "core/limits.h"

namespace limen {
namespace {

Parameters task_parameters(bool side_by_side) {
  Parameters parameters{
      Parameter::number("duration_s", 1.5, "s",
                        "How long the stimulus lasts, ramps included. null holds it until the answer.")
          .above(0, 3600)
          .nullable(),
      Parameter::number("ramp_s", {}, "s",
                        "The raised-cosine rise, and the fall. By default 0.25 s, or a quarter of a shorter duration.")
          .within(0, 1800),
      Parameter::number("gap_s", 0.5, "s", "The blank, with the fixation mark, before each stimulus.").within(0, 600),
      Parameter::boolean("fixation", true, "Show a fixation mark wherever no patch is."),
      Parameter::boolean("feedback", false, "Show whether each answer was right. Practice trials always do."),
      Parameter::boolean("progress", true, "Show a thin bar along the foot of the screen."),
      Parameter::integer("practice_trials", 0, "", "Unscored trials at the easiest level, before the first real one.")
          .within(0, 1000),
      Parameter::integer("break_every", 100, "trials", "Offer a rest after this many trials; 0 for never.")
          .within(0, limits::kTrials),
      Parameter::boolean("repeat_late_trials", false,
                         "Set aside a trial that had late frames, and show it again, up to twice."),
  };
  if (side_by_side)
    parameters.push_back(
        Parameter::number("separation_deg", 0.5, "deg", "The space between the patches.").within(0, 90));
  return parameters;
}

}  // namespace

const Parameters& general_parameters() {
  static const Parameters parameters{
      Parameter::choice("format", kProtocolFormat, {std::string(kProtocolFormat)}, "The version of this format."),
      Parameter::text("title", "Untitled study", "Shown to the observer, and at the head of the report."),
      Parameter::text("instructions", {}, "Shown before the first trial. By default, a sentence that suits the task."),
      Parameter::integer("repeats", 1, "", "Tracks, or ratings, for each condition.").within(1, limits::kTrials),
      Parameter::choice("order", "interleaved", {"interleaved", "blocked"},
                        "In each repeat, the conditions' tracks are interleaved at random, or run one after another in "
                        "shuffled order."),
      Parameter::text("messages.keys", {},
                      "The line that says which keys answer. By default, one that suits the task."),
      Parameter::text("messages.start", "Press Space to start. Esc pauses at any time.", "Under the instructions."),
      Parameter::text("messages.after_practice", "That was the practice. Now the real trials begin.",
                      "After practice or training."),
      Parameter::text("messages.rest", "Take a rest.", "At a break, and between sittings."),
      Parameter::text("messages.paused", "Paused", "At a pause."),
      Parameter::text("messages.go_on", "Space goes on. Q stops for now; your answers are kept.", "Under those two."),
      Parameter::text("messages.confirm", "Confirm", "The button under a rating scale."),
      Parameter::text("messages.end", "That is all. Thank you!", "At the end."),
  };
  return parameters;
}

const Parameters& viewing_parameters() {
  static const Parameters parameters{
      Parameter::number("distance_screen_heights", 6, "", "The viewing distance, in heights of the screen.")
          .above(0, 1000),
      Parameter::number("distance_cm", {}, "cm", "The viewing distance, in place of distance_screen_heights.")
          .above(0, 1e5),
      Parameter::number("mean_luminance_cd_m2", 14.8, "cd/m²",
                        "The adapting grey of threshold tasks. Ratings use grey_code.")
          .above(0, 1e5),
      Parameter::choice("dither", "temporal", {"temporal", "static", "off"},
                        "Dither is fresh in each frame, or fixed for a trial, or left out."),
      Parameter::boolean("photodiode", false,
                         "A square in the top left corner that is white while a stimulus is up, and otherwise black."),
  };
  return parameters;
}

const Parameters& tracking_parameters() {
  static const Parameters parameters{
      Parameter::text(
          "track", {},
          "The numeric stimulus parameter to move; levels are in its unit. By default, the stimulus's own."),
      Parameter::choice("easier", {}, {"higher", "lower"},
                        "Which way that parameter makes the task easier. By default lower for bit depths, maskers, "
                        "frequencies and negative levels, and otherwise higher."),
  };
  return parameters;
}

const Parameters& condition_parameters() {
  static const Parameters parameters{
      Parameter::text("name", {}, "By default it is made from the values that the condition sets."),
      Parameter::text("baseline", {},
                      "The condition that elevation is measured against. By default, the one that differs only in "
                      "having no masker."),
      Parameter::text("source", {}, "Ratings: the content that the condition shows. By default, its reference."),
      Parameter::boolean("training", false, "Ratings: shown once before the test, and not scored."),
  };
  return parameters;
}

const std::vector<TaskKind>& task_kinds() {
  static const std::vector<TaskKind> kinds{
      {{"2afc", "A reference R above two patches A and B. One is a copy of R, and the other is the test.",
        task_parameters(true)},
       Task::kSpatialChoice,
       0.5,
       "Which lower patch differs from the upper one? Guess if you must.",
       "Left or A: the left patch      Right or B: the right patch"},
      {{"2ifc", "Two intervals, A then B, in the middle of the screen. One holds the test.",
        task_parameters(false) +
            Parameters{
                Parameter::number("interval_gap_s", 0.5, "s", "The blank between the intervals.").within(0.02, 60)}},
       Task::kIntervalChoice,
       0.5,
       "Which of the two showings was altered? Guess if you must.",
       "Left or A: the first      Right or B: the second"},
      {{"pair", "A and B side by side, one of them the test. The observer may see no difference.",
        task_parameters(true)},
       Task::kPair,
       0,
       "Which patch is altered, if either?",
       "Left or A: the left patch      Right or B: the right patch      Down: no difference"},
      {{"yes_no", "One patch: the test, or on a catch trial the reference.",
        task_parameters(false) +
            Parameters{
                Parameter::number("catch_rate", 0.2, "",
                                  "The share of catch trials. They measure false alarms, and do not move the track.")
                    .within(0, 0.75)}},
       Task::kYesNo,
       0,
       "Is the patch altered?",
       "Y, Up or Left: yes      N, Down or Right: no"},
  };
  return kinds;
}

}  // namespace limen
