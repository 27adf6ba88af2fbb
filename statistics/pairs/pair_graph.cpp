#include "statistics/pairs/pair_graph.h"

#include <algorithm>

namespace limen {
namespace {

using Links = std::vector<std::vector<int>>;

std::vector<bool> reached_from(int start, const Links& links) {
  std::vector<bool> reached(links.size());
  reached[start] = true;
  for (std::vector<int> open{start}; !open.empty();) {
    const int from = open.back();
    open.pop_back();
    for (const int to : links[from]) {
      if (!reached[to]) open.push_back(to);
      reached[to] = true;
    }
  }
  return reached;
}

std::vector<int> groups_of(const std::vector<PairCount>& pairs, int stimuli, bool needs_wins) {
  Links beats(stimuli);
  Links beaten_by(stimuli);
  const auto link = [&](int winner, int loser) {
    beats[winner].push_back(loser);
    beaten_by[loser].push_back(winner);
  };
  for (const PairCount& pair : pairs) {
    if ((needs_wins ? pair.a_wins : pair.trials()) > 0) link(pair.a, pair.b);
    if ((needs_wins ? pair.b_wins : pair.trials()) > 0) link(pair.b, pair.a);
  }
  std::vector<int> groups(stimuli, -1);
  for (int first = 0, count = 0; first < stimuli; ++first) {
    if (groups[first] >= 0) continue;
    const std::vector<bool> below = reached_from(first, beats);
    const std::vector<bool> above = reached_from(first, beaten_by);
    for (int i = first; i < stimuli; ++i) {
      if (below[i] && above[i]) groups[i] = count;
    }
    ++count;
  }
  return groups;
}

}  // namespace

std::vector<int> connected_groups(const std::vector<PairCount>& pairs, int stimuli) {
  return groups_of(pairs, stimuli, false);
}

std::vector<int> strongly_connected_groups(const std::vector<PairCount>& pairs, int stimuli) {
  return groups_of(pairs, stimuli, true);
}

int count_groups(const std::vector<int>& groups) { return groups.empty() ? 0 : std::ranges::max(groups) + 1; }

}  // namespace limen
