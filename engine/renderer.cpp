#include "engine/renderer.h"

#include <algorithm>
#include <array>
#include <map>
#include <optional>

#include "core/hash.h"
#include "core/random.h"
#include "engine/fonts.h"
#include "engine/frame_slot.h"
#include "engine/patch_slot.h"

namespace limen {
namespace {

constexpr std::size_t kMostLabels = 128;

template <typename Slot>
Slot& filled_slot(std::map<int, Slot>& slots, int number) {
  const auto found = slots.find(number);
  if (found == slots.end()) fail("a scene shows the picture numbered {}, which the renderer was not given.", number);
  return found->second;
}

bool overlap(Rect a, Rect b) { return a.x < b.right() && b.x < a.right() && a.y < b.bottom() && b.y < a.bottom(); }

double alignment_of(const Label& label) { return static_cast<int>(label.align) / 2.0; }

}  // namespace

struct Renderer::Parts {
  const Screen& screen;
  Dither dither;
  Encoder encoder;
  std::map<int, PatchSlot> patches;
  std::map<int, FrameSlot> frames;

  /// Dithering the whole screen is too slow for every frame, so the surround is dithered once and copied.
  std::optional<Framebuffer> surround_buffer;
  Surround buffered_surround;

  std::optional<Fonts> fonts;
  std::map<std::uint64_t, Texture> labels;

  /// Views are counted through the patches, then through the frames.
  std::uint32_t dither_seed(const Scene& scene, std::uint64_t view) const {
    const std::uint64_t frame = dither == Dither::kTemporal ? scene.frame_index : 0;
    // Replay depends on the indices of the first 16 views. Further views lie beyond those of any frame.
    const std::uint64_t index = frame * 16 + view % 16 + ((view / 16) << 40);
    return static_cast<std::uint32_t>(Random(scene.dither_seed, "dither", index).bits());
  }

  void draw_surround(const Surround& surround) {
    const Size size = screen.size();
    if (surround.is_drive) {
      const auto code = [&](int gun) {
        return static_cast<float>(std::round(surround.colour[gun] * encoder.full_code()) / encoder.full_code());
      };
      glClearColor(code(0), code(1), code(2), 1);
      glClear(GL_COLOR_BUFFER_BIT);
      return;
    }
    if (!surround_buffer || !(surround == buffered_surround)) {
      if (!surround_buffer) surround_buffer.emplace(size, screen.bits());
      glBindFramebuffer(GL_FRAMEBUFFER, surround_buffer->name());
      const Program& program = encoder.use("surround.frag");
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

  void draw_views(const Scene& scene) {
    const int height = screen.size().height;
    std::uint64_t number = 0;
    for (const PatchView& view : scene.patches) {
      const bool on_surround = !scene.surround.is_drive && std::ranges::none_of(std::span(scene.patches).first(number),
                                                                                [&](const PatchView& under) {
                                                                                  return overlap(under.area, view.area);
                                                                                });
      filled_slot(patches, view.image)
          .draw(view, scene.surround.colour, on_surround, dither_seed(scene, number++), height, encoder);
    }
    for (const FrameView& view : scene.frames)
      filled_slot(frames, view.slot).draw(view.area, dither_seed(scene, number++), height, encoder);
  }

  void draw_box(const Box& box) {
    if (box.area.width <= 0 || box.area.height <= 0) return;
    const Program& program = encoder.use("box.frag");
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
    const Program& program = encoder.use("label.frag");
    program.set("drive", label.colour);
    texture.bind(kImageUnit);
    program.draw({label.x - static_cast<int>(alignment_of(label) * size.width), label.y - size.height / 2, size.width,
                  size.height},
                 screen.size().height);
  }
};

Renderer::Renderer(const Screen& screen, const DisplayProfile& profile, Dither dither)
    : parts_(new Parts{screen, dither, Encoder(profile, screen.bits(), dither != Dither::kOff)}) {
  glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
}

Renderer::~Renderer() = default;

void Renderer::set_patch(int image, const Image& guns, const Motion& motion) {
  parts_->patches[image].set(guns, motion);
}

void Renderer::keep_patches(int count) {
  parts_->patches.erase(parts_->patches.lower_bound(count), parts_->patches.end());
}

void Renderer::set_frame(const VideoFrame& frame, const FrameRendering& rendering, int slot) {
  parts_->frames[slot].set(frame, rendering, parts_->encoder);
}

void Renderer::draw(const Scene& scene) {
  glBindFramebuffer(GL_FRAMEBUFFER, parts_->screen.framebuffer());
  const Size size = parts_->screen.size();
  const bool covered = std::ranges::any_of(
      scene.frames, [&](const FrameView& view) { return view.area.size() == size && view.area.inside(size); });
  if (!covered) parts_->draw_surround(scene.surround);
  parts_->draw_views(scene);
  glEnable(GL_BLEND);
  for (const Box& box : scene.boxes) parts_->draw_box(box);
  for (const Label& label : scene.labels) parts_->draw_label(label);
  glDisable(GL_BLEND);
  glFlush();
}

Size Renderer::measure(const Label& label) { return parts_->texture_of(label).size(); }

}  // namespace limen
