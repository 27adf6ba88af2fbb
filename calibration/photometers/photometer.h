#pragma once

#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/matrix.h"

namespace limen {

/// A reading that failed in a way that another try may mend.
class ReadingFailed : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The patch gives less light than the meter can read.
class UnderRange : public ReadingFailed {
 public:
  using ReadingFailed::ReadingFailed;
};

struct Spectrum {
  std::vector<double> wavelengths_nm;
  std::vector<double> power;
};

class Photometer {
 public:
  virtual ~Photometer() = default;
  /// CIE 1931 XYZ in cd/m². X and Z are missing from a luminance meter.
  virtual Vector3 read_xyz() = 0;
  virtual bool reads_spectra() const { return false; }
  virtual Spectrum read_spectrum() { return {}; }
};

struct PhotometerOptions {
  std::string instrument;
  /// The serial device.
  std::string port;
  /// The spotread program, and more arguments for it.
  std::string program = "spotread";
  std::vector<std::string> arguments;
  double timeout_s = 60;
  int tries = 3;
  /// Called often during a wait, to keep the window alive. It throws to give up.
  std::function<void()> while_waiting = [] {};
};

std::vector<std::string> instrument_names();
/// Connects to the instrument. The result tries each failed reading again, and then explains the failure. A
/// patch that is still too dark at the last try throws UnderRange.
std::unique_ptr<Photometer> open_photometer(const PhotometerOptions& options);

}  // namespace limen
