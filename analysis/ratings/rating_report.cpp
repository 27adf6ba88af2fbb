#include "analysis/ratings/rating_report.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>

#include "analysis/ratings/score_report.h"
#include "analysis/ratings/score_set.h"
#include "analysis/ratings/sscqe.h"
#include "analysis/study/method_traits.h"
#include "analysis/study/methods_text.h"
#include "core/text.h"

namespace limen {
namespace {

constexpr double kLongestSittingMinutes = 30;

/// A rating study with its votes, dummies left out, and their scores.
struct RatingStudy {
  RatingStudy(const Study& analysed, ScoreOptions asked);

  const Study* study;
  MethodTraits method;
  ScoreOptions options;
  Votes votes;
  std::optional<SliderTraces> traces;
  Scores scores;
};

/// The longest sitting, from the measured times where there are any, and otherwise as planned.
double longest_sitting_minutes(const Study& study) {
  double longest_s = 0;
  for (const Journal* journal : study.journals) {
    std::map<int, double> sitting_s;
    for (const TrialRecord& trial : journal->trials) {
      for (const double part_s : {trial.timing.duration_s, trial.timing.response_time_s})
        sitting_s[trial.sitting] += present(part_s) ? part_s : 0;
      longest_s = std::max(longest_s, sitting_s[trial.sitting]);
    }
  }
  return longest_s / 60;
}

std::vector<std::string> departures_from_bt500(const RatingStudy& rated) {
  const Study& study = *rated.study;
  const Json& procedure = study.design.procedure;
  std::vector<std::string> departures;
  const auto kept = std::count_if(rated.scores.observers.begin(), rated.scores.observers.end(),
                                  [](const auto& o) { return !o.rejected; });
  if (kept < kLeastRatingObservers) {
    departures.push_back(fmt::format("Too few observers: {} after screening, where at least {} are asked for.", kept,
                                     kLeastRatingObservers));
  }
  if (const double minutes = longest_sitting_minutes(study); minutes > kLongestSittingMinutes) {
    departures.push_back(fmt::format("Too long a sitting: the longest took {:.0f} minutes, where about {} is the most.",
                                     minutes, kLongestSittingMinutes));
  }
  int repeated_sources = 0;
  int fewest_dummies = 5;
  int faulty = 0;
  for (const Journal* journal : study.journals) {
    int dummies = 0;
    for (std::size_t i = 0; i < journal->trials.size(); ++i) {
      const TrialRecord& trial = journal->trials[i];
      dummies += static_cast<int>(trial.dummy && trial.sitting == 0);
      faulty += static_cast<int>(trial.timing.had_late_frames());
      repeated_sources += static_cast<int>(i > 0 && trial.source == journal->trials[i - 1].source &&
                                           trial.sitting == journal->trials[i - 1].sitting);
    }
    fewest_dummies = std::min(fewest_dummies, dummies);
  }
  if (!rated.traces && !rated.method.is_self_paced && fewest_dummies < 5)
    departures.push_back(fmt::format("Opening dummy presentations: {}, where about 5 are asked for.", fewest_dummies));
  if (repeated_sources > 0)
    departures.push_back(fmt::format("The same source was shown twice running {}.", counted(repeated_sources, "time")));
  if (faulty > 0)
    departures.push_back(
        fmt::format("Late or dropped frames in {}; trials.csv has the counts.", counted(faulty, "presentation")));
  if (!rated.method.is_self_paced && procedure["grey_s"].is_number() && procedure["grey_s"].number() != 3)
    departures.push_back(fmt::format("The grey field lasted {} s, where 3 s is usual.", procedure["grey_s"].number()));
  if (!rated.method.departure.empty()) departures.push_back(rated.method.departure);
  return departures;
}

RatingStudy::RatingStudy(const Study& analysed, ScoreOptions asked)
    : study(&analysed), method(traits_of(analysed.design, 0)), options(std::move(asked)) {
  options.differences = method.scores_are_differences;
  options.scale_top = method.scale_top;
  if (!method.screening.empty()) {
    constexpr double kSufficientR = 0.85;
    if (!options.screening_is_chosen) options.screening = method.screening;
    if (!present(options.sufficient_r)) options.sufficient_r = kSufficientR;
  }
  votes.observers = analysed.observers();
  NameIndex referenced;
  for (const ConditionRecord& condition : analysed.design.conditions) {
    // Of several copies of a source's reference, the first is the one that DMOS is taken from.
    const bool first_reference = condition.is_reference && referenced.find(condition.source) < 0;
    if (first_reference) referenced.add(condition.source);
    votes.add_stimulus(condition.name, condition.source, first_reference);
  }
  for (const Journal* journal : analysed.journals) {
    const int observer = votes.observers.find(observer_id(*journal));
    for (const TrialRecord& trial : journal->trials) {
      for_each_vote(trial, [&](const TrialRecord& vote) {
        if (!vote.dummy && present(vote.score))
          votes.votes.push_back({observer, votes.stimuli.find(vote.condition), vote.score});
      });
    }
  }
  if (method.has_traces) traces.emplace(analysed);
  const bool by_windows = traces && options.screening == "kurtosis";
  if (by_windows) options.screening = "SSCQE's own, over windows of 10 s";
  scores = compute_scores(votes, options, by_windows ? traces->screen() : std::vector<ObserverScores>());
}

std::vector<Section> rating_sections(const RatingStudy& study, const QualityOptions& quality) {
  const ScoreSet set = score_set_of(study.votes, study.scores, study.options, stimuli_of(study.study->design));
  std::vector<Section> sections = score_sections(study.votes, study.scores, study.options, set.stimuli);
  const std::vector<Section> derived = quality_sections(set, quality);
  sections.insert(sections.begin() + 1, derived.begin(), derived.end());
  if (study.traces) {
    Section& traces = *sections.insert(sections.begin(), study.traces->section(study.scores.observers));
    if (const int unused = study.traces->unused_samples(); unused > 0) {
      traces.paragraphs = {
          fmt::format("Left out: {}, taken before the slider was touched or in a showing that was cut short.",
                      counted(unused, "reading"))};
    }
  }
  ResultTable departures{"departures", "Departures from BT.500",
                         "What limen can check. It cannot check the room, or the observers' eyesight."};
  for (const std::string& departure : departures_from_bt500(study))
    departures.add_row().set({"departure", "Departure", "", "A way in which the study differs from ITU-R BT.500."},
                             departure);
  sections.push_back({.heading = "BT.500", .tables = {departures}});
  if (departures.empty())
    sections.back().paragraphs = {"limen found no departure from BT.500 among those that it can check."};
  return sections;
}

std::string rating_sentences(const RatingStudy& rated) {
  const Design& design = rated.study->design;
  const auto rejected = std::count_if(rated.scores.observers.begin(), rated.scores.observers.end(),
                                      [](const auto& o) { return o.rejected; });
  return stimulus_sentences(design) + procedure_sentences(*rated.study, "The method was ") +
         fmt::format(
             "A run stopped when each condition had been rated {}, in an order drawn for each observer{}. Screening "
             "({}) excluded {}. ",
             design.repeats == 1 ? "once" : counted(design.repeats, "time"),
             rated.method.is_self_paced ? "" : "; dummy presentations were not scored", rated.options.screening,
             counted(rejected, "observer"));
}

PowerTerms score_terms(const Design& design, const std::vector<double>& truths) {
  return {effects_against_best(design, truths, traits_of(design, 0).scores_are_differences ? -1 : 1), false,
          "score units", "score"};
}

PanelEstimates panel_scores(const Study& study, const AnalysisOptions& /*options*/, const PowerTerms& terms) {
  const int observers = count_of(study.journals);
  const RatingStudy rated(study, {.student = true});
  PanelEstimates found;
  for (const StimulusScores& stimulus : rated.scores.stimuli) found.pooled.push_back(stimulus.screened.interval());
  std::vector<std::vector<double>> means(found.pooled.size(), std::vector<double>(observers));
  for (const CastVote& vote : rated.votes.votes)
    means[vote.stimulus][vote.observer] += vote.score / study.design.repeats;
  for (const Effect& effect : terms.effects) {
    std::vector<double> differences;
    for (int observer = 0; observer < observers; ++observer) {
      if (!rated.scores.observers[observer].rejected)
        differences.push_back(means[effect.condition][observer] - means[effect.against][observer]);
    }
    found.effects.push_back(mean_interval(differences));
  }
  return found;
}

}  // namespace

AnalysisKind scores_analysis() {
  return {"scores",
          [](const Study& study, const AnalysisOptions& options) {
            const RatingStudy rated(study, options.scores);
            return Findings{rating_sections(rated, options.quality), rating_sentences(rated)};
          },
          {"stimuli", "rate_savings"},
          {source_trial_column(),
           {{"dummy", "Dummy", "", "1 for a dummy presentation, which is not scored; otherwise 0."},
            [](const TrialRecord& t) -> ResultValue { return static_cast<int>(t.dummy); }},
           sitting_trial_column(),
           {{"score", "Score", "",
             "The rating, on the method's scale. In DSCQS it is reference minus test, so that lower is better."},
            [](const TrialRecord& t) -> ResultValue { return t.score; }},
           {{"mark_a", "Mark A", "", "The mark given to A, from 0 to 100."},
            [](const TrialRecord& t) -> ResultValue { return t.mark_a; }},
           {{"mark_b", "Mark B", "", "The mark given to B, from 0 to 100."},
            [](const TrialRecord& t) -> ResultValue { return t.mark_b; }},
           dropped_frames_trial_column()},
          score_terms,
          each_panel_apart<panel_scores>};
}

}  // namespace limen
