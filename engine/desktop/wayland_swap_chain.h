#pragma once

#include <memory>

#include "engine/desktop/swap_chain.h"

struct SDL_Window;
struct wl_display;
struct wl_surface;

namespace limen {

/// Swaps that the compositor times: by wp_presentation, or by its frame callbacks if it lacks that or never answers.
std::unique_ptr<SwapChain> wayland_swap_chain(SDL_Window* window, wl_display* display, wl_surface* surface);

}  // namespace limen
