#pragma once

#include <memory>

namespace limen {

enum class Tone {
  kInterval,  ///< 800 Hz for 50 ms.
  kRight,     ///< 1200 Hz for 100 ms.
  kWrong,     ///< 400 Hz for 200 ms.
};

/// Short tones on the default sound device. They are signals to the observer, not stimuli: neither their level nor
/// their delay is calibrated.
class Tones {
 public:
  /// Refuses when there is no sound device.
  Tones();
  ~Tones();

  /// Returns at once, and allocates nothing. A tone that is still sounding goes on beside the new one.
  void play(Tone tone);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace limen
