#include "booth/display/metered_screen.h"

#include "core/system/clock.h"
#include "core/system/platform.h"

namespace limen {
namespace {

std::unique_ptr<Screen> shown(std::unique_ptr<Screen> screen) {
  screen->fit_window({800, 600});
  return screen;
}

}  // namespace

MeteredScreen::MeteredScreen(std::unique_ptr<Screen> screen, const DisplayProfile& profile, Surround surround,
                             MeterSetup setup)
    : stage_(shown(std::move(screen)), profile, Dither::kTemporal, surround),
      settle_s_(setup.settle_s),
      scene_(stage_.style().blank()) {
  catch_stop_signals();
  scene_.boxes.push_back({patch(), stage_.style().ink, 0, 2});
  stage_.show(scene_);
  setup.photometer.while_waiting = [this] { keep_alive(); };
  photometer_ = open_photometer(setup.photometer);
}

Rect MeteredScreen::patch() const {
  const Style& style = stage_.style();
  return Rect::centred(style.centre_x(), style.centre_y(), {style.px(450), style.px(450)});
}

void MeteredScreen::keep_alive() {
  while (stage_.poll()) continue;
  stage_.clear_interruption_or_stop();
  ++scene_.frame_index;
  stage_.show(scene_);
}

void MeteredScreen::put_up(Scene scene) {
  scene_ = std::move(scene);
  keep_alive();
  for (const double settled_s = steady_now_s() + settle_s_; steady_now_s() < settled_s;
       sleep_for_s(std::min(0.05, settled_s - steady_now_s())))
    keep_alive();
}

}  // namespace limen
