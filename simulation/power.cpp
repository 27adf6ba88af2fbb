#include "simulation/power.h"

#include <algorithm>
#include <mutex>

#include "analysis/kinds.h"
#include "analysis/study/conditions.h"
#include "core/limits.h"
#include "core/system/log.h"
#include "core/system/parallel.h"
#include "core/text.h"
#include "session/earlier_choices.h"
#include "session/trial_loop.h"
#include "simulation/power_tables.h"

namespace limen {
namespace {

/// One simulated observer's whole run.
Journal simulate_run(const Plan& plan, const Model& model, const SessionRecord& session) {
  const Journal start{.session = session};
  Journal journal = start;
  MemorySink sink(journal);
  run_trials(plan, start, *model.observer(session.seed), sink);
  return journal;
}

/// One study, analysed for each number of observers: the smaller panels are the first few of the largest.
std::vector<PanelOutcome> simulate_study(const Plan& plan, const Model& model,
                                         const std::shared_ptr<const Design>& design, const PowerRequest& request,
                                         const AnalysisKind& analysis, const PowerTerms& terms, std::uint64_t seed) {
  const std::vector<int>& panels = request.observers;
  std::vector<Journal> journals(*std::max_element(panels.begin(), panels.end()));
  Study study{"", *design, {}};
  EarlierChoices earlier;
  for (std::size_t i = 0; i < journals.size(); ++i) {
    journals[i] = simulate_run(plan, model,
                               {.observer = std::to_string(i),
                                .seed = Random(seed, "observers", i).seed(),
                                .screen = {.refresh_hz = request.refresh_hz},
                                .design = design,
                                .start_from = earlier,
                                .order_row = static_cast<int>(i)});
    if (starts_from_earlier_runs(plan.protocol())) add_choices(journals[i], *design, earlier);
    study.journals.push_back(&journals[i]);
  }
  std::vector<double> own_truths(design->conditions.size());
  for (int condition = 0; condition < count_of(own_truths); ++condition)
    own_truths[condition] = model.own_truth(condition, journals[0].session.seed);
  std::vector<PanelOutcome> outcomes;
  for (PanelEstimates& estimates : analysis.estimate(study, request.analysis, panels, terms)) {
    const int observers = panels[outcomes.size()];
    outcomes.push_back({std::move(estimates), own_truths});
    for (int i = 0; i < observers; ++i) outcomes.back().trials_each += 1.0 * count_of(journals[i].trials) / observers;
  }
  return outcomes;
}

}  // namespace

Report estimate_power(const Plan& plan, const Model& model, const PowerRequest& request) {
  const int most_repeats = *std::max_element(request.repeats.begin(), request.repeats.end());
  const double study_trials =
      plan.expected_trials(1) * most_repeats * *std::max_element(request.observers.begin(), request.observers.end());
  if (study_trials > limits::kTrials)
    refuse("one study would have about {:.0f} trials, past the limit of {}. Try fewer observers or repeats.",
           study_trials, limits::kTrials);
  plan.paradigm().check_refresh(request.refresh_hz);
  std::vector<double> truths(plan.design()->conditions.size());
  for (int condition = 0; condition < count_of(truths); ++condition) truths[condition] = model.truth(condition);
  const AnalysisKind& analysis = analysis_of(*plan.design());
  const PowerTerms terms = analysis.power_terms(*plan.design(), truths);
  PowerTables tables(plan, truths, terms);
  std::mutex progress_mutex;
  int done = 0;
  for (const int repeats : request.repeats) {
    auto design = std::make_shared<Design>(*plan.design());
    design->repeats = repeats;
    std::vector<std::vector<PanelOutcome>> studies(request.studies);
    parallel_for(
        request.studies,
        [&](int study) {
          studies[study] = simulate_study(plan, model, design, request, analysis, terms,
                                          Random(request.seed, "studies", study).seed());
          const std::scoped_lock lock(progress_mutex);
          if (request.show_progress)
            log_progress("Simulated studies", ++done, request.studies * count_of(request.repeats));
        },
        request.threads);
    for (std::size_t panel = 0; panel < request.observers.size(); ++panel) {
      std::vector<const PanelOutcome*> outcomes;
      outcomes.reserve(studies.size());
      for (const std::vector<PanelOutcome>& study : studies) outcomes.push_back(&study[panel]);
      tables.add(repeats, request.observers[panel], panel == 0, outcomes);
    }
  }
  Report report{"Power of: " + plan.design()->title, model.warnings(), plan.notes_and_advice(), tables.sections()};
  for (Section& section : report.sections) {
    for (ResultTable& table : section.tables) add_condition_info(table, *plan.design());
  }
  report.warnings.insert(report.warnings.begin(),
                         fmt::format("Everything here is simulated: {} studies for each design, from the seed {}. It "
                                     "is only as true as the model.",
                                     request.studies, request.seed));
  for (std::string& warning : tables.warnings()) report.warnings.push_back(std::move(warning));
  return report;
}

}  // namespace limen
