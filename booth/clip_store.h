#pragma once

#include <list>
#include <mutex>
#include <set>
#include <thread>

#include "stimuli/movie.h"

namespace limen {

/// Which clips are decoded whole before they are played.
struct Holding {
  double budget_bytes = 0;
  /// The clips, by Footage::identity. A clip in neither set, which a tracked degradation makes, is held if any is.
  std::set<std::uint64_t> held;
  std::set<std::uint64_t> streamed;

  bool holds(const Footage& clip) const;
};

/// Keeps decoded clips in memory, within a budget, and loads them on a thread of its own.
class ClipStore {
 public:
  using Clips = std::vector<std::shared_ptr<const Footage>>;

  void set_holding(Holding holding) { holding_ = std::move(holding); }
  /// Starts loading those that are to be held, in place of any others that were on their way. It makes room by
  /// forgetting the clips that were wanted longest ago.
  void load(Clips clips);
  /// True when that is done. A clip that cannot be decoded, or does not fit, is refused here.
  bool is_loaded() const;
  /// Opens a clip from memory if it is there, and otherwise from its file.
  std::unique_ptr<Clip> open(const Footage& clip) const;
  double held_bytes() const;

 private:
  struct Decoded;
  class HeldClip;

  void load_one(const Footage& clip, const std::stop_token& stop);
  void make_room(double bytes);
  std::shared_ptr<const Decoded> find(std::uint64_t identity) const;

  Holding holding_;
  mutable std::mutex mutex_;
  /// The most recently wanted comes last.
  std::list<std::shared_ptr<const Decoded>> decoded_;
  std::set<std::uint64_t> wanted_;
  bool loading_ = false;
  std::exception_ptr failure_;
  std::jthread loader_;
};

}  // namespace limen
