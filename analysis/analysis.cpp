#include "analysis/analysis.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "analysis/kinds.h"
#include "analysis/study/conditions.h"
#include "analysis/study/methods_text.h"
#include "analysis/study/shown_times.h"
#include "analysis/study/study_records.h"
#include "analysis/thresholds/elevations.h"
#include "analysis/thresholds/procedure_comparison.h"
#include "core/name_checks.h"
#include "core/system/files.h"
#include "core/text.h"

namespace limen {
namespace {

std::string file_names(const std::vector<const Journal*>& journals) {
  std::vector<std::string> names;
  names.reserve(journals.size());
  for (const Journal* journal : journals) names.push_back(file_name_of(journal->path));
  return join(names, ", ");
}

std::vector<std::string> screen_warnings(const Journal& journal) {
  const ScreenRecord& first = journal.session.screen;
  bool variable = first.variable_refresh;
  std::vector<std::string> warnings;
  for (const auto& [trial, screen] : journal.resumes) {
    variable = variable || screen.variable_refresh;
    if (first.monitor.is_null() || screen.monitor == first.monitor) continue;
    warnings.push_back(fmt::format("{} began on the monitor {}, and was resumed on {} at trial {}.",
                                   file_name_of(journal.path), readable(first.monitor["connector"]),
                                   readable(screen.monitor["connector"]), trial));
  }
  if (variable)
    warnings.emplace_back(
        "The display had a variable refresh rate, so durations need not be whole refreshes. The table of durations has "
        "those that were shown.");
  return warnings;
}

void add_cautions(const Study& study, Report& report) {
  if (const auto repeated = study.repeated_observers(); !repeated.empty()) {
    add_once(report.warnings,
             fmt::format("The observer \"{}\" has {} runs ({}), which are analysed together as one person's.{} If they "
                         "are different people, or one run was a false start, analyse the journals apart.",
                         observer_id(*repeated[0][0]), repeated[0].size(), shortened(file_names(repeated[0]), 200),
                         repeated.size() > 1 ? fmt::format(" The same holds for {}; merged_runs lists them.",
                                                           counted(repeated.size() - 1, "other observer"))
                                             : ""));
  }
  for (const std::string& doubt : doubtful_names(study.observers().names(), "observer"))
    add_once(report.warnings, doubt);
  if (const std::string warning = balance_warning(study); !warning.empty()) add_once(report.warnings, warning);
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
      add_once(report.notes,
               "Some trials had late frames. They are counted in the table of runs, and flagged in trials.csv.");
    if (!(session.display["curves"] == study.journals.front()->session.display["curves"]))
      add_once(report.notes, "Runs with different display profiles are analysed together.");
    for (const std::string& warning : screen_warnings(*journal)) add_once(report.warnings, warning);
    for (const std::string& note : session.notes) add_once(report.notes, note);
  }
}

Section run_section(const Study& study) {
  ResultTable merged{"merged_runs", "Runs that share an observer's id", "They are analysed together, as one person's."};
  for (const std::vector<const Journal*>& runs : study.repeated_observers()) {
    merged.add_row()
        .set(kObserverColumn, observer_id(*runs[0]))
        .set({"runs", "Runs", "", "The number of runs with this id."}, runs.size())
        .set(kJournalsColumn, file_names(runs));
  }
  return {.heading = "Conditions and runs",
          .tables = {condition_table(study.design), observer_record_table(study), run_table(study), merged,
                     duration_table(study)}};
}

std::string attributed(const std::string& finding, const Study& study, bool name_it) {
  const int observers = study.observers().size();
  return fmt::format("{}{} {}, {}{}", name_it ? study.label + ": " : "", observers > 1 ? "Across" : "For",
                     counted(observers, study.simulated() ? "simulated observer" : "observer"),
                     lowercase(finding.substr(0, 1)), finding.substr(1));
}

/// Marks sections as belonging to one study. The first finding stands for them all.
void append(std::vector<Section>& to, std::vector<Section> sections, const Study& study, bool name_it) {
  bool has_finding = false;
  for (Section& section : sections) {
    if (!section.finding.empty())
      section.finding = std::exchange(has_finding, true) ? "" : attributed(section.finding, study, name_it);
    section.study = study.label;
    section.folds_observers = true;
    section.tags = {{kProtocolColumn, study.label},
                    {{"procedure", "Procedure", "", "The type of the run's procedure."}, study.design.procedure_type()},
                    {kSimulatedColumn, study.simulated()}};
    for (ResultTable& table : section.tables) add_condition_info(table, study.design);
    if (name_it) section.heading += ": " + study.label;
    for (Figure& figure : section.figures) figure.stamp = study.simulated() ? "Simulated answers" : "";
    to.push_back(std::move(section));
  }
}

void require_contrasts_found(const std::vector<std::string>& contrasts, const std::vector<Study>& studies,
                             const std::vector<Findings>& findings) {
  for (const std::string& contrast : contrasts) {
    bool found = false;
    NameIndex names;
    for (std::size_t i = 0; i < studies.size(); ++i) {
      if (!findings[i].thresholds) continue;
      found = found || find_contrast(studies[i].design, contrast);
      for (const ConditionRecord& condition : studies[i].design.conditions) names.add('"' + condition.name + '"');
    }
    if (names.size() == 0) refuse("--contrast compares thresholds, and these journals have none.");
    if (!found) {
      refuse(
          "--contrast: \"{}\" is not two different conditions of one protocol, written as \"A vs B\". The conditions "
          "are {}.",
          contrast, shortened(join(names.names(), ", "), 600));
    }
  }
}

}  // namespace

Report analyse(const std::vector<Journal>& journals, const AnalysisOptions& options,
               const std::vector<AppliedAmendment>& amendments) {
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

  std::vector<Findings> findings;
  std::vector<Section> closing;
  for (const Study& study : studies) {
    add_cautions(study, report);
    Findings& found = findings.emplace_back(analysis_of(study.design).analyse(study, options));
    for (const std::string& warning : found.warnings) add_once(report.warnings, warning);
    append(report.sections, std::move(found.sections), study, several);
    append(closing,
           {run_section(study),
            {.heading = "Methods",
             .paragraphs = {methods_text(study, record_sentences(study, amendments), found.methods)}}},
           study, several);
  }
  require_contrasts_found(options.thresholds.contrasts, studies, findings);
  if (std::optional<Section> comparison = procedure_comparison(studies, findings, report.notes))
    report.sections.insert(report.sections.begin(), std::move(*comparison));
  if (!amendments.empty())
    report.sections.push_back({.heading = "Exclusions", .tables = {amendment_table(amendments)}});
  report.sections.insert(report.sections.end(), closing.begin(), closing.end());
  return report;
}

std::vector<std::string> headline_tables() {
  std::vector<std::string> names;
  for (const AnalysisKind& kind : analysis_kinds()) {
    for (const std::string& name : kind.headline_tables) add_once(names, name);
  }
  return names;
}

}  // namespace limen
