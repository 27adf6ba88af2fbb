#include "tasks/rating_parts.h"

namespace limen {

Json quality_labels() { return Json::array({"Bad", "Poor", "Fair", "Good", "Excellent"}); }

Parameters rating_parameters(const ScaleDefaults& defaults) {
  return {
      Parameter::text("question", defaults.question, "Shown above the scale."),
      Parameter::texts("labels", defaults.labels, "The five labels of the scale, from worst to best, in any language."),
      Parameter::number("still_s", 10, "s", "How long a still picture is shown.").above(0, 3600),
      Parameter::number("grey_s", 3, "s", "The grey field before each clip.").within(0, 60),
      Parameter::integer("grey_code", defaults.grey_code, "of 255",
                         "The grey between and around the clips, as an R'G'B' code.")
          .within(0, 255),
      Parameter::number("sitting_minutes", 30, "min", "A longer study is split into sittings of at most this length.")
          .above(0, 600),
  };
}

Parameters voting_parameters(const ScaleDefaults& defaults) {
  return rating_parameters(defaults) +
         Parameters{
             Parameter::integer("dummies", {}, "",
                                "Unscored presentations that open the first sitting; later ones get up to 3. By "
                                "default 5, or one for each condition if that is fewer.")
                 .within(0, 100),
             Parameter::number("vote_s", 6, "s",
                               "The time that a vote is expected to take. It plans the sittings; nobody is hurried.")
                 .within(0, 600),
         };
}

Parameter variant_parameter(const char* fallback, std::string help) {
  return Parameter::choice("variant", fallback, {"I", "II"}, std::move(help));
}

Parameter hidden_reference_parameter() {
  return Parameter::boolean("hidden_reference", false, "Add each source's reference as a condition of its own.");
}

std::vector<Patch> one_after_the_other(const Settings& settings, bool test_is_first) {
  std::vector<Patch> patches(settings.text("variant") == "II" ? 4 : 2);
  for (int i = 0; i < count_of(patches); ++i) {
    const bool is_first = i % 2 == 0;
    patches[i] = {.name = is_first ? "A" : "B", .is_test = is_first == test_is_first, .interval = i};
  }
  return patches;
}

Task rating_task(AnswerForm form, std::string methods) {
  return {.arrangements = {{"", {{"", true}}}},
          .instructions = "Watch each presentation to its end, then give your opinion on the scale.",
          .methods = std::move(methods) +
                     "A grey field (code {grey_code}) lasted {grey_s} s before each clip, stills were shown for "
                     "{still_s} s, and sittings were kept to {sitting_minutes} minutes. ",
          .form = form,
          .has_right_answer = false,
          .analysis = "scores"};
}

double presentation_s(const Task& task, const Settings& settings, double clip_s) {
  // An observer who switches at will looks at each about twice.
  const int clips = task.intervals() * (task.rating.switches_freely ? 2 : 1);
  return clips * (settings.number("grey_s") + clip_s) + (settings.declares("vote_s") ? settings.number("vote_s") : 0);
}

}  // namespace limen
