#include "analysis/analysis.h"
#include "benchmarks/work.h"
#include "core/system/clock.h"
#include "session/trial_loop.h"
#include "simulation/model.h"

namespace limen {
namespace {

/// Thirty frequencies, with these keys for the procedure.
Plan thirty_conditions(const std::string& procedure) {
  Json frequencies = Json::array();
  for (int i = 0; i < 30; ++i) frequencies.push(0.5 * std::pow(1.13, i));
  return benchmark_plan(fmt::format(
      R"({{"stimulus": {{"type": "grating", "size_deg": 0.5}}, "vary": {{"frequency_cpd": {}}}, "procedure": {}}})",
      frequencies.dump(), procedure));
}

const std::array<std::string, 4> kProcedures{
    R"({"type": "joint", "trials": 1500})", R"({"type": "joint", "trials": 1500, "smooth_over": ["frequency_cpd"]})",
    R"({"type": "joint", "trials": 1500, "smooth_over": ["frequency_cpd"], "form": "quick_csf"})",
    R"({"type": "pest"})"};

void joint_run(benchmark::State& state) {
  const Plan plan = thirty_conditions(kProcedures.at(state.range()));
  double slowest_s = kInfinity;
  while (state.KeepRunning()) {
    Random random(1, "answers");
    double longest_s = 0;
    for (const auto run = plan.paradigm().start({.seed = 1}, 1); !run->finished();) {
      const double level = run->next({}).level;
      const double start_s = steady_now_s();
      run->record({.level = level, .correct = random.chance(0.99 - 0.49 * std::exp2(-std::pow(level / 0.04, 3.5)))});
      longest_s = std::max(longest_s, steady_now_s() - start_s);
    }
    slowest_s = std::min(slowest_s, longest_s);
  }
  state.counters["slowest_s"] = slowest_s;
}
BENCHMARK(joint_run)->DenseRange(0, 2);

void twelve_observers(benchmark::State& state) {
  const Plan plan = thirty_conditions(kProcedures.at(state.range()));
  const auto model =
      make_model(parse_json(R"({"type": "psychometric", "threshold": 0.04, "observer_sd": 0.3})", ""), "", plan);
  std::vector<Journal> journals;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Journal start{.session = {.observer = std::to_string(seed),
                                    .seed = seed,
                                    .display = to_json(plan.profile()),
                                    .design = plan.design()}};
    MemorySink sink(journals.emplace_back(start));
    run_trials(plan, start, *model->observer(seed), sink);
  }
  while (state.KeepRunning()) benchmark::DoNotOptimize(analyse(journals, {}));
}
BENCHMARK(twelve_observers)->DenseRange(0, 3)->UseRealTime();

}  // namespace
}  // namespace limen
