#pragma once

#include "reports/report.h"
#include "session/plan.h"

// Stimuli as pictures for a browser, whose screen is not the study's. They need no OpenGL.
namespace limen {

/// One thing to look at in a condition.
struct StimulusView {
  /// "Reference", "Easy", "Mask".
  std::string label;
  /// Missing where no level is tracked.
  double level = kMissing;
  Role role = Role::kStimulus;
  bool is_test = true;

  /// The label, and the level of a test.
  std::string caption(const Design& design) const;
};

/// Three levels of a condition that has levels, as a screen can show them.
std::array<double, 3> easy_middle_and_hard(const Plan& plan, int condition);

/// The reference; the test, at the easiest, a middle and the hardest level; and any adaptor, cue and mask.
std::vector<StimulusView> views_of(const Plan& plan, int condition);

/// Each view's first frame as a PNG. All have one size, so that they can be compared, and that is reduced by a whole
/// factor until no side is over `most_side_px`.
PictureGroup draw_views(const Plan& plan, int condition, const std::vector<StimulusView>& views, int most_side_px);

/// Adds up to `most_conditions` of the journals' conditions to a report. Where the study's files are no longer to be
/// found, the report says so in their place.
void illustrate(Report& report, const std::vector<Journal>& journals, int most_conditions,
                const std::string& study_folder);

inline constexpr int kUsualPicturedConditions = 6;

}  // namespace limen
