#include "engine/scales.h"

#include <algorithm>

namespace limen {

Rect Scale::confirm_button() const {
  return Rect::centred(style_.centre_x(), style_.centre_y() + style_.px(345), {style_.px(300), style_.px(64)});
}

bool Scale::handle(const Event& event) {
  if (complete() && (event.clicked(confirm_button()) || event.pressed(Key::kEnter))) return true;
  adjust(event);
  return false;
}

void Scale::draw_on(Scene& scene) const {
  scene.labels.push_back(style_.text(text_.question, style_.centre_x(), style_.centre_y() - style_.px(390), 34));
  scene.labels.back().wrap_px = style_.px(1200);
  draw(scene);
  style_.add_button(scene, confirm_button(), text_.confirm, complete());
  scene.labels.push_back(style_.hint(text_.hint));
}

Rect GradeScale::row(int grade) const {
  const double pitch = std::min(112.0, 660.0 / count_of(text().labels));
  const int down = nearest_int(((lowest_ + highest()) / 2.0 - grade) * style().px(pitch));
  return Rect::centred(style().centre_x(), style().centre_y() - style().px(30) + down,
                       {style().px(680), style().px(pitch * 94 / 112)});
}

void GradeScale::adjust(const Event& event) {
  if (event.pressed(Key::kDigit) && lowest_ >= 0 && event.digit >= lowest_ && event.digit <= highest())
    grade_ = event.digit;
  if (event.pressed(Key::kUp) || event.pressed(Key::kDown)) {
    grade_ =
        grade_ ? std::clamp(*grade_ + (event.key == Key::kUp ? 1 : -1), lowest_, highest()) : (lowest_ + highest()) / 2;
  }
  for (int grade = lowest_; grade <= highest(); ++grade) {
    if (event.clicked(row(grade))) grade_ = grade;
  }
}

void GradeScale::draw(Scene& scene) const {
  for (int grade = lowest_; grade <= highest(); ++grade) {
    const Rect area = row(grade);
    const bool chosen = grade == grade_;
    const auto size_px = [&](double size) { return std::min(style().px(size), area.height * 2 / 3); };
    const std::string sign = grade < 0 ? "−" : (grade > 0 && lowest_ < 0 ? "+" : "");
    scene.boxes.push_back(style().card(area, chosen));
    scene.labels.push_back({sign + std::to_string(std::abs(grade)), area.x + style().px(55), area.centre_y(),
                            size_px(32), chosen ? style().paper : style().soft_ink});
    scene.labels.push_back({text().labels.at(grade - lowest_), area.x + style().px(110), area.centre_y(), size_px(30),
                            chosen ? style().paper : style().ink, Label::Align::kLeft, area.width - style().px(130)});
  }
}

void Slider::set(double value) { value_ = std::clamp(std::round(10 * value) / 10, 0.0, 100.0); }

int Slider::y_of(double value) const { return line_.bottom() - nearest_int(value * line_.height / 100); }

void Slider::adjust(const Event& event) {
  if (event.type == Event::Type::kClick || event.type == Event::Type::kDrag)
    set(100.0 * (line_.bottom() - event.y) / line_.height);
  if (event.pressed(Key::kDigit) && event.digit >= 1 && event.digit <= parts_) set(100 * (event.digit - 0.5) / parts_);
  if (event.type == Event::Type::kKey && (event.key == Key::kUp || event.key == Key::kDown)) {
    set((present(value_) ? value_ : 50) + (event.key == Key::kUp ? 1 : -1) * (event.held ? 2 : 1));
  }
}

void Slider::draw_line(Scene& scene, const Style& style, bool active) const {
  const Vector3 colour = active ? style.soft_ink : style.faint;
  scene.boxes.push_back({line_, colour});
  for (int mark = 0; mark <= parts_; ++mark) {
    scene.boxes.push_back(
        {Rect::centred(line_.centre_x(), y_of(100.0 * mark / parts_), {line_.width + 2 * style.px(13), style.px(3)}),
         colour});
  }
}

void Slider::draw_labels(Scene& scene, const Style& style, const std::vector<std::string>& labels, int x,
                         Label::Align align, double size, int wrap_px) const {
  for (int part = 0; part < parts_; ++part)
    scene.labels.push_back({labels.at(part), x, y_of(100 * (part + 0.5) / parts_),
                            std::min(style.px(size), line_.height * 2 / (3 * parts_)), style.ink, align, wrap_px});
}

Box Slider::knob(const Style& style) const {
  if (!present(value_)) return {};
  return {Rect::centred(line_.centre_x(), y_of(value_), {line_.width + 2 * style.px(26), style.px(16)}), style.ink,
          static_cast<float>(style.px(8))};
}

MarkScale::MarkScale(const Style& style, ScaleText words, int sliders) : Scale(style, std::move(words)) {
  for (int which = 0; which < sliders; ++which) {
    const int x = style.centre_x() + (sliders == 1 ? -style.px(120) : (2 * which - 1) * style.px(220));
    sliders_.emplace_back(Rect::centred(x, style.centre_y(), {style.px(6), style.px(520)}), count_of(text().labels));
  }
}

void MarkScale::adjust(const Event& event) {
  const int last = count_of(sliders_) - 1;
  if (event.chose_a() || event.chose_b()) active_ = event.chose_b() ? last : 0;
  if (event.pressed(Key::kTab)) active_ = last - active_;
  if (event.type == Event::Type::kClick) {
    const int nearer = event.x > style().centre_x() ? last : 0;
    const Rect line = sliders_[nearer].line();
    dragging_ = Rect::centred(line.centre_x(), line.centre_y(), {style().px(200), line.height + style().px(50)})
                    .holds(event.x, event.y);
    if (dragging_) active_ = nearer;
  }
  if (event.type == Event::Type::kKey || dragging_) sliders_[active_].adjust(event);
  if (event.pressed(Key::kDigit) && present(sliders_[active_].value()) && !present(sliders_[last - active_].value()))
    active_ = last - active_;
}

void MarkScale::draw(Scene& scene) const {
  for (int which = 0; which < count_of(sliders_); ++which) {
    const Slider& slider = sliders_[which];
    const Rect tag =
        Rect::centred(slider.line().centre_x(), slider.line().y - style().px(52), {style().px(64), style().px(48)});
    if (sliders_.size() > 1) style().add_button(scene, tag, which == 0 ? "A" : "B", which == active_);
    slider.draw_line(scene, style(), which == active_);
    scene.boxes.push_back(slider.knob(style()));
  }
  const bool is_alone = sliders_.size() == 1;
  sliders_[0].draw_labels(scene, style(), text().labels, style().centre_x() - (is_alone ? style().px(60) : 0),
                          is_alone ? Label::Align::kLeft : Label::Align::kCentre, 28, style().px(is_alone ? 600 : 350));
}

EdgeSlider::EdgeSlider(const Style& style, std::vector<std::string> labels, int joystick_axis, bool joystick_reversed,
                       double value)
    : style_(style),
      labels_(std::move(labels)),
      joystick_axis_(joystick_axis),
      joystick_reversed_(joystick_reversed),
      slider_(Rect::centred(style.screen.width - style.px(56), style.centre_y(), {style.px(6), style.px(560)}),
              count_of(labels_)) {
  if (present(value)) slider_.set(value);
}

void EdgeSlider::handle(const Event& event) {
  // A joystick's axis is negative when pushed forward.
  if (event.type == Event::Type::kAxis && event.axis == joystick_axis_)
    slider_.set(50 + (joystick_reversed_ ? 50 : -50) * event.value);
  slider_.adjust(event);
}

Rect EdgeSlider::area() const {
  return {style_.screen.width - style_.px(232), line().y - style_.px(28), style_.px(220),
          line().height + style_.px(56)};
}

void EdgeSlider::add_to(Scene& scene) const {
  scene.boxes.push_back(style_.card(area(), false));
  slider_.draw_line(scene, style_, true);
  slider_.draw_labels(scene, style_, labels_, line().x - style_.px(36), Label::Align::kRight, 21, style_.px(130));
  scene.boxes.push_back(slider_.knob(style_));
}

}  // namespace limen
