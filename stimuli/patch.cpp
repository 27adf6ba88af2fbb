#include "stimuli/patch.h"

#include <complex>

namespace limen {
namespace {

/// A pixel's distance from the middle of its row or column.
double from_centre_deg(int pixel, int length, double ppd) { return (pixel - (length - 1) / 2.0) / ppd; }

}  // namespace

Parameters Sinusoid::parameters(const std::string& prefix, const std::string& what, double contrast,
                                double frequency_cpd) {
  return {
      Parameter::number(prefix + "contrast", contrast, "contrast",
                        fmt::format("The amplitude of {}, with its sign.", what))
          .within(-10, 10),
      Parameter::number(prefix + "frequency_cpd", frequency_cpd, "cy/deg", "Its spatial frequency; 0 is uniform.")
          .within(0, 1000),
      Parameter::number(prefix + "orientation_deg", 0, "deg", "0 is vertical stripes; angles grow counter-clockwise.")
          .within(-360, 360),
      Parameter::number(prefix + "phase_deg", 0, "deg", "The phase of its cosine at the patch's centre.")
          .within(-360, 360),
  };
}

Masker Sinusoid::as_masker(const std::string& prefix) {
  return {prefix + "contrast", {prefix + "frequency_cpd", prefix + "orientation_deg", prefix + "phase_deg"}};
}

Sinusoid Sinusoid::from(const Settings& settings, const std::string& prefix, const Geometry& geometry) {
  const Sinusoid sinusoid{settings.number(prefix + "contrast"), settings.number(prefix + "frequency_cpd"),
                          settings.number(prefix + "orientation_deg"), settings.number(prefix + "phase_deg")};
  if (sinusoid.contrast != 0 && sinusoid.frequency_cpd >= geometry.nyquist_cpd()) {
    refuse_at(settings.place(prefix + "frequency_cpd"),
              "{} cy/deg is above this display's Nyquist limit of {:.1f} cy/deg. Lower it, or view from further away.",
              sinusoid.frequency_cpd, geometry.nyquist_cpd());
  }
  return sinusoid;
}

Parameter axis_parameter(std::string name, Json fallback, std::string help) {
  return Parameter::choice(std::move(name), std::move(fallback), {"a", "cr1", "cr2"}, std::move(help));
}

Parameters PatchBuilder::parameters() {
  return Parameters{
             Parameter::number("size_deg", 2, "deg", "The diameter of the patch.").above(0, 180),
             Parameter::number(
                 "edge_deg", {}, "deg",
                 "The outer part of the radius that fades as a raised cosine. By default an eighth of size_deg.")
                 .within(0, 90),
         } +
         position_parameters();
}

Size PatchBuilder::size_for(const Settings& settings, const StimulusContext& context) {
  const Size size = context.geometry().box(settings.number("size_deg"));
  const Size screen = context.profile().resolution;
  if (size.width > screen.width || size.height > screen.height) {
    refuse_at(settings.place("size_deg"),
              "a patch of {} degrees is {} pixels across, and does not fit on the screen of {}x{}. Make it smaller, or "
              "view from closer.",
              settings.number("size_deg"), size.width, screen.width, screen.height);
  }
  if (std::min(size.width, size.height) < 4)
    refuse_at(settings.place("size_deg"), "this patch is under 4 pixels across. Make it larger.");
  return size;
}

PatchBuilder::PatchBuilder(const Settings& settings, const StimulusContext& context, double sigma_deg)
    : context_(context) {
  const Size size = size_for(settings, context);
  const double radius_deg = settings.number("size_deg") / 2;
  const double edge_deg = settings.number_or("edge_deg", radius_deg / 4);
  if (edge_deg > radius_deg)
    refuse_at(settings.place("edge_deg"), "{} is more than the patch's radius, {} degrees.", edge_deg, radius_deg);
  const Geometry& geometry = context.geometry();
  window_ = *context.cached(fmt::format("window {} {} {}", radius_deg, edge_deg, sigma_deg), [&] {
    return make_image(size, [&](int x, int y) {
      const double r = std::hypot(from_centre_deg(x, size.width, geometry.across_ppd),
                                  from_centre_deg(y, size.height, geometry.down_ppd));
      return r >= radius_deg ? 0 : raised_cosine((radius_deg - r) / edge_deg) * std::exp(-square(r / sigma_deg) / 2);
    });
  });
  guns_ = Image(size, 3);
  const Vector3 background = context.axes().background();
  for (std::size_t i = 0; i < size.area(); ++i) {
    for (int gun = 0; gun < 3; ++gun) guns_.samples()[3 * i + gun] = static_cast<float>(background[gun]);
  }
}

PatchBuilder& PatchBuilder::add(Axis axis, const Image& contrast, double gain) {
  const Vector3 direction = gain * context_.axes().direction(axis);
  for (std::size_t i = 0; i < size().area(); ++i) {
    const double amount = window_.samples()[i] * contrast.samples()[i];
    for (int gun = 0; gun < 3; ++gun) guns_.samples()[3 * i + gun] += static_cast<float>(amount * direction[gun]);
  }
  return *this;
}

PatchBuilder& PatchBuilder::add(Axis axis, const Sinusoid& sinusoid) {
  if (sinusoid.contrast == 0) return *this;
  const Geometry& geometry = context_.geometry();
  const double angle = radians(sinusoid.orientation_deg);
  const double radians_per_deg = 2 * kPi * sinusoid.frequency_cpd;
  // cos(a + b) is the real part of a product of two phasors, which spares a cosine at every pixel.
  std::vector<std::complex<double>> across(size().width);
  std::vector<std::complex<double>> up(size().height);
  for (int x = 0; x < size().width; ++x) {
    across[x] =
        std::polar(1.0, radians_per_deg * std::cos(angle) * from_centre_deg(x, size().width, geometry.across_ppd) +
                            radians(sinusoid.phase_deg));
  }
  for (int y = 0; y < size().height; ++y) {
    up[y] = std::polar(1.0, -radians_per_deg * std::sin(angle) * from_centre_deg(y, size().height, geometry.down_ppd));
  }
  const auto cosine = [&](int x, int y) { return across[x].real() * up[y].real() - across[x].imag() * up[y].imag(); };
  return add(axis, make_image(size(), cosine), sinusoid.contrast);
}

}  // namespace limen
