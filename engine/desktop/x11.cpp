#include <SDL.h>
#include <SDL_syswm.h>
#include <X11/extensions/Xrandr.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "core/error.h"
#include "core/system/log.h"
#include "engine/desktop/desktop.h"
#include "engine/desktop/glx_swap_chain.h"
#include "engine/desktop/x11_monitors.h"

namespace limen {
namespace {

bool is_xwayland(::Display* display) {
  int unused = 0;
  // Before version 23.1 it is known only by the names of its outputs.
  return XQueryExtension(display, "XWAYLAND", &unused, &unused, &unused) != 0 ||
         std::ranges::any_of(x11_monitors(display),
                             [](const X11Monitor& one) { return one.monitor.id.connector.starts_with("XWAYLAND"); });
}

/// Xwayland does not say when the compositor enlarges its windows, so the compositor is asked.
std::string xwayland_resampling() {
  const std::unique_ptr<Desktop> wayland = wayland_desktop();
  const auto is_plain = [](const Monitor& one) { return one.scale == 1 && one.resampling.empty(); };
  if (wayland && std::ranges::all_of(wayland->monitors(), is_plain)) return "";
  return fmt::format(
      "this is Xwayland, {}.\n  Let limen use Wayland itself: set WAYLAND_DISPLAY, and not SDL_VIDEODRIVER.",
      wayland ? "whose windows this desktop scales" : "and nothing shows that its windows are not scaled");
}

/// It has a connection of its own, so that the monitors are known before there is a window.
class X11Desktop final : public Desktop {
 public:
  explicit X11Desktop(::Display* display) : display_(display, XCloseDisplay), is_xwayland_(is_xwayland(display)) {
    int unused = 0;
    if (XRRQueryExtension(display, &unused, &unused) == 0) return;
    for (int screen = 0; screen < XScreenCount(display); ++screen) {
      XRRSelectInput(display, XRootWindow(display, screen),
                     RRScreenChangeNotifyMask | RRCrtcChangeNotifyMask | RROutputChangeNotifyMask);
    }
  }

  std::string_view name() const override { return is_xwayland_ ? "Xwayland" : "X11"; }
  const char* sdl_driver() const override { return "x11"; }
  bool passes_ten_bits() const override { return !is_xwayland_; }

  std::vector<Monitor> monitors() override {
    const std::string resampling = is_xwayland_ ? xwayland_resampling() : "";
    std::vector<Monitor> monitors;
    for (X11Monitor& found : x11_monitors(display_.get())) {
      Monitor& monitor = monitors.emplace_back(std::move(found.monitor));
      if (!is_xwayland_) continue;
      monitor.gamma_table.clear();  // What Xwayland gives is not the monitor's.
      monitor.resampling = resampling;
    }
    return monitors;
  }

  std::unique_ptr<SwapChain> attach(SDL_Window* window) override {
    SDL_SysWMinfo info{};
    SDL_VERSION(&info.version);
    if (SDL_GetWindowWMInfo(window, &info) == SDL_FALSE) fail("the window is not X11's: {}.", SDL_GetError());
    window_ = info.info.x11.window;
    SDL_EventState(SDL_SYSWMEVENT, SDL_ENABLE);
    std::unique_ptr<SwapChain> timed = glx_swap_chain(window);
    return timed ? std::move(timed) : plain_swap_chain(window);
  }

  std::string misplacement(const MonitorId& id) override {
    XWindowAttributes window{};
    Window child = 0;
    XGetWindowAttributes(display_.get(), window_, &window);
    XTranslateCoordinates(display_.get(), window_, window.root, 0, 0, &window.x, &window.y, &child);
    for (const X11Monitor& one : x11_monitors(display_.get())) {
      if (one.monitor.id != id) continue;
      if (one.screen != XScreenNumberOfScreen(window.screen)) {
        return fmt::format(
            "It is on X screen {0}. Run \"xrandr --screen {0} --output {1} --primary\", and start limen with a DISPLAY "
            "that ends in \".{0}\"; it is then --monitor 0.",
            one.screen, one.output);
      }
      if (one.area.holds(window.x + window.width / 2, window.y + window.height / 2)) return "";
    }
    return "Move the window there.";
  }

  // SDL does not notice that a monitor has moved, so its numbers would not do.
  std::pair<int, int> window_position(int monitor, Size points) override {
    const Rect area = x11_monitors(display_.get()).at(monitor).area;
    return {area.x + (area.width - points.width) / 2, area.y + (area.height - points.height) / 2};
  }

  bool monitors_were_touched() override {
    bool touched = false;
    for (XEvent event; XPending(display_.get()) > 0; touched = true) XNextEvent(display_.get(), &event);
    return touched;
  }

  // SDL passes on each of X's events just before the one that it makes of it.
  std::optional<std::uint32_t> press_time_ms(const SDL_Event& event) override {
    if (event.type == SDL_KEYDOWN || event.type == SDL_MOUSEBUTTONDOWN) return std::exchange(press_ms_, std::nullopt);
    if (event.type != SDL_SYSWMEVENT) return std::nullopt;
    const XEvent& own = event.syswm.msg->msg.x11.event;
    press_ms_.reset();
    if (own.type == KeyPress) press_ms_ = own.xkey.time;
    if (own.type == ButtonPress) press_ms_ = own.xbutton.time;
    return std::nullopt;
  }

  void forget_presses() override { press_ms_.reset(); }

  // Xlib lets no program go on after its server has gone.
  void on_lost_display(const std::string& advice) override {
    static std::string last_advice;
    last_advice = advice;
    XSetIOErrorHandler([](::Display*) -> int {
      log_error("The connection to the display (the X server) was lost. " + last_advice);
      sleep_for_s(0.2);  // For a record that another thread is writing.
      std::_Exit(1);
    });
  }

 private:
  std::unique_ptr<::Display, int (*)(::Display*)> display_;
  bool is_xwayland_;
  Window window_ = 0;
  std::optional<std::uint32_t> press_ms_;
};

}  // namespace

std::unique_ptr<Desktop> x11_desktop() {
  XInitThreads();  // SDL calls it too, but it must come before every other call to Xlib.
  ::Display* display = XOpenDisplay(nullptr);
  return display != nullptr ? std::make_unique<X11Desktop>(display) : nullptr;
}

}  // namespace limen
