#include "analysis/thresholds/elevations.h"

#include <algorithm>

#include "analysis/thresholds/additivity.h"
#include "analysis/thresholds/threshold_figures.h"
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

ResultTable contrast_table(const Design& design, const ThresholdEstimates& estimates,
                           const std::vector<std::string>& contrasts) {
  const ThresholdScale& scale = estimates.scale();
  ResultTable table{
      "contrasts", "Contrasts",
      fmt::format("{}{} {}", meaning_of(scale, "that of the other condition"), kProbabilityCaption, kPooledCaption)};
  for (const std::string& text : contrasts) {
    const std::optional<Effect> pair = find_contrast(design, text);
    if (!pair) continue;
    const Pooled found = estimates.contrast(pair->condition, pair->against);
    const Json names = Json::object(
        {{"condition", design.conditions[pair->condition].name}, {"against", design.conditions[pair->against].name}});
    table.rows.push(with_pooled(names, scale.is_signed() ? "difference" : "ratio", found)
                        .set("p_masking", found.probability)
                        .set("censored", found.censored));
  }
  return table;
}

std::string elevation_finding(const ResultTable& pooled, const std::string& key, const ThresholdScale& scale) {
  int masked = 0;
  int facilitated = 0;
  for (const Json& row : pooled.rows.items()) {
    const Interval effect = interval_in(row, key);
    (scale.direction() > 0 ? masked : facilitated) += static_cast<int>(effect.low > scale.contrast(0));
    (scale.direction() > 0 ? facilitated : masked) += static_cast<int>(effect.high < scale.contrast(0));
  }
  const Json& first = pooled.rows.items().front();
  if (pooled.rows.size() == 1 && first[key].is_number() && interval_in(first, key).bounded()) {
    return fmt::format("The threshold for {} {} that for {} was {}, {}.",
                       quoted_name(read_label(first["condition"].text())), scale.is_signed() ? "minus" : "divided by",
                       quoted_name(read_label(first["baseline"].text())), estimate_words(interval_in(first, key)),
                       masked + facilitated == 0 ? "so the data do not show an effect"
                                                 : (masked > 0 ? "so the task was harder" : "so the task was easier"));
  }
  const std::string range =
      range_finding(pooled, key, scale.is_signed() ? "difference from baseline" : "threshold elevation");
  const auto has_interval = [&](const Json& row) { return interval_in(row, key).bounded(); };
  if (masked + facilitated == 0)
    return range + (std::ranges::all_of(pooled.rows.items(), has_interval)
                        ? " Every interval is consistent with no effect."
                        : "");
  return fmt::format("{} The intervals show masking in {} of {}{}.", range, masked,
                     counted(pooled.rows.size(), "condition"),
                     facilitated > 0 ? fmt::format(", and facilitation in {}", facilitated) : "");
}

}  // namespace

Section elevation_section(const Study& study, const Cells& cells, const ThresholdEstimates& estimates,
                          const std::vector<std::string>& contrasts) {
  const ThresholdScale& scale = estimates.scale();
  const std::string meaning = meaning_of(scale, "its baseline's") + std::string(kProbabilityCaption);
  const std::string_view name = scale.is_signed() ? "difference" : "elevation";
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
    Json names = Json::object({{"condition", conditions[condition]}, {"baseline", conditions[baseline]}});
    // A signed scale has no ratios, and its rows hold a difference in their place.
    if (scale.is_signed()) names.set("elevation", Json());
    int flagged = 0;
    for (int observer = 0; observer < cells.observers.size(); ++observer) {
      const int own = cells.at[condition][observer].flagged_tracks + cells.at[baseline][observer].flagged_tracks;
      flagged += own;
      each.rows.push(with_interval(Json::object({{"observer", cells.observers[observer]}}).merge(names), name,
                                   found.by_observer[observer])
                         .set("p_masking", found.probabilities.empty() ? kMissing : found.probabilities[observer])
                         .set("flagged_tracks", own));
    }
    pooled.rows.push(with_pooled(names, name, found)
                         .set("p_masking", found.probability)
                         .set("censored", found.censored)
                         .set("flagged_tracks", flagged));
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
    section.finding = elevation_finding(pooled, std::string(name), scale);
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
