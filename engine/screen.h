#pragma once

#include <memory>
#include <optional>
#include <string>

#include "core/image.h"

namespace limen {

struct ScreenOptions {
  /// The monitor must have this size in real pixels. Without it, any will do.
  std::optional<Size> resolution;
  int bits = 8;
  int monitor = 0;
  bool windowed = false;
};

/// A window, or a buffer that stands in for one, with an OpenGL 3.3 core context. One may exist at a time. All sizes
/// are in real pixels, whatever the desktop's scaling.
class Screen {
 public:
  /// Refuses when there is no display, or when the monitor's size or depth is not what was asked for.
  static std::unique_ptr<Screen> open_window(const ScreenOptions& options);
  /// Needs no display.
  static std::unique_ptr<Screen> open_offscreen(Size size, int bits);
  Screen(const Screen&) = delete;
  Screen& operator=(const Screen&) = delete;
  ~Screen();

  /// The size of what is drawn on.
  Size size() const { return size_; }
  Size monitor_size() const { return monitor_size_; }
  /// Bits for each gun, as granted.
  int bits() const { return bits_; }
  /// Real pixels for each of the desktop's points.
  double pixel_ratio() const { return pixel_ratio_; }
  /// What the desktop says; 0 when it does not know.
  double reported_refresh_hz() const { return reported_refresh_hz_; }
  std::string renderer_name() const;
  /// A hash of the monitor's gamma table; empty where it cannot be read.
  std::string gamma_table() const;

  /// Shrinks a window, and centres it. Full screen stays as it is.
  void fit_window(Size size);
  void show_pointer(bool shown) const;
  /// What to print if the display server dies, which ends the program on the spot.
  void on_lost_display(std::string advice) const;

  /// The OpenGL framebuffer that becomes visible.
  unsigned framebuffer() const;
  /// Shows what was drawn, and returns once that is done.
  void swap();
  /// What has been drawn since the last swap.
  CodeImage read_back(Rect area) const;
  CodeImage read_back() const { return read_back({0, 0, size_.width, size_.height}); }

 private:
  struct Parts;

  Screen();
  void create_context();
  void read_size();

  std::unique_ptr<Parts> parts_;
  Size size_;
  Size monitor_size_;
  int bits_ = 8;
  double pixel_ratio_ = 1;
  double reported_refresh_hz_ = 0;
};

/// Refuses a monitor of `points` at `pixel_ratio` that does not have the profile's size in real pixels. Returns that
/// size.
Size require_resolution(Size points, double pixel_ratio, std::optional<Size> profile_resolution);

}  // namespace limen
