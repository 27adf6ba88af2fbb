#include "engine/desktop/x11_monitors.h"

#include <X11/extensions/Xrandr.h>

#include <algorithm>
#include <memory>

#include "core/error.h"
#include "core/hash.h"

namespace limen {
namespace {

template <typename Handle, typename Release>
auto owned(Handle* handle, Release release) {
  return std::unique_ptr<Handle, Release>(handle, release);
}

MonitorId identity_of(::Display* display, RROutput output, const std::string& connector) {
  constexpr long kEdidWords = 32;
  Atom type = 0;
  int format = 0;
  unsigned long count = 0;
  unsigned long left = 0;
  unsigned char* bytes = nullptr;
  XRRGetOutputProperty(display, output, XInternAtom(display, "EDID", False), 0, kEdidWords, False, False,
                       AnyPropertyType, &type, &format, &count, &left, &bytes);
  const auto edid = owned(bytes, XFree);
  return identified_by_edid(connector, {bytes, format == 8 ? count : 0});
}

std::string gamma_table_of(::Display* display, RRCrtc crtc) {
  const auto table = owned(XRRGetCrtcGamma(display, crtc), XRRFreeGamma);
  if (!table || table->size == 0) return "";
  std::uint64_t hash = 0;
  for (const auto* gun : {table->red, table->green, table->blue})
    hash = hash_bytes(gun, table->size * sizeof *gun, hash);
  return hash_to_text(hash);
}

bool is_transformed(::Display* display, RRCrtc crtc) {
  XRRCrtcTransformAttributes* found = nullptr;
  XRRGetCrtcTransform(display, crtc, &found);
  const auto attributes = owned(found, XFree);
  for (int i = 0; attributes && i < 9; ++i) {
    if (attributes->currentTransform.matrix[i / 3][i % 3] != (i / 3 == i % 3 ? XDoubleToFixed(1) : 0)) return true;
  }
  return false;
}

double refresh_hz_of(const XRRModeInfo& mode) {
  const double lines = mode.vTotal * ((mode.modeFlags & RR_DoubleScan) != 0 ? 2.0 : 1.0) /
                       ((mode.modeFlags & RR_Interlace) != 0 ? 2 : 1);
  return lines > 0 && mode.hTotal > 0 ? static_cast<double>(mode.dotClock) / (mode.hTotal * lines) : 0;
}

std::optional<X11Monitor> monitor_at(::Display* display, int screen, XRRScreenResources* resources, RROutput output) {
  const auto socket = owned(XRRGetOutputInfo(display, resources, output), XRRFreeOutputInfo);
  if (!socket || socket->crtc == 0 || socket->connection == RR_Disconnected) return std::nullopt;
  const auto crtc = owned(XRRGetCrtcInfo(display, resources, socket->crtc), XRRFreeCrtcInfo);
  if (!crtc) return std::nullopt;
  const std::span modes(resources->modes, resources->nmode);
  const auto mode = std::ranges::find(modes, crtc->mode, &XRRModeInfo::id);
  if (mode == modes.end()) return std::nullopt;
  // Each X screen has its own outputs, whose names can be the same.
  const std::string connector = screen == 0 ? socket->name : fmt::format("{} of screen {}", socket->name, screen);
  X11Monitor found{{.id = identity_of(display, output, connector),
                    .size = {static_cast<int>(mode->width), static_cast<int>(mode->height)},
                    .refresh_hz = refresh_hz_of(*mode),
                    .gamma_table = gamma_table_of(display, socket->crtc)},
                   screen,
                   {crtc->x, crtc->y, static_cast<int>(crtc->width), static_cast<int>(crtc->height)},
                   socket->name};
  Monitor& monitor = found.monitor;
  if ((crtc->rotation & (RR_Rotate_90 | RR_Rotate_270)) != 0) std::swap(monitor.size.width, monitor.size.height);
  if (found.area.size() != monitor.size || is_transformed(display, socket->crtc)) {
    monitor.resampling = fmt::format(
        "the X server scales {}x{} pixels to its {}x{}.\n  Turn fractional scaling off, or run \"xrandr --output {} "
        "--transform none\".",
        crtc->width, crtc->height, monitor.size.width, monitor.size.height, socket->name);
  }
  return found;
}

}  // namespace

std::vector<X11Monitor> x11_monitors(::Display* display) {
  std::vector<X11Monitor> monitors;
  int unused = 0;
  const bool has_randr = XRRQueryExtension(display, &unused, &unused) != 0;
  for (int screen = 0; screen < XScreenCount(display); ++screen) {
    const Window root = XRootWindow(display, screen);
    const auto resources =
        owned(has_randr ? XRRGetScreenResourcesCurrent(display, root) : nullptr, XRRFreeScreenResources);
    if (!resources || resources->noutput == 0) {
      const Size size{XDisplayWidth(display, screen), XDisplayHeight(display, screen)};
      monitors.push_back({{{fmt::format("screen {}", screen)}, size}, screen, {0, 0, size.width, size.height}});
      continue;
    }
    const RROutput primary = screen == XDefaultScreen(display) ? XRRGetOutputPrimary(display, root) : 0;
    for (const RROutput output : std::span(resources->outputs, resources->noutput)) {
      if (const std::optional<X11Monitor> found = monitor_at(display, screen, resources.get(), output))
        monitors.insert(output == primary ? monitors.begin() : monitors.end(), *found);
    }
  }
  return monitors;
}

}  // namespace limen
