#include "benchmarks/work.h"
#include "core/system/clock.h"
#include "procedures/pair_chooser.h"
#include "statistics/pairs/scaling.h"
#include "tables/layouts/pair_table.h"

namespace limen {
namespace {

void scale_with_resamples(benchmark::State& state) {
  TableAccount account;
  const std::vector<ComparisonGroup> groups = read_comparisons(Table::read("pairs.csv", pair_headings()), {}, account);
  const ScalingOptions options{{ChoiceModel::kThurstone, state.range() == 0 ? PairPrior::kNone : PairPrior::kJeffreys}};
  while (state.KeepRunning()) benchmark::DoNotOptimize(SceneScale(groups[0].comparisons.scenes[0].choices(), options));
}
BENCHMARK(scale_with_resamples)->DenseRange(0, 1)->UseRealTime();

/// The slowest of the batches in 6,000 trials, of scores that span 8 JOD.
void choose_pairs(benchmark::State& state) {
  constexpr int kConditions = 200;
  double slowest_s = kInfinity;
  while (state.KeepRunning()) {
    Random random(1, "answers");
    PairChooser chooser(kConditions);
    double longest_s = 0;
    for (int batch = 0; batch < 30; ++batch) {
      const double start_s = steady_now_s();
      const std::vector<std::pair<int, int>> pairs = chooser.next_batch(random);
      longest_s = std::max(longest_s, steady_now_s() - start_s);
      for (const auto& [a, b] : pairs) {
        const double a_won = 8.0 * (a - b) / kConditions + kThurstoneSdJod * random.normal() > 0 ? 1 : 0;
        chooser.add({a, b, a_won, 1 - a_won});
      }
    }
    slowest_s = std::min(slowest_s, longest_s);
  }
  state.counters["slowest_s"] = slowest_s;
}
BENCHMARK(choose_pairs);

}  // namespace
}  // namespace limen
