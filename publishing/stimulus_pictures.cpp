#include "publishing/stimulus_pictures.h"

#include <algorithm>

#include "analysis/study/levels.h"
#include "analysis/study/study.h"
#include "core/formats/image_files.h"
#include "core/text.h"
#include "reports/labels.h"
#include "session/stored_run.h"
#include "tasks/common_keys.h"

namespace limen {
namespace {

Movie movie_of(const Plan& plan, int condition, const StimulusView& view) {
  const Protocol& protocol = plan.protocol();
  if (!present(view.level))
    return protocol.stimulus->render(protocol.item(condition).stimulus, plan.context()).side(view.is_test);
  const auto trial = std::get<PatchTrial>(
      plan.paradigm().stage({.condition = condition, .track = 0, .level = view.level}, {0, kUsualRefreshHz, 1}));
  if (view.role == Role::kStimulus) return view.is_test ? trial.test : trial.reference;
  return trial.movies[std::ranges::find(trial.appearances, view.role, &Appearance::role)->movie];
}

/// In the middle of a frame of `surround`, averaged over squares of `factor` pixels. The display's three channels stand
/// for sRGB's.
CodeImage browser_codes(const Image& light, Size frame, Vector3 surround, int factor) {
  static const GunCurve srgb = nominal_profile().curves[0];
  const Rect area = Rect::centred(frame.width / 2, frame.height / 2, light.size());
  CodeImage codes({std::max(1, frame.width / factor), std::max(1, frame.height / factor)}, 3);
  for (int y = 0; y < codes.height(); ++y) {
    for (int x = 0; x < codes.width(); ++x) {
      Vector3 sum;
      for (int i = 0; i < factor * factor; ++i) {
        const int column = x * factor + i % factor;
        const int row = y * factor + i / factor;
        for (int gun = 0; gun < 3; ++gun)
          sum[gun] += area.holds(column, row) ? light.at(column - area.x, row - area.y, gun) : surround[gun];
      }
      for (int gun = 0; gun < 3; ++gun)
        codes.at(x, y, gun) = nearest_int(255 * srgb.drive(std::clamp(sum[gun] / (factor * factor), 0.0, 1.0)));
    }
  }
  return codes;
}

void add_pictures(const Study& study, int most_conditions, const std::string& study_folder, Report& report) {
  constexpr int kMostSidePx = 400;
  const Plan plan = plan_of(*study.journals.front(), study_folder);
  const int conditions = count_of(plan.design()->conditions);
  const int shown = std::min(conditions, most_conditions);
  for (int i = 0; i < shown; ++i) {
    const int condition = shown == 1 ? 0 : i * (conditions - 1) / (shown - 1);
    std::vector<StimulusView> views = views_of(plan, condition);
    views.erase(std::ranges::find(views, true, &StimulusView::is_test) + 1, views.end());
    views.back().label = "Test";
    report.stimuli.push_back(draw_views(plan, condition, views, kMostSidePx));
  }
  report.stimuli_caption = fmt::format(
      "{}{}. These are first frames, resized and not calibrated.",
      shown < conditions ? fmt::format("The stimuli of {} of the {} conditions", shown, conditions) : "The stimuli",
      plan.design()->has_levels()
          ? fmt::format(", with the test's {} at {}", key_words(plan.design()->tracked),
                        plan.protocol().method().task.has_right_answer ? "its easiest level" : "one end of its range")
          : "");
}

}  // namespace

std::string StimulusView::caption(const Design& design) const {
  if (!is_test || role != Role::kStimulus || !present(level)) return label;
  return std::string(trim(fmt::format("{}: {} {}", label, significant(level), level_unit(design))));
}

std::array<double, 3> easy_middle_and_hard(const Plan& plan, int condition) {
  const TrackRecipe& recipe = plan.protocol().method(condition).recipe;
  const LevelRange& range = recipe.range;
  std::vector<double> listed = recipe.levels;
  std::ranges::sort(listed);
  std::array levels{range.easiest_level(),
                    listed.empty() ? range.level((range.bottom() + range.top()) / 2) : listed[listed.size() / 2],
                    range.hardest_level()};
  for (double& level : levels)
    level = plan.paradigm().as_shown({.condition = condition, .level = level}, kUsualRefreshHz).level;
  return levels;
}

std::vector<StimulusView> views_of(const Plan& plan, int condition) {
  const Method& method = plan.protocol().method(condition);
  std::vector<StimulusView> views;
  if (method.task.is_on_clips()) {
    if (plan.protocol().item(condition).stimulus.has("reference"))
      views.push_back({.label = "Reference", .is_test = false});
    views.push_back({"Test"});
    return views;
  }
  const std::array<double, 3> levels = easy_middle_and_hard(plan, condition);
  if (method.task.named_key.empty())
    views.push_back({method.task.standard ? "Standard" : "Reference", levels[1], Role::kStimulus, false});
  const bool higher_first = levels[0] > levels[2];
  const auto labels = method.task.has_right_answer
                          ? std::array{"Easy", "Middle", "Hard"}
                          : std::array{higher_first ? "High" : "Low", "Middle", higher_first ? "Low" : "High"};
  for (std::size_t i = 0; i < levels.size(); ++i) views.push_back({labels.at(i), levels.at(i)});
  for (const Accessory& accessory : method.accessories)
    views.push_back(
        {key_label(std::string(kAccessoryNames.at(static_cast<int>(accessory.role)))), levels[1], accessory.role});
  return views;
}

PictureGroup draw_views(const Plan& plan, int condition, const std::vector<StimulusView>& views, int most_side_px) {
  constexpr int kLeastSidePx = 64;
  std::vector<Image> lights;
  Size frame{kLeastSidePx, kLeastSidePx};
  for (const StimulusView& view : views) {
    const Image& light = lights.emplace_back(movie_of(plan, condition, view).light_at(0, plan.context()));
    frame = {std::max(frame.width, light.width()), std::max(frame.height, light.height())};
  }
  const Grey grey = plan.paradigm().surround();
  const Vector3 surround = grey.is_drive ? plan.profile().guns_from_drive(grey.colour) : grey.colour;
  const int factor = 1 + (std::max(frame.width, frame.height) - 1) / most_side_px;
  PictureGroup group{plain_name(plan.design()->conditions[condition].label())};
  for (std::size_t i = 0; i < views.size(); ++i)
    group.pictures.push_back(
        {views[i].caption(*plan.design()), encode_png(browser_codes(lights[i], frame, surround, factor), 8)});
  return group;
}

void illustrate(Report& report, const std::vector<Journal>& journals, int most_conditions,
                const std::string& study_folder) {
  if (most_conditions == 0) return;
  const std::vector<Study> studies = group_into_studies(journals, false);
  try {
    add_pictures(studies.front(), most_conditions, study_folder, report);
    if (studies.size() > 1) report.stimuli_caption += fmt::format(" They are those of “{}”.", studies.front().label);
  } catch (const std::runtime_error& error) {
    report.stimuli.clear();
    report.stimuli_caption = fmt::format("There are no pictures of the stimuli. {}", error.what());
  }
}

}  // namespace limen
