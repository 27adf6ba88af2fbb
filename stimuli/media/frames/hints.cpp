#include "stimuli/media/frames/hints.h"

#include "core/limits.h"
#include "core/system/files.h"
#include "core/text.h"

namespace limen {

Parameters MediaHints::parameters() {
  return {
      Parameter::choice(
          "matrix", "auto", {"auto", "bt601", "bt709", "bt2020"},
          "The Y'CbCr matrix. With auto, limen follows the file's tag, and reports when it has to guess."),
      Parameter::choice(
          "range", "auto", {"auto", "limited", "full"},
          "The range of the code values. With auto, limen follows the file's tag, and reports when it has to guess."),
      Parameter::choice("chroma_siting", "auto", {"auto", "left", "centre", "top_left"},
                        "The position of the chroma samples. Untagged video is assumed to be left, and untagged still "
                        "pictures centre."),
      Parameter::choice(
          "untagged", "auto", {"auto", "guess"},
          "How a missing colour tag is filled in. auto takes it from the clip's reference or test, then from another "
          "clip of the same source, and only then guesses; guess treats each file separately.")
          .formerly("guess"),
      Parameter::choice("png_gamma", "auto", {"auto", "ignore"},
                        "Whether to use the gamma stated in a PNG file. With auto, it is used wherever the sRGB curve "
                        "would otherwise apply.")
          .formerly("ignore"),
      Parameter::choice("icc", "ignore", {"ignore", "convert"},
                        "Whether to use the ICC profile of a still picture. With convert, the picture is converted to "
                        "sRGB, and colours outside the sRGB gamut are clipped."),
      Parameter::integer("raw.width", {}, "px", "The frame width of raw .yuv files.").within(2, limits::kPictureSide),
      Parameter::integer("raw.height", {}, "px", "The frame height of raw .yuv files.").within(2, limits::kPictureSide),
      Parameter::choice(
          "raw.format", "yuv420p",
          {"yuv420p", "yuv422p", "yuv444p", "yuv420p10le", "yuv422p10le", "yuv444p10le", "uyvy422", "nv12"},
          "The pixel format of raw .yuv files, as FFmpeg names it."),
      Parameter::number("raw.frame_rate_hz", {}, "Hz", "The frame rate of raw .yuv files.").within(1, 1000),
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
