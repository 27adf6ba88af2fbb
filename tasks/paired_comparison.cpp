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
  const ScaleDefaults defaults{"Which has the better quality?", {}, 128, 0.5, 10, 1};
  const Parameters own{
      Parameter::integer("trials", {}, "", "One observer's total. By default, one for each pair and repeat.")
          .within(1, limits::kTrackTrials),
      Parameter::choice("sampling", "balanced", {"balanced", "active"},
                        "All pairs equally often, or those that will tell most about the scores."),
      Parameter::texts("start_from", {},
                       "Journals, or folders of them, whose answers active sampling starts from: `[\"journals\"]`."),
      Parameter::choice("presentation", "side_by_side", {"side_by_side", "sequential", "toggle"},
                        "Side by side and in step; one after the other; or in one place, switched by the observer."),
      Parameter::boolean("with_reference", false, "Show the source's reference too, labelled."),
      Parameter::boolean("replay", true, "After a pair has ended, R shows it again."),
      reference_label_parameter(),
      gap_parameter(),
      vote_time_parameter(defaults),
      answer_keys_parameter(),
      hidden_reference_parameter(),
  };
  return {{"paired_comparison", "Two conditions of one source. Which is better? The answers are scaled in JOD.",
           rating_parameters(defaults) + own},
          make_paired_comparison};
}

}  // namespace limen
