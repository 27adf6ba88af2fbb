#include "procedures/joint/joint_run.h"

#include <algorithm>
#include <numeric>

#include "procedures/staircase.h"

namespace limen {
namespace {

/// This share of the choice of condition is even, so that none is given up for good.
constexpr double kEvenShare = 0.1;
/// A run does not end for its precision before it has this many trials for each condition.
constexpr int kLeastTrialsEach = 5;

/// Chances in proportion to the squares of the gains. That brings each condition's share of the trials close to the
/// best, and leaves the next one uncertain. None is above a half, or two thirds if there are only two.
std::vector<double> chances_for(std::vector<double> gains) {
  const double count = count_of(gains);
  const double best = *std::max_element(gains.begin(), gains.end());
  for (double& gain : gains) gain = best > 0 ? square(gain / best) : 1;
  const double total = std::accumulate(gains.begin(), gains.end(), 0.0);
  const double most = std::max(0.5, 2 / (count + 1));
  const double greatest = 1 / total;
  const double even = std::max(kEvenShare, greatest > most ? (greatest - most) / (greatest - 1 / count) : 0);
  for (double& gain : gains) gain = (1 - even) * gain / total + even / count;
  return gains;
}

int drawn_from(const std::vector<double>& chances, Random& random) {
  double left = random.uniform();
  int chosen = 0;
  while (chosen + 1 < count_of(chances) && (left -= chances[chosen]) >= 0) ++chosen;
  return chosen;
}

class JointRun final : public ThresholdProcedure {
 public:
  JointRun(std::shared_ptr<const JointPlan> plan, const RunOptions& options)
      : ThresholdProcedure(plan->conditions, options),
        plan_(std::move(plan)),
        belief_(plan_->belief()),
        information_(conditions_.size()),
        trials_(conditions_.size()) {
    for (int condition = 0; condition < count_of(conditions_); ++condition) refresh(condition);
    choose_next(0);
  }

  bool finished() const override { return !ending_.empty(); }
  double progress() const override { return finished() ? 1 : progress_; }

  std::vector<TrackRecord> record(const TrialRecord& answered) override {
    const int count = count_of(conditions_);
    // An error in the opening is likely to be a slip of someone who is settling in.
    if (!answered.is_catch && (answered.correct || next_.index >= plan_->opening_trials))
      belief_->record(next_.condition, answered.level, answered.correct);
    trials_[next_.condition] += static_cast<int>(!answered.is_catch);
    // What the other conditions offer changes slowly, so they take turns to be looked at again.
    for (int condition = 0; condition < count; ++condition) {
      if (condition == next_.condition || condition == next_.index % count || !plan_->randomise) refresh(condition);
    }
    choose_next(next_.index + 1);
    return finished() ? track_records() : std::vector<TrackRecord>();
  }

 private:
  /// Returns the condition's best level.
  double refresh(int condition) {
    const QuestGrid::Offer offer = belief_->offer(condition);
    information_[condition] = std::max(0.0, offer.information_nats);
    return conditions_[condition].recipe->levels[offer.level];
  }

  /// How much a trial of each condition is expected to lower the summed variance of the quantities.
  std::vector<double> gains(const MultiNormal& thresholds) const {
    std::vector<double> gains = information_;
    for (int c = 0; c < count_of(gains); ++c) {
      double explained = 0;
      for (const auto [condition, against] : plan_->quantities)
        explained +=
            square(thresholds.covariance(c, condition) - (against < 0 ? 0 : thresholds.covariance(c, against)));
      // A normal's variance falls by this share when its entropy falls by the information.
      gains[c] = -std::expm1(-2 * information_[c]) * explained / thresholds.covariance(c, c);
    }
    return gains;
  }

  double greatest_variance(const MultiNormal& thresholds) const {
    double greatest = 0;
    for (const auto [condition, against] : plan_->quantities) {
      const double other =
          against < 0 ? 0 : thresholds.covariance(against, against) - 2 * thresholds.covariance(condition, against);
      greatest = std::max(greatest, thresholds.covariance(condition, condition) + other);
    }
    return greatest;
  }

  /// The opening comes down through the easiest third of the levels.
  double opening_level(int condition, int index) const {
    const TrackRecipe& recipe = *conditions_[condition].recipe;
    const int steps = (count_of(recipe.levels) - 1) * index / (3 * plan_->opening_trials);
    return recipe.levels[recipe.levels.size() - 1 - steps];
  }

  void choose_next(int index) {
    std::vector<double> worth = information_;
    progress_ = std::max(progress_, 1.0 * index / plan_->trials);
    if (index == plan_->trials) ending_ = "trials";
    if (!plan_->quantities.empty()) {
      const MultiNormal thresholds = belief_->moments();
      worth = gains(thresholds);
      // Variance falls as one over the trials, so this is the share of them that is done.
      const double done = square(plan_->wanted_sd) / greatest_variance(thresholds);
      progress_ = std::max(progress_, std::min(done, 0.99));
      if (done >= 1 && index >= plan_->opening_trials + kLeastTrialsEach * count_of(conditions_)) ending_ = "precision";
    }
    Random random(options_.seed, "joint", index);
    const bool opening = index < plan_->opening_trials;
    int condition = static_cast<int>(std::max_element(worth.begin(), worth.end()) - worth.begin());
    if (opening) {
      condition = random.below(conditions_.size());
    } else if (plan_->randomise) {
      condition = drawn_from(chances_for(std::move(worth)), random);
    }
    next_ = {.index = index,
             .condition = condition,
             .track = condition,
             .level = opening ? opening_level(condition, index) : refresh(condition),
             .is_catch = random.chance(conditions_[condition].catch_rate.value_or(0))};
  }

  /// A condition's trials count as its track.
  std::vector<TrackRecord> track_records() const {
    const MultiNormal thresholds = belief_->moments();
    std::vector<TrackRecord> records;
    for (int c = 0; c < count_of(conditions_); ++c) {
      if (trials_[c] == 0) continue;
      const auto [bottom, top] = plan_->scale.span_of(conditions_[c].recipe->range.limits());
      const double position = thresholds.mean[c];
      const bool inside = position >= bottom && position <= top;
      records.push_back({c, conditions_[c].name, 0, trials_[c], inside ? plan_->scale.level(position) : kMissing,
                         inside ? ending_ : limit_ending(conditions_[c].recipe->range, position > top), inside,
                         !inside});
    }
    return records;
  }

  std::shared_ptr<const JointPlan> plan_;
  std::unique_ptr<Belief> belief_;
  // By condition:
  std::vector<double> information_;
  std::vector<int> trials_;
  double progress_ = 0;
  std::string ending_;
};

}  // namespace

std::unique_ptr<Procedure> start_joint_run(std::shared_ptr<const JointPlan> plan, const RunOptions& options) {
  return std::make_unique<JointRun>(std::move(plan), options);
}

}  // namespace limen
