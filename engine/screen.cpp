#include "engine/screen.h"

#include <SDL.h>

#include "core/error.h"
#include "core/log.h"
#include "core/numbers.h"
#include "core/text.h"
#include "engine/desktop/desktop.h"
#include "engine/gl.h"

namespace limen {
namespace {

class SdlVideo {
 public:
  /// A null driver lets SDL choose.
  explicit SdlVideo(const char* driver) {
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_MINIMIZE_ON_FOCUS_LOSS, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    SDL_SetHintWithPriority(SDL_HINT_VIDEODRIVER, driver, driver != nullptr ? SDL_HINT_OVERRIDE : SDL_HINT_DEFAULT);
    if (SDL_Init(SDL_INIT_VIDEO) == 0) return;
    const std::string cause = SDL_GetError();
    quit();
    refuse("there is no display to draw on ({}).", cause);
  }
  SdlVideo(const SdlVideo&) = delete;
  SdlVideo& operator=(const SdlVideo&) = delete;
  ~SdlVideo() { quit(); }

 private:
  /// Tones may be opened before a screen, and outlive it.
  static void quit() {
    if (SDL_WasInit(SDL_INIT_AUDIO) == 0) return SDL_Quit();
    for (const Uint32 system : {SDL_INIT_JOYSTICK, SDL_INIT_VIDEO}) {
      if (SDL_WasInit(system) != 0) SDL_QuitSubSystem(system);
    }
  }
};

void ask_for_context(int bits) {
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
  SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 0);
  for (const SDL_GLattr gun : {SDL_GL_RED_SIZE, SDL_GL_GREEN_SIZE, SDL_GL_BLUE_SIZE}) SDL_GL_SetAttribute(gun, bits);
}

int back_buffer_bits() {
  GLint bits = 0;
  glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER, GL_BACK_LEFT, GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE, &bits);
  return bits;
}

}  // namespace

struct Screen::Parts {
  std::optional<SdlVideo> video;
  std::unique_ptr<SDL_Window, void (*)(SDL_Window*)> window{nullptr, SDL_DestroyWindow};
  std::unique_ptr<void, void (*)(SDL_GLContext)> context{nullptr, SDL_GL_DeleteContext};
  std::optional<Framebuffer> offscreen;
  ScreenOptions options;
};

Screen::Screen() : parts_(std::make_unique<Parts>()) {}
Screen::~Screen() = default;

void Screen::create_context() {
  if (parts_->window) parts_->context.reset(SDL_GL_CreateContext(parts_->window.get()));
  if (!parts_->context) refuse("OpenGL 3.3 is not available: {}.", SDL_GetError());
  glewExperimental = GL_TRUE;
  // Without GLX, GLEW reports an error after it has loaded every function that is needed.
  if (const GLenum status = glewInit(); status != GLEW_OK && status != GLEW_ERROR_NO_GLX_DISPLAY)
    fail("OpenGL cannot be loaded (GLEW error {}).", status);
  while (glGetError() != GL_NO_ERROR) continue;
  glDisable(GL_DITHER);
  GLuint vertex_array = 0;  // Empty, but a core context draws nothing without one. It goes with the context.
  glGenVertexArrays(1, &vertex_array);
  glBindVertexArray(vertex_array);
}

void Screen::read_size() {
  int width_points = 0;
  SDL_GetWindowSize(parts_->window.get(), &width_points, nullptr);
  SDL_GL_GetDrawableSize(parts_->window.get(), &size_.width, &size_.height);
  pixel_ratio_ = static_cast<double>(size_.width) / width_points;
}

std::unique_ptr<Screen> Screen::open_window(const ScreenOptions& options) {
  std::unique_ptr<Screen> screen(new Screen);
  Parts& parts = *screen->parts_;
  parts.options = options;
  parts.video.emplace(nullptr);
  // With no display, SDL falls back by itself to a driver that nobody can see.
  if (contains({"offscreen", "dummy", "evdev"}, SDL_GetCurrentVideoDriver())) {
    refuse("there is no display to open a window on. \"limen simulate\" and \"limen preview\" work without one.");
  }
  if (options.monitor >= SDL_GetNumVideoDisplays()) {
    refuse("--monitor {}: this desktop has {}, numbered from 0.", options.monitor,
           counted(SDL_GetNumVideoDisplays(), "monitor"));
  }
  SDL_DisplayMode mode{};
  SDL_GetDesktopDisplayMode(options.monitor, &mode);
  screen->reported_refresh_hz_ = mode.refresh_rate;

  ask_for_context(options.bits);
  const int position = static_cast<int>(SDL_WINDOWPOS_CENTERED_DISPLAY(options.monitor));
  const Uint32 flags = SDL_WINDOW_OPENGL | SDL_WINDOW_ALLOW_HIGHDPI |
                       (options.windowed ? SDL_WINDOW_HIDDEN : SDL_WINDOW_FULLSCREEN_DESKTOP);
  parts.window.reset(SDL_CreateWindow("limen", position, position, mode.w, mode.h, flags));
  if (!parts.window && options.bits > 8) {
    refuse(
        "a {}-bit framebuffer was asked for, and this desktop grants none ({}). Run it at a depth of 30, or use an "
        "8-bit profile.",
        options.bits, SDL_GetError());
  }
  screen->create_context();
  screen->read_size();
  screen->monitor_size_ = require_resolution({mode.w, mode.h}, screen->pixel_ratio_, options.resolution);
  if (!options.windowed && screen->size_ != screen->monitor_size_) {
    refuse("the desktop gave a full-screen window of {}x{}, not the whole screen.", screen->size_.width,
           screen->size_.height);
  }
  screen->bits_ = back_buffer_bits();
  if (screen->bits_ < options.bits || (screen->bits_ != 8 && screen->bits_ != 10)) {
    refuse("a {}-bit framebuffer was asked for, and {} bits were granted.", options.bits, screen->bits_);
  }
  if (screen->bits_ > options.bits)
    log_warning("This desktop has only a 10-bit framebuffer, so limen draws with 10 bits, not the profile's 8.");
  SDL_GL_SetSwapInterval(1);
  SDL_StopTextInput();
  screen->show_pointer(false);
  screen->on_lost_display("");
  return screen;
}

std::unique_ptr<Screen> Screen::open_offscreen(Size size, int bits) {
  const auto open = [&](const char* driver) {
    std::unique_ptr<Screen> screen(new Screen);
    screen->parts_->video.emplace(driver);
    ask_for_context(8);
    screen->parts_->window.reset(SDL_CreateWindow("limen", 0, 0, 16, 16, SDL_WINDOW_OPENGL | SDL_WINDOW_HIDDEN));
    screen->create_context();
    screen->parts_->offscreen.emplace(size, bits);
    screen->size_ = screen->monitor_size_ = size;
    screen->bits_ = bits;
    return screen;
  };
  try {
    return open("offscreen");
  } catch (const InputError&) {
    return open(nullptr);  // Without EGL, a hidden window on the desktop gives the context.
  }
}

void Screen::fit_window(Size size) {
  if (!parts_->options.windowed) return;
  SDL_Window* window = parts_->window.get();
  const int position = static_cast<int>(SDL_WINDOWPOS_CENTERED_DISPLAY(parts_->options.monitor));
  SDL_SetWindowSize(window, nearest_int(std::min(size.width, monitor_size_.width) / pixel_ratio_),
                    nearest_int(std::min(size.height, monitor_size_.height) / pixel_ratio_));
  SDL_SetWindowPosition(window, position, position);
  SDL_ShowWindow(window);
  SDL_PumpEvents();
  swap();  // The buffers take their new size here.
  read_size();
}

std::string Screen::renderer_name() const { return reinterpret_cast<const char*>(glGetString(GL_RENDERER)); }
std::string Screen::gamma_table() const { return parts_->offscreen ? "" : desktop_gamma_table(parts_->window.get()); }
void Screen::show_pointer(bool shown) const {
  SDL_ShowCursor(shown || parts_->options.windowed ? SDL_ENABLE : SDL_DISABLE);
}
void Screen::on_lost_display(std::string advice) const {
  exit_on_lost_display(parts_->window.get(), std::move(advice));
}
unsigned Screen::framebuffer() const { return parts_->offscreen ? parts_->offscreen->name() : 0; }

void Screen::swap() {
  if (!parts_->offscreen) {
    SDL_GL_SwapWindow(parts_->window.get());
    // Drivers queue a swap. Touching the next back buffer, and waiting for that, waits for the swap itself.
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST);
  }
  glFinish();
}

CodeImage Screen::read_back(Rect area) const {
  std::vector<std::uint32_t> pixels(area.size().area());
  glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer());
  glReadPixels(area.x, size_.height - area.bottom(), area.width, area.height, GL_RGBA,
               bits_ > 8 ? GL_UNSIGNED_INT_2_10_10_10_REV : GL_UNSIGNED_INT_8_8_8_8_REV, pixels.data());
  CodeImage codes(area.size(), 3);
  const std::uint32_t* pixel = pixels.data();
  for (int y = area.height - 1; y >= 0; --y) {
    for (int x = 0; x < area.width; ++x, ++pixel) {
      for (int gun = 0; gun < 3; ++gun) codes.at(x, y, gun) = (*pixel >> (bits_ * gun)) & ((1U << bits_) - 1);
    }
  }
  return codes;
}

Size require_resolution(Size points, double pixel_ratio, std::optional<Size> profile_resolution) {
  const Size pixels{nearest_int(points.width * pixel_ratio), nearest_int(points.height * pixel_ratio)};
  if (profile_resolution && pixels != *profile_resolution) {
    refuse(
        "the screen is {}x{} pixels, and does not match the profile, which is for {}x{}, so every size would be "
        "wrong.\n"
        "  Choose the monitor with --monitor, set its resolution, or fit a profile for this one.",
        pixels.width, pixels.height, profile_resolution->width, profile_resolution->height);
  }
  return pixels;
}

}  // namespace limen
