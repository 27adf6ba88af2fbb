#pragma once

#include <array>
#include <functional>
#include <map>
#include <string>

#include "calibration/profile.h"
#include "engine/desktop/gl.h"

namespace limen {

/// What each texture unit holds.
enum TextureUnit { kImageUnit, kChromaUnit, kLastPlaneUnit, kSignalTableUnit, kCodeTableUnit, kWordsUnit, kCoverUnit };

/// Takes light to one display's codes. It holds the table that inverts the channels' curves, and the programs, all of
/// which end in shaders/common.glsl.
class Encoder {
 public:
  Encoder(const DisplayProfile& profile, int bits, bool dithers);

  int full_code() const { return full_code_; }
  /// With its fraction.
  double code_of(int gun, double light) const { return full_code_ * curves_[gun].drive(light); }
  /// Compiles the program if need be, and puts it in use. Only compiling allocates. `file` must outlive this.
  const Program& use(std::string_view file, std::string_view defines = "");

 private:
  int full_code_;
  bool dithers_;
  std::array<GunCurve, 3> curves_;
  TextureBuffer code_table_;
  /// By file, then by defines.
  std::map<std::string_view, std::map<std::string, Program, std::less<>>> programs_;
};

/// Tabulates `value(gun, position)` as the shaders' look_up() wants it.
void upload_table(TextureBuffer& texture, const std::function<double(int, double)>& value);

}  // namespace limen
