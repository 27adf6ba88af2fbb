#include "analysis/quality/metric_report.h"

#include <algorithm>

#include "core/random.h"
#include "core/system/parallel.h"
#include "core/text.h"
#include "reports/finding.h"
#include "reports/labels.h"
#include "statistics/quality/accuracy.h"
#include "statistics/quality/pair_areas.h"

namespace limen {
namespace {

constexpr const char* kAreasCaption =
    "The areas are Krasula's: 0.5 is chance and 1 is perfect. c0 is how often the metric prefers the better of two "
    "that differ, and 95% of similar pairs are nearer than threshold in the metric's own unit.";

MetricSample sample_of(const ScoreSet& scores, const Metric& metric) {
  MetricSample sample;
  for (std::size_t i = 0; i < metric.values.size(); ++i) {
    const ScoredStimulus& stimulus = scores.stimuli[i];
    if (!present(metric.values[i]) || !present(stimulus.score.value)) continue;
    sample.values.push_back(metric.values[i]);
    sample.scores.push_back(stimulus.score.value);
    sample.tolerances.push_back(stimulus.tolerance);
  }
  return sample;
}

struct Judged {
  std::string name;
  /// Which stimuli, or pairs, it has values for.
  std::vector<bool> covers;
  double srocc = kMissing;
  double kendall = kMissing;
  /// The accuracy after each of mapping_kinds().
  std::vector<Accuracy> accuracies = std::vector<Accuracy>(mapping_kinds().size());
  PairAreas areas;

  const Accuracy& usual() const { return accuracies.front(); }
};

Judged unjudged(const Metric& metric) {
  Judged judged{metric.name};
  for (const double value : metric.values) judged.covers.push_back(present(value));
  return judged;
}

struct StimulusPairs {
  std::vector<std::pair<int, int>> members;
  /// Each pair's outcome, as pair_areas() takes it.
  std::vector<int> outcomes;
  bool is_sample = false;
};

StimulusPairs pairs_of(const ScoreSet& scores) {
  constexpr double kMostPairs = 1e6;
  constexpr double kLeastZ = 2;
  const int count = count_of(scores.stimuli);
  StimulusPairs pairs{.is_sample = count * (count - 1.0) / 2 > kMostPairs};
  const auto add = [&](int a, int b) {
    const ScoredStimulus& first = scores.stimuli[a];
    const ScoredStimulus& second = scores.stimuli[b];
    const double error = scores.error_of_difference ? scores.error_of_difference(a, b).value_or(kMissing)
                                                    : std::hypot(first.standard_error, second.standard_error);
    const double lead = (scores.higher_is_better ? 1 : -1) * (first.score.value - second.score.value);
    if (a == b || !present(error) || !present(lead)) return;
    pairs.members.emplace_back(a, b);
    // Whole votes can land exactly on the bound, where rounding must not decide.
    pairs.outcomes.push_back(std::abs(lead) <= kLeastZ * error * (1 + 1e-9) ? 0 : (lead > 0 ? 1 : -1));
  };
  Random random(1, "pairs of stimuli");
  for (int drawn = 0; pairs.is_sample && drawn < kMostPairs; ++drawn) {
    const int a = random.below(count);
    add(a, random.below(count));
  }
  for (int a = 0; !pairs.is_sample && a < count; ++a) {
    for (int b = a + 1; b < count; ++b) add(a, b);
  }
  return pairs;
}

bool rises_with_quality(const Judged& judged, const ScoreSet& scores) {
  return (judged.srocc >= 0) == scores.higher_is_better;
}

Judged judge(const Metric& metric, const ScoreSet& scores, const StimulusPairs& pairs) {
  Judged judged = unjudged(metric);
  const MetricSample sample = sample_of(scores, metric);
  judged.accuracies.front().count = sample.size();
  if (sample.size() >= kFewestStimuliForMetrics) judged.srocc = spearman_r(sample.values, sample.scores);
  if (!present(judged.srocc)) return judged;
  judged.kendall = kendall_tau(sample.values, sample.scores);
  std::ranges::transform(mapping_kinds(), judged.accuracies.begin(),
                         [&](const MappingKind& kind) { return accuracy_of(kind, sample); });
  const double sign = rises_with_quality(judged, scores) ? 1 : -1;
  std::vector<double> differences;
  differences.reserve(pairs.members.size());
  for (const auto& [a, b] : pairs.members) differences.push_back(sign * (metric.values[a] - metric.values[b]));
  judged.areas = pair_areas(pairs.outcomes, differences);
  return judged;
}

const ResultColumn kMetricColumn{"metric", "Metric", "", "The name of the objective metric.",
                                 ResultColumn::Role::kRowName};
const ResultColumn kPlccColumn{"plcc", "PLCC", "",
                               "Pearson's linear correlation of the mapped metric with the scores."};
const ResultColumn kSroccColumn{"srocc", "SROCC", "", "Spearman's rank correlation of the metric with the scores."};
const ResultColumn kRmseColumn{"rmse", "RMSE", "", "The root mean square error of the mapped metric."};
const ResultColumn kOutlierRatioColumn{"outlier_ratio", "Outlier ratio", "",
                                       "The proportion of stimuli whose error is beyond the score's 95% interval."};
const ResultColumn kDifferentSimilarColumn{
    "auc_different_similar", "AUC, different or similar", "",
    "The area under the ROC curve for telling pairs that differ from pairs that do not."};
const ResultColumn kBetterWorseColumn{
    "auc_better_worse", "AUC, better or worse", "",
    "The area under the ROC curve for telling which of two different stimuli is better."};

void add_area_columns(const PairAreas& areas, ResultRow row) {
  row.set(kDifferentSimilarColumn, areas.different_similar.value())
      .set(kBetterWorseColumn, areas.better_worse.value())
      .set({"c0", "Correct ranking, C0", "", "How often the metric prefers the better of two stimuli that differ."},
           areas.c0)
      .set({"threshold", "Threshold", "", "The difference in the metric that 95% of similar pairs stay under."},
           areas.threshold);
}

struct Criterion {
  const ResultColumn& column;
  /// Higher is better.
  double (*merit)(const Judged& judged);
  double (*p_value)(const Judged& a, const Judged& b);
};

const std::vector<Criterion>& criteria() {
  static const std::vector<Criterion> all{
      {kPlccColumn, [](const Judged& j) { return j.usual().plcc; },
       [](const Judged& a, const Judged& b) {
         return p_of_correlations(a.usual().plcc, a.usual().count, b.usual().plcc, b.usual().count);
       }},
      {kSroccColumn, [](const Judged& j) { return std::abs(j.srocc); },
       [](const Judged& a, const Judged& b) {
         return p_of_correlations(std::abs(a.srocc), a.usual().count, std::abs(b.srocc), b.usual().count);
       }},
      {kRmseColumn, [](const Judged& j) { return -j.usual().rmse; },
       [](const Judged& a, const Judged& b) { return p_of_rmse(a.usual(), b.usual()); }},
      {kOutlierRatioColumn, [](const Judged& j) { return -j.usual().outlier_ratio; },
       [](const Judged& a, const Judged& b) { return p_of_outlier_ratios(a.usual(), b.usual()); }},
      {kDifferentSimilarColumn, [](const Judged& j) { return j.areas.different_similar.value(); },
       [](const Judged& a, const Judged& b) {
         return a.covers == b.covers ? a.areas.different_similar.p_value(b.areas.different_similar) : kMissing;
       }},
      {kBetterWorseColumn, [](const Judged& j) { return j.areas.better_worse.value(); },
       [](const Judged& a, const Judged& b) {
         return a.covers == b.covers ? a.areas.better_worse.p_value(b.areas.better_worse) : kMissing;
       }}};
  return all;
}

ResultTable difference_table(const std::vector<Judged>& metrics) {
  ResultTable table{
      "metric_differences", "Differences between metrics",
      "Two-sided tests: Fisher's z for correlations, F for RMSE, a test of proportions for outliers, and DeLong's for "
      "areas. better names the winner where p is under 0.05 after Holm's adjustment for all pairs of metrics. DeLong's "
      "test takes pairs of stimuli as independent, which they are not, so it finds differences too easily."};
  for (const Criterion& criterion : criteria()) {
    std::vector<std::pair<const Judged*, const Judged*>> pairs;
    std::vector<double> p_values;
    for (auto a = metrics.begin(); a != metrics.end(); ++a) {
      for (auto b = a + 1; b != metrics.end(); ++b) {
        pairs.emplace_back(&*a, &*b);
        p_values.push_back(criterion.p_value(*a, *b));
      }
    }
    const std::vector<double> adjusted = holm_adjusted(p_values);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      if (!present(p_values[i])) continue;
      const auto [a, b] = pairs[i];
      const Judged& better = criterion.merit(*a) > criterion.merit(*b) ? *a : *b;
      table.add_row()
          .set({"criterion", "Criterion", "", "The measure on which the two metrics are compared."},
               criterion.column.key)
          .set({"a", "A", "", "The first metric.", ResultColumn::Role::kRowName}, a->name)
          .set({"b", "B", "", "The second metric.", ResultColumn::Role::kRowName}, b->name)
          .set(kPValueColumn, p_values[i])
          .set(kHolmColumn, adjusted[i])
          .set({"better", "Better", "", "The better metric, if the difference is significant."},
               ResultValue::when(adjusted[i] < 0.05, better.name));
    }
  }
  return table;
}

Panel scatter_panel(const Metric& metric, const Judged& judged, const ScoreSet& scores) {
  constexpr int kCurvePoints = 60;
  const MetricSample sample = sample_of(scores, metric);
  Curve points{"", Curve::Style::kPoints, 0, {}};
  for (int i = 0; i < sample.size(); ++i)
    points.points.push_back({sample.values[i], {sample.scores[i]}, sample.size() > 40 ? 0.5 : 1});
  Curve mapping{"", Curve::Style::kLine, 1, {}};
  const auto [low, high] = std::ranges::minmax(sample.values);
  for (int i = 0; i <= kCurvePoints; ++i) {
    const double value = std::lerp(low, high, 1.0 * i / kCurvePoints);
    mapping.points.push_back({value, {judged.usual().curve(value)}});
  }
  return {fmt::format("PLCC {:.3f}, SROCC {:.3f}", judged.usual().plcc, judged.srocc),
          {key_label(metric.name)},
          {scores.axis_label()},
          {points, mapping}};
}

std::string unjudged_sentence(const std::string& metric) {
  return fmt::format("{} cannot be judged: that takes {} stimuli or more, which differ in it and in their scores.",
                     metric, kFewestStimuliForMetrics);
}

}  // namespace

MetricResults metric_results(const ScoreSet& scores, const std::vector<Metric>& metrics) {
  const StimulusPairs pairs = pairs_of(scores);
  std::vector<Judged> all(metrics.size());
  parallel_for(count_of(metrics), [&](int i) { all[i] = judge(metrics[i], scores, pairs); });
  ResultTable table{
      "metrics", "How well the metrics predict " + scores.unit,
      "Over n stimuli. plcc, rmse and outlier_ratio are after a cubic that never turns back; srocc and "
      "kendall_b are of the values as they are. An outlier misses its score by more than that score's 95% "
      "interval. Two stimuli differ when their scores are over 2 standard errors apart. " +
          std::string(kAreasCaption)};
  ResultTable mappings{"metric_mappings", "The same after other mappings",
                       "rmse_star counts only the part of each error that is beyond the score's 95% interval."};
  Figure figure{"metrics", "Scores against each metric", "Each point is a stimulus. The line is the fitted cubic."};
  Section section{.heading = "Metrics"};
  std::vector<std::string> unjudged_metrics;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Judged& judged = all[i];
    const Accuracy& usual = judged.usual();
    const bool is_judged = present(judged.srocc);
    const ResultRow row = table.add_row();
    row.set(kMetricColumn, judged.name)
        .set({"n", "N", "", "The number of stimuli with both a score and a value of the metric."}, usual.count)
        .set({"higher_is", "A higher value is", "",
              "Whether a higher value of the metric goes with better or worse quality."},
             ResultValue::when(is_judged, rises_with_quality(judged, scores) ? "better" : "worse"))
        .set(kPlccColumn, usual.plcc)
        .set(kSroccColumn, judged.srocc)
        .set({"kendall_b", "Kendall's tau-b", "", "Kendall's rank correlation of the metric with the scores."},
             judged.kendall)
        .set(kRmseColumn, usual.rmse)
        .set(kOutlierRatioColumn, usual.outlier_ratio);
    add_area_columns(judged.areas, row);
    if (!is_judged) {
      unjudged_metrics.push_back(unjudged_sentence(judged.name));
      continue;
    }
    for (std::size_t kind = 0; kind < judged.accuracies.size(); ++kind) {
      const Accuracy& accuracy = judged.accuracies[kind];
      mappings.add_row()
          .set(kMetricColumn, judged.name)
          .set({"mapping", "Mapping", "", "The function that maps the metric onto the scores.",
                ResultColumn::Role::kRowName},
               mapping_kinds()[kind].name)
          .set(kPlccColumn, accuracy.plcc)
          .set(kRmseColumn, accuracy.rmse)
          .set(kOutlierRatioColumn, accuracy.outlier_ratio)
          .set({"rmse_star", "RMSE*", "",
                "The RMSE of the parts of the errors that are beyond the scores' 95% intervals."},
               accuracy.rmse_star);
    }
    figure.panels.push_back(scatter_panel(metrics[i], judged, scores));
  }
  section.paragraphs = unjudged_metrics;
  if (!pairs.outcomes.empty()) {
    section.paragraphs.push_back(fmt::format("Of {} of stimuli{}, {} differ.", counted(pairs.outcomes.size(), "pair"),
                                             pairs.is_sample ? ", drawn at random from all" : "",
                                             std::ssize(pairs.outcomes) - std::ranges::count(pairs.outcomes, 0)));
  }
  if (!scores.caution.empty()) section.paragraphs.push_back(scores.caution);
  const auto best =
      std::ranges::max_element(all, {}, [](const Judged& one) { return std::fmax(one.usual().plcc, -1); });
  if (best != all.end() && present(best->usual().plcc)) {
    section.finding = fmt::format("The metric {} {}a PLCC of {:.3f} and an SROCC of {:.3f}, over {} stimuli.",
                                  quoted_name(ConditionLabel::plain(best->name)),
                                  all.size() > 1 ? "predicted the scores best, with " : "had ", best->usual().plcc,
                                  best->srocc, best->usual().count);
  }
  section.tables = {table, difference_table(all), mappings};
  section.figures = {figure};
  return {std::move(section), std::move(unjudged_metrics)};
}

Section pair_area_section(const std::vector<int>& outcomes, const std::vector<Metric>& differences) {
  ResultTable table{"metrics", "How well the metrics tell the pairs apart",
                    "Each metric is taken to be higher for better quality. " + std::string(kAreasCaption)};
  std::vector<Judged> all;
  for (const Metric& metric : differences) {
    all.emplace_back(unjudged(metric)).areas = pair_areas(outcomes, metric.values);
    add_area_columns(all.back().areas,
                     table.add_row()
                         .set(kMetricColumn, metric.name)
                         .set({"pairs", "Pairs", "", "The number of pairs with a value of the metric."},
                              std::ranges::count(all.back().covers, true)));
  }
  return {.heading = "Metrics", .tables = {table, difference_table(all)}};
}

}  // namespace limen
