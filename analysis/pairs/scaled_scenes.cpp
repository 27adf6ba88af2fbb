#include "analysis/pairs/scaled_scenes.h"

#include <algorithm>

#include "core/error.h"
#include "core/limits.h"
#include "core/text.h"
#include "statistics/pairs/pair_graph.h"

namespace limen {
namespace {

std::string members_of(const NameIndex& stimuli, const std::vector<int>& groups, int group) {
  std::vector<std::string> names;
  for (int i = 0; i < stimuli.size(); ++i) {
    if (groups[i] == group) names.push_back('"' + stimuli[i] + '"');
  }
  return shortened(join(names, ", "), 200);
}

std::string place_of(const ComparedScene& scene) {
  return scene.name.empty() ? "" : fmt::format(" in the scene \"{}\"", scene.name);
}

void require_connected(const ComparedScene& scene, const std::vector<PairCount>& pairs) {
  constexpr int kMostListed = 8;
  const std::vector<int> groups = connected_groups(pairs, scene.stimuli.size());
  const int count = count_groups(groups);
  if (count == 1) return;
  std::string lines;
  for (int group = 0; group < std::min(count, kMostListed); ++group)
    lines += fmt::format("\n  Group {}: {}", group + 1, members_of(scene.stimuli, groups, group));
  refuse(
      "the design is not connected{}: its stimuli fall into {} groups that were never compared with each other, so "
      "they have no common scale. Compare a stimulus of each group with one of another, or scale the groups apart.{}",
      place_of(scene), count, lines);
}

/// Names the smallest group that only won, or only lost, against the others.
std::string describe_unbounded(const ComparedScene& scene, const std::vector<PairCount>& pairs) {
  const std::vector<int> groups = strongly_connected_groups(pairs, scene.stimuli.size());
  const int count = count_groups(groups);
  if (count == 1) return "";
  std::vector<bool> won(count);
  std::vector<bool> lost(count);
  for (const PairCount& pair : pairs) {
    if (groups[pair.a] == groups[pair.b]) continue;
    won[groups[pair.a_wins > 0 ? pair.a : pair.b]] = true;
    lost[groups[pair.a_wins > 0 ? pair.b : pair.a]] = true;
  }
  int named = -1;
  for (int group = 0; group < count; ++group) {
    if (won[group] == lost[group]) continue;
    if (named < 0 || std::ranges::count(groups, group) < std::ranges::count(groups, named)) named = group;
  }
  return fmt::format("{} {} every comparison with the other stimuli{}", members_of(scene.stimuli, groups, named),
                     won[named] ? "won" : "lost", place_of(scene));
}

/// Refuses a scene that cannot be scaled. Returns the sentence of describe_unbounded().
std::string require_scalable(const ComparedScene& scene, PairPrior prior) {
  if (scene.stimuli.size() > limits::kScaledStimuli) {
    refuse("there are {} stimuli{}, past the limit of {} on one scale.", scene.stimuli.size(), place_of(scene),
           limits::kScaledStimuli);
  }
  const std::vector<PairCount> pairs = scene.choices().pairs();
  require_connected(scene, pairs);
  std::string unbounded = describe_unbounded(scene, pairs);
  if (!unbounded.empty() && prior == PairPrior::kNone)
    refuse("{}, so without a prior the distance is infinite. Leave out --prior none.", unbounded);
  return unbounded;
}

}  // namespace

ScaledScenes::ScaledScenes(const Comparisons& compared, const ScalingOptions& asked)
    : comparisons(compared), options(asked) {
  for (const ComparedScene& scene : compared.scenes) {
    try {
      std::string sentence = require_scalable(scene, options.method.prior);
      scales.emplace_back(SceneScale(scene.choices(), options));
      if (!sentence.empty()) unbounded.push_back(std::move(sentence));
    } catch (const InputError& error) {
      scales.emplace_back();
      faults.emplace_back(error.what());
    }
  }
}

}  // namespace limen
