#pragma once

#include <memory>

#include "engine/desktop/swap_chain.h"

struct SDL_Window;

namespace limen {

/// Swaps that GLX_OML_sync_control times, for a window whose context is current. Null where the driver lacks that.
std::unique_ptr<SwapChain> glx_swap_chain(SDL_Window* window);

}  // namespace limen
