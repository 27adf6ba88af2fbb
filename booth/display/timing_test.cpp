#include "booth/display/timing_test.h"

#include <cstdlib>
#include <thread>

#include "core/encoding.h"
#include "core/system/platform.h"
#include "core/text.h"
#include "core/version.h"
#include "stimuli/media/frames/planes.h"

namespace limen {
namespace {

constexpr int kPatchPx = 256;
constexpr int kLoads = 4;

double stripe(int x) { return std::cos(2 * kPi * x / 32); }

Scene patch_scene(Stage& stage, Vector3 background) {
  Image grating({kPatchPx, kPatchPx}, 3);
  for (int i = 0; i < 3 * kPatchPx * kPatchPx; ++i)
    grating.samples()[i] = static_cast<float>(background[i % 3] * (1 + 0.05 * stripe(i / 3)));
  stage.renderer().set_patch(0, grating);
  const Style& style = stage.style();
  Scene scene = style.blank();
  for (const int place : {-1, 0, 1})
    scene.patches.push_back({0, Rect::centred(style.centre_x() + place * kPatchPx, style.centre_y(), grating.size())});
  return scene;
}

VideoFrame striped_frame(Size size) {
  const Image luma = make_image(size, [](int x, int /*y*/) { return 0.42 + 0.02 * stripe(x); });
  return frame_from_planes({luma, Image(size), Image(size)}, {});
}

/// Keeps every processor but one busy while it lives.
std::vector<std::jthread> busy_threads() {
  std::vector<std::jthread> threads(std::max(1, processor_count() - 1));
  for (std::jthread& thread : threads) {
    thread = std::jthread([](const std::stop_token& stop) {
      while (!stop.stop_requested()) continue;
    });
  }
  return threads;
}

TimedLoad time_load(Stage& stage, std::string name, Scene scene, double seconds, const VideoFrame* frame = nullptr) {
  const auto show = [&](std::optional<std::int64_t> due) {
    if (frame != nullptr) stage.renderer().set_frame(*frame, {Transfer::kSrgb});
    ++scene.frame_index;
    return stage.show(scene, due);
  };
  for (int refresh = 0; refresh < Stage::kLeadIn; ++refresh) show(std::nullopt);
  TimedLoad load{std::move(name)};
  for (const double end_s = stage.now_s() + seconds; load.flips.size() < 2 || stage.now_s() < end_s;) {
    const Flip before = stage.clock().last();
    const Flip flip = show(before.refresh + 1);
    load.flips.push_back(
        {flip.time_s - before.time_s, static_cast<int>(flip.refresh - before.refresh - 1), flip.shown});
    while (stage.poll()) continue;
    if (stage.interrupted()) stage.clear_interruption_or_stop();
  }
  return load;
}

}  // namespace

std::vector<TimedLoad> time_flips(Stage& stage, Vector3 background, double seconds) {
  const double each_s = seconds / kLoads;
  const Scene patches = patch_scene(stage, background);
  const Size size = stage.screen().size();
  const VideoFrame frame = striped_frame(size);
  Scene video = stage.style().blank();
  video.frames = {{0, {0, 0, size.width, size.height}}};

  std::vector<TimedLoad> loads{time_load(stage, "blank", stage.style().blank(), each_s),
                               time_load(stage, "three patches", patches, each_s),
                               time_load(stage, "full-screen video", video, each_s, &frame)};
  const std::vector<std::jthread> busy = busy_threads();
  loads.push_back(time_load(stage, "three patches, processors busy", patches, each_s));
  return loads;
}

std::vector<NamedResult> describe_setup(Stage& stage) {
  const Screen& screen = stage.screen();
  const FrameClock& clock = stage.clock();
  const RefreshMeasurement& timing = clock.measurement();
  const char* session = std::getenv("XDG_CURRENT_DESKTOP");  // NOLINT(concurrency-mt-unsafe): nothing sets any.
  std::vector<std::string> monitors;
  if (screen.desktop() != nullptr) {
    for (const Monitor& monitor : screen.desktop()->monitors()) monitors.push_back(monitor.describe());
  }
  return {{{"driver", "Driver", "", "SDL's video driver."}, screen.driver_name()},
          {kDesktopColumn, screen.desktop() != nullptr ? ResultValue(screen.desktop()->name()) : ResultValue()},
          {{"desktop_session", "Desktop session", "", "The desktop environment."},
           session != nullptr && is_utf8(session) ? ResultValue(session) : ResultValue()},
          {{"monitor", "Monitor", "", "The monitor that was tested."}, screen.monitor().describe()},
          {{"all_monitors", "All monitors", "", "Every monitor that is connected."}, join(monitors, "; ")},
          {{"scaling_percent", "Scaling", "%", "The desktop's scaling of that monitor."}, 100 * screen.monitor().scale},
          {{"system", "System", "", "The operating system."}, system_name()},
          {{"limen", "Limen", "", "The version of limen."}, kVersion},
          {kClockColumn, clock.name()},
          {{"synced", "Synced", "", "Whether there was vsync."}, timing.synced},
          {{"variable_refresh", "Variable refresh", "", "Whether the refresh rate followed the frames."},
           ResultValue::when(timing.synced, clock.has_variable_refresh())},
          {kRefreshColumn, timing.measured_hz},
          {{"jitter_ms", "Jitter", "ms", "The scatter of the intervals between refreshes."}, timing.jitter_ms},
          {{"reported_refresh_hz", "Reported refresh", "Hz", "The refresh rate that the desktop reports."},
           timing.reported_hz}};
}

}  // namespace limen
