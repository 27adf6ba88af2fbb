#pragma once

#include <cstdint>

#include "core/encoding.h"
#include "core/error.h"

namespace limen {

/// Each target defines this. A refusal is a right answer to bad input; any other exception is a fault.
void read_fuzzed(const std::string& bytes);

template <typename Action>
void allowing_refusal(Action action) {
  try {
    action();
  } catch (const InputError&) {
    return;
  }
}

}  // namespace limen

// NOLINTNEXTLINE(misc-definitions-in-headers): each program includes this once.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  limen::allowing_refusal([&] { limen::read_fuzzed({data, data + size}); });
  return 0;
}
