#include "prediction/pictures/quantised_pictures.h"

#include <algorithm>
#include <numeric>

#include "core/formats/image_files.h"
#include "core/system/files.h"
#include "core/text.h"
#include "stimuli/media.h"
#include "vision/quantiser.h"

namespace limen {
namespace {

/// One 8-bit sRGB code, as a contrast of the grey of 18%.
constexpr double kCodeContrast = 0.018;

CodeImage codes_of(const VideoFrame& frame) {
  CodeImage codes(frame.size(), 3);
  for (int y = 0; y < codes.height(); ++y) {
    for (int x = 0; x < codes.width(); ++x) {
      for (int i = 0; i < 3; ++i) codes.at(x, y, i) = static_cast<std::uint16_t>(frame.code(i, x, y));
    }
  }
  return codes;
}

/// Black is a step of 0.001, and white one of 10.
CodeImage shaded(const Image& steps) {
  CodeImage codes(steps.size(), 3);
  for (std::size_t i = 0; i < codes.samples().size(); ++i) {
    const double shade = (std::log10(std::max(steps.samples()[i / 3], 1e-9F)) + 3) / 4;
    codes.samples()[i] = static_cast<std::uint16_t>(nearest_int(255 * std::clamp(shade, 0.0, 1.0)));
  }
  return codes;
}

/// Returns the median step.
double write_step_map(const Image& steps, const std::string& stem) {
  write_npy(stem + ".npy", steps);
  write_png(stem + ".png", shaded(steps), 8);
  return median({steps.samples().begin(), steps.samples().end()});
}

double total_of(const std::array<double, kBandCount>& bits) { return std::accumulate(bits.begin(), bits.end(), 0.0); }

}  // namespace

Report write_quantised_pictures(const ShownPicture& picture, const DisplayAtDistance& display, const ModelFile& model,
                                double multiple, const std::string& folder) {
  const AdaptedScene scene = picture.seen_on(display);
  const auto stored = [&](const Image& light) {
    return frame_of(light, picture.rendering, display.profile, picture.bits);
  };
  Report report{
      "A picture quantised by the visibility model", model.warnings(scene.has_colour()), {display.description()}};
  ResultTable versions{
      "pictures", fmt::format("At {} times the just-visible step", multiple),
      "Visibility is in units of the threshold, by the model that set the steps. Entropy is of the luminance bands' "
      "quantised samples, in bits a pixel, without the cost of sending the steps. The saving is against steps as fine "
      "as "
      "8-bit codes."};
  ResultTable bands{"bands", "Bands", "Steps are of local contrast."};
  const ResultColumn colour_terms("colour_terms", "Colour terms", "", "Whether the model's colour terms were used.");
  const ResultColumn entropy("entropy_bits", "Entropy", "bits",
                             "The entropy of the quantised samples, for each pixel.");
  std::vector<std::string> entropies;
  for (const bool with_colour : {true, false}) {
    const PerceptualQuantiser quantiser(
        with_colour ? model.values : model.values.without_colour_terms(), scene,
        [&](const Image& light) { return light_of(stored(light), picture.rendering, display.profile); });
    const std::string path = join_path(folder, kQuantisedPictures[with_colour ? 0 : 1]);
    if (const std::string doubt = quantiser.doubt(); !doubt.empty())
      report.warnings.push_back(file_name_of(path) + ": " + doubt);
    const Image result = quantiser.picture(multiple);
    write_png(path, codes_of(stored(result)), picture.bits);

    const std::array<double, kBandCount> bits = quantiser.entropy_bits(multiple, kCodeContrast);
    const double unquantised_bits = total_of(quantiser.entropy_bits(0, kCodeContrast));
    const std::string steps_folder = join_path(folder, with_colour ? "steps" : "steps-without-colour");
    for (int band = 0; band < kBandCount; ++band) {
      if (!scene.pyramid().carries(band)) continue;
      const std::string name = cortex_bands()[band].name();
      const double median_step =
          write_step_map(quantiser.steps(band, multiple), join_path(steps_folder, replace_all(name, ",", "-")));
      bands.add_row()
          .set(colour_terms, with_colour)
          .set({"band", "Band", "", "The name of the cortex band."}, name)
          .set({"median_step", "Median step", "", "The median quantisation step, as a local contrast."}, median_step)
          .set(entropy, bits[band]);
    }
    versions.add_row()
        .set(colour_terms, with_colour)
        .set({"file", "File", "", "The quantised picture."}, path)
        .set({"visibility", "Visibility", "", "The visibility of the quantisation, in units of the threshold."},
             quantiser.visibility_of(result))
        .set(entropy, total_of(bits))
        .set(
            {"saved_bits", "Bits saved", "", "The entropy saved for each pixel, against steps as fine as 8-bit codes."},
            unquantised_bits - total_of(bits))
        .set({"saved_percent", "Bit rate saved", "%",
              "The entropy saved, relative to that of steps as fine as 8-bit codes."},
             100 * (1 - total_of(bits) / unquantised_bits));
    entropies.push_back(significant(total_of(bits)));
  }
  report.sections.push_back(
      {.heading = "Results",
       .tables = {versions, bands},
       .finding =
           fmt::format("At {} times the just-visible step, the luminance bands need {} bits a pixel with the model's "
                       "colour terms, and {} without.",
                       multiple, entropies[0], entropies[1])});
  return report;
}

}  // namespace limen
