#include "stimuli/inputs/generators.h"

#include <algorithm>
#include <array>

#include "core/random.h"
#include "vision/spectrum.h"

namespace limen {
namespace {

Parameters common_generator_parameters() {
  return {
      Parameter::integer("seed", 1, "", "The random seed for the picture.").within(0, 1e15),
      Parameter::integer("width", {}, "px",
                         "The width of the picture. By default it is 1024 for a texture (more if the patch needs it), "
                         "and 640 for media.")
          .within(16, 8000),
      Parameter::integer("height", {}, "px",
                         "The height of the picture. By default it is 1024 for a texture, and 360 for media.")
          .within(16, 8000),
      Parameter::number("duration_s", {}, "s",
                        "For media, the duration of a generated clip that pans across the picture.")
          .above(0, 86'400),
      Parameter::number("frame_rate_hz", 30, "Hz", "The clip's frame rate.").within(1, 240),
      Parameter::integer("pan_px", 2, "px", "The distance that the clip pans in each frame.").within(0, 1000),
  };
}

void paint_disc(Image& picture, double centre_x, double centre_y, double radius, const std::array<float, 3>& colour) {
  const auto wrapped = [](int position, int length) { return (position % length + length) % length; };
  for (int y = nearest_int(centre_y - radius - 1); y <= centre_y + radius + 1; ++y) {
    float* row = picture.row(wrapped(y, picture.height()));
    for (int x = nearest_int(centre_x - radius - 1); x <= centre_x + radius + 1; ++x) {
      const auto cover =
          static_cast<float>(std::min(1.0, radius + 0.5 - std::sqrt(square(x - centre_x) + square(y - centre_y))));
      if (cover <= 0) continue;
      float* pixel = row + std::ptrdiff_t{wrapped(x, picture.width())} * picture.channels();
      for (int c = 0; c < picture.channels(); ++c) pixel[c] += cover * (colour[c] - pixel[c]);
    }
  }
}

/// Radii have a density of r^-3, which gives the 1/f spectrum of natural scenes (Lee, Mumford and Huang 2001).
Image dead_leaves(const Settings& settings, Size size, int channels) {
  const double smallest = settings.number("min_radius_px");
  const double largest = settings.number("max_radius_px");
  if (smallest >= largest)
    refuse_at(settings.place("min_radius_px"), "this must be below max_radius_px, which is {}.", largest);
  constexpr double kLayers = 7;  // Leaves e^-7 of the ground bare.
  Image picture(size, channels, 0.3F);
  Random random(settings.seed("seed"), "dead leaves");
  for (double covered = 0; covered < kLayers * static_cast<double>(size.area());) {
    const double radius = 1 / std::sqrt(std::lerp(1 / square(smallest), 1 / square(largest), random.uniform()));
    const double x = random.uniform(0, size.width);
    const double y = random.uniform(0, size.height);
    const double shade = random.uniform(0.08, 0.56);
    std::array<float, 3> colour{};
    for (float& gun : colour) {
      const double tint = random.uniform(0.35, 1.65);
      gun = static_cast<float>(channels == 1 ? shade : shade * tint);
    }
    paint_disc(picture, x, y, radius, colour);
    covered += kPi * square(radius);
  }
  return picture;
}

Image pink_noise(const Settings& settings, Size size, int channels) {
  const double exponent = settings.number("exponent");
  const FrequencyFilter falling(size, 0.5, [&](double fx, double fy) {
    return fx == 0 && fy == 0 ? 0 : std::pow(square(fx) + square(fy), -exponent / 2);
  });
  Image picture(size, channels, 0.3F);
  // The first field moves all the channels together; the others, each one channel.
  for (int field = 0; field <= (channels == 1 ? 0 : 3); ++field) {
    Random random(settings.seed("seed"), "pink noise", field);
    const Image noise = PictureSpectrum(make_image(size, [&](int, int) { return random.normal(); })).filtered(falling);
    const auto [lowest, highest] = std::minmax_element(noise.samples().begin(), noise.samples().end());
    const float gain = (field == 0 ? 0.2F : 0.09F) / std::max(-*lowest, *highest);
    for (std::size_t i = 0; i < picture.samples().size(); ++i) {
      if (field == 0 || static_cast<int>(i % 3) == field - 1)
        picture.samples()[i] += gain * noise.samples()[i / channels];
    }
  }
  return picture;
}

}  // namespace

const std::vector<GeneratorKind>& generator_kinds() {
  static const std::vector<GeneratorKind> kinds{
      {{"dead_leaves",
        "A dead-leaves picture: overlapping discs of many sizes, with edges and a spectrum like those of a natural "
        "scene.",
        common_generator_parameters() +
            Parameters{
                Parameter::number("min_radius_px", 3, "px", "The minimum radius of a disc.").within(1, 1000),
                Parameter::number("max_radius_px", 100, "px", "The maximum radius of a disc.").within(2, 2000),
            }},
       dead_leaves},
      {{"pink_noise", "Gaussian noise with a 1/f amplitude spectrum.",
        common_generator_parameters() +
            Parameters{
                Parameter::number(
                    "exponent", 1, "",
                    "The exponent of the amplitude spectrum, which falls as 1/f to this power. 0 gives white noise.")
                    .within(0, 3)}},
       pink_noise},
  };
  return kinds;
}

Generator::Generator(const Json& description, const Place& place)
    : kind_(choose_kind(generator_kinds(), description, place)), settings_(kind_.parameters, description, place) {}

Size Generator::size(Size usual) const {
  return {static_cast<int>(settings_.number_or("width", usual.width)),
          static_cast<int>(settings_.number_or("height", usual.height))};
}

}  // namespace limen
