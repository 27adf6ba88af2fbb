#pragma once

#include <functional>
#include <vector>

#include "core/buffer.h"

namespace limen {

/// The arithmetic of QUEST+ (Watson 2017) for two outcomes. A curve is one combination of threshold and slope; each
/// is crossed with every lapse rate, and weights are stored with the curve varying fastest.
class QuestGrid {
 public:
  /// The proportions correct far below and far above threshold, for one lapse rate.
  struct Asymptotes {
    double lower;
    double upper;
  };

  /// `rise(level, curve)` is F, from 0 to 1.
  QuestGrid(int levels, int curves, std::vector<Asymptotes> asymptotes, const std::function<double(int, int)>& rise);

  /// The level whose answer is expected to leave the least entropy; the first of those that tie.
  int best_level(const std::vector<double>& weights) const;
  /// The expected entropy after a trial at the level, less the entropy now, in nats.
  double entropy_change(const std::vector<double>& weights, int level) const;
  /// Bayes' rule. The weights sum to 1 afterwards.
  void update(std::vector<double>& weights, int level, bool correct) const;

 private:
  /// The levels that a pass in single precision, with a bound on its error, cannot rule out.
  std::vector<int> shortlist(const std::vector<double>& weights) const;

  std::size_t levels_;
  std::size_t curves_;
  /// The curves that a row of single precision has room for, so that every row starts on a cache line.
  std::size_t stride_;
  std::vector<Asymptotes> asymptotes_;
  /// Levels x curves. The chance of a right answer is linear in F, so the lapse rates need no matrix of their own.
  Buffer<double> rise_;
  /// Levels x lapses x curves: the binary entropy of an answer.
  Buffer<double> answer_entropy_;
  /// The same two in single precision, in rows of `stride_`.
  Buffer<float> rough_rise_;
  Buffer<float> rough_entropy_;
};

}  // namespace limen
