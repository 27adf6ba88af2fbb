#include "engine/renderer.h"

#include <array>
#include <map>
#include <optional>
#include <utility>

#include "core/hash.h"
#include "core/numbers.h"
#include "core/random.h"
#include "engine/fonts.h"
#include "engine/gl.h"

namespace limen {
namespace {

constexpr int kTableCells = 4095;
/// Texture unit 0 holds what is being drawn.
constexpr int kChromaUnit = 1;
constexpr int kSignalTableUnit = 2;
constexpr int kCodeTableUnit = 3;
constexpr std::size_t kMostLabels = 128;

/// Each gun's curve at the framebuffer's own codes. Between two codes the light is a straight line, because dither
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

/// Tabulates `value(gun, position)` as the shaders' look_up() wants it.
template <typename Function>
void upload_table(Texture& texture, Function value) {
  Image table({kTableCells + 1, 3}, 2);
  for (int gun = 0; gun < 3; ++gun) {
    double next = value(gun, 1.0);
    for (int cell = kTableCells; cell >= 0; --cell) {
      const double here = value(gun, static_cast<double>(cell) / kTableCells);
      table.at(cell, gun, 0) = static_cast<float>(here);
      table.at(cell, gun, 1) = static_cast<float>(std::exchange(next, here) - here);
    }
  }
  texture.upload(table.size(), GL_RG32F, GL_RG, GL_FLOAT, table.samples().data());
}

/// Two planes as one of two channels, which costs the shader half as much to interpolate.
template <typename Sample>
void interleave(const CodePlane& first, const CodePlane& second, std::vector<std::uint8_t>& bytes) {
  bytes.resize(2 * sizeof(Sample) * first.size.area());
  auto* __restrict out = reinterpret_cast<Sample*>(bytes.data());
  const std::ptrdiff_t width = first.size.width;
  for (std::ptrdiff_t y = 0; y < first.size.height; ++y, out += 2 * width) {
    const auto* a = reinterpret_cast<const Sample*>(first.data + y * first.stride_bytes);
    const auto* b = reinterpret_cast<const Sample*>(second.data + y * second.stride_bytes);
    for (std::ptrdiff_t x = 0; x < width; ++x) {
      out[2 * x] = a[x];
      out[2 * x + 1] = b[x];
    }
  }
}

double alignment_of(const Label& label) { return static_cast<int>(label.align) / 2.0; }

}  // namespace

struct Renderer::Parts {
  const Screen& screen;
  Dither dither;
  std::array<GunCurve, 3> curves;
  Texture code_table;
  std::array<Texture, kPatchImages> patches;
  std::map<std::string_view, Program> programs;

  Texture first_plane;
  Texture chroma;
  std::vector<std::uint8_t> chroma_bytes;
  Texture signal_table;
  Program* frame_program = nullptr;
  FrameRendering frame_rendering;

  /// Dithering the whole screen is too slow for every frame, so the surround is dithered once and copied.
  std::optional<Framebuffer> surround_buffer;
  Surround buffered_surround;

  std::optional<Fonts> fonts;
  std::map<std::uint64_t, Texture> labels;

  int full_code() const { return (1 << screen.bits()) - 1; }
  double code_of(int gun, double light) const { return full_code() * curves[gun].drive(light); }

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
    program.set("code_table", kCodeTableUnit);
    program.set("signal_table", kSignalTableUnit);
    program.set("chroma", kChromaUnit);
    return program;
  }

  const Program& use_frame_program(const FrameRendering& rendering) {
    if (frame_program == nullptr || !(rendering == frame_rendering)) {
      const bool direct = rendering.guns_from_rgb == Matrix3::identity();
      upload_table(signal_table, [&](int gun, double signal) {
        return direct ? code_of(gun, rendering.linear(signal)) : rendering.linear(signal);
      });
      frame_program =
          &use("frame.frag",
               rendering.transfer == Transfer::kPassthrough ? "PASSTHROUGH" : (direct ? "DIRECT" : "CONVERTED"));
      frame_program->set("guns_from_rgb", rendering.guns_from_rgb);
      frame_rendering = rendering;
    }
    frame_program->use();
    return *frame_program;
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
      if (!surround_buffer) surround_buffer.emplace(size, screen.bits());
      glBindFramebuffer(GL_FRAMEBUFFER, surround_buffer->name());
      const Program& program = use("surround.frag");
      program.set("surround", surround.colour);
      program.draw({0, 0, size.width, size.height}, size.height);
      buffered_surround = surround;
      glBindFramebuffer(GL_FRAMEBUFFER, screen.framebuffer());
    }
    glBindFramebuffer(GL_READ_FRAMEBUFFER, surround_buffer->name());
    // Upside down, which for noise makes no difference, because a window's rows run the other way in memory. Mesa's
    // software renderer can then copy bytes, at a quarter of the cost of shading them.
    glBlitFramebuffer(0, size.height, size.width, 0, 0, 0, size.width, size.height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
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
    first_plane.bind(0);
    chroma.bind(kChromaUnit);
    signal_table.bind(kSignalTableUnit);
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
  parts_->curves = curves_at_codes(profile, parts_->full_code());
  upload_table(parts_->code_table, [&](int gun, double root) { return parts_->code_of(gun, square(root)); });
  glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
}

Renderer::~Renderer() = default;

void Renderer::set_patch(int image, const Image& guns) {
  parts_->patches.at(image).upload(guns.size(), GL_RGBA32F, GL_RGB, GL_FLOAT, guns.samples().data());
}

void Renderer::set_frame(const VideoFrame& frame, const FrameRendering& rendering) {
  const FrameCoding& coding = frame.coding;
  const bool deep = coding.bits > 8;
  const GLenum type = deep ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE;
  parts_->first_plane.upload(frame.size(), deep ? GL_R16 : GL_R8, GL_RED, type, frame.planes[0].data,
                             frame.planes[0].stride_bytes / (deep ? 2 : 1));
  (deep ? interleave<std::uint16_t> : interleave<std::uint8_t>)(frame.planes[1], frame.planes[2], parts_->chroma_bytes);
  parts_->chroma.upload(frame.planes[1].size, deep ? GL_RG16 : GL_RG8, GL_RG, type, parts_->chroma_bytes.data());

  const Program& program = parts_->use_frame_program(rendering);
  const double codes_per_sample = deep ? 65535 : 255;
  program.set("zero_samples", (1 / codes_per_sample) * coding.zero_codes());
  program.set("rgb_from_samples",
              coding.rgb_from_codes() * Matrix3::diagonal({codes_per_sample, codes_per_sample, codes_per_sample}));
  const std::array samples{frame.planes[1].size.width, frame.planes[1].size.height};
  const auto scale = [&](int axis) { return 1.0 / (coding.chroma_step[axis] * samples[axis]); };
  const auto offset = [&](int axis) { return 0.5 / samples[axis] - (0.5 + coding.chroma_origin[axis]) * scale(axis); };
  program.set("chroma_scale", scale(0), scale(1));
  program.set("chroma_offset", offset(0), offset(1));
}

void Renderer::draw(const Scene& scene) {
  glBindFramebuffer(GL_FRAMEBUFFER, parts_->screen.framebuffer());
  parts_->code_table.bind(kCodeTableUnit);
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
