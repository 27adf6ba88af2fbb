#pragma once

#include <functional>

#include "analysis/analysis.h"
#include "core/random.h"
#include "tests/support/support.h"

// Journals made without a plan or a trial loop, with answers simulated from formulas.

namespace limen::test {

/// A grating's design with no conditions yet. `task` and `procedure` are JSON.
Design made_design(std::string_view task, std::string_view procedure, const std::string& tracked = "contrast",
                   double guess = 0);

/// `stimulus` is JSON. `task` and `procedure` are JSON too, with only the keys that the condition overrides.
ConditionRecord& add_condition(Design& design, std::string name, std::string_view stimulus = "{}",
                               std::string_view task = "{}", std::string_view procedure = "{}");

/// Fills in the answer to a trial, whose level is set.
using Answering = std::function<void(int condition, TrialRecord& trial, Random& random)>;

/// One run, with the levels chosen by the design's procedures.
Journal made_run(const Design& design, const std::string& observer, std::uint64_t seed, const Answering& answering);
/// One run of `trials` in each condition, whose levels `answering` sets too.
Journal made_run(const Design& design, const std::string& observer, std::uint64_t seed, int trials,
                 const Answering& answering);

/// Picks one of `answers` as the target, and gives it with the chance 1/n + (1 - 1/n - 0.01) f.
void answer_forced_choice(TrialRecord& trial, const Strings& answers, double f, Random& random);

std::string methods_of(const Report& report);
const Figure& figure_named(const Report& report, const std::string& name);

}  // namespace limen::test
