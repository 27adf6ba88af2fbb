#pragma once

#include <condition_variable>
#include <mutex>
#include <optional>
#include <thread>

#include "core/system/platform.h"
#include "journal/sink.h"

namespace limen {

struct TriggerSettings {
  /// Empty for no triggers.
  std::string port;
  int baud = 115200;
  /// Each replaces the byte that tells conditions, or answers, apart. 0 for none.
  int onset_byte = 0;
  int answer_byte = 0;
  /// A 0 follows each byte after this time, for a box that holds its lines. Missing for none.
  double pulse_s = kMissing;

  /// Null for no triggers.
  Json to_json() const;
  static TriggerSettings from_json(const Json& json);
};

/// Marks onsets and answers on a serial port, for EEG and eye trackers. Without a port it does nothing.
class Triggers {
 public:
  /// Refuses a port that cannot be opened.
  explicit Triggers(TriggerSettings settings);

  /// Every byte that is sent is recorded there.
  void log_to(JournalSink& sink) { sink_ = &sink; }
  /// 1 for the first condition, up to 127, and then from 1 again. Neither call waits or allocates.
  void mark_onset(int condition);
  /// 128 for the first choice, and for a rating.
  void mark_answer(int choice);

  /// True once a byte could not be sent, or the port has gone.
  bool is_lost();
  /// Opens a lost port again. False if that fails.
  bool reconnect();

 private:
  void send(int byte, std::string_view marks);
  bool write(int byte);
  void end_pulses(const std::stop_token& stop);

  TriggerSettings settings_;
  JournalSink* sink_ = nullptr;
  std::mutex mutex_;
  std::optional<Channel> port_;
  std::condition_variable_any pulse_began_;
  /// Missing between pulses.
  double pulse_end_s_ = kMissing;
  std::jthread pulser_;
};

}  // namespace limen
