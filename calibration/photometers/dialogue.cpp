#include "calibration/photometers/dialogue.h"

#include <optional>

#include "core/error.h"
#include "core/system/clock.h"
#include "core/text.h"

namespace limen {

Dialogue::Dialogue(Channel channel, const PhotometerOptions& options)
    : channel_(std::move(channel)), timeout_s_(options.timeout_s), while_waiting_(options.while_waiting) {}

Dialogue Dialogue::serial(const PhotometerOptions& options, SerialSettings settings) {
  if (options.port.empty()) refuse("{} needs --port, such as --port /dev/ttyUSB0.", options.instrument);
  return {Channel::open_serial(options.port, settings), options};
}

void Dialogue::send(std::string_view text, double pause_between_characters_s) {
  channel_.read(0);
  received_.clear();
  const std::size_t piece = pause_between_characters_s > 0 ? 1 : text.size();
  for (std::size_t at = 0; at < text.size(); at += piece) {
    if (!channel_.write(text.substr(at, piece))) fail("the connection to the instrument was lost.");
    sleep_for_s(pause_between_characters_s);
  }
}

void Dialogue::pause_s(double seconds) {
  for (const double end_s = steady_now_s() + seconds; steady_now_s() < end_s; while_waiting_()) sleep_for_s(0.05);
}

std::string Dialogue::read_through(const std::vector<std::string_view>& endings) {
  for (const double deadline_s = steady_now_s() + timeout_s_;; while_waiting_()) {
    std::size_t end = std::string::npos;
    for (const std::string_view ending : endings) {
      if (const std::size_t at = received_.find(ending); at != std::string::npos)
        end = std::min(end, at + ending.size());
    }
    if (end != std::string::npos) {
      std::string text = received_.substr(0, end);
      received_.erase(0, end);
      return text;
    }
    if (steady_now_s() > deadline_s) {
      throw ReadingFailed(fmt::format("timed out: no answer within {} s. {}, or raise --timeout-s for dark patches.",
                                      timeout_s_, advice_));
    }
    const std::optional<std::string> more = channel_.read(0.05);
    if (!more) {
      std::string said(trim(received_));
      if (const std::size_t at = said.find("Diagnostic:"); at != std::string::npos)
        said = said.substr(at, said.find('\n', at) - at);
      fail("the connection to the instrument ended. It last said: {}",
           said.empty() ? "nothing." : shortened(said, 400));
    }
    received_ += *more;
  }
}

std::string Dialogue::read_line() {
  while (true) {
    const std::string line = read_through({"\r", "\n"});
    if (!trim(line).empty()) return std::string(trim(line));
  }
}

std::vector<double> numbers_in(std::string_view answer, std::size_t least) {
  std::vector<double> numbers;
  for (const std::string& field : words(replace_all(std::string(answer), ",", " "))) {
    if (const std::optional<double> number = parse_number(field)) numbers.push_back(*number);
  }
  if (numbers.size() < least)
    throw ReadingFailed(fmt::format("the answer \"{}\" is garbled.", shortened(trim(answer), 80)));
  return numbers;
}

}  // namespace limen
