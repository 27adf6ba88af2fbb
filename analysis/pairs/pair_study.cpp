#include "analysis/pairs/pair_study.h"

#include <algorithm>

#include "analysis/pairs/pair_report.h"
#include "analysis/study/methods_text.h"
#include "core/error.h"
#include "core/text.h"

namespace limen {
namespace {

/// A scene for each source.
struct PairStudy {
  explicit PairStudy(const Study& study) {
    comparisons.observers = study.observers();
    comparisons.knows_sides = true;
    NameIndex sources;
    for (ScoredStimulus& condition : stimuli_of(study.design)) {
      const int number = sources.add(condition.source);
      if (number == count_of(comparisons.scenes)) comparisons.scenes.push_back({condition.source});
      ComparedScene& scene = comparisons.scenes[number];
      places.emplace_back(number, scene.stimuli.add(condition.name));
      if (condition.is_reference && scene.reference < 0) scene.reference = places.back().second;
      scene.known.push_back(std::move(condition));
    }
    const NameIndex conditions = study.conditions();
    for (const Journal* journal : study.journals) {
      const int observer = comparisons.observers.find(observer_id(*journal));
      for (const TrialRecord& trial : journal->trials) {
        if (!trial.is_paired_choice())
          refuse_at({journal->path}, "trial {} is not a choice between two conditions.", trial.index);
        const auto [scene, a] = places[conditions.find(trial.shown[0])];
        const auto [other_scene, b] = places[conditions.find(trial.shown[1])];
        if (scene != other_scene || a == b)
          refuse_at({journal->path}, "trial {} is not of two conditions of one source.", trial.index);
        comparisons.scenes[scene].comparisons.push_back({observer, {a, b, trial.a_wins(), 1 - trial.a_wins()}});
      }
    }
  }

  Comparisons comparisons;
  /// For each condition, the index of its scene and its index in that scene.
  std::vector<std::pair<int, int>> places;
};

std::string run_sentences(const Study& study) {
  const auto [fewest, most] =
      std::ranges::minmax(study.journals, {}, [](const Journal* journal) { return journal->trials.size(); });
  const auto started = std::ranges::count_if(
      study.journals, [](const Journal* journal) { return !journal->session.start_from.counts.empty(); });
  return fmt::format(
      "A run had {}{}, in an order drawn for each observer. {}",
      fewest->trials.size() < most->trials.size() ? fmt::format("{} to ", fewest->trials.size()) : "",
      counted(most->trials.size(), "trial"),
      started > 0 ? fmt::format("In {}, sampling started from earlier observers' answers. ", counted(started, "run"))
                  : "");
}

Findings analyse_pairs(const Study& study, const AnalysisOptions& options) {
  const PairStudy paired(study);
  const ScaledScenes scaled(paired.comparisons, options.scaling);
  Findings findings{.methods = stimulus_sentences(study.design) + procedure_sentences(study, "The method was ") +
                               run_sentences(study) + scaling_sentences(scaled)};
  findings.sections = pair_sections(scaled, options.quality, findings.warnings);
  return findings;
}

PanelEstimates panel_scales(const Study& study, const AnalysisOptions& asked, const PowerTerms& terms) {
  // A standard error from this many is good to 5%, which a share of simulated studies does not feel.
  constexpr int kResamples = 200;
  ScalingOptions options = asked.scaling;
  options.resamples = std::min(options.resamples, kResamples);
  const PairStudy paired(study);
  const ScaledScenes scaled(paired.comparisons, options);
  PanelEstimates found;
  for (const auto& [scene, stimulus] : paired.places) {
    const std::optional<SceneScale>& scale = scaled.scales[scene];
    found.pooled.push_back(scale ? scale->score(stimulus) : Interval());
  }
  for (const Effect& effect : terms.effects) {
    const std::optional<SceneScale>& scale = scaled.scales[paired.places[effect.condition].first];
    found.effects.push_back(
        scale ? scale->difference(paired.places[effect.condition].second, paired.places[effect.against].second)
              : Interval());
  }
  return found;
}

}  // namespace

AnalysisKind pairs_analysis() {
  return {
      "pairs",
      analyse_pairs,
      {"scores", "rate_savings"},
      {{kSceneColumn, [](const TrialRecord& t) -> ResultValue { return t.source; }},
       {{"a", "A", "", "The condition shown as A."}, [](const TrialRecord& t) -> ResultValue { return t.shown.at(0); }},
       {{"b", "B", "", "The condition shown as B."}, [](const TrialRecord& t) -> ResultValue { return t.shown.at(1); }},
       {{"a_chosen", "A chosen", "", "1 if A was chosen, and 0 if B was."},
        [](const TrialRecord& t) -> ResultValue { return t.a_wins(); }},
       sitting_trial_column(),
       dropped_frames_trial_column()},
      [](const Design& design, const std::vector<double>& truths) {
        return PowerTerms{effects_against_best(design, truths), false, "JOD", "score"};
      },
      each_panel_apart<panel_scales>};
}

}  // namespace limen
