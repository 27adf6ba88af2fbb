#include "simulation/power.h"

#include <set>

#include "cli/options.h"
#include "cli/quality_options.h"

namespace limen {
namespace {

std::vector<int> counts_from(const Settings& options, std::string_view name, std::vector<int> otherwise) {
  if (!options.has(name)) return otherwise;
  std::set<int> counts;
  for (const double count : options.numbers(name)) {
    if (count != std::floor(count)) refuse("--{}: {} is not a whole number.", name, count);
    counts.insert(static_cast<int>(count));
  }
  return {counts.begin(), counts.end()};
}

Outcome run_power(const Settings& options) {
  const Plan plan = plan_from(options, {.measure_psnr = false, .for_people = false});
  const std::unique_ptr<Model> model =
      make_model(read_model_description(options.text("model")), options.text("model"), plan);
  const int repeats = plan.protocol().repeats();
  const bool has_repeats = plan.paradigm().has_repeats();
  if (!has_repeats && options.has("repeats") && options.numbers("repeats").size() > 1)
    refuse("--repeats has no effect with this procedure. To try another length, change procedure.trials.");
  const PowerRequest request{
      counts_from(options, "observers", plan.paradigm().usual_panels()),
      counts_from(options, "repeats", has_repeats ? std::vector{repeats, 2 * repeats} : std::vector{repeats}),
      options.integer("studies"),
      options.seed("seed"),
      options.integer("threads"),
      true,
      options.number("refresh-hz"),
      {.thresholds = threshold_options_from(options), .scaling = scaling_options_from(options)}};
  return report_outcome(options, estimate_power(plan, *model, request), options.text("out"), {"power", "estimates"});
}

}  // namespace

Command power_command() {
  return {"power", "Simulate a whole study many times, to learn whether it can find its effect.",
          "limen power study/protocol.json --model study/model.json --observers 4,8,16 --repeats 1,2",
          Parameters{study_options()[0], Parameter::text("display", kNominalDisplay, display_option().help),
                     model_option("The simulated observers, with the effect to be found"),
                     Parameter::numbers("observers", {}, "",
                                        "Numbers of observers to try. By default 3,6,12, or 8,15,24 for ratings.")
                         .within(1, 1000),
                     Parameter::numbers("repeats", {}, "",
                                        "Numbers of repeats to try. By default the protocol's, and twice that.")
                         .within(1, 1000),
                     Parameter::integer("studies", 200, "", "Simulated studies for each design.").within(1, 1'000'000),
                     seed_option(1, "The results depend on this alone."), refresh_option(),
                     Parameter::integer("threads", 0, "", "0 uses every processor.").within(0, 1024),
                     Parameter::text("out", "power", "The folder for the report.")} +
              threshold_options() + scaling_options(),
          run_power};
}

}  // namespace limen
