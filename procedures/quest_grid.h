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

  struct Offer {
    int level;
    /// How much the answer is expected to lower the entropy.
    double information_nats;
  };
  /// The level whose answer is expected to leave the least entropy; the first of those that tie.
  Offer best_offer(const std::vector<double>& weights) const;
  /// Bayes' rule. The weights sum to 1 afterwards.
  void update(std::vector<double>& weights, int level, bool correct) const;

 private:
  std::size_t levels_;
  std::size_t curves_;
  std::vector<Asymptotes> asymptotes_;
  /// Levels x curves. The chance of a right answer is linear in F, so the lapse rates need no matrix of their own.
  Buffer<double> rise_;
  /// Levels x lapses x curves: the binary entropy of an answer.
  Buffer<double> answer_entropy_;
};

}  // namespace limen
