#include "cli/options.h"

#include <optional>

#include "cli/prior_options.h"
#include "core/encoding.h"
#include "core/limits.h"
#include "core/system/files.h"
#include "core/text.h"
#include "reports/writers/report_files.h"
#include "reports/writers/result_json.h"
#include "reports/writers/terminal.h"
#include "statistics/psychometric/maximum_likelihood.h"
#include "vision/model_file.h"

namespace limen {

Parameter display_option() {
  return Parameter::text("display", {}, "A display profile, or \"nominal\" for an ideal, uncalibrated sRGB display.")
      .required();
}

Parameter model_option(const std::string& what) {
  return Parameter::text("model", kStandardModel,
                         what + ": a JSON file, or \"standard\" for the built-in model of vision.");
}

Parameters study_options() {
  return {Parameter::text("PROTOCOL", {}, "The protocol, a JSON file.").required(), display_option()};
}

Plan plan_from(const Settings& options, Plan::Options plan_options) {
  Protocol protocol = load_protocol(options.text("PROTOCOL"));
  return {std::move(protocol), load_profile(options.text("display")), plan_options};
}

Parameters journal_options() {
  return {Parameter::texts("JOURNAL_OR_DIR", {}, "Journals, or folders of them.").required(),
          Parameter::texts("exclude", {},
                           "The id of an observer to leave out this time. It may be repeated. \"limen amend\" records "
                           "an exclusion for good, with its reason.")};
}

JournalCollection journals_from(const Settings& options) {
  return read_journals(options.value("JOURNAL_OR_DIR").texts(), optional_texts(options, "exclude"));
}

Parameter seed_option(Json fallback, std::string help) {
  return Parameter::integer("seed", std::move(fallback), "", std::move(help))
      .within(0, static_cast<double>(limits::kSeed));
}

Parameter mean_luminance_option(std::string help) {
  return Parameter::number("mean-luminance", 14.8, "cd/m²", std::move(help)).above(0, 1e5);
}
Parameter bits_option(Json fallback, std::string help) {
  return Parameter::choice("bits", std::move(fallback), {"8", "10"}, std::move(help));
}

Parameter study_folder_option() {
  return Parameter::text("study", {}, "The folder that holds the protocol's files, if it has moved since the run.");
}

Parameter refresh_option() {
  return Parameter::number("refresh-hz", kUsualRefreshHz, "Hz",
                           "The display's refresh rate. It limits drift, flicker and clips, and rounds a tracked time.")
      .within(1, 1000);
}

Parameters window_options(bool timed) {
  Parameters options{
      Parameter::integer(
          "monitor", {}, "",
          "The monitor to use, numbered from 0. By default the one that the profile or the journal names, or else 0.")
          .within(0, 99),
      Parameter::boolean("windowed", false, "Use a window, not the full screen.")};
  if (timed)
    options.push_back(Parameter::boolean("allow-unsynced", false,
                                         "Run even if the display has no vsync. The results are marked as unsynced."));
  return options;
}

WindowOptions window_from(const Settings& options) {
  return {options.has("monitor") ? std::optional(options.integer("monitor")) : std::nullopt,
          options.boolean("windowed"), options.declares("allow-unsynced") && options.boolean("allow-unsynced")};
}

Parameters booth_options() {
  return window_options(true) +
         Parameters{
             Parameter::number("video-memory-mb", {}, "MB",
                               "The memory for preloaded clips, in megabytes. By default the smaller of 4000 and half "
                               "of the free memory.")
                 .within(0, 1e7),
             Parameter::number("longest-wait-s", {}, "s",
                               "The maximum time that one trial's clips may take to load, in seconds. By default 30.")
                 .within(0, 1e5),
             Parameter::text("trigger-port", {},
                             "A serial device that is sent a byte at each onset and answer; \"none\" for no triggers."),
             Parameter::integer("trigger-baud", TriggerSettings().baud, "",
                                "The baud rate of the trigger port (8 data bits, no parity, 1 stop bit).")
                 .within(50, 4e6),
             Parameter::integer("trigger-onset", {}, "",
                                "The byte for an onset. By default the condition's number, from 1.")
                 .within(1, 255),
             Parameter::integer("trigger-answer", {}, "",
                                "The byte for an answer. By default 128 for the first choice, 129 for the next.")
                 .within(1, 255),
             Parameter::number("trigger-pulse-s", {}, "s", "Send a 0 this many seconds after each byte.")
                 .within(0.001, 0.1)};
}

BoothOptions booth_from(const Settings& options) {
  const auto number = [&](const char* name) {
    return options.has(name) ? std::optional(options.number(name)) : std::nullopt;
  };
  BoothOptions booth{window_from(options), number("video-memory-mb"), number("longest-wait-s")};
  if (!options.has("trigger-port")) {
    for (const char* name : {"trigger-baud", "trigger-onset", "trigger-answer", "trigger-pulse-s"}) {
      if (options.given(name)) refuse("--{} needs --trigger-port.", name);
    }
    return booth;
  }
  const std::string& port = options.text("trigger-port");
  if (port.empty() || !is_utf8(port)) refuse("--trigger-port: give a serial device, or \"none\".");
  booth.triggers = {
      port == "none" ? "" : port, options.integer("trigger-baud"), nearest_int(options.number_or("trigger-onset", 0)),
      nearest_int(options.number_or("trigger-answer", 0)), options.number_or("trigger-pulse-s", kMissing)};
  return booth;
}

Parameters meter_options() {
  return Parameters{
             Parameter::choice("instrument", {}, instrument_names(),
                               "The photometer; manual is for values that you type.")
                 .required(),
             Parameter::text("port", {}, "The serial device of a Minolta or a Photo Research meter."),
             Parameter::text("spotread", "spotread", "ArgyllCMS's spotread program."),
             Parameter::texts(
                 "spotread-arg", {},
                 "One more argument for spotread, as in --spotread-arg=-yl. With -s, spectra are read too."),
             Parameter::number("settle-s", 1, "s", "Seconds that a patch is up before it is read.").within(0, 600),
             Parameter::number("timeout-s", 60, "s", "Seconds to wait for a reading.").above(0, 3600),
             Parameter::integer("tries", 3, "", "How often a reading is tried before giving up.").within(1, 100),
             seed_option(1, "Decides the order of the patches."),
         } +
         window_options(false);
}

MeterSetup meter_from(const Settings& options) {
  return {{options.text("instrument"), optional_text(options, "port"), options.text("spotread"),
           options.has("spotread-arg") ? options.value("spotread-arg").texts() : std::vector<std::string>(),
           options.number("timeout-s"), options.integer("tries")},
          window_from(options),
          options.number("settle-s"),
          options.seed("seed")};
}

Parameters score_options(const char* usual_screening) {
  return {Parameter::choice("screening", usual_screening, {"kurtosis", "pearson", "correlation", "none"},
                            "The screening method that rejects unreliable raters. SAMVIQ's journals use correlation "
                            "unless this is given."),
          Parameter::number("least-r", 0.75, "",
                            "The minimum correlation in Pearson screening. If given, it also caps the criterion of "
                            "correlation screening.")
              .within(-1, 1),
          Parameter::choice("interval", "normal", {"normal", "t"},
                            "Whether confidence intervals of scores use the normal quantile 1.96 or Student's t.")};
}

ScoreOptions score_options_from(const Settings& options) {
  return {options.text("screening"),
          options.number("least-r"),
          options.text("interval") == "t",
          kMissing,
          false,
          options.given("screening"),
          options.given("least-r") ? options.number("least-r") : kMissing};
}

Parameters threshold_options() {
  return Parameters{
             Parameter::choice("function", {}, {"weibull", "normal", "logistic"},
                               "The psychometric function. By default a Weibull, or a normal for negative levels."),
             Parameter::text("lapse", {},
                             "A fixed lapse rate, or \"free\". By default the posterior estimates it, and "
                             "maximum-likelihood fits take 0.01.")} +
         prior_options();
}

ThresholdOptions threshold_options_from(const Settings& options) {
  ThresholdOptions thresholds{.priors = priors_from(options)};
  if (options.has("function")) thresholds.family = family_named(options.text("function"));
  if (options.has("lapse")) thresholds.lapse = lapse_from(options);
  thresholds.free_lapse = options.has("lapse") && !thresholds.lapse;
  return thresholds;
}

std::optional<double> lapse_from(const Settings& options) {
  if (options.text("lapse") == "free") return std::nullopt;
  const std::optional<double> lapse = parse_number(options.text("lapse"));
  if (!lapse || *lapse < 0 || *lapse > kMostLapse)
    refuse("--lapse: \"{}\" is not \"free\" or a rate from 0 to {}.", options.text("lapse"), kMostLapse);
  return lapse;
}

std::string optional_text(const Settings& options, std::string_view name) {
  return options.has(name) ? options.text(name) : "";
}

std::vector<std::string> optional_texts(const Settings& options, std::string_view name) {
  return options.has(name) ? options.value(name).texts() : std::vector<std::string>();
}

Outcome report_outcome(const Settings& options, Report report, const std::string& folder,
                       const std::vector<std::string>& table_names) {
  const std::string path = join_path(folder, "report.html");
  if (!folder.empty()) write_report(report, path);
  log_warnings(report.warnings);
  log_notes(report.notes);
  Outcome outcome{report_json(report), options.boolean("json") ? "" : report_text(report, table_names)};
  if (!folder.empty()) {
    outcome.json.set("report", path);
    outcome.text += "Report: " + printable(path) + "\n";
  }
  return outcome;
}

Outcome run_outcome(const RunOutcome& run) {
  constexpr int kStopped = 3;
  const bool finished = run.stopped_by.empty();
  return {Json::object({{"journal", run.journal_path},
                        {"trials", run.trials},
                        {"finished", finished},
                        {"stopped_by", finished ? Json() : Json(run.stopped_by)}}),
          printable(fmt::format("{} with {}: {}\n", finished ? "Finished" : "Unfinished", counted(run.trials, "trial"),
                                run.journal_path)),
          finished ? 0 : kStopped};
}

}  // namespace limen
