#pragma once

#include <array>

#include "core/numbers.h"
#include "engine/input.h"
#include "engine/style.h"

namespace limen {

/// The words on a rating scale.
struct ScaleText {
  std::string question;
  /// Five, from worst to best.
  std::vector<std::string> labels;
  std::string confirm;
  std::string hint;
};

/// A scale that an observer sets by mouse or keyboard and then confirms. Nothing is set at first, and nothing can be
/// confirmed until all of it is.
class Scale {
 public:
  Scale(const Style& style, ScaleText text) : style_(style), text_(std::move(text)) {}
  virtual ~Scale() = default;

  /// True when the event confirms the answer.
  bool handle(const Event& event);
  void draw_on(Scene& scene) const;
  Rect confirm_button() const;

 protected:
  virtual void adjust(const Event& event) = 0;
  virtual bool complete() const = 0;
  virtual void draw(Scene& scene) const = 0;
  const Style& style() const { return style_; }
  const ScaleText& text() const { return text_; }

 private:
  const Style& style_;
  ScaleText text_;
};

/// Five grades, one above the other.
class GradeScale final : public Scale {
 public:
  using Scale::Scale;

  /// 1 to 5, or 0 while there is none.
  int grade() const { return grade_; }
  Rect row(int grade) const;

 private:
  void adjust(const Event& event) override;
  bool complete() const override { return grade_ > 0; }
  void draw(Scene& scene) const override;

  int grade_ = 0;
};

/// A vertical line from 0 at the bottom to 100 at the top, in five parts.
class Slider {
 public:
  explicit Slider(Rect line) : line_(line) {}

  /// Missing until it has been touched.
  double value() const { return value_; }
  Rect line() const { return line_; }
  void set(double value);
  /// Follows the pointer's height, Up and Down, and the digits, which go to the middle of their part.
  void adjust(const Event& event);

  void draw_line(Scene& scene, const Style& style, bool active) const;
  void draw_labels(Scene& scene, const Style& style, const std::vector<std::string>& labels, int x, Label::Align align,
                   double size, int wrap_px) const;
  /// Empty while there is no value.
  Box knob(const Style& style) const;

 private:
  int y_of(double value) const;

  Rect line_;
  double value_ = kMissing;
};

/// Two sliders side by side, for A and B.
class PairScale final : public Scale {
 public:
  PairScale(const Style& style, ScaleText text);

  const Slider& slider(int which) const { return sliders_.at(which); }

 private:
  void adjust(const Event& event) override;
  bool complete() const override { return present(sliders_[0].value()) && present(sliders_[1].value()); }
  void draw(Scene& scene) const override;

  std::array<Slider, 2> sliders_;
  int active_ = 0;
  bool dragging_ = false;
};

/// SSCQE's slider, on a panel at the right edge of the screen. It follows a joystick's axis too.
class EdgeSlider {
 public:
  /// `value` may be missing.
  EdgeSlider(const Style& style, std::vector<std::string> labels, int joystick_axis, bool joystick_reversed,
             double value);

  double value() const { return slider_.value(); }
  Rect line() const { return slider_.line(); }
  /// What it covers of the screen.
  Rect area() const;
  void handle(const Event& event);
  /// Adds it to a scene, with its knob as the last box.
  void add_to(Scene& scene) const;
  /// Moves the knob in such a scene, without allocating.
  void update(Scene& scene) const { scene.boxes.back() = slider_.knob(style_); }

 private:
  const Style& style_;
  std::vector<std::string> labels_;
  int joystick_axis_;
  bool joystick_reversed_;
  Slider slider_;
};

}  // namespace limen
