#include "booth/display/flicker.h"

#include <algorithm>
#include <array>
#include <optional>

#include "calibration/isoluminance.h"
#include "core/random.h"
#include "core/system/files.h"
#include "core/system/log.h"
#include "core/system/platform.h"
#include "session/observer.h"
#include "stimuli/patch.h"

namespace limen {
namespace {

constexpr const char* kFlickerWarning =
    "This shows a patch that flickers quickly. Flicker can bring on seizures in people with photosensitive epilepsy, "
    "and migraine. "
    "Do not go on if you may be at risk, and stop at once if you feel unwell.";

// In luminance contrast.
constexpr double kStep = 0.001;
constexpr double kWidestStart = 0.03;

class FlickerTask {
 public:
  FlickerTask(Stage& stage, const StimulusContext& context, double flicker_hz)
      : stage_(stage),
        context_(context),
        half_period_frames_(std::max(1, nearest_int(stage.clock().refresh_hz() / flicker_hz / 2))) {}

  double flicker_hz() const { return stage_.clock().refresh_hz() / (2 * half_period_frames_); }

  /// Returns the luminance contrast that was chosen, for each unit of the axis's contrast.
  double adjust(Axis axis, double start, const std::string& hint) {
    static const Parameters patch_parameters = PatchBuilder::parameters();
    const Settings two_degrees(patch_parameters, {}, {});
    const double chroma = 0.6 * context_.axes().largest_contrast(axis);
    const double widest = 0.35 * context_.axes().largest_contrast(Axis::kA);
    const Style& style = stage_.style();
    Scene scene = style.blank();
    scene.patches.push_back(
        {0, Rect::centred(style.centre_x(), style.centre_y(), PatchBuilder::size_for(two_degrees, context_))});
    scene.labels.push_back(style.hint(hint));

    double luminance = std::clamp(start, -widest, widest);
    stage_.input().drop_presses();
    const std::int64_t first_refresh = stage_.clock().next_refresh();
    for (double drawn = kMissing;;) {
      if (luminance != drawn)
        stage_.renderer().set_patch(0, *PatchBuilder(two_degrees, context_)
                                            .add(axis, Sinusoid{chroma})
                                            .add(Axis::kA, Sinusoid{luminance})
                                            .image());
      drawn = luminance;
      scene.frame_index = static_cast<int>(stage_.clock().next_refresh() - first_refresh);
      scene.patches[0].envelope = scene.frame_index / half_period_frames_ % 2 == 0 ? 1 : -1;
      stage_.show(scene);
      while (const std::optional<Event> event = stage_.poll()) {
        if (event->pressed(Key::kEnter)) return luminance / chroma;
        if (event->key == Key::kUp || event->key == Key::kRight) luminance = std::min(widest, luminance + kStep);
        if (event->key == Key::kDown || event->key == Key::kLeft) luminance = std::max(-widest, luminance - kStep);
      }
      if (!stage_.interrupted()) continue;
      stage_.clear_interruption();
      stage_.await_go(stage_.page("Paused", "", "", "Space goes on. Q stops."), true);
    }
  }

 private:
  Stage& stage_;
  const StimulusContext& context_;
  int half_period_frames_;
};

}  // namespace

Json find_isoluminance(FlickerRequest request) {
  if (path_exists(request.path))
    refuse_at({request.path}, "this file exists already, and is left as it is. Choose another --out.");
  make_folder(folder_of(request.path));
  log_warning(kFlickerWarning);
  DisplayProfile& profile = request.profile;
  std::unique_ptr<Screen> screen = open_screen_for(profile, request.window);
  screen->fit_window({1280, 800});
  const StimulusContext context(profile,
                                Geometry::at_distance(profile, request.distance_screen_heights * profile.height_cm),
                                ColourAxes(profile, request.mean_luminance_cd_m2, {"", 0, "--mean-luminance"}), ".");
  Stage stage(std::move(screen), profile, Dither::kTemporal, {context.axes().background()});
  if (!request.window.allow_unsynced) stage.clock().require_synced();
  if (stage.clock().has_variable_refresh()) log_warning(kVariableRefreshWarning);
  catch_stop_signals();
  stage.await_go(
      stage.page("Warning: flicker", kFlickerWarning,
                 "Up and Down change the patch. Press Enter where it flickers least.", "Space goes on. Q stops."),
      true);

  FlickerTask task(stage, context, request.flicker_hz);
  std::array<std::vector<double>, 2> settings;
  Json record;
  for (int i = 0; i < 2 * request.settings; ++i) {
    // Starts fall on either side in turn, so that stopping short cancels out.
    const double start =
        (i / 2 % 2 == 0 ? 1 : -1) * kWidestStart * Random(request.seed, "flicker start", i).uniform(0.5, 1);
    settings[i % 2].push_back(task.adjust(
        i % 2 == 0 ? Axis::kCr1 : Axis::kCr2, start,
        fmt::format("{} of {}. Up and Down: make it flicker least. Enter: done.", i + 1, 2 * request.settings)));
    record = isoluminance_record(request.observer, profile, request.mean_luminance_cd_m2, task.flicker_hz(),
                                 settings[0], settings[1]);
    write_file(request.path, record.set("synced", stage.clock().measurement().synced).dump(1) + "\n");
    stage.hold(stage.style().blank(), 0.5);
  }
  return record;
}

}  // namespace limen
