#include "stimuli/media/frame_coding.h"

#include <algorithm>
#include <array>
#include <tuple>

#include "core/text.h"
#include "stimuli/media/frames/file_tags.h"

namespace limen {
namespace {

struct Siting {
  AVChromaLocation location;
  std::string_view name;
  /// The share of the way across, and down, the luma samples that a chroma sample covers.
  std::array<double, 2> place;
};

constexpr std::array<Siting, 6> kSitings{{{AVCHROMA_LOC_LEFT, "left", {0, 0.5}},
                                          {AVCHROMA_LOC_CENTER, "centre", {0.5, 0.5}},
                                          {AVCHROMA_LOC_TOPLEFT, "top_left", {0, 0}},
                                          {AVCHROMA_LOC_TOP, "top", {0.5, 0}},
                                          {AVCHROMA_LOC_BOTTOMLEFT, "bottom_left", {0, 1}},
                                          {AVCHROMA_LOC_BOTTOM, "bottom", {0.5, 1}}}};

/// Whether the format reports this siting for a file whose writer gave none.
bool is_usual_siting(AVChromaLocation location, StreamFormat format) {
  if (format.is_y4m || format.codec == AV_CODEC_ID_MPEG1VIDEO) return location == AVCHROMA_LOC_CENTER;
  const std::array left_sited{AV_CODEC_ID_H264, AV_CODEC_ID_HEVC, AV_CODEC_ID_MPEG2VIDEO, AV_CODEC_ID_MPEG4};
  return location == AVCHROMA_LOC_LEFT && std::ranges::count(left_sited, format.codec) > 0;
}

std::string matrix_named_by(AVColorSpace space) {
  if (space == AVCOL_SPC_BT709) return "bt709";
  if (space == AVCOL_SPC_BT470BG || space == AVCOL_SPC_SMPTE170M) return "bt601";
  return space == AVCOL_SPC_BT2020_NCL ? "bt2020" : "";
}

ColourTags tags_of(const AVFrame& frame, StreamFormat format, const FrameCoding& coding) {
  ColourTags tags;
  if (frame.color_primaries != AVCOL_PRI_UNSPECIFIED) tags.primaries.value = std::to_string(frame.color_primaries);
  const std::string range = frame.color_range == AVCOL_RANGE_JPEG ? "full" : "limited";
  if (frame.color_range != AVCOL_RANGE_UNSPECIFIED &&
      !has_flag(layout_of(frame), AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL))
    (coding.is_rgb ? tags.grey_range : tags.range).value = range;
  if (coding.is_rgb) return tags;
  tags.matrix.value = matrix_named_by(frame.colorspace);
  tags.largest = {frame.width, frame.height};
  const auto* siting = std::ranges::find(kSitings, frame.chroma_location, &Siting::location);
  if (siting != kSitings.end() && coding.chroma_step != std::array{1, 1})
    (is_usual_siting(frame.chroma_location, format) ? tags.usual_siting : tags.siting).value = siting->name;
  return tags;
}

/// Settles each part of a frame's coding, and tells `info` what was taken from elsewhere or guessed.
class CodingChooser {
 public:
  CodingChooser(const ColourTags& own, const MediaHints& hints, ClipInfo& info)
      : own_(own), hints_(hints), borrowed_(info.is_still ? ColourTags() : hints.borrowed), info_(info) {}

  bool is_full_range(bool is_grey) {
    const auto tag = is_grey ? &ColourTags::grey_range : &ColourTags::range;
    std::string range = hints_.range != "auto" ? hints_.range : (own_.*tag).value;
    if (range.empty()) range = borrow(borrowed_.*tag, (borrowed_.*tag).value + " range", "range");
    if (range.empty() && !is_grey)
      info_.notes.emplace_back("untagged, so limited range was guessed. \"range\" sets it.");
    if (range.empty()) range = is_grey ? "full" : "limited";
    info_.treatment[is_grey ? "range of grey" : "range"] = range;
    return range == "full";
  }

  /// The luma weights of red and blue.
  std::pair<double, double> luma_weights() {
    const auto standard = [](const std::string& matrix) { return replace_all(matrix, "bt", "BT."); };
    std::string matrix = hints_.matrix != "auto" ? hints_.matrix : own_.matrix.value;
    if (matrix.empty()) matrix = borrow(borrowed_.matrix, standard(borrowed_.matrix.value) + " matrix", "matrix");
    if (matrix.empty()) {
      const bool own_size = borrowed_.largest.area() <= own_.largest.area();
      const Size size = own_size ? own_.largest : borrowed_.largest;
      matrix = !info_.is_still && (size.height > 576 || size.width > 1024) ? "bt709" : "bt601";
      info_.notes.push_back(fmt::format("untagged, so the {} matrix was guessed from {}. \"matrix\" sets it.",
                                        standard(matrix), own_size ? "its size" : "the size of its source"));
    }
    info_.treatment["matrix"] = standard(matrix);
    if (matrix == "bt709") return {0.2126, 0.0722};
    return matrix == "bt2020" ? std::pair(0.2627, 0.0593) : std::pair(0.299, 0.114);
  }

  std::array<double, 2> chroma_origin(std::array<int, 2> step) {
    if (step == std::array{1, 1}) return {0, 0};
    std::string name = hints_.chroma_siting != "auto" ? hints_.chroma_siting : own_.siting.value;
    if (name.empty()) {
      const std::string alone =
          own_.usual_siting.is_stated() ? own_.usual_siting.value : (info_.is_still ? "centre" : "left");
      const ColourTag& lent = borrowed_.siting.is_stated() ? borrowed_.siting : borrowed_.usual_siting;
      name = lent.is_stated() && lent.value != alone ? borrow(lent, lent.value + " chroma siting", "chroma_siting")
                                                     : alone;
    }
    const std::array<double, 2> place = std::ranges::find(kSitings, name, &Siting::name)->place;
    // Without subsampling down the picture, only the place across it means anything.
    const char* across = place[0] == 0 ? "left" : "centre";
    info_.treatment[fmt::format("siting of {}x{} chroma", step[0], step[1])] = step[1] == 1 ? across : name;
    return {(step[0] - 1) * place[0], (step[1] - 1) * place[1]};
  }

  Primaries primaries() const {
    const ColourTag& tag = own_.primaries.is_stated() ? own_.primaries : borrowed_.primaries;
    return tag.is_stated() ? primaries_of_code_point(std::stoi(tag.value)) : kBt709Primaries;
  }

 private:
  std::string borrow(const ColourTag& tag, const std::string& what, std::string_view key) {
    if (tag.is_stated())
      info_.notes.push_back(
          fmt::format("untagged, so it takes the {} of \"{}\". \"{}\" sets it.", what, tag.file, key));
    return tag.value;
  }

  const ColourTags& own_;
  const MediaHints& hints_;
  ColourTags borrowed_;
  ClipInfo& info_;
};

}  // namespace

FrameCoding coding_of(const AVFrame& frame, StreamFormat format, const MediaHints& hints, const std::string& path,
                      ClipInfo& info) {
  const AVPixFmtDescriptor& layout = layout_of(frame);
  require_standard_dynamic_range(path, frame.color_trc);
  if (has_flag(layout, AV_PIX_FMT_FLAG_FLOAT | AV_PIX_FMT_FLAG_BAYER) || layout.comp[0].depth > 16 ||
      std::string_view(layout.name).starts_with("xyz")) {
    refuse_at({path}, "its pixel format, {}, is not supported. Save it as RGB or Y'CbCr, with 8 to 16 bits a sample.",
              layout.name);
  }
  const bool has_guns = has_flag(layout, AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL);
  FrameCoding coding{.bits = std::max(8, layout.comp[0].depth),
                     .is_rgb = has_guns || layout.nb_components < 3,
                     .chroma_step = {1 << layout.log2_chroma_w, 1 << layout.log2_chroma_h}};
  const ColourTags own = tags_of(frame, format, coding);
  CodingChooser chooser(own, hints, info);
  if (has_guns) {
    coding.full_range = hints.range == "auto" ? frame.color_range != AVCOL_RANGE_MPEG : hints.range == "full";
  } else {
    coding.full_range = chooser.is_full_range(coding.is_rgb);
  }
  if (!coding.is_rgb) {
    if (hints.matrix == "auto" && !own.matrix.is_stated() && frame.colorspace != AVCOL_SPC_UNSPECIFIED) {
      const char* name = ffmpeg::av_color_space_name(frame.colorspace);
      refuse_at({path}, "its matrix, {}, is not BT.601, BT.709 or BT.2020. If the tag is wrong, set \"matrix\".",
                name != nullptr ? name : "an unknown one");
    }
    std::tie(coding.kr, coding.kb) = chooser.luma_weights();
    coding.chroma_origin = chooser.chroma_origin(coding.chroma_step);
  }
  info.primaries = chooser.primaries();
  // JPEG's coding is fixed, and its encoders convert to it, so it says nothing of the source.
  if (!info.is_still && format.codec != AV_CODEC_ID_MJPEG) info.tags = own;
  return coding;
}

}  // namespace limen
