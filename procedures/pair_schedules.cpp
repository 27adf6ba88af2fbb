#include <algorithm>

#include "core/limits.h"
#include "procedures/pair_chooser.h"
#include "procedures/schedule.h"

namespace limen {
namespace {

using Pair = std::pair<int, int>;

Trial pair_trial(Pair pair) { return {.condition = pair.first, .others = {pair.second}}; }

std::vector<Trial> all_pairs(const std::vector<std::vector<int>>& sources) {
  std::vector<Trial> trials;
  for (const std::vector<int>& source : sources) {
    for (int a = 0; a < count_of(source); ++a) {
      for (int b = a + 1; b < count_of(source); ++b) trials.push_back(pair_trial({source[a], source[b]}));
    }
  }
  return trials;
}

/// Every pair once, in the rounds of a round-robin tournament. So wherever the list is cut, the conditions have come
/// up about equally often, and two rounds join them all. Each is first and second by turns, as nearly as can be.
std::vector<Pair> tournament(const std::vector<int>& conditions) {
  const int count = count_of(conditions);
  const int circle = count % 2 == 0 ? count - 1 : count;
  std::vector<Pair> pairs;
  const auto add = [&](int a, int b, int turn) {
    if (turn % 2 == 0) std::swap(a, b);
    pairs.emplace_back(conditions[a], conditions[b]);
  };
  for (int round = 0; round < circle; ++round) {
    if (circle < count) add(round, circle, round);
    for (int step = 1; 2 * step < circle; ++step) add((round + step) % circle, (round + circle - step) % circle, step);
  }
  return pairs;
}

/// One list in which each of `lists` keeps its order and is spread evenly, so that any start of it is a fair share.
std::vector<Pair> merged_evenly(const std::vector<std::vector<Pair>>& lists, Random& random) {
  std::vector<std::pair<double, Pair>> placed;
  for (const std::vector<Pair>& list : lists) {
    const double offset = random.uniform();
    for (int i = 0; i < count_of(list); ++i) placed.emplace_back((i + offset) / count_of(list), list[i]);
  }
  std::ranges::sort(placed);
  std::vector<Pair> merged;
  merged.reserve(placed.size());
  for (const auto& entry : placed) merged.push_back(entry.second);
  return merged;
}

int trials_in_run(const RatedItems& items) {
  double pairs = 0;
  for (const std::vector<int>& source : items.sources) pairs += count_of(source) * (count_of(source) - 1) / 2.0;
  const double trials = items.settings->number_or("trials", pairs * items.repeats);
  if (trials > limits::kTrackTrials) {
    refuse_at(items.settings->place("trials"),
              "showing every pair would take {:.0f} trials, past the limit of {}. Set this.", trials,
              limits::kTrackTrials);
  }
  return static_cast<int>(trials);
}

std::vector<Trial> balanced_order(const RatedItems& items, Random random) {
  std::vector<std::vector<Pair>> tournaments;
  for (std::vector<int> source : items.sources) {
    random.shuffle(source);
    tournaments.push_back(tournament(source));
  }
  const std::vector<Pair> pairs = merged_evenly(tournaments, random);
  std::vector<Trial> trials;
  for (int i = 0, count = trials_in_run(items); i < count; ++i) {
    const auto [a, b] = pairs[i % count_of(pairs)];
    trials.push_back(pair_trial(i / count_of(pairs) % 2 == 0 ? Pair(a, b) : Pair(b, a)));
  }
  std::vector<Trial> order = items.in_random_order(trials, 1, random);
  std::map<Pair, int> showings;
  for (Trial& trial : order) trial.repeat = showings[std::minmax(trial.condition, trial.others[0])]++;
  return order;
}

/// Chooses pairs in batches, one for each source, and shows each lot in random order.
class ActivePairs final : public Procedure {
 public:
  ActivePairs(RatedItems items, const std::string& observer, ArrangementDraw draw, const EarlierChoices& earlier)
      : items_(std::move(items)),
        draw_(draw),
        random_(draw.seed, "pairs of " + observer),
        training_(all_pairs(items_.training_sources)),
        source_numbers_(items_.source_numbers()),
        places_(source_numbers_.size()),
        times_first_(source_numbers_.size()) {
    for (const Trial& trial : balanced_order(items_, Random(0, "sittings"))) sittings_.push_back(trial.sitting);
    for (const std::vector<int>& source : items_.sources) {
      choosers_.emplace_back(count_of(source));
      for (int place = 0; place < count_of(source); ++place) places_[source[place]] = place;
    }
    for (const PairCount& count : earlier.counts) learn(count);
    choose_batch();
  }

  bool finished() const override { return answered_ == count_of(sittings_); }
  Trial next(Attempt attempt) const override { return draw_.of(batch_[in_batch_], attempt); }

  std::vector<TrackRecord> record(const TrialRecord& answered) override {
    learn({batch_[in_batch_].condition, batch_[in_batch_].others[0], answered.a_wins(), 1 - answered.a_wins()});
    ++answered_;
    if (++in_batch_ == batch_.size() && !finished()) choose_batch();
    return {};
  }

  std::optional<Trial> following() const override {
    return in_batch_ + 1 < batch_.size() ? std::optional(batch_[in_batch_ + 1]) : std::nullopt;
  }
  bool rests_before_next() const override { return answered_ > 0 && sittings_[answered_] != sittings_[answered_ - 1]; }
  double progress() const override { return static_cast<double>(answered_) / count_of(sittings_); }
  std::optional<Trial> practice(int index, Attempt attempt) const override {
    return draw_.practice(training_, index, attempt);
  }

 private:
  void learn(const PairCount& count) {
    choosers_[source_numbers_[count.a]].add({places_[count.a], places_[count.b], count.a_wins, count.b_wins});
  }

  void choose_batch() {
    std::vector<std::vector<Pair>> chosen(choosers_.size());
    for (std::size_t source = 0; source < choosers_.size(); ++source) {
      for (const auto& [a, b] : choosers_[source].next_batch(random_))
        chosen[source].emplace_back(items_.sources[source][a], items_.sources[source][b]);
    }
    std::vector<Pair> pairs = merged_evenly(chosen, random_);
    pairs.resize(std::min(pairs.size(), sittings_.size() - answered_));
    std::vector<Trial> trials;
    for (auto [a, b] : pairs) {
      if (times_first_[a] == times_first_[b] ? random_.chance(0.5) : times_first_[a] > times_first_[b]) std::swap(a, b);
      ++times_first_[a];
      --times_first_[b];
      trials.push_back(pair_trial({a, b}));
    }
    batch_ = items_.in_random_order(trials, 1, Random(random_.seed(), "order"));
    for (Trial& trial : batch_) {
      trial.index += answered_;
      trial.sitting = sittings_[trial.index];
      trial.repeat = showings_[std::minmax(trial.condition, trial.others[0])]++;
    }
    in_batch_ = 0;
  }

  RatedItems items_;
  ArrangementDraw draw_;
  Random random_;
  std::vector<Trial> training_;
  /// By trial.
  std::vector<int> sittings_;
  // By condition: its source, its place there, and how much more often it has been A than B.
  std::vector<int> source_numbers_;
  std::vector<int> places_;
  std::vector<int> times_first_;
  std::vector<PairChooser> choosers_;
  std::map<Pair, int> showings_;
  std::vector<Trial> batch_;
  std::size_t in_batch_ = 0;
  int answered_ = 0;
};

}  // namespace

const Schedule& balanced_pairs() {
  static const Schedule schedule{2, limits::kScaledStimuli, all_pairs, balanced_order};
  return schedule;
}

const Schedule& active_pairs() {
  static const Schedule schedule{2, limits::kActiveConditions, all_pairs, balanced_order,
                                 [](const RatedItems& items, const std::string& observer, ArrangementDraw draw,
                                    const EarlierChoices& earlier) -> std::unique_ptr<Procedure> {
                                   return std::make_unique<ActivePairs>(items, observer, draw, earlier);
                                 }};
  return schedule;
}

}  // namespace limen
