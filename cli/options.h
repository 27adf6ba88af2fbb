#pragma once

#include <optional>

#include "analysis/study/options.h"
#include "booth/display/metered_screen.h"
#include "booth/runs/runs.h"
#include "cli/command.h"
#include "core/system/log.h"
#include "journal/collection.h"
#include "reports/report.h"

// Options that several commands take, and the ways that several report.
namespace limen {

/// PROTOCOL and --display.
Parameters study_options();
Plan plan_from(const Settings& options, Plan::Options plan_options);

/// JOURNAL_OR_DIR and --exclude.
Parameters journal_options();
JournalCollection journals_from(const Settings& options);

Parameter seed_option(Json fallback, std::string help);
Parameter display_option();
/// --model. `what` starts its help.
Parameter model_option(const std::string& what);
Parameter mean_luminance_option(std::string help);
Parameter bits_option(Json fallback, std::string help);
Parameter study_folder_option();
Parameter refresh_option();

/// --monitor and --windowed, with --allow-unsynced where timing matters.
Parameters window_options(bool timed);
WindowOptions window_from(const Settings& options);

/// The window, video and triggers, for run and resume.
Parameters booth_options();
BoothOptions booth_from(const Settings& options);

Parameters meter_options();
MeterSetup meter_from(const Settings& options);

Parameters score_options(const char* usual_screening = "kurtosis");
ScoreOptions score_options_from(const Settings& options);

/// The psychometric function, the lapse rate and the priors, which analyze and power share.
Parameters threshold_options();
ThresholdOptions threshold_options_from(const Settings& options);

/// The value of --lapse; nothing for "free".
std::optional<double> lapse_from(const Settings& options);
/// Empty when the option was not given.
std::string optional_text(const Settings& options, std::string_view name);
std::vector<std::string> optional_texts(const Settings& options, std::string_view name);

/// Writes the report into `folder`, unless that is empty, and prints the named tables.
Outcome report_outcome(const Settings& options, Report report, const std::string& folder,
                       const std::vector<std::string>& table_names);
Outcome run_outcome(const RunOutcome& run);

}  // namespace limen
