#include "procedures/rating_methods.h"

namespace limen {
namespace {

struct MethodDefaults {
  const char* question;
  Json labels;
  int grey_code;
};

Parameters common_rating_parameters(const MethodDefaults& defaults) {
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

Parameters voting_parameters(const MethodDefaults& defaults) {
  return common_rating_parameters(defaults) +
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

std::vector<Showing> twice_in_variant_two(const Settings& settings, const Showing& first, const Showing& second) {
  if (settings.text("variant") == "II") return {first, second, first, second};
  return {first, second};
}

std::vector<Showing> test_alone(const Settings& /*settings*/, Slot /*target*/) { return {{true, ""}}; }

}  // namespace

const std::vector<RatingMethod>& rating_methods() {
  static const Json quality = Json::array({"Bad", "Poor", "Fair", "Good", "Excellent"});
  static const Json impairment =
      Json::array({"Very annoying", "Annoying", "Slightly annoying", "Perceptible but not annoying", "Imperceptible"});
  static const std::vector<RatingMethod> methods{
      {{"dscqs",
        "Double stimulus continuous quality scale: reference and test as A and B, in hidden order, each marked from 0 "
        "to 100.",
        voting_parameters({"Rate the quality of A and of B", quality, 73}) +
            Parameters{
                variant_parameter("II", "I: the observer switches between A and B at will. II: each is shown twice.")}},
       RatingScale::kContinuousPair,
       [](const Settings& settings, Slot target) {
         return twice_in_variant_two(settings, {target == Slot::kA, "A"}, {target == Slot::kB, "B"});
       }},
      {{"dsis", "Double stimulus impairment scale: the reference, then the test, then one of five grades.",
        voting_parameters({"How impaired was B, compared with A?", impairment, 73}) +
            Parameters{variant_parameter("I", "I: the pair is shown once. II: twice."), hidden_reference_parameter()}},
       RatingScale::kFiveGrades,
       [](const Settings& settings, Slot /*target*/) {
         return twice_in_variant_two(settings, {false, "A"}, {true, "B"});
       }},
      {{"sscqe",
        "Single stimulus continuous quality evaluation: a slider is read throughout each segment of a programme.",
        common_rating_parameters({"Keep the slider at the quality that you see", quality, 73}) +
            Parameters{
                Parameter::number("sample_interval_s", 0.5, "s", "The time between readings of the slider.")
                    .within(0.02, 10),
                Parameter::integer("joystick_axis", 1, "",
                                   "The axis that moves the slider, when a joystick is plugged in.")
                    .within(0, 31),
                Parameter::boolean("joystick_reversed", false, "Pulling back, not pushing forward, means better."),
            }},
       RatingScale::kSlider,
       test_alone},
      {{"acr", "Absolute category rating: one clip, then one of five grades.",
        voting_parameters({"How was the quality?", quality, 128}) + Parameters{hidden_reference_parameter()}},
       RatingScale::kFiveGrades,
       test_alone},
  };
  return methods;
}

bool switches_freely(const RatingMethod& method, const Settings& settings) {
  return method.scale == RatingScale::kContinuousPair && settings.text("variant") == "I";
}

double score_of(const RatingMethod& method, const Vote& vote, Slot target) {
  if (method.scale != RatingScale::kContinuousPair) return vote.value;
  return target == Slot::kA ? vote.mark_b - vote.mark_a : vote.mark_a - vote.mark_b;
}

double presentation_s(const RatingMethod& method, const Settings& settings, double clip_s) {
  // An observer who switches at will looks at each about twice.
  const int clips = switches_freely(method, settings) ? 4 : count_of(method.showings(settings, Slot::kA));
  return clips * (settings.number("grey_s") + clip_s) + (settings.declares("vote_s") ? settings.number("vote_s") : 0);
}

}  // namespace limen
