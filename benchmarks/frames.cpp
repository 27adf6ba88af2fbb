#include <benchmark/benchmark.h>

#include <algorithm>
#include <ctime>
#include <map>

#include "core/formats/json_io.h"
#include "core/system/clock.h"
#include "engine/renderer.h"
#include "engine/style.h"
#include "stimuli/stimulus.h"

namespace limen {
namespace {

/// Trials as the default viewing conditions show them, in a window that is never paced.
class TrialFrames {
 public:
  Movie movie(std::string_view stimulus) const {
    const Json section = parse_json(stimulus, "benchmark");
    const auto kind = stimulus_kind_for(section, {});
    return kind->render(Settings(kind->parameters, section, {}), context_).side(true);
  }

  /// One patch in the centre, or three around it, with a fixation mark and a progress bar.
  Scene scene(const std::vector<Movie>& movies, const std::vector<int>& shown) {
    Scene scene = style_.blank();
    for (const int which : shown) {
      const int count = count_of(scene.patches);
      const int x = shown.size() == 1 || count == 0 ? 0 : (count == 1 ? -156 : 156);
      const int y = shown.size() == 1 ? 0 : (count == 0 ? -156 : 156);
      scene.patches.push_back(
          {images_ + which, Rect::centred(style_.centre_x() + x, style_.centre_y() + y, movies[which].size())});
    }
    for (const Movie& movie : movies) renderer_.set_patch(images_++, *movie.steady, movie.motion);
    scene.boxes.push_back(style_.progress_bar(0.5));
    for (const Size arm : {Size{18, 2}, Size{2, 18}})
      scene.boxes.push_back({Rect::centred(style_.centre_x(), style_.centre_y(), arm), style_.soft_ink});
    return scene;
  }

  void show_next(Scene& scene) {
    for (PatchView& view : scene.patches) view.time_s = scene.frame_index / 60.0;
    renderer_.draw(scene);
    screen_->swap();
    ++scene.frame_index;
  }

 private:
  DisplayProfile profile_ = nominal_profile();
  StimulusContext context_{profile_, Geometry::at_distance(profile_, 6 * profile_.height_cm),
                           ColourAxes(profile_, 14.8, {}), "."};
  std::unique_ptr<Screen> screen_ = Screen::open_window({profile_.resolution});
  Renderer renderer_{*screen_, profile_, Dither::kTemporal};
  Style style_{screen_->size(), profile_, {context_.axes().background()}};
  int images_ = 0;
};

double median_of_times(std::vector<double> times) {
  std::ranges::sort(times);
  return times[times.size() / 2];
}

/// The scenes take turns, so that other work on the machine slows them all alike. The counters are each scene's median
/// time for a frame, by the clock and on the processors.
void frames(benchmark::State& state) {
  constexpr int kFramesInTurn = 5;
  TrialFrames trials;
  // Each is 256 pixels wide.
  const Movie texture = trials.movie(R"({"type": "noisy_texture", "rms_contrast": 0.08, "size_deg": 2.2635})");
  const Movie grating = trials.movie(R"({"type": "grating", "contrast": 0.2, "drift_hz": 4, "size_deg": 2.2635})");
  const Movie masked{texture.steady, grating.motion};
  std::map<std::string, Scene> scenes{
      {"clear", {.surround = {{0.4, 0.4, 0.4}, true}}},
      {"still", trials.scene({texture, texture}, {0, 0, 1})},
      {"drift", trials.scene({grating, grating, grating}, {0, 1, 2})},
      {"masked_drift", trials.scene({masked, masked, masked}, {0, 1, 2})},
      {"dots", trials.scene({trials.movie(R"({"type": "dots", "count": 500})")}, {0})},
      {"wide_dots", trials.scene({trials.movie(R"({"type": "dots", "count": 500, "size_deg": 9})")}, {0})}};
  std::map<std::string, std::vector<double>> times;
  while (state.KeepRunning()) {
    for (auto& [name, scene] : scenes) {
      trials.show_next(scene);  // It finds the caches full of another scene.
      const double start_s = steady_now_s();
      const std::clock_t start_ticks = std::clock();
      for (int frame = 0; frame < kFramesInTurn; ++frame) trials.show_next(scene);
      times[name + "_s"].push_back((steady_now_s() - start_s) / kFramesInTurn);
      times[name + "_cpu_s"].push_back(static_cast<double>(std::clock() - start_ticks) / CLOCKS_PER_SEC /
                                       kFramesInTurn);
    }
  }
  for (const auto& [name, each] : times) state.counters[name] = median_of_times(each);
}
BENCHMARK(frames)->Iterations(60);

}  // namespace
}  // namespace limen
