#include "engine/version_panel.h"

#include <algorithm>

namespace limen {
namespace {

// In Style::px()'s thousandths.
constexpr double kReferenceWidth = 220;
constexpr double kVersionsWidth = 1040;
constexpr double kWidestPitch = 130;

}  // namespace

VersionPanel::VersionPanel(const Style& style, ScaleText text, std::vector<std::string> names)
    : Scale(style, std::move(text)), names_(std::move(names)), seen_(names_.size()) {
  for (int version = 1; version < count_of(names_); ++version) {
    sliders_.emplace_back(
        Rect::centred(button(version).centre_x(), style.centre_y() - style.px(70), {style.px(6), style.px(480)}),
        count_of(this->text().labels));
  }
}

int VersionPanel::pitch() const { return style().px(std::min(kWidestPitch, kVersionsWidth / (count_of(names_) - 1))); }

Rect VersionPanel::button(int which) const {
  const int first = style().px(kReferenceWidth);
  const int left = style().centre_x() - (first + (count_of(names_) - 1) * pitch()) / 2;
  return {which == 0 ? left : left + first + (which - 1) * pitch(), style().centre_y() + style().px(205),
          (which == 0 ? first : pitch()) - style().px(8), style().px(60)};
}

std::vector<double> VersionPanel::marks() const {
  std::vector<double> marks;
  marks.reserve(sliders_.size());
  for (const Slider& slider : sliders_) marks.push_back(slider.value());
  return marks;
}

void VersionPanel::restore(const std::vector<double>& marks) {
  for (int version = 1; version <= count_of(marks); ++version) {
    if (!present(marks[version - 1])) continue;
    sliders_.at(version - 1).set(marks[version - 1]);
    set_seen(version);
  }
}

void VersionPanel::adjust(const Event& event) {
  const int count = count_of(names_);
  if (event.pressed(Key::kRight) || event.pressed(Key::kTab)) active_ = (active_ + 1) % count;
  if (event.pressed(Key::kLeft)) active_ = (active_ + count - 1) % count;
  if (event.pressed(Key::kSpace)) request_ = active_;
  if (event.type == Event::Type::kClick) dragging_ = false;
  for (int which = 0; which < count; ++which) {
    if (event.clicked(button(which))) request_ = active_ = which;
    if (which == 0) continue;
    const Rect track = line(which);
    if (!event.clicked(Rect::centred(track.centre_x(), track.centre_y(), {pitch(), track.height + style().px(40)})))
      continue;
    active_ = which;
    dragging_ = true;
  }
  if (active_ > 0 && is_seen(active_) && (event.type == Event::Type::kKey || dragging_))
    sliders_[active_ - 1].adjust(event);
}

bool VersionPanel::complete() const {
  return is_seen(0) && std::ranges::all_of(sliders_, [](const Slider& slider) { return present(slider.value()); });
}

void VersionPanel::draw(Scene& scene) const {
  for (int which = 0; which < count_of(names_); ++which) {
    style().add_button(scene, button(which), names_[which], which == active_);
    // A dot is under what has still to be seen.
    const Rect dot = Rect::centred(button(which).centre_x(), button(which).bottom() + style().px(16),
                                   {style().px(10), style().px(10)});
    if (!is_seen(which)) scene.boxes.push_back({dot, style().soft_ink, static_cast<float>(style().px(5))});
    if (which == 0) continue;
    sliders_[which - 1].draw_line(scene, style(), is_seen(which));
    Box knob = sliders_[which - 1].knob(style());
    knob.area = Rect::centred(knob.area.centre_x(), knob.area.centre_y(),
                              {std::min(knob.area.width, button(which).width), knob.area.height});
    scene.boxes.push_back(knob);
  }
  sliders_.front().draw_labels(scene, style(), text().labels, button(0).right() - style().px(10), Label::Align::kRight,
                               26, button(0).width);
}

}  // namespace limen
