#pragma once

#include <vector>

#include "core/random.h"
#include "procedures/procedure.h"

namespace limen {

/// A condition, as far as its place in the order goes.
struct RatingItem {
  int source = 0;
  double duration_s = 0;
};

struct RatingOrderRules {
  int repeats = 1;
  int dummies = 0;
  double sitting_s = 1800;
};

/// False when one source has so many of the items that it must sometimes be shown twice running.
bool sources_can_alternate(const std::vector<RatingItem>& items, int repeats);

/// Every item `repeats` times in random order, with as few sources twice running as can be, cut into sittings of
/// about equal length that each open with dummies.
std::vector<Trial> draw_rating_order(const std::vector<RatingItem>& items, const RatingOrderRules& rules,
                                     Random random);

/// Draws which of a task's arrangements each trial has.
struct ArrangementDraw {
  std::uint64_t seed = 0;
  int arrangements = 1;
  /// Where one is the right answer, a showing that was cut short must not give it away.
  bool is_fresh_each_showing = false;

  Trial of(Trial trial, Attempt attempt) const;
  /// Nothing after the last of `training`.
  std::optional<Trial> practice(const std::vector<Trial>& training, int index, Attempt attempt) const;
};

/// Gives trials in an order that was drawn beforehand, with a rest between sittings.
class RatingOrder final : public Procedure {
 public:
  RatingOrder(std::vector<Trial> order, std::vector<Trial> training, ArrangementDraw draw)
      : order_(std::move(order)), training_(std::move(training)), draw_(draw) {}

  bool finished() const override { return answered_ == order_.size(); }
  Trial next(Attempt attempt) const override { return draw_.of(order_[answered_], attempt); }
  std::vector<TrackRecord> record(const TrialRecord& answered) override;
  std::optional<Trial> following() const override;
  bool rests_before_next() const override;
  double progress() const override { return static_cast<double>(answered_) / count_of(order_); }
  std::optional<Trial> practice(int index, Attempt attempt) const override {
    return draw_.practice(training_, index, attempt);
  }

 private:
  std::vector<Trial> order_;
  std::vector<Trial> training_;
  ArrangementDraw draw_;
  std::size_t answered_ = 0;
};

}  // namespace limen
