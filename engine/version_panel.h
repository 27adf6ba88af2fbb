#pragma once

#include <utility>

#include "engine/scales.h"

namespace limen {

/// A button for a reference and for each of its versions, and a slider above each version's. A slider can be set once
/// its version has been seen.
class VersionPanel final : public Scale {
 public:
  /// The reference's name comes first, and it is number 0.
  VersionPanel(const Style& style, ScaleText text, std::vector<std::string> names);

  /// What the observer has asked to see since this was last called.
  std::optional<int> take_request() { return std::exchange(request_, std::nullopt); }
  bool is_seen(int which) const { return seen_.at(which); }
  void set_seen(int which) { seen_.at(which) = true; }
  /// Of the versions, in their order. Some may be missing.
  std::vector<double> marks() const;
  /// Puts back marks that were set before. What they belong to counts as seen.
  void restore(const std::vector<double>& marks);

  Rect button(int which) const;
  Rect line(int version) const { return sliders_.at(version - 1).line(); }

 private:
  void adjust(const Event& event) override;
  bool complete() const override;
  void draw(Scene& scene) const override;

  int pitch() const;

  std::vector<std::string> names_;
  std::vector<bool> seen_;
  std::vector<Slider> sliders_;
  int active_ = 0;
  bool dragging_ = false;
  std::optional<int> request_;
};

}  // namespace limen
