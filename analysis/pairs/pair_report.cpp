#include "analysis/pairs/pair_report.h"

#include <algorithm>
#include <numeric>

#include "core/error.h"
#include "core/text.h"
#include "reports/finding.h"
#include "reports/labels.h"
#include "statistics/pairs/outliers.h"

namespace limen {
namespace {

constexpr const char* kJodCaption =
    "Higher is better. One JOD is the difference at which the better is chosen three times in four. ";

void add_score_columns(const ComparedScene& scene, const std::optional<SceneScale>& scale, int stimulus,
                       ChoiceModel model, ResultRow row) {
  const Interval score = scale ? scale->score(stimulus) : Interval();
  row.set(kStimulusColumn, scene.label(stimulus))
      .set({"jod", "Score", "JOD", "The quality, relative to the mean of the stimuli that share its scale."}, score);
  if (scene.reference >= 0) {
    const ResultColumn column("from_reference", "From the reference", "JOD",
                              "The quality, relative to the scene's reference.");
    row.set(column.prefixed("from_reference_"), scale ? scale->difference(stimulus, scene.reference) : Interval());
  }
  if (model == ChoiceModel::kBradleyTerry)
    row.set({"log_odds", "Log odds", "", "The score in the unit of the Bradley-Terry model."},
            score.value * kLogOddsPerJod);
}

void add_scores(const ComparedScene& scene, const std::optional<SceneScale>& scale, ChoiceModel model,
                const std::function<ResultRow()>& new_row) {
  std::vector<PairCount> totals(scene.stimuli.size());
  for (const auto& [observer, pair] : scene.comparisons) {
    totals[pair.a] = {0, 0, totals[pair.a].a_wins + pair.a_wins, totals[pair.a].b_wins + pair.b_wins};
    totals[pair.b] = {0, 0, totals[pair.b].a_wins + pair.b_wins, totals[pair.b].b_wins + pair.a_wins};
  }
  for (int i = 0; i < scene.stimuli.size(); ++i) {
    const ResultRow row = new_row();
    add_score_columns(scene, scale, i, model, row);
    row.set({"comparisons", "Comparisons", "", "The number of comparisons that the stimulus was in."},
            totals[i].trials())
        .set({"chosen", "Times chosen", "", "The number of comparisons that the stimulus won."}, totals[i].a_wins);
  }
}

std::vector<int> best_first(const SceneScale& scale) {
  std::vector<int> order(scale.jod().size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](int i) { return scale.jod()[i]; });
  return order;
}

Figure score_figure(const ComparedScene& scene, const SceneScale& scale, const std::string& name,
                    const std::string& title) {
  const bool anchored = scene.reference >= 0;
  Panel panel{.y = {anchored ? "JOD from the reference (higher is better)" : "JOD (higher is better)"},
              .curves = {{"", Curve::Style::kPoints, 0, {}}}};
  for (const int i : best_first(scale)) {
    panel.curves[0].points.push_back(
        {1.0 * count_of(panel.x.categories), anchored ? scale.difference(i, scene.reference) : scale.score(i)});
    panel.x.categories.push_back(plain_name(scene.label(i)));
  }
  return {name,
          title,
          "With 95% intervals. Two that overlap may still differ: the table of differences has the tests.",
          {panel}};
}

/// Joins the scenes into one, if all of them have stimuli of the same names, such as methods.
std::optional<ComparedScene> pooled_scene(const Comparisons& comparisons) {
  if (comparisons.scenes.size() < 2) return std::nullopt;
  const ComparedScene& first = comparisons.scenes.front();
  ComparedScene pooled{"", first.stimuli, {}, first.reference};
  for (const ComparedScene& scene : comparisons.scenes) {
    const auto is_shared = [&](const std::string& name) { return pooled.stimuli.find(name) >= 0; };
    if (scene.stimuli.size() != pooled.stimuli.size() || !std::ranges::all_of(scene.stimuli.names(), is_shared))
      return std::nullopt;
    for (Comparison comparison : scene.comparisons) {
      for (int* stimulus : {&comparison.count.a, &comparison.count.b})
        *stimulus = pooled.stimuli.find(scene.stimuli[*stimulus]);
      pooled.comparisons.push_back(comparison);
    }
  }
  return pooled;
}

std::string pair_finding(const ScaledScenes& scaled) {
  std::string finding = "No scores could be estimated.";
  double widest = -1;
  for (std::size_t i = 0; i < scaled.scales.size(); ++i) {
    const std::optional<SceneScale>& scale = scaled.scales[i];
    if (!scale) continue;
    const ComparedScene& scene = scaled.comparisons.scenes[i];
    const std::vector<int> order = best_first(*scale);
    const Interval gap = scale->difference(order.front(), order.back());
    if (!(gap.value > widest)) continue;
    widest = gap.value;
    finding = fmt::format("The best stimulus{} was {}, {} above the worst, {}{}.",
                          scaled.scales.size() > 1 ? " of " + quoted_name(scene.label()) : "",
                          quoted_name(scene.label(order.front())), estimate_words(gap, "JOD"),
                          quoted_name(scene.label(order.back())),
                          scaled.scales.size() > 1 ? "; no other scene had a wider range" : "");
  }
  return finding;
}

Section score_section(const ScaledScenes& scaled) {
  const std::vector<ComparedScene>& scenes = scaled.comparisons.scenes;
  const ChoiceModel model = scaled.options.method.model;
  Section section{.heading = "Scores", .paragraphs = {scaling_sentences(scaled)}, .finding = pair_finding(scaled)};
  ResultTable table{"scores", "Scores",
                    std::string(kJodCaption) +
                        "Each scene's scores have a mean of 0, and 95% intervals. chosen is how many of its "
                        "comparisons a stimulus won."};
  for (std::size_t i = 0; i < scenes.size(); ++i) {
    const std::optional<SceneScale>& scale = scaled.scales[i];
    add_scores(scenes[i], scale, model, [&] { return table.add_row().set(kSceneColumn, scenes[i].name); });
    if (scale && i < Figure::kMostPanels)
      section.figures.push_back(
          score_figure(scenes[i], *scale, "scores", scenes[i].name.empty() ? "Scores" : "Scores: " + scenes[i].name));
  }

  section.tables.push_back(std::move(table));
  if (const std::optional<ComparedScene> pooled = pooled_scene(scaled.comparisons); pooled && scaled.faults.empty()) {
    const SceneScale scale(pooled->choices(), scaled.options);
    ResultTable all{"pooled_scores", "Scores over all scenes",
                    std::string(kJodCaption) + "The counts of stimuli of one name were summed over the scenes."};
    add_scores(*pooled, scale, model, [&] { return all.add_row(); });
    section.tables.push_back(all);
    section.figures.insert(section.figures.begin(), score_figure(*pooled, scale, "pooled_scores", all.title()));
  }
  return section;
}

void add_differences(const ComparedScene& scene, const SceneScale& scale, ResultTable& table) {
  constexpr int kMostForAllPairs = 50;
  const std::vector<int> order = best_first(scale);
  std::vector<double> p_values;
  for (int a = 0; a < count_of(order); ++a) {
    for (int b = a + 1; b < count_of(order); ++b) p_values.push_back(scale.p_value(order[a], order[b]));
  }
  const std::vector<double> adjusted = holm_adjusted(p_values);
  for (int a = 0, test = 0; a < count_of(order); ++a) {
    for (int b = a + 1; b < count_of(order); ++b, ++test) {
      if (count_of(order) > kMostForAllPairs && b > a + 1) continue;
      table.add_row()
          .set(kSceneColumn, scene.name)
          .set({"a", "A", "", "The stimulus with the higher score.", ResultColumn::Role::kRowName},
               scene.label(order[a]))
          .set({"b", "B", "", "The stimulus with the lower score.", ResultColumn::Role::kRowName},
               scene.label(order[b]))
          .set({"difference_jod", "Difference", "JOD", "The score of A minus that of B."},
               scale.difference(order[a], order[b]))
          .set(kPValueColumn, p_values[test])
          .set(kHolmColumn, adjusted[test])
          .set({"significant", "Significant", "", "Whether the adjusted p value is under 0.05."},
               adjusted[test] < 0.05);
    }
  }
}

Section difference_section(const ScaledScenes& scaled) {
  ResultTable table{
      "differences", "Differences",
      "A minus B, with its 95% interval and a two-sided test. significant is after Holm's adjustment for all "
      "the pairs of the scene. Of a scene with over 50 stimuli, only neighbours in rank are listed."};
  for (std::size_t i = 0; i < scaled.scales.size(); ++i) {
    if (const std::optional<SceneScale>& scale = scaled.scales[i])
      add_differences(scaled.comparisons.scenes[i], *scale, table);
  }
  return {.heading = "Differences", .tables = {table}};
}

ResultTable scene_table(const ScaledScenes& scaled) {
  ResultTable table{"scenes", "Scenes",
                    "With many trials in each pair, a deviance far above its degrees of freedom means that no single "
                    "scale explains the choices. With 0 resamples, the intervals are from the likelihood."};
  for (std::size_t i = 0; i < scaled.scales.size(); ++i) {
    const std::optional<SceneScale>& scale = scaled.scales[i];
    if (!scale) continue;
    const ComparedScene& scene = scaled.comparisons.scenes[i];
    double trials = 0;
    for (const PairCount& pair : scale->pairs()) trials += pair.trials();
    table.add_row()
        .set(kSceneColumn, scene.name)
        .set({"stimuli", "Stimuli", "", "The number of stimuli in the scene."}, scene.stimuli.size())
        .set(kObserversColumn, ResultValue::when(scaled.comparisons.observers.size() > 0, scale->observers()))
        .set(kTrialsColumn, trials)
        .set({"pairs", "Pairs", "", "The number of different pairs that were compared."}, scale->pairs().size())
        .set({"unanimous", "Unanimous pairs", "", "The number of pairs in which one stimulus was always chosen."},
             std::ranges::count_if(scale->pairs(), &PairCount::is_unanimous))
        .set(kDevianceColumn, scale->deviance())
        .set({"degrees_of_freedom", "Degrees of freedom", "", "The number of pairs minus the number of free scores."},
             count_of(scale->pairs()) - scene.stimuli.size() + 1)
        .set({"resamples", "Resamples", "", "The number of bootstrap resamples of the observers."}, scale->resamples());
  }
  return table;
}

ResultTable observer_table(const ScaledScenes& scaled, std::vector<std::string>& warnings) {
  const Comparisons& comparisons = scaled.comparisons;
  ResultTable table{"observers", "Observers",
                    "The likelihood is of an observer's choices under the others' scores. distance is how many "
                    "interquartile ranges it is below the first quartile, and over 1.5 marks an outlier. Outliers are "
                    "kept. chose_a is the share of choices of the left or first stimulus, which should be near 0.5."};
  if (comparisons.observers.size() == 0) return table;
  std::vector<PairCount> totals(comparisons.observers.size());
  for (const ComparedScene& scene : comparisons.scenes) {
    for (const auto& [observer, pair] : scene.comparisons)
      totals[observer] = {0, 0, totals[observer].a_wins + pair.a_wins, totals[observer].b_wins + pair.b_wins};
  }
  std::vector<SceneChoices> choices;
  choices.reserve(comparisons.scenes.size());
  for (const ComparedScene& scene : comparisons.scenes) choices.push_back(scene.choices());
  const std::vector<ObserverFit> fits = fit_of_observers(choices, comparisons.observers.size(), scaled.options.method);
  std::vector<std::string> outliers;
  for (int i = 0; i < count_of(fits); ++i) {
    table.add_row()
        .set(kObserverColumn, comparisons.observers[i])
        .set(kTrialsColumn, totals[i].trials())
        .set({"chose_a", "Proportion A", "", "The proportion of choices of the left or first stimulus."},
             comparisons.knows_sides ? totals[i].a_wins / totals[i].trials() : kMissing)
        .set({"mean_log10_likelihood", "Mean log10 likelihood", "",
              "How likely the observer's choices are under the others' scores."},
             fits[i].mean_log10_likelihood)
        .set({"distance", "Distance", "",
              "How far that likelihood is below the first quartile, in interquartile ranges."},
             fits[i].distance)
        .set({"outlier", "Outlier", "", "Whether the distance is over 1.5."}, fits[i].is_outlier());
    if (fits[i].is_outlier()) outliers.push_back('"' + comparisons.observers[i] + '"');
  }
  if (!outliers.empty())
    warnings.push_back(fmt::format("Outlying observers, whose choices are unlike the others' and were kept: {}.",
                                   shortened(join(outliers, ", "), 300)));
  return table;
}

/// The scores in JOD, from the reference if every scene has one. `scaled` must outlive the result.
ScoreSet score_set_of(const ScaledScenes& scaled) {
  const std::vector<ComparedScene>& scenes = scaled.comparisons.scenes;
  const bool anchored = std::ranges::all_of(scenes, [](const ComparedScene& scene) { return scene.reference >= 0; });
  ScoreSet set{"JOD"};
  std::vector<std::pair<int, int>> places;
  for (int number = 0; number < count_of(scenes); ++number) {
    const ComparedScene& scene = scenes[number];
    for (int i = 0; i < scene.stimuli.size(); ++i) {
      places.emplace_back(number, i);
      ScoredStimulus& stimulus =
          set.stimuli.emplace_back(scene.known.empty() ? ScoredStimulus{scene.stimuli[i], scene.name} : scene.known[i]);
      stimulus.is_reference = stimulus.is_reference || i == scene.reference;
      if (const std::optional<SceneScale>& scale = scaled.scales[number])
        stimulus.score = anchored ? scale->difference(i, scene.reference) : scale->score(i);
      stimulus.tolerance = stimulus.score.high - stimulus.score.value;
    }
  }
  set.draws = [&scaled, &scenes](int count) {
    std::vector<std::vector<double>> draws(count);
    for (std::size_t i = 0; i < scenes.size(); ++i) {
      const std::optional<SceneScale>& scale = scaled.scales[i];
      const auto own =
          scale ? scale->draws(count) : std::vector(count, std::vector(scenes[i].stimuli.size(), kMissing));
      for (int draw = 0; draw < count; ++draw)
        draws[draw].insert(draws[draw].end(), own[draw].begin(), own[draw].end());
    }
    return draws;
  };
  set.error_of_difference = [&scaled, places](int a, int b) -> std::optional<double> {
    const std::optional<SceneScale>& scale = scaled.scales[places[a].first];
    if (!scale || places[a].first != places[b].first) return std::nullopt;
    return scale->error_of_difference(places[a].second, places[b].second);
  };
  if (scenes.size() > 1) {
    set.caution = anchored
                      ? "Scores are from each scene's reference. The areas are of pairs within a scene."
                      : "Each scene's scores have a mean of 0 for want of a reference, so correlations over several "
                        "scenes understate a metric. The areas are of pairs within a scene, and are not affected.";
  }
  return set;
}

}  // namespace

std::vector<Section> pair_sections(const ScaledScenes& scaled, const QualityOptions& quality,
                                   std::vector<std::string>& warnings) {
  for (const std::string& fault : scaled.faults) warnings.push_back("There are no scores, because " + fault);
  for (const std::string& sentence : scaled.unbounded) {
    warnings.push_back(sentence +
                       ". The answers only show that this distance is large: its size comes from the prior. Add "
                       "stimuli between them.");
  }
  std::vector<Section> sections{score_section(scaled)};
  for (Section& section : quality_sections(score_set_of(scaled), quality)) sections.push_back(std::move(section));
  sections.push_back(
      {.heading = "Observers and fit", .tables = {observer_table(scaled, warnings), scene_table(scaled)}});
  sections.push_back(difference_section(scaled));
  return sections;
}

std::string scaling_sentences(const ScaledScenes& scaled) {
  const ScalingMethod& method = scaled.options.method;
  std::string text = fmt::format(
      "The choices of each scene were scaled in just-objectionable differences (JOD), by maximum likelihood under {}",
      method.model == ChoiceModel::kThurstone ? "Thurstone's case V" : "the Bradley-Terry model");
  if (method.prior == PairPrior::kJeffreys) text += ", with Jeffreys's prior (Firth 1993) where any pair was unanimous";
  if (method.prior == PairPrior::kPwcmp) text += ", with the prior on distances of Pérez-Ortiz and Mantiuk (2017)";
  const auto count_with = [&](bool resampled) {
    return std::ranges::count_if(scaled.scales,
                                 [&](const auto& scale) { return scale && (scale->resamples() > 0) == resampled; });
  };
  if (count_with(true) == 0)
    return text + ". Intervals come from the curvature of the likelihood, so they hold for these observers alone. ";
  return text + fmt::format(". Intervals are Student's, with standard errors from {} resamples of the observers{}. ",
                            scaled.options.resamples,
                            count_with(false) > 0 ? ", or from the likelihood in scenes with too few of them" : "");
}

}  // namespace limen
