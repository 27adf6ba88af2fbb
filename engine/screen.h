#pragma once

#include <memory>
#include <optional>
#include <string>

#include "core/image.h"
#include "engine/desktop/desktop.h"

namespace limen {

struct ScreenOptions {
  /// The monitor must have this size in real pixels. Without it, any will do.
  std::optional<Size> resolution;
  int bits = 8;
  MonitorRequest monitor;
  bool windowed = false;
};

/// A window, or a buffer that stands in for one, with an OpenGL 3.3 core context. One may exist at a time. All sizes
/// are in real pixels, whatever the desktop's scaling.
class Screen {
 public:
  /// Refuses when there is no display, when the monitor or its size or depth is not what was asked for, and when the
  /// desktop would resample the window.
  static std::unique_ptr<Screen> open_window(const ScreenOptions& options);
  /// Needs no display. `chain` may stand in for a monitor.
  static std::unique_ptr<Screen> open_offscreen(Size size, int bits,
                                                std::unique_ptr<SwapChain> chain = std::make_unique<SwapChain>());
  Screen(const Screen&) = delete;
  Screen& operator=(const Screen&) = delete;
  ~Screen();

  /// The size of what is drawn on.
  Size size() const { return size_; }
  /// As it was when the window opened.
  const Monitor& monitor() const { return monitor_; }
  /// Null off screen.
  Desktop* desktop() const;
  /// Bits for each channel, as granted.
  int bits() const { return bits_; }
  std::string renderer_name() const;
  /// The graphics driver and its version.
  std::string driver_name() const;

  /// Shrinks a window, and centres it. Full screen stays as it is.
  void fit_window(Size size);
  /// Why the window is no longer pixel for pixel on its monitor as that was, as a clause; empty when it is.
  std::string fault() const;
  /// Puts the window back on its monitor, if that is there and the desktop allows it.
  void return_to_monitor();
  void on_lost_display(const std::string& advice) const;

  /// The OpenGL framebuffer that becomes visible.
  unsigned framebuffer() const;
  SwapChain& swap_chain() const;
  /// Waits for the drawing so far.
  static void finish_drawing();
  /// Shows what was drawn, and returns as SwapChain::present() does.
  std::optional<double> swap();
  /// What has been drawn since the last swap.
  CodeImage read_back(Rect area) const;
  CodeImage read_back() const { return read_back({0, 0, size_.width, size_.height}); }

 private:
  struct Parts;

  Screen();
  void create_context();
  Size drawable_size() const;
  void centre_on(int monitor);
  /// Swaps until the desktop has given the window its size and place, or has had time to.
  void settle();
  void require_on_monitor();

  std::unique_ptr<Parts> parts_;
  Size size_;
  Monitor monitor_;
  int bits_ = 8;
};

}  // namespace limen
