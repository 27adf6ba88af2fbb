#include "analysis/analysis.h"

#include <algorithm>
#include <optional>

#include "analysis/methods_text.h"
#include "core/files.h"
#include "core/name_checks.h"
#include "core/text.h"

namespace limen {
namespace {

void add_once(std::vector<std::string>& list, const std::string& text) {
  if (!contains(list, text)) list.push_back(text);
}

int trials_with_late_frames(const Journal& journal) {
  return static_cast<int>(std::count_if(journal.trials.begin(), journal.trials.end(), [](const auto& t) {
    return t.timing.late_frames + t.timing.dropped_frames > 0;
  }));
}

void add_cautions(const Study& study, Report& report) {
  for (const std::string& doubt : doubtful_names(study.observers().names(), "observer"))
    add_once(report.warnings, doubt);
  for (const Journal* journal : study.journals) {
    const SessionRecord& session = journal->session;
    if (session.simulated())
      add_once(report.warnings,
               fmt::format("These answers are simulated, by the {} model. They are not measurements of any person.",
                           readable(session.model["type"])));
    if (session.display["calibrated"] == false)
      add_once(
          report.warnings,
          "The display was uncalibrated (nominal sRGB): luminances, contrasts and sizes are assumed, not measured.");
    if (journal->ever_unsynced())
      add_once(report.warnings,
               "Run unsynced, with --allow-unsynced: there was no vsync, so stimuli may have torn and their timing is "
               "unsure.");
    if (!journal->finished) add_once(report.warnings, "Some runs are unfinished. Their answers so far are included.");
    if (trials_with_late_frames(*journal) > 0)
      add_once(report.notes, "Some trials had late frames. They are counted under Runs, and flagged in trials.csv.");
    if (!(session.display["curves"] == study.journals.front()->session.display["curves"]))
      add_once(report.notes, "Runs with different display profiles are analysed together.");
    for (const std::string& note : session.notes) add_once(report.notes, note);
  }
}

Section run_section(const Study& study) {
  ResultTable table{"runs", "Runs", "One row for each journal."};
  for (const Journal* journal : study.journals) {
    const SessionRecord& session = journal->session;
    table.rows.push(Json::object({{"observer", session.observer},
                                  {"journal", file_name_of(journal->path)},
                                  {"started_utc", session.started_utc},
                                  {"seed", std::to_string(session.seed)},
                                  {"trials", journal->trials.size()},
                                  {"finished", journal->finished},
                                  {"late_trials", trials_with_late_frames(*journal)},
                                  {"shown_again", journal->spoiled.size()},
                                  {"unsynced", journal->ever_unsynced()},
                                  {"display", session.display["name"]}}));
  }
  return {.heading = "Runs", .tables = {table}};
}

/// Marks sections as belonging to one study.
void append(std::vector<Section>& to, std::vector<Section> sections, const Study& study, bool name_it) {
  for (Section& section : sections) {
    section.tags = Json::object(
        {{"protocol", study.label}, {"procedure", study.design.procedure_type()}, {"simulated", study.simulated()}});
    if (name_it) section.heading += ": " + study.label;
    for (Figure& figure : section.figures) figure.stamp = study.simulated() ? "Simulated answers" : "";
    to.push_back(std::move(section));
  }
}

}  // namespace

Report analyse(const std::vector<Journal>& journals, const AnalysisOptions& options) {
  const std::vector<Study> studies = group_into_studies(journals, options.pool);
  const bool several = studies.size() > 1;
  Report report{.title = several ? fmt::format("Results of {} protocols", studies.size()) : studies.front().label};
  if (several) {
    std::vector<std::string> labels;
    labels.reserve(studies.size());
    for (const Study& study : studies) labels.push_back("\"" + study.label + "\"");
    report.warnings.push_back(
        fmt::format("These journals come from different protocols, which are reported apart and not pooled: {}. --pool "
                    "joins those that share a procedure.",
                    join(labels, ", ")));
  }
  if (group_into_studies(journals, false).size() > studies.size())
    report.warnings.emplace_back(
        "Different protocols were pooled, as --pool asks. Their conditions are matched by name alone.");

  std::vector<ThresholdStudy> threshold_studies;
  std::vector<Section> closing;
  for (const Study& study : studies) {
    add_cautions(study, report);
    std::string methods;
    if (study.design.is_rating()) {
      const RatingStudy rated(study, options.scores);
      append(report.sections, rating_sections(rated), study, several);
      methods = methods_text(rated);
    } else {
      const ThresholdStudy& analysed = threshold_studies.emplace_back(study, options.thresholds);
      append(report.sections, threshold_sections(analysed, options.thresholds), study, several);
      methods = methods_text(analysed, options.thresholds);
    }
    append(closing, {run_section(study), {.heading = "Methods", .paragraphs = {methods}}}, study, several);
  }
  if (std::optional<Section> comparison = procedure_comparison(threshold_studies))
    report.sections.insert(report.sections.begin(), std::move(*comparison));
  report.sections.insert(report.sections.end(), closing.begin(), closing.end());
  return report;
}

std::string trials_csv(const std::vector<Journal>& journals) {
  const auto any = [&](bool rating) {
    return std::any_of(journals.begin(), journals.end(),
                       [&](const Journal& j) { return j.design().is_rating() == rating; });
  };
  const bool thresholds = any(false);
  const bool ratings = any(true);
  std::vector<std::string> header{"observer", "index", "condition", "repeat", "target"};
  if (thresholds) header.insert(header.end(), {"track", "level", "response", "correct", "catch"});
  if (ratings)
    header.insert(header.end(), {"source", "dummy", "sitting", "score", "mark_a", "mark_b", "dropped_frames"});
  header.insert(header.end(), {"response_time_s", "duration_s", "late_frames", "protocol", "simulated", "journal"});
  CsvWriter csv(header);
  for (const Study& study : group_into_studies(journals, false)) {
    const bool rating = study.design.is_rating();
    for (const Journal* journal : study.journals) {
      const std::string file = file_name_of(journal->path);
      for (const TrialRecord& t : journal->trials) {
        std::vector<Json> row{journal->session.observer, t.index, t.condition, t.repeat, t.target};
        if (thresholds && rating) row.resize(row.size() + 5);
        if (!rating)
          row.insert(row.end(),
                     {t.track, t.level, t.response, static_cast<int>(t.correct), static_cast<int>(t.is_catch)});
        if (ratings && !rating) row.resize(row.size() + 7);
        if (rating)
          row.insert(row.end(), {t.source, static_cast<int>(t.dummy), t.sitting, t.score, t.mark_a, t.mark_b,
                                 t.timing.dropped_frames});
        row.insert(row.end(), {t.timing.response_time_s, t.timing.duration_s, t.timing.late_frames, study.label,
                               study.simulated(), file});
        csv.add_row(row);
      }
    }
  }
  return std::move(csv).finish();
}

}  // namespace limen
