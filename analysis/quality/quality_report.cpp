#include "analysis/quality/quality_report.h"

#include <algorithm>

#include "analysis/quality/metric_report.h"
#include "analysis/study/conditions.h"

namespace limen {

std::vector<Section> quality_sections(const ScoreSet& scores, const QualityOptions& options) {
  std::vector<Section> sections;
  if (std::optional<Section> by_factor = factor_section(scores, options.factors))
    sections.push_back(std::move(*by_factor));
  std::vector<Metric> metrics = options.metrics ? options.metrics->match(scores) : std::vector<Metric>();
  Metric psnr{"psnr_db", {}};
  for (const ScoredStimulus& stimulus : scores.stimuli)
    psnr.values.push_back(present(stimulus.score.value) ? stimulus.psnr_db : kMissing);
  if (std::ranges::count_if(psnr.values, present) >= kFewestStimuliForMetrics &&
      std::ranges::count(metrics, psnr.name, &Metric::name) == 0)
    metrics.push_back(std::move(psnr));
  if (!metrics.empty()) sections.push_back(metric_results(scores, metrics).section);
  return sections;
}

std::vector<ScoredStimulus> stimuli_of(const Design& design) {
  const std::vector<Factor> factors = factors_of(design);
  std::vector<ScoredStimulus> stimuli;
  for (const ConditionRecord& condition : design.conditions) {
    Json about = condition.info;
    for (const Factor& factor : factors) {
      if (about.find(factor.key) == nullptr) about.append(factor.key, factor.values[stimuli.size()]);
    }
    const Json& file = condition.stimulus["test"];
    stimuli.push_back({.name = condition.name,
                       .source = condition.source,
                       .about = std::move(about),
                       .file = file.is_text() ? file.text() : "",
                       .psnr_db = condition.psnr_db,
                       .is_reference = condition.is_reference,
                       .parts = condition.parts});
  }
  return stimuli;
}

}  // namespace limen
