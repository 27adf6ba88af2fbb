#include "analysis/ratings/score_set.h"

#include <map>

#include "core/random.h"

namespace limen {
namespace {

/// Means over resampled observers, widened to the scatter that Student's interval stands for.
std::vector<std::vector<double>> resampled_means(const Votes& votes, const Scores& scores, int count) {
  std::map<int, std::map<int, std::vector<double>>> repeats;
  for (const CastVote& vote : votes.votes) {
    if (!scores.observers[vote.observer].rejected) repeats[vote.observer][vote.stimulus].push_back(vote.score);
  }
  std::vector<std::vector<std::pair<int, double>>> by_observer;
  for (const auto& [observer, own] : repeats) {
    by_observer.emplace_back();
    for (const auto& [stimulus, given] : own) by_observer.back().emplace_back(stimulus, mean(given));
  }
  const int observers = count_of(by_observer);
  if (observers < 2) return {};
  const double widening = t95(observers - 1) / kZ95 * std::sqrt(observers / (observers - 1.0));
  std::vector<std::vector<double>> draws(count, std::vector<double>(scores.stimuli.size()));
  for (int draw = 0; draw < count; ++draw) {
    Random random(1, "resampled raters", draw);
    std::vector<int> voters(scores.stimuli.size());
    for (int drawn = 0; drawn < observers; ++drawn) {
      for (const auto& [stimulus, score] : by_observer[random.below(observers)]) {
        draws[draw][stimulus] += score;
        ++voters[stimulus];
      }
    }
    for (std::size_t i = 0; i < voters.size(); ++i)
      draws[draw][i] = std::lerp(scores.stimuli[i].screened.mean, draws[draw][i] / voters[i], widening);
  }
  return draws;
}

}  // namespace

ScoreSet score_set_of(const Votes& votes, const Scores& scores, const ScoreOptions& options,
                      std::vector<ScoredStimulus> known) {
  for (int i = count_of(known); i < votes.stimuli.size(); ++i) {
    known.push_back({.name = votes.stimuli[i],
                     .source = votes.sources[i],
                     .about = votes.descriptions.empty() ? Json::object() : votes.descriptions[i],
                     .is_reference = votes.references[i],
                     .parts = read_label(votes.stimuli[i]).parts});
  }
  std::map<int, double> t_by_n;
  for (std::size_t i = 0; i < known.size(); ++i) {
    const MeanScore& score = scores.stimuli[i].screened;
    if (!t_by_n.contains(score.n)) t_by_n[score.n] = t95(score.n - 1);
    known[i].score = score.interval();
    known[i].standard_error = score.ci95 / (options.student ? t_by_n[score.n] : kZ95);
    known[i].tolerance = t_by_n[score.n] * known[i].standard_error;
  }
  return {options.differences ? "Difference score" : "MOS", !options.differences, std::move(known),
          [&](int count) { return resampled_means(votes, scores, count); }};
}

}  // namespace limen
