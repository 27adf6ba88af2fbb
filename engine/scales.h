#pragma once

#include <optional>

#include "core/numbers.h"
#include "engine/input.h"
#include "engine/style.h"

namespace limen {

/// The words on a rating scale.
struct ScaleText {
  std::string question;
  /// From worst to best: one for each grade, or for each part of a line.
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

/// Grades one above the other. A digit chooses the grade of that number, unless some are negative.
class GradeScale final : public Scale {
 public:
  GradeScale(const Style& style, ScaleText text, int lowest = 1) : Scale(style, std::move(text)), lowest_(lowest) {}

  std::optional<int> grade() const { return grade_; }
  Rect row(int grade) const;

 private:
  void adjust(const Event& event) override;
  bool complete() const override { return grade_.has_value(); }
  void draw(Scene& scene) const override;

  int highest() const { return lowest_ + count_of(text().labels) - 1; }

  int lowest_;
  std::optional<int> grade_;
};

/// A vertical line from 0 at the bottom to 100 at the top, in equal parts.
class Slider {
 public:
  Slider(Rect line, int parts) : line_(line), parts_(parts) {}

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
  int parts_;
  double value_ = kMissing;
};

/// One slider; or two side by side, for A and B.
class MarkScale final : public Scale {
 public:
  MarkScale(const Style& style, ScaleText words, int sliders);

  const Slider& slider(int which) const { return sliders_.at(which); }

 private:
  void adjust(const Event& event) override;
  bool complete() const override { return present(sliders_.front().value()) && present(sliders_.back().value()); }
  void draw(Scene& scene) const override;

  std::vector<Slider> sliders_;
  int active_ = 0;
  bool dragging_ = false;
};

/// A slider that is read throughout a clip, on a panel at the right edge of the screen. It follows a joystick's axis
/// too.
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
