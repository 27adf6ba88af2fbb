#include "engine/desktop/wayland_presses.h"

#include <wayland-client.h>

#include "core/system/platform.h"

namespace limen {
namespace {

using Word = std::uint32_t;

void note_press(void* times_ms, Word time_ms, bool pressed) {
  if (pressed) static_cast<std::vector<Word>*>(times_ms)->push_back(time_ms);
}

}  // namespace

WaylandPresses::WaylandPresses(wl_display* display)
    : connection_(display, [this](const WaylandConnection::Global& global) { listen_to_seat(global); }),
      seat_(nullptr, wl_seat_destroy),
      keyboard_(nullptr, wl_keyboard_destroy),
      pointer_(nullptr, wl_pointer_destroy) {
  for (std::vector<Word>* times_ms : {&keys_ms_, &buttons_ms_}) times_ms->reserve(64);
  connection_.round_trip();
  connection_.round_trip();
}

void WaylandPresses::listen_to_seat(const WaylandConnection::Global& global) {
  static constexpr wl_seat_listener kListener{.capabilities = [](void* data, wl_seat*, Word devices) {
    WaylandPresses& self = *static_cast<WaylandPresses*>(data);
    if ((devices & WL_SEAT_CAPABILITY_KEYBOARD) == 0) {
      self.keyboard_.reset();
    } else if (!self.keyboard_) {
      self.listen_to_keyboard();
    }
    if ((devices & WL_SEAT_CAPABILITY_POINTER) == 0) {
      self.pointer_.reset();
    } else if (!self.pointer_) {
      self.listen_to_pointer();
    }
  }};
  if (global.interface != wl_seat_interface.name || seat_) return;
  seat_.reset(connection_.bind<wl_seat>(global, wl_seat_interface, 1));
  wl_seat_add_listener(seat_.get(), &kListener, this);
}

void WaylandPresses::listen_to_keyboard() {
  static constexpr wl_keyboard_listener kListener{
      .keymap = [](void*, wl_keyboard*, Word, int file, Word) { const Descriptor closed(file); },
      .enter = kIgnoreEvent,
      .leave = kIgnoreEvent,
      .key = [](void* times_ms, wl_keyboard*, Word, Word time_ms, Word,
                Word state) { note_press(times_ms, time_ms, state == WL_KEYBOARD_KEY_STATE_PRESSED); },
      .modifiers = kIgnoreEvent};
  keyboard_.reset(wl_seat_get_keyboard(seat_.get()));
  wl_keyboard_add_listener(keyboard_.get(), &kListener, &keys_ms_);
}

void WaylandPresses::listen_to_pointer() {
  static constexpr wl_pointer_listener kListener{
      .enter = kIgnoreEvent,
      .leave = kIgnoreEvent,
      .motion = kIgnoreEvent,
      .button = [](void* times_ms, wl_pointer*, Word, Word time_ms, Word,
                   Word state) { note_press(times_ms, time_ms, state == WL_POINTER_BUTTON_STATE_PRESSED); },
      .axis = kIgnoreEvent};
  pointer_.reset(wl_seat_get_pointer(seat_.get()));
  wl_pointer_add_listener(pointer_.get(), &kListener, &buttons_ms_);
}

std::optional<std::uint32_t> WaylandPresses::take(bool of_key) {
  connection_.dispatch();
  std::vector<Word>& times_ms = of_key ? keys_ms_ : buttons_ms_;
  if (times_ms.empty()) return std::nullopt;
  const Word oldest_ms = times_ms.front();
  times_ms.erase(times_ms.begin());
  return oldest_ms;
}

void WaylandPresses::forget() {
  connection_.dispatch();
  keys_ms_.clear();
  buttons_ms_.clear();
}

}  // namespace limen
