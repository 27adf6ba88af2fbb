#include "engine/desktop/glx_swap_chain.h"

#include <SDL.h>

#include "core/text.h"
#include "engine/desktop/gl.h"
// GLEW's header must come before any other of OpenGL's.
#include <GL/glx.h>

namespace limen {
namespace {

constexpr std::string_view kExtension = "GLX_OML_sync_control";

class GlxSwapChain final : public SwapChain {
 public:
  GlxSwapChain(SDL_Window* window, PFNGLXWAITFORSBCOMLPROC wait_for_swaps)
      : window_(window), wait_for_swaps_(wait_for_swaps) {}

  std::optional<double> present() override {
    SDL_GL_SwapWindow(window_);
    std::int64_t time_us = 0;
    std::int64_t refreshes = 0;
    std::int64_t swaps = 0;
    // A target of 0 waits for every swap that is pending. Mesa's times are on the monotonic clock.
    if (wait_for_swaps_(glXGetCurrentDisplay(), glXGetCurrentDrawable(), 0, &time_us, &refreshes, &swaps) == 0)
      return std::nullopt;
    return static_cast<double>(time_us) / 1e6;
  }

  std::string_view clock_name() const override { return kExtension; }

 private:
  SDL_Window* window_;
  PFNGLXWAITFORSBCOMLPROC wait_for_swaps_;
};

}  // namespace

std::unique_ptr<SwapChain> glx_swap_chain(SDL_Window* window) {
  ::Display* display = glXGetCurrentDisplay();
  if (display == nullptr) return nullptr;  // SDL chose EGL.
  int screen = 0;
  glXQueryContext(display, glXGetCurrentContext(), GLX_SCREEN, &screen);
  const char* extensions = glXQueryExtensionsString(display, screen);
  if (extensions == nullptr || !contains(split(extensions, ' '), std::string(kExtension))) return nullptr;
  const auto wait_for_swaps = reinterpret_cast<PFNGLXWAITFORSBCOMLPROC>(
      glXGetProcAddress(reinterpret_cast<const GLubyte*>("glXWaitForSbcOML")));
  return wait_for_swaps != nullptr ? std::make_unique<GlxSwapChain>(window, wait_for_swaps) : nullptr;
}

}  // namespace limen
