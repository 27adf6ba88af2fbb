#pragma once

#include "calibration/profile.h"
#include "engine/scene.h"

namespace limen {

/// The sizes and colours of everything that is not a stimulus. Marks and text are sparse and keep near the surround's
/// luminance, so that they hardly move the observer's adaptation.
struct Style {
  Style(Size screen_size, const DisplayProfile& profile, Surround background);

  /// A length given in thousandths of the screen's height, or of its width on a tall screen.
  int px(double thousandths) const;
  int centre_x() const { return screen.width / 2; }
  int centre_y() const { return screen.height / 2; }

  Scene blank() const { return {.surround = surround}; }
  Label text(std::string words, int x, int y, double size = 26) const {
    return {std::move(words), x, y, px(size), ink};
  }
  /// A line at the foot of the screen that says which keys do what.
  Label hint(std::string words) const;
  Box card(Rect area, bool chosen) const;
  /// A thin line along the foot of the screen.
  Box progress_bar(double share) const;
  void add_button(Scene& scene, Rect area, std::string words, bool active) const;

  Size screen;
  Surround surround;
  // Drives:
  Vector3 ink;
  Vector3 soft_ink;
  Vector3 faint;
  Vector3 panel;
  /// Text on top of `ink`.
  Vector3 paper;
};

}  // namespace limen
