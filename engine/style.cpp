#include "engine/style.h"

#include <algorithm>

#include "core/numbers.h"

namespace limen {

Style::Style(Size screen_size, const DisplayProfile& profile, Surround background)
    : screen(screen_size), surround(background) {
  const double grey = (surround.is_drive ? profile.guns_from_drive(surround.colour) : surround.colour)[1];
  const auto drive = [&](double output) {
    return Vector3(profile.curves[0].drive(output), profile.curves[1].drive(output), profile.curves[2].drive(output));
  };
  // Light ink where the display has room above the surround, and otherwise dark.
  const bool light = grey < 0.25;
  const double ink_output = light ? std::clamp(5 * grey, 0.55, 1.0) : 0;
  ink = drive(ink_output);
  soft_ink = drive(std::lerp(grey, ink_output, light ? 0.6 : 0.85));
  faint = drive(std::lerp(grey, ink_output, light ? 0.14 : 0.4));
  panel = drive(grey * (light ? 0.72 : 1.15));
  paper = drive(light ? grey / 4 : std::min(1.0, 2 * grey));
}

int Style::px(double thousandths) const {
  return std::max(1, nearest_int(thousandths * std::min(screen.height * 1.0, screen.width * 0.75) / 1000));
}

Label Style::hint(std::string words) const {
  return {std::move(words),      centre_x(),           screen.height - px(60), px(21), soft_ink,
          Label::Align::kCentre, screen.width - px(80)};
}

Box Style::card(Rect area, bool chosen) const { return {area, chosen ? ink : panel, static_cast<float>(px(10))}; }

Box Style::progress_bar(double share) const {
  return {{0, screen.height - px(4), nearest_int(share * screen.width), px(4)}, faint};
}

void Style::add_button(Scene& scene, Rect area, std::string words, bool active) const {
  scene.boxes.push_back(card(area, active));
  scene.labels.push_back({std::move(words), area.centre_x(), area.centre_y(), px(24), active ? paper : soft_ink});
}

}  // namespace limen
