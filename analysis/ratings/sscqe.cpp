#include "analysis/ratings/sscqe.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "reports/labels.h"
#include "statistics/ratings/moments.h"

namespace limen {
namespace {

constexpr double kWindowS = 10;

}  // namespace

SliderTraces::SliderTraces(const Study& study)
    : observers_(study.observers()),

      interval_s_(std::max(0.01, study.design.procedure.at("sample_interval_s").number())),
      settling_s_(study.design.procedure["settling_s"].number_or_missing()) {
  for (const ConditionRecord& condition : study.design.conditions) conditions_.push_back(condition.label());
  const NameIndex conditions = study.conditions();
  for (const Journal* journal : study.journals) {
    const int observer = observers_.find(observer_id(*journal));
    for (const SampleRecord& sample : journal->samples) {
      if (sample.index >= count_of(journal->trials) || journal->trials[sample.index].attempt != sample.attempt ||
          !present(sample.value)) {
        ++unused_samples_;
        continue;
      }
      readings_.push_back({observer, conditions.find(journal->trials[sample.index].condition),
                           nearest_int(sample.time_s / interval_s_), sample.value});
    }
  }
}

std::vector<CastVote> SliderTraces::binned(int ticks, std::vector<std::pair<int, int>>& places) const {
  std::map<std::array<int, 3>, std::pair<double, int>> sums;
  for (const Reading& reading : readings_) {
    auto& [sum, count] = sums[{reading.condition, reading.tick / ticks, reading.observer}];
    sum += reading.value;
    ++count;
  }
  std::vector<CastVote> votes;
  for (const auto& [key, total] : sums) {
    if (places.empty() || places.back() != std::pair(key[0], key[1])) places.emplace_back(key[0], key[1]);
    votes.push_back({key[2], count_of(places) - 1, total.first / total.second});
  }
  return votes;
}

std::vector<ObserverScores> SliderTraces::screen() const {
  std::vector<std::pair<int, int>> windows;
  std::vector<CastVote> votes = binned(std::max(1, nearest_int(kWindowS / interval_s_)), windows);
  std::vector<ObserverScores> observers(observers_.size());
  const std::vector<Outliers> raw = count_outliers(votes, count_of(windows), observers_.size());
  for (int i = 0; i < observers_.size(); ++i) {
    observers[i].outliers = raw[i];
    observers[i].rejected = 5 * std::max(raw[i].p, raw[i].q) > raw[i].votes;
    if (observers[i].rejected)
      observers[i].reason =
          fmt::format("far {} the panel in over 20% of windows", raw[i].p > raw[i].q ? "above" : "below");
  }
  std::erase_if(votes, [&](const CastVote& vote) { return observers[vote.observer].rejected; });
  const auto panel =
      moments_by(votes, &CastVote::stimulus, count_of(windows), [](const CastVote& vote) { return vote.score; });
  const auto offsets = moments_by(votes, &CastVote::observer, observers_.size(),
                                  [&](const CastVote& vote) { return vote.score - panel[vote.stimulus].mean; });
  for (CastVote& vote : votes) vote.score -= offsets[vote.observer].mean;
  const std::vector<Outliers> centred = count_outliers(votes, count_of(windows), observers_.size());
  for (int i = 0; i < observers_.size(); ++i) {
    if (!centred[i].erratic(0.1)) continue;
    observers[i].rejected = true;
    observers[i].reason = fmt::format("after centring, P = {} and Q = {}: over 10% of windows, on both sides",
                                      centred[i].p, centred[i].q);
  }
  return observers;
}

Section SliderTraces::section(const std::vector<ObserverScores>& observers) const {
  constexpr int kBins = 10;
  const PlotAxis quality{"Quality (higher is better)", false, 0, 100};
  ResultTable table{
      "traces", "Mean traces",
      "The slider's mean over the observers who were kept, with half its 95% interval. Higher is better."};
  Figure traces{"traces", "Mean traces", "Over the observers who were kept, with 95% bands."};
  Figure histograms{"histograms", "Histograms", "How much of the time the slider spent in each tenth of the scale."};
  for (const ConditionLabel& condition : conditions_) {
    const std::string name = plain_name(condition);
    traces.panels.push_back({name, {"Time (s)"}, quality, {{"", Curve::Style::kBand, 0, {}}}});
    histograms.panels.push_back({name, quality, {"Share of readings", false, 0}, {{"", Curve::Style::kBars, 0, {}}}});
  }
  std::vector<std::pair<int, int>> ticks;
  std::vector<CastVote> votes = binned(1, ticks);
  std::erase_if(votes, [&](const CastVote& vote) { return observers[vote.observer].rejected; });
  const auto panel =
      moments_by(votes, &CastVote::stimulus, count_of(ticks), [](const CastVote& vote) { return vote.score; });
  for (std::size_t i = 0; i < ticks.size(); ++i) {
    const MeanScore score{panel[i].n, panel[i].mean, kZ95 * panel[i].sd() / std::sqrt(panel[i].n)};
    const double time_s = ticks[i].second * interval_s_;
    table.add_row()
        .set(kStimulusColumn, conditions_[ticks[i].first])
        .set({"time_s", "Time", "s", "The time from the start of the clip."}, time_s)
        .set({"n", "N", "", "The number of observers with a reading."}, score.n)
        .set({"mean", "Mean", "", "The mean position of the slider, from 0 to 100."}, score.with_margin());
    traces.panels[ticks[i].first].curves[0].points.push_back({time_s, score.interval()});
  }
  std::vector<std::array<double, kBins + 1>> counts(conditions_.size());  // The last holds the total.
  for (const CastVote& vote : votes) {
    auto& own = counts[ticks[vote.stimulus].first];
    ++own[std::min(kBins - 1, static_cast<int>(vote.score * kBins / 100))];
    ++own[kBins];
  }
  for (int condition = 0; condition < count_of(conditions_); ++condition) {
    for (int bin = 0; bin < kBins; ++bin) {
      histograms.panels[condition].curves[0].points.push_back(
          {(bin + 0.5) * 100 / kBins, {counts[condition][bin] / counts[condition][kBins]}});
    }
  }
  Section section{.heading = "Traces", .tables = {table}, .figures = {traces, histograms}};
  std::vector<double> trace(panel.size());
  std::ranges::transform(panel, trace.begin(), &Moments::mean);
  if (present(settling_s_)) add_segments(ticks, trace, section);
  return section;
}

void SliderTraces::add_segments(const std::vector<std::pair<int, int>>& ticks, const std::vector<double>& trace,
                                Section& section) const {
  const int length = std::max(1, nearest_int(kWindowS / interval_s_));
  const int settled = static_cast<int>(settling_s_ / interval_s_ + 1e-9);
  std::map<std::pair<int, int>, std::vector<double>> segments;
  for (std::size_t i = 0; i < ticks.size(); ++i) {
    const auto [condition, tick] = ticks[i];
    if (tick > settled && present(trace[i])) segments[{condition, (tick - settled - 1) / length}].push_back(trace[i]);
  }
  ResultTable table{"segments", "Segments",
                    "The mean trace over each whole segment of 10 s, after the time to settle."};
  std::map<int, std::vector<double>> means;
  for (const auto& [key, values] : segments) {
    if (count_of(values) < length) continue;
    table.add_row()
        .set(kStimulusColumn, conditions_[key.first])
        .set({"start_s", "Start", "s", "The start of the segment, from the start of the clip."},
             (settled + key.second * length) * interval_s_)
        .set({"mean", "Mean", "", "The mean of the mean trace over the segment."}, mean(values));
    means[key.first].push_back(mean(values));
  }
  Panel panel{
      "", {"A segment's mean (higher is better)", false, 0, 100}, {"Share of segments at or below it", false, 0, 1.05}};
  for (auto& [condition, values] : means) {
    std::ranges::sort(values);
    Curve& curve =
        panel.curves.emplace_back(Curve{plain_name(conditions_[condition]), Curve::Style::kLine, condition, {}});
    for (int i = 0; i < count_of(values); ++i) {
      for (const int below : {i, i + 1}) curve.points.push_back({values[i], {1.0 * below / count_of(values)}});
    }
  }
  if (table.empty()) return;
  section.tables.push_back(std::move(table));
  section.figures.push_back(
      {"segments", "Cumulative distribution of the segments", "Over the observers who were kept.", {panel}});
}

}  // namespace limen
