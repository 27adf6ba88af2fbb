#include "engine/desktop/monitor.h"

#include <algorithm>

#include "core/error.h"
#include "core/numbers.h"
#include "core/system/log.h"
#include "core/text.h"

namespace limen {
namespace {

std::string numbered(const std::vector<Monitor>& monitors) {
  std::string text;
  for (int i = 0; i < count_of(monitors); ++i) text += fmt::format("\n  --monitor {} is {}", i, monitors[i].describe());
  return text;
}

/// Some makers give every monitor one serial number, so the socket settles a tie.
std::optional<int> find_monitor(const std::vector<Monitor>& monitors, const MonitorId& id) {
  std::vector<int> matching;
  for (int i = 0; i < count_of(monitors); ++i) {
    if (!monitors[i].id.matches(id)) continue;
    if (monitors[i].id.connector == id.connector) return i;
    matching.push_back(i);
  }
  return matching.size() == 1 ? std::optional(matching[0]) : std::nullopt;
}

int number_for(const std::vector<Monitor>& monitors, const MonitorRequest& request) {
  if (request.number >= count_of(monitors)) {
    refuse("--monitor {}: this desktop has {}, numbered from 0.{}", request.number.value_or(0),
           counted(monitors.size(), "monitor"), numbered(monitors));
  }
  if (!request.id.known()) return request.number.value_or(0);
  const std::optional<int> found = find_monitor(monitors, request.id);
  if (found && request.number.value_or(*found) == *found) return *found;
  const std::string fault = fmt::format(
      "{} names the monitor {}, {}.", request.named_by, request.id.describe(),
      request.number ? fmt::format("and --monitor {} is {}", *request.number, monitors[*request.number].id.describe())
                     : "which is not connected or is switched off");
  if (request.number && request.may_differ) {
    log_warning("This is another monitor: " + fault);
    return *request.number;
  }
  refuse("{}{}\n  {}", fault, numbered(monitors),
         request.may_differ
             ? "Connect it, or choose another with --monitor."
             : "If it has moved to another socket, \"limen calibrate verify --monitor N\" records that.");
}

}  // namespace

std::string Monitor::describe() const {
  return fmt::format("{}, {}x{}{}", id.describe(), size.width, size.height,
                     refresh_hz > 0 ? fmt::format(" at {:.5g} Hz", refresh_hz) : "");
}

int choose_monitor(const std::vector<Monitor>& monitors, const MonitorRequest& request) {
  if (monitors.empty()) refuse("this desktop has no monitor that is switched on.");
  const int number = number_for(monitors, request);
  if (const Monitor& monitor = monitors[number]; !monitor.resampling.empty())
    refuse("every stimulus on the monitor {} would be resampled: {}", monitor.id.describe(), monitor.resampling);
  return number;
}

std::string monitor_change(const Monitor& before, const std::vector<Monitor>& monitors) {
  const auto now = std::ranges::find(monitors, before.id, &Monitor::id);
  const std::string name = "the monitor " + before.id.connector;
  if (now == monitors.end()) return name + " was switched off or unplugged";
  if (now->size != before.size || now->refresh_hz != before.refresh_hz)
    return fmt::format("the monitor changed from {} to {}", before.describe(), now->describe());
  if (now->scale != before.scale || !now->resampling.empty()) return "the scaling of " + name + " changed";
  return now->gamma_table == before.gamma_table ? "" : "the gamma table of " + name + " changed";
}

void require_resolution(Size pixels, Size profile_resolution) {
  if (pixels == profile_resolution) return;
  refuse(
      "the screen is {}x{} pixels, and does not match the profile, which is for {}x{}, so every size would be wrong.\n"
      "  Choose the monitor with --monitor, set its resolution, or fit a profile for this one.",
      pixels.width, pixels.height, profile_resolution.width, profile_resolution.height);
}

// The layout is that of VESA's E-EDID 1.4, sections 3.4 and 3.10.3.
MonitorId identified_by_edid(std::string connector, std::span<const std::uint8_t> edid) {
  constexpr std::size_t kBlockBytes = 128;
  constexpr std::size_t kDescriptorBytes = 18;
  constexpr std::uint8_t kNameTag = 0xFC;
  constexpr std::uint8_t kSerialTag = 0xFF;
  constexpr std::uint32_t kUnusedSerial = 0x01010101;
  MonitorId id{std::move(connector)};
  if (edid.size() < kBlockBytes) return id;
  std::uint32_t number = 0;
  for (int i = 15; i >= 12; --i) number = number << 8 | edid[i];
  if (number != 0 && number != kUnusedSerial) id.serial = fmt::format("0x{:08X}", number);
  for (std::size_t start = 54; start + kDescriptorBytes < kBlockBytes; start += kDescriptorBytes) {
    const std::span descriptor = edid.subspan(start, kDescriptorBytes);
    if (descriptor[0] != 0 || descriptor[1] != 0) continue;  // A timing.
    const std::span bytes = descriptor.subspan(5);
    const std::string text(bytes.begin(),
                           std::ranges::find_if(bytes, [](int byte) { return byte < 32 || byte > 126; }));
    if (descriptor[3] == kNameTag) id.model = trim(text);
    if (descriptor[3] == kSerialTag && !trim(text).empty()) id.serial = trim(text);
  }
  return id;
}

}  // namespace limen
