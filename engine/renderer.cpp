#include "engine/renderer.h"

#include <array>
#include <map>
#include <optional>

#include "core/hash.h"
#include "core/numbers.h"
#include "core/random.h"
#include "engine/fonts.h"
#include "engine/gl.h"

namespace limen {
namespace {

constexpr int kTableCells = 4095;
/// Texture units 0 to 2 hold what is being drawn.
constexpr int kTableUnit = 3;
constexpr std::size_t kMostLabels = 128;

/// For each gun, the code with its fraction at outputs whose square roots are evenly spaced. Between two codes the
/// light is a straight line, because dither mixes just those two.
Image code_table(const DisplayProfile& profile, int full_code) {
  Image table({kTableCells + 1, 3}, 2);
  for (int gun = 0; gun < 3; ++gun) {
    std::vector<double> at_codes;
    for (int code = 0; code <= full_code; ++code)
      at_codes.push_back(profile.curves[gun].output(static_cast<double>(code) / full_code));
    const GunCurve curve(at_codes);
    const auto code_at = [&](int cell) {
      return full_code * curve.drive(square(static_cast<double>(cell) / kTableCells));
    };
    for (int cell = 0; cell <= kTableCells; ++cell) {
      table.at(cell, gun, 0) = static_cast<float>(code_at(cell));
      table.at(cell, gun, 1) = static_cast<float>(code_at(cell + 1) - code_at(cell));
    }
  }
  return table;
}

double alignment_of(const Label& label) { return static_cast<int>(label.align) / 2.0; }

}  // namespace

struct Renderer::Parts {
  const Screen& screen;
  Dither dither;
  Texture table;
  std::array<Texture, kPatchImages> patches;
  std::array<Texture, 3> planes;
  Program* frame_program = nullptr;
  std::map<std::string_view, Program> programs;

  /// Dithering the whole screen is too slow for every frame, so the surround is dithered once and copied.
  std::optional<Framebuffer> surround_buffer;
  Surround buffered_surround;

  std::optional<Fonts> fonts;
  std::map<std::uint64_t, Texture> labels;

  int full_code() const { return (1 << screen.bits()) - 1; }

  /// Compiles the program if need be, and puts it in use.
  Program& use(std::string_view file, std::string_view variant = "") {
    auto found = programs.find(variant.empty() ? file : variant);
    if (found != programs.end()) {
      found->second.use();
      return found->second;
    }
    const std::string defines =
        fmt::format("#define TABLE_CELLS {}\n{}{}", kTableCells, variant.empty() ? "" : "#define ", variant);
    Program& program = programs.try_emplace(variant.empty() ? file : variant, file, defines).first->second;
    program.use();
    program.set("full_code", static_cast<double>(full_code()));
    program.set("dither_gain", dither == Dither::kOff ? 0.0 : 1.0);
    program.set("code_table", kTableUnit);
    program.set("plane1", 1);
    program.set("plane2", 2);
    return program;
  }

  std::uint32_t dither_seed(const Scene& scene, int view) const {
    const std::uint64_t frame = dither == Dither::kTemporal ? scene.frame_index : 0;
    return static_cast<std::uint32_t>(Random(scene.dither_seed, "dither", frame * 16 + view).bits());
  }

  void draw_surround(const Surround& surround) {
    const Size size = screen.size();
    if (surround.is_drive) {
      const auto code = [&](int gun) {
        return static_cast<float>(std::round(surround.colour[gun] * full_code()) / full_code());
      };
      glClearColor(code(0), code(1), code(2), 1);
      glClear(GL_COLOR_BUFFER_BIT);
      return;
    }
    if (!surround_buffer || !(surround == buffered_surround)) {
      if (!surround_buffer) surround_buffer.emplace(size, screen.bits(), screen.has_alpha());
      glBindFramebuffer(GL_FRAMEBUFFER, surround_buffer->name());
      const Program& program = use("surround.frag");
      program.set("surround", surround.colour);
      program.draw({0, 0, size.width, size.height}, size.height);
      buffered_surround = surround;
      glBindFramebuffer(GL_FRAMEBUFFER, screen.framebuffer());
    }
    glBindFramebuffer(GL_READ_FRAMEBUFFER, surround_buffer->name());
    glBlitFramebuffer(0, 0, size.width, size.height, 0, 0, size.width, size.height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  }

  void draw_patches(const Scene& scene) {
    for (int view = 0; view < count_of(scene.patches); ++view) {
      const Program& program = use("patch.frag");
      program.set("surround", scene.surround.colour);
      program.set("envelope", scene.envelope);
      program.set("dither_seed", dither_seed(scene, view));
      patches.at(scene.patches[view].image).bind(0);
      program.draw(scene.patches[view].area, screen.size().height);
    }
  }

  void draw_frame(const Scene& scene, Rect area) const {
    frame_program->use();
    frame_program->set("dither_seed", dither_seed(scene, 0));
    for (int plane = 0; plane < 3; ++plane) planes[plane].bind(plane);
    frame_program->draw(area, screen.size().height);
  }

  void draw_box(const Box& box) {
    if (box.area.width <= 0 || box.area.height <= 0) return;
    const Program& program = use("box.frag");
    program.set("drive", box.colour);
    program.set("size", box.area.width, box.area.height);
    program.set("corner", static_cast<double>(box.corner_px));
    program.set("outline", static_cast<double>(box.outline_px));
    program.draw(box.area, screen.size().height);
  }

  const Texture& texture_of(const Label& label) {
    const std::array shape{label.size_px, label.wrap_px, static_cast<int>(label.align)};
    const std::uint64_t key = hash_bytes(label.text.data(), label.text.size(), hash_bytes(shape.data(), sizeof shape));
    if (const auto found = labels.find(key); found != labels.end()) return found->second;
    if (labels.size() >= kMostLabels) labels.clear();
    if (!fonts) fonts.emplace();
    const Raster<std::uint8_t> cover = fonts->draw(label.text, label.size_px, label.wrap_px, alignment_of(label));
    Texture& texture = labels[key];
    texture.upload(cover.size(), GL_R8, GL_RED, GL_UNSIGNED_BYTE, cover.samples().data());
    return texture;
  }

  void draw_label(const Label& label) {
    const Texture& texture = texture_of(label);
    const Size size = texture.size();
    const Program& program = use("label.frag");
    program.set("drive", label.colour);
    texture.bind(0);
    program.draw({label.x - static_cast<int>(alignment_of(label) * size.width), label.y - size.height / 2, size.width,
                  size.height},
                 screen.size().height);
  }
};

Renderer::Renderer(const Screen& screen, const DisplayProfile& profile, Dither dither)
    : parts_(new Parts{screen, dither}) {
  const Image table = code_table(profile, parts_->full_code());
  parts_->table.upload(table.size(), GL_RG32F, GL_RG, GL_FLOAT, table.samples().data());
  glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
}

Renderer::~Renderer() = default;

void Renderer::set_patch(int image, const Image& guns) {
  parts_->patches.at(image).upload(guns.size(), GL_RGB32F, GL_RGB, GL_FLOAT, guns.samples().data());
}

void Renderer::set_frame(const VideoFrame& frame, const FrameRendering& rendering) {
  const FrameCoding& coding = frame.coding;
  const bool deep = coding.bits > 8;
  for (int i = 0; i < 3; ++i) {
    const CodePlane& plane = frame.planes[i];
    parts_->planes[i].upload(plane.size, deep ? GL_R16 : GL_R8, GL_RED, deep ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE,
                             plane.data, plane.stride_bytes / (deep ? 2 : 1));
  }
  constexpr std::array<std::string_view, 3> kVariants{"PASSTHROUGH", "SRGB", "BT1886"};
  Program& program = parts_->use("frame.frag", kVariants.at(static_cast<int>(rendering.transfer)));
  parts_->frame_program = &program;

  const double codes_per_sample = deep ? 65535 : 255;
  program.set("zero_samples", (1 / codes_per_sample) * coding.zero_codes());
  program.set("rgb_from_samples",
              coding.rgb_from_codes() * Matrix3::diagonal({codes_per_sample, codes_per_sample, codes_per_sample}));
  const std::array samples{frame.planes[1].size.width, frame.planes[1].size.height};
  const auto scale = [&](int axis) { return 1.0 / (coding.chroma_step[axis] * samples[axis]); };
  const auto offset = [&](int axis) { return 0.5 / samples[axis] - (0.5 + coding.chroma_origin[axis]) * scale(axis); };
  program.set("chroma_scale", scale(0), scale(1));
  program.set("chroma_offset", offset(0), offset(1));
  program.set("guns_from_rgb", rendering.guns_from_rgb);
  program.set("black_lift", rendering.black_lift);
  const double black = std::pow(rendering.black_lift, 2.4);
  program.set("black_and_gain", black, 1 / (std::pow(1 + rendering.black_lift, 2.4) - black));
}

void Renderer::draw(const Scene& scene) {
  glBindFramebuffer(GL_FRAMEBUFFER, parts_->screen.framebuffer());
  parts_->table.bind(kTableUnit);
  const bool covered = scene.frame_area && scene.frame_area->size() == parts_->screen.size();
  if (!covered) parts_->draw_surround(scene.surround);
  parts_->draw_patches(scene);
  if (scene.frame_area) parts_->draw_frame(scene, *scene.frame_area);
  glEnable(GL_BLEND);
  for (const Box& box : scene.boxes) parts_->draw_box(box);
  for (const Label& label : scene.labels) parts_->draw_label(label);
  glDisable(GL_BLEND);
  glFlush();
}

Size Renderer::measure(const Label& label) { return parts_->texture_of(label).size(); }

}  // namespace limen
