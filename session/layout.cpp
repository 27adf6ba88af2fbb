#include "session/layout.h"

namespace limen {
namespace {

constexpr int kForever = 1'000'000'000;

Size separation_px(const Protocol& protocol, const Geometry& geometry) {
  return protocol.task.declares("separation_deg") ? geometry.box(protocol.task.number("separation_deg")) : Size();
}

}  // namespace

Size layout_extent(const Protocol& protocol, const Geometry& geometry, Size patch) {
  const Size gap = separation_px(protocol, geometry);
  const Task task = protocol.task_kind->task;
  if (task == Task::kIntervalChoice || task == Task::kYesNo) return patch;
  return {2 * patch.width + gap.width, task == Task::kPair ? patch.height : 2 * patch.height + gap.height};
}

std::vector<PatchPlace> task_layout(const Protocol& protocol, const Geometry& geometry, Size patch, Size screen) {
  const Rect all = Rect::centred(screen.width / 2, screen.height / 2, layout_extent(protocol, geometry, patch));
  const int lower_y = all.bottom() - patch.height;
  std::vector<PatchPlace> places{{'A', {all.x, lower_y, patch.width, patch.height}}};
  const Task task = protocol.task_kind->task;
  if (task != Task::kYesNo) places.push_back({'B', {all.right() - patch.width, lower_y, patch.width, patch.height}});
  if (task == Task::kSpatialChoice)
    places.insert(places.begin(), {'R', {all.centre_x() - patch.width / 2, all.y, patch.width, patch.height}});
  return places;
}

Timeline::Timeline(const Protocol& protocol, double refresh_hz)
    : held_(!protocol.task.has("duration_s")),
      intervals_(protocol.task_kind->task == Task::kIntervalChoice ? 2 : 1),
      frames_(held_ ? kForever : std::max(1, nearest_int(protocol.task.number("duration_s") * refresh_hz))),
      gap_frames_(intervals_ == 2 ? std::max(1, nearest_int(protocol.task.number("interval_gap_s") * refresh_hz)) : 0),
      ramp_frames_(protocol.task.number("ramp_s") * refresh_hz) {}

Timeline::Moment Timeline::at(int frame) const {
  const auto [interval, within] = std::div(frame, frames_ + gap_frames_);
  if (within >= frames_ || interval >= intervals_) return {-1, 0};
  // A frame shows the envelope at its middle.
  return {interval, raised_cosine(std::min(within + 0.5, frames_ - within - 0.5) / ramp_frames_)};
}

int Timeline::plateau(int interval) const {
  return held_ ? static_cast<int>(std::ceil(ramp_frames_))
               : std::min(interval, intervals_ - 1) * (frames_ + gap_frames_) + frames_ / 2;
}

void Timeline::release(int frame) {
  if (held_) frames_ = frame + nearest_int(std::min<double>(ramp_frames_, frame));
}

}  // namespace limen
