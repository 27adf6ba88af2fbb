#include "booth/video/playback_plan.h"

#include <algorithm>

#include "core/error.h"
#include "core/text.h"
#include "stimuli/media/cadence.h"

namespace limen {
namespace {

// Shares of the time that there is. Only a clip's start is measured, and its later frames may cost more.
constexpr double kEasyLoad = 0.5;
constexpr double kMostLoad = 0.8;
constexpr double kMostDrawing = 0.9;

class Planner {
 public:
  Planner(const std::map<std::uint64_t, ClipCost>& costs, double refresh_hz, bool draws_every_refresh,
          const PlaybackLimits& limits)
      : costs_(costs), refresh_hz_(refresh_hz), draws_every_refresh_(draws_every_refresh), limits_(limits) {
    plan_.holding.budget_bytes = 1e6 * limits.memory_mb;
  }

  PlaybackPlan plan(const std::vector<ClipSet>& sets) && {
    for (const ClipSet& set : sets) sort_clips(set);
    const bool all_known = std::ranges::all_of(sets, &ClipSet::is_known_ahead);
    if (!all_known || all_held_bytes() > plan_.holding.budget_bytes) {
      for (const ClipSet& set : sets) stream_if_too_much(set);
    }
    plan_.loads_at_start = all_known && all_held_bytes() <= plan_.holding.budget_bytes;
    for (const ClipSet& set : sets) {
      if (!plan_.loads_at_start) require_within_limits(set);
    }
    if (plan_.loads_at_start) plan_.most_mb = all_held_bytes() / 1e6;
    for (const auto& [identity, cost] : costs_) {
      if (!plan_.holding.held.contains(identity)) plan_.holding.streamed.insert(identity);
    }
    if (!slow_.empty()) plan_.warnings.push_back("Video will have late frames: " + slow_);
    return std::move(plan_);
  }

 private:
  struct Load {
    double bytes = 0;
    double seconds = 0;
  };

  bool redraws(const ClipSet& set) const { return draws_every_refresh_ || set.draws_every_refresh; }

  void sort_clips(const ClipSet& set) {
    for (const auto& clip : set.clips) {
      const ClipCost& cost = costs_.at(clip->identity);
      const double hold_s =
          (redraws(set) ? 1 : Cadence(clip->frame_rate_hz, refresh_hz_).shortest_hold()) / refresh_hz_;
      const double draws_hz = redraws(set) ? refresh_hz_ : std::min(refresh_hz_, clip->frame_rate_hz);
      const bool draws_in_time = set.at_once * cost.draw_s <= kMostDrawing * hold_s;
      if (!draws_in_time) report_slow_drawing(set, cost, hold_s);
      // A software renderer shares the processors with the decoder.
      const double load =
          set.at_once * (cost.decode_s * clip->frame_rate_hz + (draws_in_time ? cost.draw_s * draws_hz : 0));
      if (load > kEasyLoad) plan_.holding.held.insert(clip->identity);
      if (load > kMostLoad) must_hold_.insert(clip->identity);
    }
  }

  void report_slow_drawing(const ClipSet& set, const ClipCost& cost, double hold_s) {
    if (!slow_.empty()) return;
    slow_ = fmt::format(
        "this machine takes {:.3g} ms to draw a frame of condition \"{}\", and has {:.3g} ms for it at {:.4g} Hz.",
        1000 * set.at_once * cost.draw_s, set.condition, 1000 * kMostDrawing * hold_s, refresh_hz_);
    if (!limits_.allow_late_frames)
      refuse("{}\n  Use a graphics card, smaller clips or a lower refresh rate; or try it out with --allow-unsynced.",
             slow_);
  }

  double all_held_bytes() const {
    double bytes = 0;
    for (const std::uint64_t identity : plan_.holding.held) bytes += costs_.at(identity).bytes;
    return bytes;
  }

  Load load_of(const ClipSet& set) const {
    Load load;
    std::set<std::uint64_t> counted;
    for (const auto& clip : set.clips) {
      if (!plan_.holding.held.contains(clip->identity) || !counted.insert(clip->identity).second) continue;
      const ClipCost& cost = costs_.at(clip->identity);
      load = {load.bytes + cost.bytes, load.seconds + cost.decode_s * cost.frames};
    }
    return load;
  }

  void stream_if_too_much(const ClipSet& set) {
    const Load load = load_of(set);
    if (load.bytes <= plan_.holding.budget_bytes && load.seconds <= limits_.longest_wait_s) return;
    for (const auto& clip : set.clips) {
      if (!must_hold_.contains(clip->identity)) plan_.holding.held.erase(clip->identity);
    }
  }

  void require_within_limits(const ClipSet& set) {
    const Load load = load_of(set);
    plan_.most_mb = std::max(plan_.most_mb, load.bytes / 1e6);
    plan_.longest_load_s = std::max(plan_.longest_load_s, load.seconds);
    const bool fits = load.bytes <= plan_.holding.budget_bytes;
    if (fits && load.seconds <= limits_.longest_wait_s) return;
    refuse(
        "the video of condition \"{}\" would stutter: this machine cannot decode, degrade and draw it as it plays, and "
        "loading it ahead {}.\n  Raise that limit, encode the degraded clips beforehand, or use smaller or shorter "
        "ones.",
        set.condition,
        fits ? fmt::format("takes {:.3g} s, where --longest-wait-s is {:g}", load.seconds, limits_.longest_wait_s)
             : fmt::format("needs {:.0f} MB, where --video-memory-mb is {:.0f}", std::ceil(load.bytes / 1e6),
                           limits_.memory_mb));
  }

  const std::map<std::uint64_t, ClipCost>& costs_;
  double refresh_hz_;
  bool draws_every_refresh_;
  PlaybackLimits limits_;
  PlaybackPlan plan_;
  std::set<std::uint64_t> must_hold_;
  std::string slow_;
};

}  // namespace

PlaybackPlan plan_playback(const std::vector<ClipSet>& sets, const std::map<std::uint64_t, ClipCost>& costs,
                           double refresh_hz, bool draws_every_refresh, const PlaybackLimits& limits) {
  return Planner(costs, refresh_hz, draws_every_refresh, limits).plan(sets);
}

}  // namespace limen
