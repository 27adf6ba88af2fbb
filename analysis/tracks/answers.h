#pragma once

#include "analysis/study/study.h"
#include "reports/result_table.h"

namespace limen {

/// How often each observer gave each of the answers that an unbiased observer gives equally often.
class AnswerCounts {
 public:
  explicit AnswerCounts(const Study& study);

  /// Adds the share of the first answer, and the test for a bias toward any answer.
  void add_bias_columns(int observer, ResultRow row) const;
  /// Each answer's share, where there are more than two or they name stimuli.
  ResultTable share_table() const;
  /// What was said for what was shown, where the answers name stimuli.
  ResultTable confusion_table() const;

 private:
  /// The answers of one or more conditions.
  struct AnswerSet {
    std::vector<std::string> names;
    bool name_stimuli;
    /// The counts, by observer and then by answer.
    std::vector<std::vector<double>> counts;
  };

  const Study& study_;
  NameIndex observers_;
  std::vector<AnswerSet> sets_;
  /// For each condition, the index of its set of answers.
  std::vector<int> set_numbers_;
};

}  // namespace limen
