#include "engine/screen.h"

#include <SDL.h>

#include "core/error.h"
#include "core/numbers.h"
#include "core/system/log.h"
#include "core/text.h"
#include "engine/desktop/gl.h"

namespace limen {
namespace {

class SdlVideo {
 public:
  /// A null driver lets SDL choose.
  explicit SdlVideo(const char* driver) {
    SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
    SDL_SetHint(SDL_HINT_VIDEO_MINIMIZE_ON_FOCUS_LOSS, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    SDL_SetHint(SDL_HINT_VIDEO_WAYLAND_ALLOW_LIBDECOR, "0");  // Its frame would commit to the window's surface.
    // sdl2-compat would otherwise count a scaled Wayland desktop in other units than SDL 2 does.
    SDL_SetHintWithPriority("SDL_VIDEO_WAYLAND_SCALE_TO_DISPLAY", "0", SDL_HINT_OVERRIDE);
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

void require_bits(int granted, int asked, const Desktop& desktop) {
  if (granted < asked || (granted != 8 && (granted != 10 || !desktop.passes_ten_bits())))
    refuse("a {}-bit framebuffer was asked for, and {} bits were granted.", asked, granted);
  if (granted > asked)
    log_warning("This desktop has only a 10-bit framebuffer, so limen draws with 10 bits, not the profile's 8.");
}

}  // namespace

struct Screen::Parts {
  std::optional<SdlVideo> video;
  std::unique_ptr<SDL_Window, void (*)(SDL_Window*)> window{nullptr, SDL_DestroyWindow};
  std::unique_ptr<void, void (*)(SDL_GLContext)> context{nullptr, SDL_GL_DeleteContext};
  std::optional<Framebuffer> offscreen;
  std::unique_ptr<Desktop> desktop;
  std::unique_ptr<SwapChain> chain;
  bool windowed = false;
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

Size Screen::drawable_size() const {
  Size size;
  SDL_GL_GetDrawableSize(parts_->window.get(), &size.width, &size.height);
  return size;
}

std::unique_ptr<Screen> Screen::open_window(const ScreenOptions& options) {
  std::unique_ptr<Screen> screen(new Screen);
  Parts& parts = *screen->parts_;
  parts.windowed = options.windowed;
  parts.desktop = find_desktop();
  const std::vector<Monitor> monitors = parts.desktop->monitors();
  const int number = choose_monitor(monitors, options.monitor);
  const Monitor& monitor = screen->monitor_ = monitors[number];
  if (options.resolution) require_resolution(monitor.size, *options.resolution);
  if (options.bits > 8 && !parts.desktop->passes_ten_bits()) {
    refuse(
        "{} bits were asked for, and under {} nothing shows how many reach the monitor. Use X11 at a depth of 30, or "
        "an 8-bit profile.",
        options.bits, parts.desktop->name());
  }

  parts.video.emplace(parts.desktop->sdl_driver());
  ask_for_context(options.bits);
  const int position = static_cast<int>(SDL_WINDOWPOS_CENTERED_DISPLAY(parts.desktop->sdl_display(number)));
  const Uint32 flags = SDL_WINDOW_OPENGL | SDL_WINDOW_ALLOW_HIGHDPI |
                       (options.windowed ? SDL_WINDOW_HIDDEN : SDL_WINDOW_FULLSCREEN_DESKTOP);
  parts.window.reset(SDL_CreateWindow("limen", position, position, monitor.size.width / monitor.scale,
                                      monitor.size.height / monitor.scale, flags));
  if (!parts.window && options.bits > 8) {
    refuse(
        "a {}-bit framebuffer was asked for, and this desktop grants none ({}). Run it at a depth of 30, or use an "
        "8-bit profile.",
        options.bits, SDL_GetError());
  }
  screen->create_context();
  screen->bits_ = back_buffer_bits();
  require_bits(screen->bits_, options.bits, *parts.desktop);
  SDL_GL_SetSwapInterval(1);
  SDL_StopTextInput();
  SDL_ShowCursor(SDL_DISABLE);
  parts.chain = parts.desktop->attach(parts.window.get());
  screen->on_lost_display("");
  screen->size_ = monitor.size;
  if (!options.windowed) screen->require_on_monitor();
  return screen;
}

std::unique_ptr<Screen> Screen::open_offscreen(Size size, int bits, std::unique_ptr<SwapChain> chain) {
  const auto open = [&](const char* driver) {
    std::unique_ptr<Screen> screen(new Screen);
    screen->parts_->video.emplace(driver);
    ask_for_context(8);
    screen->parts_->window.reset(SDL_CreateWindow("limen", 0, 0, 16, 16, SDL_WINDOW_OPENGL | SDL_WINDOW_HIDDEN));
    screen->create_context();
    screen->parts_->offscreen.emplace(size, bits);
    screen->parts_->chain = std::move(chain);
    screen->size_ = screen->monitor_.size = size;
    screen->bits_ = bits;
    return screen;
  };
  try {
    return open("offscreen");
  } catch (const InputError&) {
    return open(nullptr);  // Without EGL, a hidden window on the desktop gives the context.
  }
}

void Screen::centre_on(int monitor) {
  const auto [x, y] =
      parts_->desktop->window_position(monitor, {size_.width / monitor_.scale, size_.height / monitor_.scale});
  SDL_SetWindowPosition(parts_->window.get(), x, y);
}

void Screen::settle() {
  constexpr double kLongestS = 2;
  const double end_s = steady_now_s() + kLongestS;
  // Buffers take a new size at a swap, and a compositor may scale the first of them.
  for (int good_swaps = 0; good_swaps < 3 && steady_now_s() < end_s;) {
    SDL_PumpEvents();
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    swap();
    good_swaps = fault().empty() ? good_swaps + 1 : 0;
  }
}

void Screen::require_on_monitor() {
  settle();
  if (parts_->windowed) size_ = drawable_size();
  if (const std::string cause = fault(); !cause.empty())
    refuse("{}.\n  {}", cause, parts_->desktop->misplacement(monitor_.id));
}

void Screen::fit_window(Size size) {
  if (!parts_->windowed) return;
  const int scale = monitor_.scale;
  const Size points{(std::min(size.width, monitor_.size.width) + scale - 1) / scale,
                    (std::min(size.height, monitor_.size.height) + scale - 1) / scale};
  size_ = {points.width * scale, points.height * scale};
  SDL_SetWindowSize(parts_->window.get(), points.width, points.height);
  centre_on(choose_monitor(parts_->desktop->monitors(), {.id = monitor_.id, .named_by = "the window"}));
  SDL_ShowWindow(parts_->window.get());
  require_on_monitor();
}

std::string Screen::fault() const {
  if (!parts_->desktop) return "";
  if (std::string change = monitor_change(monitor_, parts_->desktop->monitors()); !change.empty()) return change;
  if (!parts_->desktop->misplacement(monitor_.id).empty())
    return "the window is not on the monitor " + monitor_.id.connector;
  int width_points = 0;
  SDL_GetWindowSize(parts_->window.get(), &width_points, nullptr);
  const Size size = drawable_size();
  if (size == size_ && size.width == width_points * monitor_.scale) return "";
  return fmt::format("the desktop made the window {}x{} pixels, not {}x{}", size.width, size.height, size_.width,
                     size_.height);
}

void Screen::return_to_monitor() {
  if (fault().empty()) return;
  const std::vector<Monitor> monitors = parts_->desktop->monitors();
  if (!monitor_change(monitor_, monitors).empty()) return;
  SDL_Window* window = parts_->window.get();
  SDL_SetWindowFullscreen(window, 0);
  SDL_SetWindowSize(window, size_.width / monitor_.scale, size_.height / monitor_.scale);
  centre_on(choose_monitor(monitors, {.id = monitor_.id}));
  if (!parts_->windowed) SDL_SetWindowFullscreen(window, SDL_WINDOW_FULLSCREEN_DESKTOP);
  settle();
}

Desktop* Screen::desktop() const { return parts_->desktop.get(); }
SwapChain& Screen::swap_chain() const { return *parts_->chain; }
std::string Screen::renderer_name() const { return reinterpret_cast<const char*>(glGetString(GL_RENDERER)); }
std::string Screen::driver_name() const {
  return fmt::format("{}, OpenGL {}", reinterpret_cast<const char*>(glGetString(GL_VENDOR)),
                     reinterpret_cast<const char*>(glGetString(GL_VERSION)));
}
void Screen::on_lost_display(const std::string& advice) const {
  if (parts_->desktop) parts_->desktop->on_lost_display(advice);
}
unsigned Screen::framebuffer() const { return parts_->offscreen ? parts_->offscreen->name() : 0; }

void Screen::finish_drawing() { glFinish(); }

std::optional<double> Screen::swap() {
  if (parts_->offscreen) finish_drawing();
  return parts_->chain->present();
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

}  // namespace limen
