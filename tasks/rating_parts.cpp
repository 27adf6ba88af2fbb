#include "tasks/rating_parts.h"

#include "core/limits.h"
#include "procedures/schedule.h"
#include "tasks/common_keys.h"

namespace limen {
namespace {

/// One for each grade. Fewer are spread evenly about the middle, as P.910's five are over nine grades and eleven.
std::vector<std::string> labels_of_grades(const std::vector<std::string>& labels, const Settings& settings) {
  const int grades = nearest_int(settings.number_or("grades", count_of(labels)));
  if (grades == count_of(labels)) return labels;
  const int stride = (grades - 1) / (count_of(labels) - 1);
  const int spare = (grades - 1) % (count_of(labels) - 1);
  if (stride < 2 || spare % 2 != 0) {
    refuse_at(settings.place("grades"),
              "{} labels cannot be spread evenly over {} grades. Give a label for each grade; it may be \"\".",
              labels.size(), grades);
  }
  std::vector<std::string> spread(grades);
  for (int i = 0; i < count_of(labels); ++i) spread[spare / 2 + i * stride] = labels[i];
  return spread;
}

}  // namespace

Json quality_labels() { return Json::array({"Bad", "Poor", "Fair", "Good", "Excellent"}); }

Parameters rating_parameters(const ScaleDefaults& defaults) {
  Parameters parameters{
      Parameter::text("question", defaults.question, "Shown above the scale."),
      Parameter::texts("labels", defaults.labels, "The labels of the scale, from worst to best, in any language."),
      Parameter::number("still_s", defaults.still_s, "s", "How long a still picture is shown.").above(0, 3600),
      Parameter::number("grey_s", defaults.grey_s, "s", "The grey field before each clip.").within(0, 60),
      Parameter::integer("grey_code", defaults.grey_code, "of 255",
                         "The grey between and around the clips, as an R'G'B' code.")
          .within(0, 255),
      Parameter::number("sitting_minutes", 30, "min", "A longer study is split into sittings of at most this length.")
          .above(0, 600),
  };
  if (defaults.labels.is_null()) std::erase_if(parameters, [](const Parameter& key) { return key.name == "labels"; });
  return parameters;
}

Parameters voting_parameters(const ScaleDefaults& defaults) {
  return rating_parameters(defaults) +
         Parameters{
             Parameter::integer("dummies", {}, "",
                                "Unscored presentations that open the first sitting; later ones get up to 3. By "
                                "default 5, or one for each condition if that is fewer.")
                 .within(0, 100),
             vote_time_parameter(defaults),
         };
}

Parameters slider_parameters(const ScaleDefaults& defaults) {
  return rating_parameters(defaults) +
         Parameters{
             Parameter::number("sample_interval_s", 0.5, "s", "The time between readings of the slider.")
                 .within(0.02, 10),
             Parameter::integer("joystick_axis", 1, "",
                                "The axis that moves the slider, when a joystick is plugged in.")
                 .within(0, 31),
             Parameter::boolean("joystick_reversed", false, "Pulling back, not pushing forward, means better."),
         };
}

Parameters grade_parameters() {
  return {
      Parameter::integer(
          "grades", {}, "",
          "The number of grades. By default, one for each label. Fewer labels are spread evenly over them.")
          .within(2, limits::kGrades),
      Parameter::integer("lowest_grade", 1, "",
                         "The number of the worst grade. An eleven-grade scale usually starts at 0.")
          .within(-100, 100),
      Parameter::boolean("continuous", false,
                         "A mark from 0 to 100 on a line that bears the labels, in place of a grade."),
  };
}

Parameter vote_time_parameter(const ScaleDefaults& defaults) {
  return Parameter::number("vote_s", defaults.vote_s, "s",
                           "The time that a vote is expected to take. It plans the sittings; nobody is hurried.")
      .within(0, 600);
}

Parameter variant_parameter(const char* fallback, std::string help) {
  return Parameter::choice("variant", fallback, {"I", "II"}, std::move(help));
}

Parameter hidden_reference_parameter(bool fallback) {
  return Parameter::boolean("hidden_reference", fallback, "Add each source's reference as a condition of its own.");
}

Parameter reference_label_parameter() {
  return Parameter::text("reference_label", "Reference", "What the observer sees the reference called.");
}

Parameter gap_parameter() {
  return Parameter::integer("gap_px", 16, "px", "The grey between pictures that stand side by side.").within(0, 10'000);
}

std::vector<Patch> one_after_the_other(const Settings& settings, bool test_is_first) {
  std::vector<Patch> patches(settings.text("variant") == "II" ? 4 : 2);
  for (int i = 0; i < count_of(patches); ++i) {
    const bool is_first = i % 2 == 0;
    patches[i] = {.name = is_first ? "A" : "B", .is_test = is_first == test_is_first, .interval = i};
  }
  return patches;
}

std::vector<Rect> pictures_in_a_row(int count, const Settings& settings, Size picture) {
  const int pitch = picture.width + settings.integer("gap_px");
  Rect place = Rect::centred(0, 0, {(count - 1) * pitch + picture.width, picture.height});
  place.width = picture.width;
  std::vector<Rect> places;
  for (; count_of(places) < count; place.x += pitch) places.push_back(place);
  return places;
}

Task rating_task(const Settings& settings, AnswerForm form, std::string methods) {
  Task task{.arrangements = {{"", {{"", true}}}},
            .instructions = "Watch each presentation to its end, then give your opinion on the scale.",
            .methods = std::move(methods) +
                       "A grey field (code {grey_code}) lasted {grey_s} s before each clip, stills were shown for "
                       "{still_s} s, and sittings were kept to {sitting_minutes} minutes. ",
            .form = form,
            .has_right_answer = false,
            .analysis = "scores",
            .rating = {.scale_top = 100, .schedule = &each_condition()}};
  if (!settings.declares("labels")) return task;
  task.rating.labels = settings.value("labels").texts();
  if (task.rating.labels.size() < 2 || task.rating.labels.size() > limits::kGrades)
    refuse_at(settings.place("labels"), "give from 2 to {} labels, from worst to best.", limits::kGrades);
  return task;
}

Task graded_task(const Settings& settings, const std::string& method) {
  if (settings.boolean("continuous")) {
    if (settings.has("grades") || settings.integer("lowest_grade") != 1)
      refuse_at(settings.place("continuous"),
                "a continuous scale runs from 0 to 100, and has no grades. Keep one of the two.");
    return rating_task(settings, AnswerForm::kMark, method + ", on a continuous scale from 0 to 100. ");
  }
  Task task = rating_task(settings, AnswerForm::kGrade, "");
  RatingRules& rules = task.rating;
  rules.labels = labels_of_grades(rules.labels, settings);
  rules.lowest_grade = settings.integer("lowest_grade");
  rules.scale_top = rules.lowest_grade + count_of(rules.labels) - 1;
  const bool is_usual = rules.lowest_grade == 1 && rules.scale_top == 5;
  task.methods.insert(0, is_usual ? method + ", on five grades. "
                                  : fmt::format("{}, on {} grades from {} to {}. ", method, rules.labels.size(),
                                                rules.lowest_grade, rules.scale_top));
  return task;
}

Task slider_task(const Settings& settings, std::string methods) {
  Task task = rating_task(settings, AnswerForm::kSlider, std::move(methods));
  task.instructions = settings.text("question");
  return task;
}

Task choice_task(const Settings& settings, std::vector<Choice> choices, std::string methods) {
  Task task = rating_task(settings, AnswerForm::kChoice, "");
  task.choices = std::move(choices);
  replace_keys(settings, task.choices);
  task.instructions = settings.text("question");
  task.methods = std::move(methods) +
                 "A grey field (code {grey_code}) lasted {grey_s} s before each showing, stills were shown for at most "
                 "{still_s} s, and sittings were kept to {sitting_minutes} minutes. ";
  return task;
}

int flicker_refreshes(const Json& asked, double refresh_hz) {
  constexpr double kUsualPictureS = 0.1;
  return asked.is_number() ? asked.integer() : std::max(1, nearest_int(kUsualPictureS * refresh_hz));
}

double presentation_s(const Task& task, const Settings& settings, int intervals, double clip_s) {
  // An observer who switches at will looks at each about twice.
  const int clips = intervals * (task.rating.viewing == Viewing::kAtWill ? 2 : 1);
  const int votes = task.form == AnswerForm::kPanel ? intervals - 1 : 1;
  return clips * (settings.number("grey_s") + clip_s) +
         (settings.declares("vote_s") ? votes * settings.number("vote_s") : 0);
}

}  // namespace limen
