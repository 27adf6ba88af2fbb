#include "procedures/rating_order.h"

#include <algorithm>
#include <set>

#include "core/numbers.h"

namespace limen {
namespace {

std::vector<int> items_by_source(const std::vector<RatingItem>& items, int repeats) {
  std::vector<int> counts;
  for (const RatingItem& item : items) {
    if (item.source >= count_of(counts)) counts.resize(item.source + 1);
    counts[item.source] += repeats;
  }
  return counts;
}

std::vector<int> alternating_order(const std::vector<RatingItem>& items, int repeats, Random& random) {
  std::vector<int> left = items_by_source(items, repeats);
  std::set<std::pair<int, int>> by_count;
  for (int source = 0; source < count_of(left); ++source) by_count.emplace(left[source], source);
  std::vector<int> pool(items.size() * repeats);
  for (int i = 0; i < count_of(pool); ++i) pool[i] = i % count_of(items);

  std::vector<int> order;
  for (int last = -1; !pool.empty();) {
    // A source that holds more than half of what is left has to come at every other turn.
    const int crowded = 2 * by_count.rbegin()->first > count_of(pool) ? by_count.rbegin()->second : -1;
    const auto acceptable = [&](int source) {
      if (crowded >= 0 && (crowded != last || left[crowded] == count_of(pool))) return source == crowded;
      return source != last;
    };
    int pick = random.below(pool.size());
    while (!acceptable(items[pool[pick]].source)) pick = random.below(pool.size());
    order.push_back(pool[pick]);
    last = items[pool[pick]].source;
    by_count.erase({left[last], last});
    by_count.emplace(--left[last], last);
    pool[pick] = pool.back();
    pool.pop_back();
  }
  return order;
}

/// Drawn backwards from the item that follows them, so that they too never repeat a source.
std::vector<int> draw_dummies(const std::vector<RatingItem>& items, int count, int following, Random& random) {
  std::vector<int> dummies(count);
  for (int i = count - 1; i >= 0; --i) {
    std::vector<int> candidates;
    for (int item = 0; item < count_of(items); ++item) {
      if (items[item].source != items[following].source) candidates.push_back(item);
    }
    following = dummies[i] =
        candidates.empty() ? random.below(items.size()) : candidates[random.below(candidates.size())];
  }
  return dummies;
}

/// The position in `order` at which each sitting starts, when none may hold more than `room_s` of scored items.
std::vector<int> sitting_starts(const std::vector<RatingItem>& items, const std::vector<int>& order, double room_s) {
  std::vector<int> starts;
  double used_s = kInfinity;
  for (int i = 0; i < count_of(order); ++i) {
    if (used_s + items[order[i]].duration_s > room_s + 1e-6) {
      starts.push_back(i);
      used_s = 0;
    }
    used_s += items[order[i]].duration_s;
  }
  return starts;
}

}  // namespace

bool sources_can_alternate(const std::vector<RatingItem>& items, int repeats) {
  const std::vector<int> counts = items_by_source(items, repeats);
  return 2 * *std::max_element(counts.begin(), counts.end()) <= count_of(items) * repeats + 1;
}

std::vector<Trial> draw_rating_order(const std::vector<RatingItem>& items, const RatingOrderRules& rules,
                                     Random random) {
  const std::vector<int> order = alternating_order(items, rules.repeats, random);
  double longest_s = 0;
  for (const RatingItem& item : items) longest_s = std::max(longest_s, item.duration_s);
  const double room_s = std::max(0.0, rules.sitting_s - rules.dummies * longest_s);
  // The least room that needs no more sittings makes them about equal.
  const std::size_t sittings = sitting_starts(items, order, room_s).size();
  const double even_s =
      bisect(room_s, 0, 20, [&](double s) { return sitting_starts(items, order, s).size() <= sittings; });
  const std::vector<int> starts = sitting_starts(items, order, even_s);

  std::vector<Trial> presentations;
  std::vector<int> shown(items.size());
  int sitting = -1;
  for (int i = 0; i < count_of(order); ++i) {
    if (sitting + 1 < count_of(starts) && starts[sitting + 1] == i) {
      const int dummies = ++sitting == 0 ? rules.dummies : std::min(rules.dummies, 3);
      for (const int dummy : draw_dummies(items, dummies, order[i], random)) {
        presentations.push_back(
            {.index = count_of(presentations), .condition = dummy, .sitting = sitting, .dummy = true});
      }
    }
    presentations.push_back(
        {.index = count_of(presentations), .condition = order[i], .repeat = shown[order[i]]++, .sitting = sitting});
  }
  return presentations;
}

Trial ArrangementDraw::of(Trial trial, Attempt attempt) const {
  trial.attempt = is_fresh_each_showing ? attempt : Attempt();
  trial.target = draw_target(seed, trial.showing(), arrangements);
  trial.attempt = attempt;
  return trial;
}

std::optional<Trial> ArrangementDraw::practice(const std::vector<Trial>& training, int index, Attempt attempt) const {
  if (index >= count_of(training)) return std::nullopt;
  Trial trial = training[index];
  trial.index = index;
  trial.attempt = attempt;
  trial.target = draw_target(seed, Trial{.index = index, .attempt = {1}}.showing(), arrangements);
  trial.practice = trial.dummy = true;
  return trial;
}

std::vector<TrackRecord> RatingOrder::record(const TrialRecord& /*answered*/) {
  ++answered_;
  return {};
}

std::optional<Trial> RatingOrder::following() const {
  return answered_ + 1 < order_.size() ? std::optional(order_[answered_ + 1]) : std::nullopt;
}

bool RatingOrder::rests_before_next() const {
  return answered_ > 0 && order_[answered_].sitting != order_[answered_ - 1].sitting;
}

}  // namespace limen
