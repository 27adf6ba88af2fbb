#pragma once

#include "tasks/common_keys.h"

// What several tasks are built from.
namespace limen {

/// "A", "B", "C" and so on, from 0.
std::string letter(int number);
/// The digit for an answer that is numbered from 0, on the top row and on the keypad. None after the ninth.
std::vector<std::string> digit_keys(int number);

Parameter alternatives_parameter(int fallback, int least);
/// `standard`, for a forced choice.
Parameter foil_parameter();
/// The stimulus's test with the keys of `standard`, if the protocol gives any.
std::optional<Patch> standard_of(const Settings& settings);

enum class Spread { kSpace, kTime };
/// A task with `count` patches, named by letter, each in a place or an interval of its own. Any one of them is the
/// test. The others are the standard where there is one, and otherwise the reference.
Task forced_choice(int count, Spread spread, const std::optional<Patch>& standard);

// For two patches side by side:
Parameter separation_parameter();
std::vector<Rect> side_by_side(const Settings& settings, Size patch, const Geometry& geometry);
std::vector<Choice> left_or_right();

// For intervals:
Parameter interval_gap_parameter();
std::vector<Choice> interval_choices(int count);

// For `alternatives` patches on a circle:
Parameters circle_parameters();
std::vector<Rect> on_a_circle(const Settings& settings, Size patch, const Geometry& geometry);
std::vector<Choice> circle_choices(const Settings& settings);

/// `presentation`, for a task that can spread its patches either way.
Parameter presentation_parameter();
Spread spread_of(const Settings& settings);

}  // namespace limen
