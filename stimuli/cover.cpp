#include "stimuli/cover.h"

#include "core/numbers.h"
#include "core/text.h"

namespace limen {
namespace {

double inner(PlanePoint a, PlanePoint b) { return a.x * b.x + a.y * b.y; }
double outer(PlanePoint a, PlanePoint b) { return a.x * b.y - a.y * b.x; }
PlanePoint along(PlanePoint a, PlanePoint b, double share) {
  return {std::lerp(a.x, b.x, share), std::lerp(a.y, b.y, share)};
}

/// The signed area that a disc about the origin shares with the triangle of the origin, a and b: a triangle where the
/// side from a to b runs inside the disc, and sectors where it runs outside.
double wedge_in_disc(PlanePoint a, PlanePoint b, double radius) {
  const auto sector = [&](PlanePoint from, PlanePoint to) {
    return square(radius) * std::atan2(outer(from, to), inner(from, to)) / 2;
  };
  const PlanePoint side{b.x - a.x, b.y - a.y};
  const double length_squared = inner(side, side);
  const double discriminant = square(inner(a, side)) - length_squared * (inner(a, a) - square(radius));
  if (discriminant <= 0) return sector(a, b);
  const auto crossing = [&](double sign) {
    return along(a, b, std::clamp((sign * std::sqrt(discriminant) - inner(a, side)) / length_squared, 0.0, 1.0));
  };
  const PlanePoint in = crossing(-1);
  const PlanePoint out = crossing(1);
  return sector(a, in) + outer(in, out) / 2 + sector(out, b);
}

/// Upward, to three digits, so that the figure in a message is enough.
std::string at_least(double value) {
  const double unit = std::pow(10, std::floor(std::log10(value)) - 2);
  return significant(std::ceil(value / unit) * unit, 3);
}

}  // namespace

PixelOutline::PixelOutline(PlanePoint centre, PlanePoint across, PlanePoint down) {
  for (const auto& [i, j] : {std::pair(-0.5, -0.5), {0.5, -0.5}, {0.5, 0.5}, {-0.5, 0.5}})
    corners_[count_++] = {centre.x + i * across.x + j * down.x, centre.y + i * across.y + j * down.y};
}

PixelOutline PixelOutline::cut(PlanePoint normal, double limit) const {
  PixelOutline part;  // Sutherland and Hodgman 1974.
  for (int i = 0; i < count_; ++i) {
    const PlanePoint a = corners_[i];
    const PlanePoint b = corners_[(i + 1) % count_];
    const double a_beyond = inner(a, normal) - limit;
    const double b_beyond = inner(b, normal) - limit;
    if (a_beyond <= 0) part.corners_.at(part.count_++) = a;
    if (a_beyond * b_beyond < 0) part.corners_.at(part.count_++) = along(a, b, a_beyond / (a_beyond - b_beyond));
  }
  return part;
}

PixelOutline PixelOutline::within(double left, double right, double bottom, double top) const {
  return cut({-1, 0}, -left).cut({1, 0}, right).cut({0, -1}, -bottom).cut({0, 1}, top);
}

double PixelOutline::area() const {
  double sum = 0;
  for (int i = 0; i < count_; ++i) sum += outer(corners_[i], corners_[(i + 1) % count_]);
  return std::abs(sum) / 2;
}

double PixelOutline::area_in_disc(double radius) const {
  // Most pixels are wholly inside or wholly outside, and need no arcs.
  double furthest_squared = 0;
  double span_squared = 0;
  for (int i = 0; i < count_; ++i) {
    furthest_squared = std::max(furthest_squared, inner(corners_[i], corners_[i]));
    span_squared =
        std::max(span_squared, square(corners_[i].x - corners_[0].x) + square(corners_[i].y - corners_[0].y));
  }
  if (furthest_squared <= square(radius)) return area();
  if (std::sqrt(inner(corners_[0], corners_[0])) >= radius + std::sqrt(span_squared)) return 0;
  double sum = 0;
  for (int i = 0; i < count_; ++i) sum += wedge_in_disc(corners_[i], corners_[(i + 1) % count_], radius);
  return std::abs(sum) < 1e-13 * square(radius) ? 0 : std::abs(sum);  // Sectors that cancel leave their rounding.
}

void require_pixels_across(double size, double least_px, const Geometry& geometry, const Place& place,
                           std::string_view what, std::string_view unit, double units_per_deg) {
  const double size_px = size / units_per_deg * std::min(geometry.across_ppd, geometry.down_ppd);
  if (size_px >= least_px * (1 - 1e-9)) return;
  refuse_at(place,
            "{} of {} {} is {} pixels across, and must be at least {} to be drawn truthfully.\n  The smallest at this "
            "distance of {} cm is {} {}. A viewing distance of {} cm would do for this one.",
            what, significant(size, 6), unit, significant(std::floor(1000 * size_px) / 1000), least_px,
            significant(geometry.distance_cm), at_least(size * least_px / size_px), unit,
            at_least(geometry.distance_cm * least_px / size_px));
}

SharedImage plain_surround(Size size, const StimulusContext& context) {
  return context.cached(fmt::format("plain surround {} {}", size.width, size.height), [&] {
    Image guns = Image::unfilled(size, 3);
    const Vector3 background = context.axes().background();
    for (std::size_t i = 0; i < size.area(); ++i) {
      for (int gun = 0; gun < 3; ++gun) guns.samples()[3 * i + gun] = static_cast<float>(background[gun]);
    }
    return guns;
  });
}

}  // namespace limen
