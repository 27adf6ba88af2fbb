#include "stimuli/media/frame_queue.h"

#include <optional>

namespace limen {

FrameQueue::FrameQueue(std::unique_ptr<Clip> clip)
    : clip_(std::move(clip)), worker_([this](const std::stop_token& stop) { decode(stop); }) {}

void FrameQueue::decode(const std::stop_token& stop) {
  std::exception_ptr failure;
  try {
    while (std::optional<VideoFrame> frame = clip_->next()) {
      std::unique_lock lock(mutex_);
      changed_.wait(lock, stop, [&] { return pushed_ - popped_ < kCapacity; });
      if (stop.stop_requested()) return;
      frames_[pushed_++ % kCapacity] = std::move(*frame);
      changed_.notify_all();
    }
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  const std::scoped_lock lock(mutex_);
  failure_ = failure;
  ended_ = true;
  changed_.notify_all();
}

bool FrameQueue::primed() const {
  const std::scoped_lock lock(mutex_);
  return ended_ || pushed_ - popped_ == kCapacity;
}

std::optional<VideoFrame> FrameQueue::pop() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return ended_ || pushed_ > popped_; });
  if (pushed_ == popped_) {
    if (failure_) std::rethrow_exception(failure_);
    return std::nullopt;
  }
  changed_.notify_all();
  return std::move(frames_[popped_++ % kCapacity]);
}

}  // namespace limen
