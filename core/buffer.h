#pragma once

#include <new>
#include <vector>

namespace limen {

/// Starts on a cache line, which wide vector loads need for their speed, and does not zero what resize() adds.
template <typename T>
struct BufferAllocator {
  using value_type = T;
  static constexpr std::align_val_t kAlignment{64};

  BufferAllocator() = default;
  template <typename Other>
  explicit BufferAllocator(const BufferAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), kAlignment)); }
  void deallocate(T* memory, std::size_t /*count*/) { ::operator delete(memory, kAlignment); }
  void construct(T* /*place*/) {}
  void construct(T* place, const T& value) { *place = value; }
  bool operator==(const BufferAllocator&) const = default;
};

/// A vector of numbers for hot loops.
template <typename T>
using Buffer = std::vector<T, BufferAllocator<T>>;

}  // namespace limen
