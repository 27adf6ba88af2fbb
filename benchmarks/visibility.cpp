#include "benchmarks/work.h"
#include "prediction/predictions.h"

namespace limen {
namespace {

void time_prediction(benchmark::State& state, const Plan& plan) {
  const ModelFile model = ModelFile::standard();
  while (state.KeepRunning()) benchmark::DoNotOptimize(predict_thresholds(plan, model));
}

void predict_gabor(benchmark::State& state) {
  time_prediction(state, benchmark_plan(R"({"stimulus": {"type": "gabor", "size_deg": 2.2635, "frequency_cpd": 4}})"));
}
BENCHMARK(predict_gabor)->UseRealTime();

void predict_subband(benchmark::State& state) {
  time_prediction(state, benchmark_plan(R"({"stimulus": {"rms_contrast": 0.08, "size_deg": 2.2635, "edge_deg": 0.25,
                                                        "cr1": {"contrast": 0.04, "frequency_cpd": 3}}})"));
}
BENCHMARK(predict_subband)->UseRealTime();

}  // namespace
}  // namespace limen
