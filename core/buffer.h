#pragma once

#include <cstdint>
#include <new>
#include <vector>

namespace limen {

/// Starts on a cache line, which wide vector loads need for their speed, and does not zero what resize() adds.
template <typename T>
struct BufferAllocator {
  using value_type = T;
  static constexpr std::size_t kAlignment = 64;

  BufferAllocator() = default;
  template <typename Other>
  explicit BufferAllocator(const BufferAllocator<Other>& /*other*/) {}

  // Not the aligned operator new: glibc cannot use one of its freed blocks for the next of the same size, so a run that
  // makes a new image for each trial would grow without end. The byte before the samples says how far in they start.
  T* allocate(std::size_t count) {
    auto* block = static_cast<unsigned char*>(::operator new(count * sizeof(T) + kAlignment));
    const std::size_t inset = kAlignment - reinterpret_cast<std::uintptr_t>(block) % kAlignment;
    block[inset - 1] = static_cast<unsigned char>(inset);
    return reinterpret_cast<T*>(block + inset);
  }
  void deallocate(T* memory, std::size_t /*count*/) {
    auto* samples = reinterpret_cast<unsigned char*>(memory);
    ::operator delete(samples - samples[-1]);
  }
  void construct(T* /*place*/) {}
  void construct(T* place, const T& value) { *place = value; }
  bool operator==(const BufferAllocator&) const = default;
};

/// A vector of numbers for hot loops.
template <typename T>
using Buffer = std::vector<T, BufferAllocator<T>>;

}  // namespace limen
