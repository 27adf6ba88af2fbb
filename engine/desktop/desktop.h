#pragma once

#include <string>

struct SDL_Window;

// What SDL does not offer. desktop_x11.cpp implements it for X11; under any other window system these do nothing.
namespace limen {

/// A hash of the gamma table of the monitor that shows the window; empty where it cannot be read. It is only read.
std::string desktop_gamma_table(SDL_Window* window);

/// Xlib lets no program go on after its server has gone. This makes the end a clear message with `advice`.
void exit_on_lost_display(SDL_Window* window, std::string advice);

}  // namespace limen
