#include "stimuli/media/hints.h"

#include "core/files.h"
#include "core/limits.h"
#include "core/text.h"

namespace limen {

Parameters MediaHints::parameters() {
  return {
      Parameter::choice("matrix", "auto", {"auto", "bt601", "bt709", "bt2020"},
                        "The Y'CbCr matrix. auto follows the file's tag, and says so when it has to guess."),
      Parameter::choice("range", "auto", {"auto", "limited", "full"}, "The range of the codes. auto likewise."),
      Parameter::choice("chroma_siting", "auto", {"auto", "left", "centre", "top_left"},
                        "Where chroma samples sit. Untagged video is taken as left, and stills as centre."),
      Parameter::choice("untagged", "auto", {"auto", "guess"},
                        "auto gives a clip that lacks a tag that of its reference or its test, else that of another "
                        "clip of its source, and only then a guess. guess treats each file alone.")
          .formerly("guess"),
      Parameter::choice("png_gamma", "auto", {"auto", "ignore"},
                        "auto decodes a PNG with the gamma that it states, where the curve would otherwise be sRGB's.")
          .formerly("ignore"),
      Parameter::choice("icc", "ignore", {"ignore", "convert"},
                        "convert takes a still through its ICC profile to sRGB, and clips what sRGB lacks."),
      Parameter::integer("raw.width", {}, "px", "The width of .yuv files.").within(2, limits::kPictureSide),
      Parameter::integer("raw.height", {}, "px", "Their height.").within(2, limits::kPictureSide),
      Parameter::choice(
          "raw.format", "yuv420p",
          {"yuv420p", "yuv422p", "yuv444p", "yuv420p10le", "yuv422p10le", "yuv444p10le", "uyvy422", "nv12"},
          "Their pixel format, by FFmpeg's name."),
      Parameter::number("raw.frame_rate_hz", {}, "Hz", "Their frame rate.").within(1, 1000),
  };
}

MediaHints MediaHints::from(const Settings& settings) {
  MediaHints hints{
      settings.text("matrix"), settings.text("range"), settings.text("chroma_siting"), {}, settings.text("raw.format")};
  if (settings.has("raw.width") && settings.has("raw.height") && settings.has("raw.frame_rate_hz")) {
    hints.raw_size = {settings.integer("raw.width"), settings.integer("raw.height")};
    hints.raw_frame_rate_hz = settings.number("raw.frame_rate_hz");
  }
  hints.honours_png_gamma =
      settings.text("png_gamma") == "auto" && contains({"profile", "srgb"}, settings.text("colour"));
  hints.converts_icc = settings.text("icc") == "convert";
  return hints;
}

std::string MediaHints::key_of(const Settings& settings) {
  static const Parameters hints = parameters();
  std::string key = settings.text("colour");
  for (const Parameter& hint : hints) key += "," + settings.value(hint.name).dump();
  return key;
}

bool is_raw_video(const std::string& path) { return contains({".yuv", ".raw"}, extension_of(path)); }

}  // namespace limen
