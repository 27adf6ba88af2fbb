#pragma once

#include "booth/stage.h"
#include "calibration/photometers/photometer.h"

namespace limen {

struct MeterSetup {
  PhotometerOptions photometer;
  WindowOptions window;
  /// How long a patch is up before it is read.
  double settle_s = 1;
  std::uint64_t seed = 1;
};

/// The engine's window with a photometer pointed at its middle.
class MeteredScreen {
 public:
  MeteredScreen(std::unique_ptr<Screen> screen, const DisplayProfile& profile, Surround surround, MeterSetup setup);

  Stage& stage() { return stage_; }
  Photometer& photometer() { return *photometer_; }
  /// The square that the photometer must see nothing beyond.
  Rect patch() const;

  /// Puts up a scene and lets it settle. It stays up, with fresh dither, while the photometer reads. Throws RunStopped
  /// on Esc, a closed window, a signal or a change of the monitor; a lost focus is expected, since readings may be
  /// typed in a terminal.
  void put_up(Scene scene);

 private:
  void keep_alive();

  Stage stage_;
  double settle_s_;
  Scene scene_;
  std::unique_ptr<Photometer> photometer_;
};

}  // namespace limen
