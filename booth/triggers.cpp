#include "booth/triggers.h"

#include "core/error.h"
#include "core/system/clock.h"

namespace limen {
namespace {

constexpr int kFirstAnswerByte = 128;

}  // namespace

Json TriggerSettings::to_json() const {
  if (port.empty()) return {};
  return Json::object(
      {{"port", port}, {"baud", baud}, {"onset_byte", onset_byte}, {"answer_byte", answer_byte}, {"pulse_s", pulse_s}});
}

TriggerSettings TriggerSettings::from_json(const Json& json) {
  if (json.is_null()) return {};
  return {json.at("port").text(), json.at("baud").integer(), json.at("onset_byte").integer(),
          json.at("answer_byte").integer(), json.at("pulse_s").number_or_missing()};
}

Triggers::Triggers(TriggerSettings settings) : settings_(std::move(settings)) {
  if (settings_.port.empty()) return;
  port_ = Channel::open_serial(settings_.port, {settings_.baud, false});
  if (present(settings_.pulse_s)) pulser_ = std::jthread([this](const std::stop_token& stop) { end_pulses(stop); });
}

void Triggers::mark_onset(int condition) {
  send(settings_.onset_byte > 0 ? settings_.onset_byte : 1 + condition % (kFirstAnswerByte - 1), "onset");
}

void Triggers::mark_answer(int choice) {
  send(settings_.answer_byte > 0 ? settings_.answer_byte : kFirstAnswerByte + choice, "answer");
}

bool Triggers::write(int byte) {
  if (port_ && !port_->offer(static_cast<char>(byte))) port_.reset();
  return port_.has_value();
}

void Triggers::send(int byte, std::string_view marks) {
  if (settings_.port.empty()) return;
  const std::scoped_lock lock(mutex_);
  const bool sent = write(byte);
  const double now_s = steady_now_s();
  pulse_end_s_ = now_s + settings_.pulse_s;
  pulse_began_.notify_one();
  if (sink_ != nullptr) sink_->add_trigger({marks, byte, now_s, sent});
}

void Triggers::end_pulses(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (pulse_began_.wait(lock, stop, [&] { return present(pulse_end_s_); })) {
    if (const double left_s = pulse_end_s_ - steady_now_s(); left_s > 0) {
      lock.unlock();
      sleep_for_s(left_s);
      lock.lock();
      continue;
    }
    write(0);
    pulse_end_s_ = kMissing;
  }
}

bool Triggers::is_lost() {
  if (settings_.port.empty()) return false;
  const std::scoped_lock lock(mutex_);
  if (port_ && port_->has_hung_up()) port_.reset();
  return !port_;
}

bool Triggers::reconnect() {
  if (!is_lost()) return true;
  try {
    const std::scoped_lock lock(mutex_);
    port_ = Channel::open_serial(settings_.port, {settings_.baud, false});
    return true;
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace limen
