#include "core/limits.h"
#include "procedures/schedule.h"
#include "tasks/common_keys.h"
#include "tasks/rating_parts.h"

namespace limen {
namespace {

/// A and B, with the reference between them if it is shown; in turn, it comes first.
std::vector<Patch> pair_patches(const Settings& settings) {
  const std::string& presentation = settings.text("presentation");
  std::vector<Patch> patches{{.name = "A", .is_test = true}, {.name = "B", .is_test = true, .version = 1}};
  if (settings.boolean("with_reference"))
    patches.insert(patches.begin() + (presentation == "sequential" ? 0 : 1), {settings.text("reference_label")});
  for (int i = 0; i < count_of(patches); ++i) {
    if (presentation == "side_by_side") patches[i].place = i;
    if (presentation == "sequential") patches[i].interval = i;
  }
  return patches;
}

std::string pair_sentences(const Settings& settings) {
  const std::string& presentation = settings.text("presentation");
  std::string text = fmt::format(
      "paired comparison, by forced choice: two versions of one source were shown {}, {} its reference, and the "
      "observer was asked \"{{question}}\". ",
      presentation == "sequential" ? "one after the other"
                                   : (presentation == "toggle" ? "in one place and in step, switched by the observer"
                                                               : "side by side and in step"),
      settings.boolean("with_reference") ? "with" : "without");
  if (settings.boolean("replay")) text += "The observer could see a pair again. ";
  if (settings.text("sampling") == "balanced")
    return text + "All pairs came equally often, as far as the number of trials allowed, with sides balanced. ";
  return text +
         "Pairs were chosen in batches, for the greatest expected fall in the variance of the scores under "
         "Thurstone's model, with sides balanced. ";
}

Task make_paired_comparison(const Settings& settings) {
  const std::string& presentation = settings.text("presentation");
  const bool is_active = settings.text("sampling") == "active";
  if (settings.has("start_from") && !is_active)
    refuse_at(settings.place("start_from"), "only active sampling uses earlier answers. Add \"sampling\": \"active\".");
  const bool together = presentation == "side_by_side";
  const bool toggled = presentation == "toggle";
  Task task = choice_task(settings,
                          {{"A", {"Left", "A"}, together ? "the left one" : (toggled ? "show A" : "A, the first")},
                           {"B", {"Right", "B"}, together ? "the right one" : (toggled ? "show B" : "B, the second")}},
                          pair_sentences(settings));
  task.arrangements = {{"", pair_patches(settings)}};
  if (together) task.places = settings.boolean("with_reference") ? row_of<3> : row_of<2>;
  if (toggled) task.rating.viewing = Viewing::kToggled;
  task.rating.schedule = is_active ? &active_pairs() : &balanced_pairs();
  task.analysis = "pairs";
  return task;
}

}  // namespace

TaskKind paired_comparison_kind() {
  const ScaleDefaults defaults{
      .question = "Which has the better quality?", .grey_code = 128, .grey_s = 0.5, .still_s = 10, .vote_s = 1};
  const Parameters own{
      Parameter::integer(
          "trials", {}, "",
          "The total number of trials for one observer. By default there is one trial for each pair in each repeat.")
          .within(1, limits::kTrackTrials),
      Parameter::choice("sampling", "balanced", {"balanced", "active"},
                        "How pairs are chosen: balanced shows all pairs equally often, and active chooses the pairs "
                        "that are most informative about the scores."),
      Parameter::texts("start_from", {},
                       "Earlier journals, or folders of journals, whose answers initialise active sampling, as in "
                       "`[\"journals\"]`."),
      Parameter::choice("presentation", "side_by_side", {"side_by_side", "sequential", "toggle"},
                        "How a pair is shown: side by side and synchronised, one after the other, or in one position "
                        "with the observer toggling between the two."),
      Parameter::boolean("with_reference", false, "Also show the source's reference, with a label."),
      Parameter::boolean("replay", true, "Allow the observer to press R to see a pair again after it has ended."),
      reference_label_parameter(),
      gap_parameter(),
      vote_time_parameter(defaults),
      answer_keys_parameter(),
      hidden_reference_parameter(),
  };
  return {{"paired_comparison",
           "Paired comparison: the observer sees two conditions of the same source, and chooses the better one. The "
           "answers are scaled in just-objectionable differences (JOD).",
           rating_parameters(defaults) + own},
          make_paired_comparison};
}

}  // namespace limen
