#include "analysis/tracks/answers.h"

#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include "analysis/study/method_traits.h"
#include "reports/report.h"
#include "statistics/statistics.h"

namespace limen {
namespace {

/// The index of an answer among `names`, or -1.
int answer_number(const std::vector<std::string>& names, const std::string& name) {
  const auto found = std::find(names.begin(), names.end(), name);
  return found == names.end() ? -1 : static_cast<int>(found - names.begin());
}

double total_of(const std::vector<double>& counts) { return std::accumulate(counts.begin(), counts.end(), 0.0); }

}  // namespace

AnswerCounts::AnswerCounts(const Study& study) : study_(study), observers_(study.observers()) {
  NameIndex known;
  for (int condition = 0; condition < count_of(study.design.conditions); ++condition) {
    const MethodTraits traits = traits_of(study.design, condition);
    set_numbers_.push_back(known.add(Json::array_of(traits.answers).dump()));
    if (set_numbers_.back() < count_of(sets_)) continue;
    sets_.push_back({traits.answers, traits.answers_name_stimuli,
                     std::vector(observers_.size(), std::vector<double>(traits.answers.size()))});
  }
  const NameIndex conditions = study.conditions();
  for (const Journal* journal : study.journals) {
    const int observer = observers_.find(observer_id(*journal));
    for (const TrialRecord& trial : journal->trials) {
      AnswerSet& set = sets_[set_numbers_[conditions.find(trial.condition)]];
      if (const int answer = answer_number(set.names, trial.response); answer >= 0) ++set.counts[observer][answer];
    }
  }
}

void AnswerCounts::add_bias_columns(int observer, ResultRow row) const {
  double first = 0;
  double all = 0;
  // Pearson's statistics of independent sets add, as do their degrees of freedom.
  double chi_square = 0;
  int freedom = 0;
  for (const AnswerSet& set : sets_) {
    const std::vector<double>& counts = set.counts[observer];
    const double total = total_of(counts);
    if (total == 0) continue;
    const double expected = total / count_of(counts);
    for (const double count : counts) chi_square += square(count - expected) / expected;
    freedom += count_of(counts) - 1;
    first += counts[0];
    all += total;
  }
  const double p = freedom > 0 ? chi_square_tail(chi_square, freedom) : kMissing;
  row.set({"share_a", "Proportion A", "", "The proportion of trials on which the first alternative was chosen."},
          proportion_interval(first, all))
      .set({"side_bias", "Side bias", "", "Whether the test for a bias is significant at 0.05."},
           ResultValue::when(present(p), p < 0.05))
      .set({"bias_p", "Bias, p", "", "The p value of a chi-square test that all answers are given equally often."}, p);
}

ResultTable AnswerCounts::share_table() const {
  ResultTable table{"answer_shares", "How often each answer was given",
                    "With 95% intervals. An unbiased observer gives each answer the share 1 / alternatives."};
  if (std::none_of(sets_.begin(), sets_.end(), [](const AnswerSet& s) { return s.name_stimuli || s.names.size() > 2; }))
    return table;
  for (int observer = 0; observer < observers_.size(); ++observer) {
    for (const AnswerSet& set : sets_) {
      const std::vector<double>& counts = set.counts[observer];
      const double total = total_of(counts);
      for (std::size_t answer = 0; total > 0 && answer < counts.size(); ++answer) {
        table.add_row()
            .set(kObserverColumn, observers_[observer])
            .set({"alternatives", "Alternatives", "", "The number of possible answers."}, counts.size())
            .set({"answer", "Answer", "", "One of the possible answers."}, set.names[answer])
            .set({"count", "Count", "", "How often the answer was given."}, counts[answer])
            .set({"share", "Proportion", "", "The proportion of trials on which the answer was given."},
                 proportion_interval(counts[answer], total));
      }
    }
  }
  return table;
}

ResultTable AnswerCounts::confusion_table() const {
  ResultTable table{"confusions", "Confusions", "How often each answer was given to what was shown, over all levels."};
  const NameIndex conditions = study_.conditions();
  // The counts of each answer, by observer, condition and what was shown.
  std::map<std::array<int, 3>, std::vector<double>> rows;
  for (const Journal* journal : study_.journals) {
    const int observer = observers_.find(observer_id(*journal));
    for (const TrialRecord& trial : journal->trials) {
      const int condition = conditions.find(trial.condition);
      const AnswerSet& set = sets_[set_numbers_[condition]];
      if (!set.name_stimuli) continue;
      const int shown = answer_number(set.names, trial.target);
      const int said = answer_number(set.names, trial.response);
      if (shown >= 0 && said >= 0)
        ++rows.try_emplace({observer, condition, shown}, set.names.size()).first->second[said];
    }
  }
  for (const auto& [key, counts] : rows) {
    const std::vector<std::string>& names = sets_[set_numbers_[key[1]]].names;
    const ResultRow row = table.add_row();
    row.set(kObserverColumn, observers_[key[0]])
        .set(kConditionColumn, study_.design.conditions[key[1]].label())
        .set({"shown", "Shown", "", "What was shown to be identified."}, names[key[2]])
        .set(kTrialsColumn, total_of(counts));
    for (std::size_t said = 0; said < names.size(); ++said)
      row.set({"said_" + names[said], "Said " + names[said], "", "How often this answer was given."}, counts[said]);
  }
  return table;
}

}  // namespace limen
