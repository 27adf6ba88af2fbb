#pragma once

#include <functional>

#include "core/settings.h"
#include "procedures/rating_order.h"

namespace limen {

/// What a schedule knows of a study of whole pictures or clips.
struct RatedItems {
  /// The numbers of the conditions, and of the training items, of each source.
  std::vector<std::vector<int>> sources;
  std::vector<std::vector<int>> training_sources;
  /// The procedure's, which must outlive whatever is started from them.
  const Settings* settings = nullptr;
  int repeats = 1;
  /// How long a trial is expected to take.
  std::function<double(const Trial&)> seconds_of;

  /// By condition, the number of its source.
  std::vector<int> source_numbers() const;
  /// As draw_rating_order() puts them, each `times` over.
  std::vector<Trial> in_random_order(const std::vector<Trial>& trials, int times, Random random) const;
};

/// Which conditions are shown together, and in what order.
struct Schedule {
  /// How many conditions each source must have. One with no more than 1 is shown alone.
  int fewest_in_source;
  int most_in_source;
  /// Every different trial that these items can give, once and in their own order.
  std::vector<Trial> (*all_trials)(const std::vector<std::vector<int>>& sources);
  /// A whole run; or, where the answers decide the trials, one that is as long.
  std::vector<Trial> (*order)(const RatedItems& items, Random random);
  /// Only where the answers decide the trials.
  std::unique_ptr<Procedure> (*adapt)(const RatedItems& items, const std::string& observer, ArrangementDraw draw,
                                      const EarlierChoices& earlier) = nullptr;
};

/// A trial for each condition.
const Schedule& each_condition();
/// A trial for each source, with all of its conditions under shuffled letters.
const Schedule& each_source();
/// Pairs within each source: all equally often, or those that will tell most.
const Schedule& balanced_pairs();
const Schedule& active_pairs();

}  // namespace limen
