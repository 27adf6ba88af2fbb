#include "engine/encoder.h"

#include <utility>

#include "core/numbers.h"

namespace limen {
namespace {

constexpr int kTableCells = 4095;

/// Each channel's curve at the framebuffer's own codes. Between two codes the light is a straight line, because dither
/// mixes just those two.
std::array<GunCurve, 3> curves_at_codes(const DisplayProfile& profile, int full_code) {
  std::array<GunCurve, 3> curves;
  for (int gun = 0; gun < 3; ++gun) {
    std::vector<double> outputs(full_code + 1);
    for (int code = 0; code <= full_code; ++code)
      outputs[code] = profile.curves[gun].output(static_cast<double>(code) / full_code);
    curves[gun] = GunCurve(outputs);
  }
  return curves;
}

}  // namespace

void upload_table(TextureBuffer& texture, const std::function<double(int, double)>& value) {
  Image table({kTableCells + 1, 3}, 2);
  for (int gun = 0; gun < 3; ++gun) {
    double next = value(gun, 1.0);
    for (int cell = kTableCells; cell >= 0; --cell) {
      const double here = value(gun, static_cast<double>(cell) / kTableCells);
      table.at(cell, gun, 0) = static_cast<float>(here);
      table.at(cell, gun, 1) = static_cast<float>(std::exchange(next, here) - here);
    }
  }
  texture.upload(table.samples());
}

Encoder::Encoder(const DisplayProfile& profile, int bits, bool dithers)
    : full_code_((1 << bits) - 1), dithers_(dithers), curves_(curves_at_codes(profile, full_code_)) {
  upload_table(code_table_, [&](int gun, double root) { return code_of(gun, square(root)); });
}

const Program& Encoder::use(std::string_view file, std::string_view defines) {
  code_table_.bind(kCodeTableUnit);
  auto& variants = programs_[file];
  if (const auto found = variants.find(defines); found != variants.end()) {
    found->second.use();
    return found->second;
  }
  // These are constants, because a software renderer pays for each uniform at each pixel.
  const std::string prelude =
      fmt::format("#define TABLE_CELLS {}\nconst float full_code = {}.0;\nconst float dither_gain = {:d}.0;\n{}",
                  kTableCells, full_code_, dithers_, defines);
  const Program& program = variants.try_emplace(std::string(defines), file, prelude).first->second;
  program.use();
  program.set("chroma", kChromaUnit);
  program.set("last_plane", kLastPlaneUnit);
  program.set("signal_table", kSignalTableUnit);
  program.set("code_table", kCodeTableUnit);
  program.set("words", kWordsUnit);
  program.set("cover", kCoverUnit);
  return program;
}

}  // namespace limen
