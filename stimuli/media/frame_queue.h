#pragma once

#include <array>
#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "stimuli/media/frames/clip.h"

namespace limen {

/// Decodes a clip on a worker thread, a few frames ahead of the screen.
class FrameQueue {
 public:
  explicit FrameQueue(std::unique_ptr<Clip> clip);

  /// True once the queue is full or holds the rest of the clip, so that playing can start.
  bool primed() const;
  /// Waits for the next frame; nothing at the end. A decoding error is thrown here, after the frames before it.
  std::optional<VideoFrame> pop();

 private:
  static constexpr std::size_t kCapacity = 8;

  void decode(const std::stop_token& stop);

  std::unique_ptr<Clip> clip_;
  mutable std::mutex mutex_;
  std::condition_variable_any changed_;
  /// A ring, so that taking a frame allocates nothing.
  std::array<VideoFrame, kCapacity> frames_;
  std::size_t pushed_ = 0;
  std::size_t popped_ = 0;
  bool ended_ = false;
  std::exception_ptr failure_;
  std::jthread worker_;
};

}  // namespace limen
