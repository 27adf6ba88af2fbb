#include "analysis/ratings/scores.h"

#include <fmt/format.h>

#include <map>
#include <numeric>
#include <span>

#include "core/error.h"
#include "core/system/platform.h"
#include "core/text.h"
#include "statistics/ratings/moments.h"
#include "statistics/ratings/recovery.h"

namespace limen {
namespace {

/// The votes in the two shapes that the methods need.
struct Arranged {
  /// Each observer's mean vote on each stimulus that they rated, sorted by stimulus.
  std::vector<CastVote> means;
  /// Where each stimulus starts in `means`.
  std::vector<std::size_t> starts;
  /// The votes, with each repeat of a stimulus numbered as a presentation of its own. It is empty if none was repeated.
  std::vector<CastVote> repeats;
  int presentations = 0;
};

Arranged arrange(const Votes& votes) {
  const int stimuli = votes.stimuli.size();
  std::vector<std::size_t> ends(stimuli + 1);
  for (const CastVote& vote : votes.votes) ++ends[vote.stimulus + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  Arranged arranged;
  std::vector<CastVote>& sorted = arranged.means;
  reserve_large(sorted, votes.votes.size());
  sorted.resize(votes.votes.size());
  for (const CastVote& vote : votes.votes) sorted[ends[vote.stimulus]++] = vote;

  // The means are gathered at the front of the sorted votes, which they never overtake.
  std::size_t kept = 0;
  std::vector<int> seen(votes.observers.size());
  std::vector<std::size_t> place(votes.observers.size());
  arranged.presentations = stimuli;
  for (std::size_t stimulus = 0, i = 0; stimulus < ends.size() - 1; ++stimulus) {
    arranged.starts.push_back(kept);
    int most = 1;
    for (; i < ends[stimulus]; ++i) {
      const CastVote vote = sorted[i];
      const int count = ++seen[vote.observer];
      if (count == 1) {
        sorted[place[vote.observer] = kept++] = vote;
        if (!arranged.repeats.empty()) arranged.repeats.push_back(vote);
        continue;
      }
      if (arranged.repeats.empty()) arranged.repeats.assign(sorted.data(), sorted.data() + kept);
      arranged.repeats.push_back({vote.observer, arranged.presentations + count - 2, vote.score});
      sorted[place[vote.observer]].score += (vote.score - sorted[place[vote.observer]].score) / count;
      most = std::max(most, count);
    }
    arranged.presentations += most - 1;
    for (std::size_t own = arranged.starts.back(); own < kept; ++own) seen[sorted[own].observer] = 0;
  }
  arranged.starts.push_back(kept);
  sorted.resize(kept);
  return arranged;
}

/// Test less reference for each observer who rated both.
std::vector<CastVote> differences_from_references(const Votes& votes, const Arranged& arranged) {
  std::map<std::string_view, int> reference_of;
  for (int stimulus = 0; stimulus < votes.stimuli.size(); ++stimulus) {
    if (votes.references[stimulus] && !reference_of.emplace(votes.sources[stimulus], stimulus).second) {
      refuse("\"{}\" and \"{}\" are both references of one source, so DMOS is ambiguous. Give each its own \"source\".",
             votes.stimuli[reference_of[votes.sources[stimulus]]], votes.stimuli[stimulus]);
    }
  }
  std::vector<CastVote> differences;
  std::vector<double> reference_vote(votes.observers.size(), kMissing);
  const auto votes_on = [&](int stimulus) {
    return std::span(arranged.means)
        .subspan(arranged.starts[stimulus], arranged.starts[stimulus + 1] - arranged.starts[stimulus]);
  };
  for (int stimulus = 0; stimulus < votes.stimuli.size(); ++stimulus) {
    const auto reference = reference_of.find(votes.sources[stimulus]);
    if (reference == reference_of.end()) continue;
    for (const CastVote& vote : votes_on(reference->second)) reference_vote[vote.observer] = vote.score;
    for (const CastVote& vote : votes_on(stimulus))
      differences.push_back({vote.observer, stimulus, vote.score - reference_vote[vote.observer]});
    for (const CastVote& vote : votes_on(reference->second)) reference_vote[vote.observer] = kMissing;
  }
  return differences;
}

/// For each observer, whether they gave one vote throughout, to stimuli that the panel told apart.
std::vector<bool> flat_voters(const Arranged& arranged, const std::vector<double>& mos, int observers) {
  const auto own =
      moments_by(arranged.means, &CastVote::observer, observers, [](const CastVote& vote) { return vote.score; });
  const auto panel = moments_by(arranged.means, &CastVote::observer, observers,
                                [&](const CastVote& vote) { return mos[vote.stimulus]; });
  std::vector<bool> flat(observers);
  for (int i = 0; i < observers; ++i) flat[i] = own[i].n > 2 && own[i].sd() < 1e-9 && panel[i].sd() > 1e-9;
  return flat;
}

void judge(ObserverScores& observer, bool is_flat, const ScoreOptions& options) {
  const Outliers& outliers = observer.outliers;
  const bool erratic = outliers.erratic(0.05);
  const bool uncorrelated = observer.pearson_r < options.least_r || (is_flat && options.least_r > 0);
  std::vector<std::string> reasons;
  if (erratic) {
    reasons.push_back(fmt::format(
        "kurtosis screening: {:.1f}% of votes are outliers (over 5%), on both sides (|P-Q|/(P+Q) = {:.2f}, under 0.3)",
        100 * outliers.share(), outliers.one_sidedness()));
  }
  if (uncorrelated) {
    reasons.push_back(
        is_flat ? "Pearson screening: every vote is the same"
                : fmt::format("Pearson screening: r = {:.2f}, under {}", observer.pearson_r, options.least_r));
  }
  observer.rejected = (options.screening == "kurtosis" && erratic) || (options.screening == "pearson" && uncorrelated);
  observer.reason = (reasons.empty() || observer.rejected ? "" : "kept, but would fail ") + join(reasons, "; ");
}

/// The rule of ITU-R BT.1788, as NTIA implements it. `r` comes with each observer's rank correlation.
void judge_by_correlation(std::vector<ObserverScores>& observers, std::vector<double> r, const std::vector<bool>& flat,
                          const ScoreOptions& options) {
  for (std::size_t i = 0; i < r.size(); ++i) r[i] = std::min(observers[i].pearson_r, r[i]);
  std::vector<double> known = r;
  std::erase_if(known, [](double value) { return !present(value); });
  const double sufficient = present(options.sufficient_r) ? options.sufficient_r : (options.differences ? 0.85 : 0.7);
  const double least = std::fmin(sufficient, mean(known) - standard_deviation(known));
  for (std::size_t i = 0; i < observers.size(); ++i) {
    if (!(r[i] < least) && !flat[i]) continue;
    observers[i].rejected = true;
    observers[i].reason =
        flat[i] ? "correlation screening: every vote is the same"
                : fmt::format("correlation screening: the lesser of Pearson's and Spearman's r is {:.3f}, under {:.3f}",
                              r[i], least);
  }
}

}  // namespace

double usual_scale_top(const Votes& votes) {
  double highest = 0;
  for (const CastVote& vote : votes.votes) highest = std::max(highest, vote.score);
  if (highest <= 5) return 5;
  return highest <= 10 ? 10 : 100;
}

Scores compute_scores(const Votes& votes, const ScoreOptions& options, const std::vector<ObserverScores>& screened) {
  const int stimuli = votes.stimuli.size();
  const int observers = votes.observers.size();
  const Arranged arranged = arrange(votes);
  Scores scores{std::vector<StimulusScores>(stimuli), screened};
  std::map<int, double> t_by_n;
  const auto fill = [&](MeanScore StimulusScores::*which, const std::vector<CastVote>& from, auto value) {
    const std::vector<Moments> all = moments_by(from, &CastVote::stimulus, stimuli, value);
    for (int i = 0; i < stimuli; ++i) {
      if (options.student && !t_by_n.contains(all[i].n)) t_by_n[all[i].n] = t95(all[i].n - 1);
      scores.stimuli[i].*which = {all[i].n, all[i].mean,
                                  (options.student ? t_by_n[all[i].n] : kZ95) * all[i].sd() / std::sqrt(all[i].n)};
    }
  };
  fill(&StimulusScores::mos, arranged.means, [](const CastVote& vote) { return vote.score; });
  std::vector<double> mos;
  for (const StimulusScores& stimulus : scores.stimuli) mos.push_back(stimulus.mos.mean);

  const std::vector<Outliers> outliers =
      count_outliers(arranged.repeats.empty() ? arranged.means : arranged.repeats, arranged.presentations, observers);
  const std::vector<double> correlations = correlations_with(mos, arranged.means, observers);
  const std::vector<bool> flat = std::all_of(correlations.begin(), correlations.end(), present)
                                     ? std::vector<bool>(observers)
                                     : flat_voters(arranged, mos, observers);
  const Recovery recovery = recover_scores(arranged.means, arranged.starts, observers);
  scores.recovery_collapsed =
      std::any_of(recovery.inconsistency.begin(), recovery.inconsistency.end(), [](double sd) { return sd < 1e-3; });
  scores.observers.resize(observers);
  for (int i = 0; i < observers; ++i) {
    ObserverScores& observer = scores.observers[i];
    observer.pearson_r = correlations[i];
    observer.bias = recovery.bias[i];
    if (!scores.recovery_collapsed) observer.inconsistency = recovery.inconsistency[i];
    if (!screened.empty()) continue;
    observer.outliers = outliers[i];
    judge(observer, flat[i], options);
  }
  if (screened.empty() && options.screening == "correlation")
    judge_by_correlation(scores.observers, rank_correlations_with(mos, arranged.means, observers), flat, options);
  fill(&StimulusScores::screened, arranged.means,
       [&](const CastVote& vote) { return scores.observers[vote.observer].rejected ? kMissing : vote.score; });

  // ITU-T P.910 (formerly P.913): an observer's bias is their mean distance from the MOS.
  const auto offsets = moments_by(arranged.means, &CastVote::observer, observers,
                                  [&](const CastVote& vote) { return vote.score - mos[vote.stimulus]; });
  fill(&StimulusScores::bias_removed, arranged.means,
       [&](const CastVote& vote) { return vote.score - offsets[vote.observer].mean; });

  if (const std::vector<CastVote> differences = differences_from_references(votes, arranged);
      !differences.empty() && !options.differences) {
    scores.scale_top = present(options.scale_top) ? options.scale_top : usual_scale_top(votes);
    fill(&StimulusScores::dmos, differences, [&](const CastVote& vote) { return vote.score + scores.scale_top; });
  }
  for (int i = 0; i < stimuli; ++i) {
    if (!scores.recovery_collapsed)
      scores.stimuli[i].recovered = {scores.stimuli[i].mos.n, recovery.quality[i], recovery.ci95[i]};
    if (options.differences) scores.stimuli[i].dmos = scores.stimuli[i].mos;
  }
  return scores;
}

}  // namespace limen
