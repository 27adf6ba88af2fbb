#include "analysis/thresholds/elevations.h"

#include <algorithm>

#include "analysis/study/levels.h"
#include "analysis/thresholds/additivity.h"
#include "analysis/thresholds/threshold_figures.h"
#include "analysis/tracks/tracks.h"
#include "core/name_index.h"
#include "core/text.h"
#include "reports/finding.h"

namespace limen {
namespace {

/// "The threshold divided by its baseline's; above 1 is masking."
std::string meaning_of(const ThresholdScale& scale, std::string_view other) {
  return fmt::format("The threshold {} {}; {} {} is masking.", scale.is_signed() ? "minus" : "divided by", other,
                     scale.direction() > 0 ? "above" : "below", scale.contrast(0));
}

constexpr std::string_view kProbabilityCaption =
    " p_masking is the posterior probability of that, so a value near 0 means facilitation.";

const ResultColumn kElevationColumn{"elevation", "Elevation", "ratio", "The threshold divided by its baseline's."};
const ResultColumn kMaskingColumn{"p_masking", "Probability of masking", "",
                                  "The posterior probability that the task is harder than in the other condition."};

ResultColumn threshold_difference_column(const Design& design) {
  return level_column(design, "difference", "Difference", "The threshold minus that of the other condition.");
}

ResultTable contrast_table(const Design& design, const ThresholdEstimates& estimates,
                           const std::vector<std::string>& contrasts) {
  const ThresholdScale& scale = estimates.scale();
  ResultTable table{
      "contrasts", "Contrasts",
      fmt::format("{}{} {}", meaning_of(scale, "that of the other condition"), kProbabilityCaption, kPooledCaption)};
  const ResultColumn effect =
      scale.is_signed() ? threshold_difference_column(design)
                        : ResultColumn("ratio", "Ratio", "", "The threshold divided by that of the other condition.");
  for (const std::string& text : contrasts) {
    const std::optional<Effect> pair = find_contrast(design, text);
    if (!pair) continue;
    const Pooled found = estimates.contrast(pair->condition, pair->against);
    table.add_row()
        .set(kConditionColumn, design.conditions[pair->condition].label())
        .set(kAgainstColumn, design.conditions[pair->against].label())
        .set(effect, found)
        .set(kMaskingColumn, found.probability)
        .set(kCensoredObserversColumn, found.censored);
  }
  return table;
}

std::string elevation_finding(const ResultTable& pooled, const ResultColumn& column, const ThresholdScale& scale) {
  int masked = 0;
  int facilitated = 0;
  bool all_bounded = true;
  for (int row = 0; row < pooled.size(); ++row) {
    const Interval effect = pooled.at(row, column).estimate();
    (scale.direction() > 0 ? masked : facilitated) += static_cast<int>(effect.low > scale.contrast(0));
    (scale.direction() > 0 ? facilitated : masked) += static_cast<int>(effect.high < scale.contrast(0));
    all_bounded = all_bounded && effect.bounded();
  }
  if (const Interval only = pooled.at(0, column).estimate(); pooled.size() == 1 && present(only.value) && all_bounded) {
    return fmt::format("The threshold for {} {} that for {} was {}, {}.", quoted_name(*pooled.condition(0)),
                       scale.is_signed() ? "minus" : "divided by",
                       quoted_name(*pooled.at(0, kBaselineColumn).get<ConditionLabel>()), estimate_words(only),
                       masked + facilitated == 0 ? "so the data do not show an effect"
                                                 : (masked > 0 ? "so the task was harder" : "so the task was easier"));
  }
  const std::string range =
      range_finding(pooled, column, scale.is_signed() ? "difference from baseline" : "threshold elevation");
  if (masked + facilitated == 0) return range + (all_bounded ? " Every interval is consistent with no effect." : "");
  return fmt::format("{} The intervals show masking in {} of {}{}.", range, masked, counted(pooled.size(), "condition"),
                     facilitated > 0 ? fmt::format(", and facilitation in {}", facilitated) : "");
}

}  // namespace

Section elevation_section(const Study& study, const Cells& cells, const ThresholdEstimates& estimates,
                          const std::vector<std::string>& contrasts) {
  const ThresholdScale& scale = estimates.scale();
  const std::string meaning = meaning_of(scale, "its baseline's") + std::string(kProbabilityCaption);
  const ResultColumn effect = scale.is_signed() ? threshold_difference_column(study.design) : kElevationColumn;
  ResultTable pooled{"elevations", "Elevations over all observers",
                     fmt::format("{} {} {}", meaning, means_caption(scale), kPooledCaption)};
  ResultTable each{"observer_elevations", "Elevations by observer",
                   meaning + " Where a threshold is censored, only one end of the 95% interval is given."};
  const Design& design = study.design;
  const NameIndex conditions = study.conditions();
  std::vector<Elevation> elevations;
  for (int condition = 0; condition < conditions.size(); ++condition) {
    const int baseline = conditions.find(design.conditions[condition].baseline);
    if (baseline < 0) continue;
    const Pooled& found =
        elevations.emplace_back(Elevation{condition, baseline, estimates.contrast(condition, baseline)}).effect;
    const auto with_names = [&](ResultRow row) {
      row.set(kConditionColumn, design.conditions[condition].label())
          .set(kBaselineColumn, design.conditions[baseline].label());
      // A signed scale has no ratios, so this column is empty and a difference follows it.
      return scale.is_signed() ? row.set(kElevationColumn, {}) : row;
    };
    int flagged = 0;
    for (int observer = 0; observer < cells.observers.size(); ++observer) {
      const int own = cells.at[condition][observer].flagged_tracks + cells.at[baseline][observer].flagged_tracks;
      flagged += own;
      with_names(each.add_row().set(kObserverColumn, cells.observers[observer]))
          .set(effect, found.by_observer[observer])
          .set(kMaskingColumn, found.probabilities.empty() ? kMissing : found.probabilities[observer])
          .set(kFlaggedTracksColumn, own);
    }
    with_names(pooled.add_row())
        .set(effect, found)
        .set(kMaskingColumn, found.probability)
        .set(kCensoredObserversColumn, found.censored)
        .set(kFlaggedTracksColumn, flagged);
  }
  Section section{
      .heading = "Elevations",
      .tables = {pooled, contrast_table(design, estimates, contrasts), additivity_table(design, estimates), each},
      .figures = elevation_figures(design, scale, elevations)};
  if (elevations.empty()) {
    section.paragraphs = {
        "No condition has a baseline, so there are no elevations. To compare two conditions, pass --contrast \"A vs "
        "B\"."};
  } else {
    section.finding = elevation_finding(pooled, effect, scale);
  }
  return section;
}

std::optional<Effect> find_contrast(const Design& design, std::string_view text) {
  // A name may hold the word too, so every place is tried.
  constexpr std::string_view kWord = " vs ";
  for (std::size_t at = text.find(kWord); at != std::string_view::npos; at = text.find(kWord, at + 1)) {
    const Effect pair{design.find_condition(trim(text.substr(0, at))),
                      design.find_condition(trim(text.substr(at + kWord.size())))};
    if (pair.condition >= 0 && pair.against >= 0 && pair.condition != pair.against) return pair;
  }
  return std::nullopt;
}

}  // namespace limen
