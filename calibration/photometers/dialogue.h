#pragma once

#include <functional>
#include <utility>

#include "calibration/photometers/photometer.h"
#include "core/system/platform.h"

namespace limen {

/// Questions and answers with an instrument. A time-out throws ReadingFailed.
class Dialogue {
 public:
  Dialogue(Channel channel, const PhotometerOptions& options);
  static Dialogue serial(const PhotometerOptions& options, SerialSettings settings);

  /// Drops what is waiting to be read, so that a late answer is not taken for the next one, and sends.
  void send(std::string_view text, double pause_between_characters_s = 0);
  /// Everything up to and including the first of `endings`.
  std::string read_through(const std::vector<std::string_view>& endings);
  /// The next line that is not empty, trimmed.
  std::string read_line();
  void set_timeout_s(double seconds) { timeout_s_ = seconds; }
  /// Sets what a time-out tells the user to check.
  void set_advice(std::string advice) { advice_ = std::move(advice); }
  /// Waits, with the window kept alive.
  void pause_s(double seconds);
  /// Sends without waiting or failing, to take leave.
  void send_last(std::string_view text) { channel_.write(text); }

 private:
  Channel channel_;
  double timeout_s_;
  std::function<void()> while_waiting_;
  std::string received_;
  std::string advice_ = "Check the cable, the power and remote mode";
};

/// The numbers among the fields of an answer. Throws ReadingFailed when there are fewer than `least`.
std::vector<double> numbers_in(std::string_view answer, std::size_t least);

}  // namespace limen
