#include "analysis/quality/factor_report.h"

#include <algorithm>
#include <map>

#include "core/error.h"
#include "core/name_index.h"
#include "core/text.h"
#include "reports/labels.h"
#include "statistics/quality/rate_saving.h"
#include "tables/cell_text.h"

namespace limen {
namespace {

bool names_a_rate(const std::string& heading) {
  const std::string name = squeezed_name(heading);
  return contains(name, "bitrate") || name.ends_with("kbps") || name.ends_with("mbps") ||
         contains({"rate", "bpp", "bps", "bitsperpixel", "datarate"}, name);
}

bool names_a_codec(const std::string& heading) {
  const std::string name = squeezed_name(heading);
  return name.ends_with("codec") || name == "encoder";
}

double number_in(const Json& cell) {
  return cell.is_text() ? loose_number(cell.text()).value_or(kMissing) : (cell.is_number() ? cell.number() : kMissing);
}

/// The stimuli that have a score and a value of the factor, by source and curve.
struct FactorCurves {
  std::string against;
  NameIndex sources;
  NameIndex curves;
  std::map<std::pair<int, int>, std::vector<int>> members;
  /// Each stimulus's value of the factor.
  std::vector<double> x;
  /// The quoted names of the stimuli that are not references and have no value of the factor.
  std::vector<std::string> left_out;

  bool is_positive() const {
    return std::ranges::none_of(x, [](double value) { return value <= 0; });
  }
};

FactorCurves lay_out(const ScoreSet& scores, FactorOptions options) {
  NameIndex headings;
  for (const ScoredStimulus& stimulus : scores.stimuli) {
    for (const std::string& key : stimulus.about.keys()) headings.add(key);
  }
  const auto require = [&](const char* option, const std::string& heading) {
    if (headings.find(heading) >= 0) return;
    refuse("--{}: the stimuli have no \"{}\".{}", option, heading,
           headings.size() > 0 ? suggestion(heading, headings.names())
                               : " Give them a column of that name, or an \"info\".");
  };
  if (!options.against.empty()) require("against", options.against);
  for (const std::string& heading : options.curves) require("curves", heading);
  const bool is_asked = !options.against.empty() || !options.curves.empty() || !options.anchor.empty();
  for (const std::string& heading : headings.names()) {
    if (options.against.empty() && names_a_rate(heading)) options.against = heading;
    if (options.curves.empty() && names_a_codec(heading)) options.curves = {heading};
  }
  FactorCurves layout{options.against};
  for (const ScoredStimulus& stimulus : scores.stimuli) {
    const double x =
        layout.x.emplace_back(stimulus.is_reference ? kMissing : number_in(stimulus.about[options.against]));
    if (!present(x) && !stimulus.is_reference) layout.left_out.push_back('"' + stimulus.name + '"');
    if (!present(x) || !present(stimulus.score.value)) continue;
    std::vector<std::string> parts;
    for (const std::string& heading : options.curves) parts.push_back(readable(stimulus.about[heading]));
    const int source = layout.sources.add(stimulus.source);
    layout.members[{source, layout.curves.add(join(parts, ", "))}].push_back(count_of(layout.x) - 1);
  }
  if (is_asked && layout.members.empty()) {
    if (options.against.empty())
      refuse("no column is named like a bit rate. Say which to plot against, with --against.");
    refuse("--against: no stimulus with a score has a number for \"{}\".", options.against);
  }
  for (auto& [key, members] : layout.members) std::ranges::stable_sort(members, {}, [&](int i) { return layout.x[i]; });
  return layout;
}

Figure curve_figure(const ScoreSet& scores, const FactorCurves& layout) {
  Figure figure{"scores_by_factor", fmt::format("Quality against {}", key_words(layout.against)),
                "With 95% intervals. A dashed line is the source's reference."};
  PlotAxis quality{scores.axis_label()};
  for (const ScoredStimulus& stimulus : scores.stimuli) {
    quality.low = std::fmin(quality.low, std::fmin(stimulus.score.value, stimulus.score.low));
    quality.high = std::fmax(quality.high, std::fmax(stimulus.score.value, stimulus.score.high));
  }
  const double margin = 0.05 * std::max(quality.high - quality.low, 1e-3);
  quality.low -= margin;
  quality.high += margin;
  for (const std::string& source : layout.sources.names())
    figure.panels.push_back({source, {key_label(layout.against), layout.is_positive()}, quality});
  for (const ScoredStimulus& stimulus : scores.stimuli) {
    if (const int source = layout.sources.find(stimulus.source); stimulus.is_reference && source >= 0)
      figure.panels[source].reference_y = stimulus.score.value;
  }
  for (const auto& [key, members] : layout.members) {
    Curve curve{layout.curves[key.second], Curve::Style::kLinePoints, key.second, {}};
    for (const int i : members) curve.points.push_back({layout.x[i], scores.stimuli[i].score});
    figure.panels[key.first].curves.push_back(std::move(curve));
  }
  return figure;
}

/// `log_ratios` are of the draws, of which most must have one.
Interval saved_percent(double log_ratio, std::vector<double> log_ratios) {
  const int drawn = count_of(log_ratios);
  std::erase_if(log_ratios, [](double value) { return !present(value); });
  if (!present(log_ratio) || count_of(log_ratios) < 0.9 * drawn) log_ratios.clear();
  return Interval{log_ratio, quantile(log_ratios, 0.025), quantile(log_ratios, 0.975)}.mapped(
      [](double value) { return 0 - 100 * std::expm1(value); });
}

ResultTable saving_table(const ScoreSet& scores, const FactorCurves& layout, int anchor) {
  constexpr int kDraws = 1000;
  ResultTable table{
      "rate_savings", fmt::format("Saving in {} at equal quality", key_words(layout.against)),
      "Bjøntegaard's delta rate, over the qualities that both curves reach; positive is a saving. Of several stimuli "
      "at one rate the best is taken, and neighbours whose quality does not rise are averaged. The 95% intervals are "
      "from "
      "other panels of observers, as resampling gives them. A row without a source is the geometric mean over the "
      "sources. A cell is empty where the curves share no qualities, or too often fail to."};
  const double sign = scores.higher_is_better ? 1 : -1;
  std::vector<std::vector<double>> sets = scores.draws ? scores.draws(kDraws) : std::vector<std::vector<double>>();
  std::vector<double>& measured = sets.emplace_back();
  for (const ScoredStimulus& stimulus : scores.stimuli) measured.push_back(stimulus.score.value);
  const auto points = [&](int source, int curve, const std::vector<double>& values) {
    std::vector<RatePoint> found;
    for (const int i : layout.members.at({source, curve})) {
      if (present(values[i])) found.push_back({std::log(layout.x[i]), sign * values[i]});
    }
    return found;
  };
  for (int curve = 0; curve < layout.curves.size(); ++curve) {
    const auto add_row = [&](ResultValue source, std::vector<double> log_ratios, const RateDelta& delta, int sources) {
      const double log_ratio = log_ratios.back();
      log_ratios.pop_back();
      table.add_row()
          .set(kSourceColumn, std::move(source))
          .set({"curve", "Curve", "", "The codec, or whatever else the curve stands for."}, layout.curves[curve])
          .set(kAgainstColumn, layout.curves[anchor])
          .set({"saved_percent", "Bit rate saved", "%", "The saving at equal quality, by Bjøntegaard's method."},
               saved_percent(log_ratio, std::move(log_ratios)))
          .set({"quality_from", "Quality from", "", "The worst quality that both curves reach."},
               sign * delta.lowest_quality)
          .set({"quality_to", "Quality to", "", "The best quality that both curves reach."},
               sign * delta.highest_quality)
          .set({"sources", "Sources", "", "The number of sources behind the saving."}, sources);
    };
    std::vector<double> sums(sets.size());
    int counted_sources = 0;
    for (int source = 0; source < layout.sources.size() && curve != anchor; ++source) {
      if (!layout.members.contains({source, curve}) || !layout.members.contains({source, anchor})) continue;
      RateDelta delta{};
      std::vector<double> log_ratios;
      for (const std::vector<double>& values : sets) {
        delta = rate_delta(points(source, anchor, values), points(source, curve, values));
        log_ratios.push_back(delta.log_ratio);
      }
      add_row(layout.sources[source], log_ratios, delta, static_cast<int>(present(delta.log_ratio)));
      if (!present(delta.log_ratio)) continue;
      ++counted_sources;
      for (std::size_t i = 0; i < sums.size(); ++i) sums[i] += log_ratios[i];
    }
    if (counted_sources < 2) continue;
    for (double& sum : sums) sum /= counted_sources;
    add_row({}, sums, {kMissing, kMissing, kMissing}, counted_sources);
  }
  return table;
}

}  // namespace

std::optional<Section> factor_section(const ScoreSet& scores, const FactorOptions& options) {
  const FactorCurves layout = lay_out(scores, options);
  if (layout.members.empty()) return std::nullopt;
  const int anchor = options.anchor.empty() ? 0 : layout.curves.find(options.anchor);
  if (anchor < 0)
    refuse("--anchor: no curve is named \"{}\".{}", options.anchor, suggestion(options.anchor, layout.curves.names()));
  Section section{.heading = "Quality against " + key_words(layout.against), .figures = {curve_figure(scores, layout)}};
  if (!layout.left_out.empty()) {
    section.paragraphs.push_back(fmt::format("Left out, because they have no number for {}: {}.", layout.against,
                                             shortened(join(layout.left_out, ", "), 300)));
  }
  if (layout.curves.size() > 1 && layout.is_positive()) section.tables.push_back(saving_table(scores, layout, anchor));
  return section;
}

}  // namespace limen
