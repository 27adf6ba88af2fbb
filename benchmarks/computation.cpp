#include "analysis/fits/fit_report.h"
#include "benchmarks/work.h"
#include "core/formats/image_files.h"
#include "core/system/files.h"
#include "vision/cortex.h"

namespace limen {
namespace {

void cortex_transform(benchmark::State& state) {
  Random random(1, "picture");
  const Image picture = make_image({1024, 1024}, [&](int, int) { return random.uniform(); });
  std::vector<FrequencyFilter> filters;
  for (const CortexBand& band : cortex_bands()) filters.push_back(band.filter(picture.size(), {180, 113.1, 113.1}));
  std::vector<Image> bands(filters.size(), picture);
  while (state.KeepRunning()) {
    const PictureSpectrum spectrum(picture);
    for (std::size_t i = 0; i < filters.size(); ++i) spectrum.filter_into(filters[i], bands[i]);
  }
  write_npy("picture.npy", picture);
  for (std::size_t i = 0; i < bands.size(); ++i) write_npy(fmt::format("band{}.npy", i), bands[i]);
}
BENCHMARK(cortex_transform);

void trial_at_new_step(benchmark::State& state) {
  const Plan plan = masking_plan();
  const Protocol& protocol = plan.protocol();
  double step = 0.04;
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(
        protocol.stimulus->render(protocol.conditions[0].stimulus.with("step", step *= 1.00001), plan.context()));
  }
  write_npy("reference.npy", *plan.stimulus(0, 0.05).reference);
  write_npy("test.npy", *plan.stimulus(0, 0.05).test);
}
BENCHMARK(trial_at_new_step);

void fit_with_bootstrap(benchmark::State& state) {
  while (state.KeepRunning()) benchmark::DoNotOptimize(fit_report("counts.csv", {{{.lapse = 0.01}}}));
}
BENCHMARK(fit_with_bootstrap)->UseRealTime();

void quest_track_of_64(benchmark::State& state) {
  std::vector<double> slopes(20);
  for (int i = 0; i < 20; ++i) slopes[i] = 1 + 0.25 * i;
  const Json keys =
      parse_json(
          R"({"type": "quest_plus", "scale": "db", "min_level": 0.01, "max_level": 1, "trials": 64, "lapses": [0, 0.01, 0.02, 0.03, 0.04]})",
          "")
          .set("slopes", Json::array_of(slopes));
  const ProcedureKind& kind = choose_kind(procedure_kinds(), keys, {});
  const TrackRecipe recipe = kind.prepare(Settings(kind.parameters, keys, {}), {});
  Json trials;
  while (state.KeepRunning()) {
    Random random(1, "answers");
    trials = Json::array();
    for (const auto track = recipe.start(random); const std::optional<double> level = track->next_level();) {
      const bool correct = random.chance(0.98 - 0.48 * std::exp(-std::pow(*level / 0.1, 3.5)));
      track->record(correct);
      trials.push(Json::array({*level, correct}));
    }
  }
  write_file("quest.json", trials.dump());
}
BENCHMARK(quest_track_of_64);

}  // namespace
}  // namespace limen
