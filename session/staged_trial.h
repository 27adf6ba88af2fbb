#pragma once

#include <variant>

#include "procedures/procedure.h"
#include "protocols/protocol.h"

// A trial as it reaches the screen. The window, `preview` and `replay` all draw from this, and know no task.
namespace limen {

inline bool overlap(Rect a, Rect b) {
  return a.x < b.right() && b.x < a.right() && a.y < b.bottom() && b.y < a.bottom();
}

/// One patch on the screen.
struct Appearance {
  std::string name;
  Role role = Role::kStimulus;
  int interval = 0;
  /// Its number among the trial's movies.
  int movie = 0;
  /// In pixels from the middle of the screen.
  Rect area;
};

/// Patches on the adapting grey, refresh by refresh.
struct PatchTrial {
  Timeline timeline;
  std::vector<Movie> movies;
  std::vector<Appearance> appearances;
  /// What the observer is to find or judge, and what it is set against.
  Movie test;
  Movie reference;
  int test_interval = 0;
  std::string hash;

  std::vector<std::shared_ptr<const Footage>> clips() const {
    std::vector<std::shared_ptr<const Footage>> found;
    for (const Movie& movie : movies) {
      if (movie.motion.footage) found.push_back(movie.motion.footage);
    }
    return found;
  }
};

struct ClipFacts {
  double duration_s = 0;
  /// 0 for a still.
  double frame_rate_hz = 0;
  /// Of the first frames of the test and, where the method shows it, the reference.
  std::string hash;
  double psnr_db = kMissing;
  Size size;
  /// The test, and then the reference if the method shows it.
  std::vector<std::shared_ptr<const Footage>> sides;
  /// Of the reference's first frame alone, if the method shows it.
  std::uint64_t reference_hash = 0;
};

/// The videos of one trial.
struct ClipSet {
  std::string condition;
  std::vector<std::shared_ptr<const Footage>> clips;
  /// How many are on the screen together.
  int at_once = 1;
  bool draws_every_refresh = false;
  /// False when it stands for others like it, which a level that can take any value makes.
  bool is_known_ahead = true;
};

/// One picture or clip on the screen.
struct ClipView {
  const Patch* patch = nullptr;
  const Condition* item = nullptr;
  const ClipFacts* facts = nullptr;
  /// In pixels from the middle of the screen.
  Rect area;

  const std::shared_ptr<const Footage>& footage() const { return facts->sides.at(patch->is_test ? 0 : 1); }
};

/// Whole pictures or clips. Each interval comes after a grey field.
struct ClipTrial {
  /// The trial's condition, or that of A where it has several.
  const Condition* item = nullptr;
  const ClipFacts* facts = nullptr;
  std::vector<ClipView> views;
  std::string hash;

  int intervals() const { return views.back().patch->interval + 1; }
  std::vector<const ClipView*> views_in(int interval) const {
    std::vector<const ClipView*> found;
    for (const ClipView& view : views) {
      if (view.patch->interval == interval) found.push_back(&view);
    }
    return found;
  }
  std::vector<std::shared_ptr<const Footage>> clips() const {
    std::vector<std::shared_ptr<const Footage>> found;
    found.reserve(views.size());
    for (const ClipView& view : views) found.push_back(view.footage());
    return found;
  }
};

using StagedTrial = std::variant<PatchTrial, ClipTrial>;

/// What is assumed of a display that is not at hand.
inline constexpr double kUsualRefreshHz = 60;

/// What a showing depends on besides its trial.
struct Staging {
  /// The run's. Without one, noise is not drawn afresh, and has the seed that the protocol gives it.
  std::optional<std::uint64_t> seed;
  double refresh_hz = kUsualRefreshHz;
  /// Missing for the task's top-up.
  double adaptor_s = kMissing;
};

}  // namespace limen
