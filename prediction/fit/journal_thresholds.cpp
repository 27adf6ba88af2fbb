#include "analysis/separate_thresholds.h"
#include "core/hash.h"
#include "core/text.h"
#include "journal/collection.h"
#include "prediction/fit/threshold_data.h"
#include "session/stored_run.h"

namespace limen {
namespace {

/// Parts a study's runs by their display and their observer's isoluminance, which make the light differ.
std::vector<Study> by_light(const Study& study) {
  NameIndex lights;
  std::vector<Study> parts;
  for (const Journal* journal : study.journals) {
    Json display = journal->session.display;
    const int number =
        lights.add(hash_text(display.erase("verification").dump() + journal->session.isoluminance.dump()));
    if (number == count_of(parts)) parts.push_back({study.label, study.design, {}});
    parts[number].journals.push_back(journal);
  }
  return parts;
}

/// Returns how many thresholds the trials did not bound.
int add_study(const Study& study, const std::string& title, const std::string& study_folder, bool share_gains,
              ThresholdData& data) {
  const Design& design = study.design;
  const int series =
      data.add_series(std::make_shared<const Plan>(plan_of(*study.journals.front(), study_folder)), title, title);
  if (!design.has_levels())
    refuse_at({study.journals.front()->path}, "this run has ratings or comparisons, not thresholds.");
  const EstimateGrid estimates = separate_thresholds(study);
  const NameIndex observers = study.observers();
  int unbounded = 0;
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    for (int observer = 0; observer < observers.size(); ++observer) {
      const Interval& found = estimates[condition][observer];
      if (!present(found.value) || found.value == 0) {
        ++unbounded;
        continue;
      }
      const double log_sd = std::abs(std::log(found.high / found.low)) / (2 * kZ95);
      data.thresholds.push_back(
          {data.stimulus_of(series, condition),
           data.groups.add(share_gains ? observers[observer] : observers[observer] + " in " + title), found.value,
           log_sd > 0 ? log_sd : kMissing});
    }
  }
  return unbounded;
}

}  // namespace

void add_journals(const std::vector<std::string>& paths, const std::string& study_folder, bool share_gains,
                  ThresholdData& data) {
  const JournalCollection read = read_journals(paths);
  data.notes.insert(data.notes.end(), read.notes.begin(), read.notes.end());
  const std::vector<Study> studies = group_into_studies(read.journals, false);
  NameIndex titles;
  for (const Study& whole : studies) {
    if (whole.simulated() != studies.front().simulated())
      refuse("some of these journals are simulated and some are people's. Fit them apart.");
    data.simulated = data.simulated || whole.simulated();
    for (const Study& study : by_light(whole)) {
      const std::string stem = whole.design.title.empty() ? "Study" : whole.design.title;
      std::string title = stem;
      for (int copy = 2; contains(titles.names(), title); ++copy) title = fmt::format("{} ({})", stem, copy);
      titles.add(title);
      if (const int unbounded = add_study(study, title, study_folder, share_gains, data); unbounded > 0) {
        data.warnings.push_back(fmt::format(
            "{}: left out {} that had no trials or lay beyond the range of levels. The fit leans toward the others.",
            title, counted(unbounded, "threshold")));
      }
    }
  }
}

}  // namespace limen
