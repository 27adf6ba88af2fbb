#include "tables/layouts/metric_values.h"

#include <algorithm>

#include "core/system/files.h"
#include "core/text.h"
#include "tables/layouts/vmaf_log.h"
#include "tables/layouts/vote_layout.h"
#include "tables/row_groups.h"

namespace limen {
namespace {

/// Names such as "park_59.94fps" have dots too, so only the extensions of media and of logs are taken off.
std::string stem_of(const std::string& path) {
  std::string name = file_name_of(replace_all(path, "\\", "/"));
  while (contains({".mp4",  ".mkv", ".mov",  ".avi",  ".webm", ".y4m",  ".yuv", ".ivf",  ".ts",  ".264",
                   ".265",  ".266", ".h264", ".hevc", ".obu",  ".png",  ".jpg", ".jpeg", ".bmp", ".tif",
                   ".tiff", ".ppm", ".webp", ".avif", ".jxl",  ".json", ".xml", ".csv",  ".vmaf"},
                  extension_of(name)))
    name = without_extension(name);
  return name.ends_with("_vmaf") ? name.substr(0, name.rfind('_')) : name;
}

/// Whether a cell says infinity, as a PSNR does for a picture that equals its reference.
bool is_infinite(std::string_view cell) { return contains({"inf", "+inf", "infinity"}, lowercase(cell)); }

bool is_mostly_numbers(const Table& table, std::size_t column) {
  int lead = 0;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const std::string_view cell = table.text(row, column);
    if (!is_missing_number(cell) && !is_infinite(cell)) lead += table.is_number(row, column) ? 1 : -1;
  }
  return lead > 0;
}

bool is_about_votes(std::string_view heading) {
  const std::string name = squeezed_name(heading);
  return name.starts_with("mos") || name.starts_with("dmos") || name.ends_with("ci95") ||
         contains({"recovered", "cilow", "cihigh", "reference"}, name) || is_trial_detail(heading);
}

}  // namespace

const std::vector<ColumnRole>& metric_roles() {
  static const std::vector<ColumnRole> roles = [] {
    std::vector<ColumnRole> all{{"mos", {"mos", "dmos"}, {{"meanscore", "meanopinionscore", "subjectivescore"}}},
                                {"ci95", {"ci95", "ci"}, {{"mosci", "mosci95", "95ci", "confidenceinterval"}}},
                                {"sd", {"sd", "std"}, {{"mosstd", "mossd", "stddev", "stdev", "sos"}}},
                                {"n", {"n"}, {{"observers", "nobservers", "nvotes", "nsubjects", "numratings"}}},
                                {"metric", {}, {}}};
    for (const ColumnRole& role : vote_roles()) {
      if (role.name == "stimulus" || role.name == "source") all.push_back(role);
    }
    return all;
  }();
  return roles;
}

std::vector<std::size_t> metric_columns(const Table& table, ColumnRoles& roles) {
  std::vector<std::size_t> columns = roles.given("metric");
  if (columns.empty()) {
    columns = roles.left_over();
    std::erase_if(columns,
                  [&](std::size_t c) { return is_about_votes(table.heading(c)) || !is_mostly_numbers(table, c); });
  }
  if (columns.empty())
    refuse_at(table.header_place(), "no column holds a metric's numbers. {}", table.list_of_headings());
  NameIndex headings;
  for (int i = 0; i < count_of(columns); ++i) {
    roles.assign(columns[i], "metric");
    if (headings.add(table.handle(columns[i])) != i)
      refuse_at(table.header_place(), "two metrics are named {}.", table.label(columns[i]));
  }
  return columns;
}

TableOptions without_metric_roles(TableOptions options) {
  std::erase_if(options.columns,
                [](const auto& given) { return given.role == "metric" || given.role == "metric_stimulus"; });
  return options;
}

void MetricValues::set(const std::string& metric, double value) {
  const int number = metrics_.add(metric);
  std::vector<double>& values = rows_.back().values;
  values.resize(metrics_.size(), kMissing);
  values[number] = value;
}

void MetricValues::read_log(const std::string& path) {
  rows_.push_back({stem_of(path), "", {path}});
  for (const auto& [metric, value] : read_vmaf_log(path)) set(metric, value);
}

void MetricValues::read(const std::string& path, const TableOptions& options, TableAccount& account) {
  if (is_folder(path)) {
    const std::size_t before = rows_.size();
    for (const char* extension : {".json", ".xml", ".csv"}) {
      for (const std::string& log : files_below(path, extension)) read_log(log);
    }
    if (rows_.size() == before) refuse_at({path}, "this folder has no log of VMAF's: no .json, .xml or .csv.");
    return;
  }
  if (is_vmaf_log(path)) return read_log(path);
  TableOptions own{.missing = options.missing};
  for (const auto& [role, heading] : options.columns) {
    if (role == "metric" || role == "metric_stimulus")
      own.columns.push_back({role == "metric" ? role : "stimulus", heading});
  }
  const Table table = Table::read(path, headings_of(metric_roles()), own);
  account.notes.insert(account.notes.end(), table.notes().begin(), table.notes().end());
  if (!table.has_header())
    refuse_at(table.header_place(), "a table of metrics needs a header, with the name of each metric.");
  ColumnRoles roles(table, metric_roles(), own);
  const std::size_t names = roles.find("stimulus").value_or(0);
  roles.assign(names, "stimulus");
  for (const char* role : {"mos", "ci95", "sd", "n"}) {
    if (const Column column = roles.find(role)) roles.assign(*column, "ignore");
  }
  add_table(table, roles, names, roles.find("source"), account);
  account.notes.push_back(
      fmt::format("{} was read with a row for each stimulus. Its columns are {}.", table.title(), roles.summary()));
}

void MetricValues::add_table(const Table& table, ColumnRoles& roles, std::size_t names, Column sources,
                             TableAccount& account) {
  const std::vector<std::size_t> columns = metric_columns(table, roles);
  int infinite = 0;
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    rows_.push_back({std::string(required_name(table, row, names)),
                     sources ? std::string(table.text(row, *sources)) : "", table.place(row)});
    for (const std::size_t column : columns) {
      const bool is_lossless = is_infinite(table.text(row, column));
      infinite += static_cast<int>(is_lossless);
      set(table.handle(column), is_lossless ? kMissing : table.optional_number(row, column).value_or(kMissing));
    }
  }
  if (infinite > 0)
    account.warnings.push_back(fmt::format("{}: left out {}, which no curve can be fitted to.", table.file(),
                                           counted(infinite, "infinite value")));
}

std::vector<Metric> MetricValues::match(const ScoreSet& scores) {
  std::multimap<std::string, int> by_name;
  std::multimap<std::string, int> by_stem;
  for (int i = 0; i < count_of(scores.stimuli); ++i) {
    const ScoredStimulus& stimulus = scores.stimuli[i];
    if (!present(stimulus.score.value)) continue;
    rated_names_.push_back(stimulus.name);
    by_name.emplace(stimulus.name, i);
    by_stem.emplace(stem_of(stimulus.name), i);
    if (!stimulus.file.empty() && stem_of(stimulus.file) != stem_of(stimulus.name))
      by_stem.emplace(stem_of(stimulus.file), i);
  }
  std::vector<Metric> metrics;
  for (const std::string& name : metrics_.names())
    metrics.push_back({name, std::vector(scores.stimuli.size(), kMissing)});
  std::map<std::pair<int, int>, const Row*> givers;
  std::vector<bool> has_row(scores.stimuli.size());
  for (Row& row : rows_) {
    std::vector<int> found;
    const auto [first, end] =
        by_name.contains(row.name) ? by_name.equal_range(row.name) : by_stem.equal_range(stem_of(row.name));
    std::for_each(first, end, [&](const auto& entry) { found.push_back(entry.second); });
    if (found.size() > 1 && !row.source.empty())
      std::erase_if(found, [&](int i) { return scores.stimuli[i].source != row.source; });
    if (found.size() > 1) {
      refuse_at(row.place,
                "\"{}\" could be any of {} stimuli, such as those of the sources \"{}\" and \"{}\". Give its whole "
                "name, or add a column \"source\".",
                row.name, found.size(), scores.stimuli[found[0]].source, scores.stimuli[found[1]].source);
    }
    if (found.empty()) continue;
    row.is_rated = has_row[found[0]] = true;
    for (int metric = 0; metric < count_of(row.values); ++metric) {
      if (!present(row.values[metric])) continue;
      if (const auto [giver, is_new] = givers.emplace(std::pair(metric, found[0]), &row); !is_new) {
        refuse_at(row.place, "\"{}\" has a value of {} already, at {}Give each stimulus one.", row.name,
                  metrics_[metric], replace_all(giver->second->place.prefix(), ": ", ". "));
      }
      metrics[metric].values[found[0]] = row.values[metric];
    }
  }
  if (givers.empty()) return {};
  for (std::size_t i = 0; i < has_row.size(); ++i) {
    if (!has_row[i] && present(scores.stimuli[i].score.value))
      without_row_.push_back('"' + scores.stimuli[i].name + '"');
  }
  return metrics;
}

void MetricValues::account_for_rows(bool skip, TableAccount& account) const {
  std::vector<const Row*> unrated;
  for (const Row& row : rows_) {
    if (!row.is_rated) unrated.push_back(&row);
  }
  if (!unrated.empty()) {
    const Row& first = *unrated.front();
    const std::string fault =
        fmt::format("\"{}\" has metrics and no votes{}.", first.name,
                    unrated.size() > 1 ? fmt::format(", and so {} {}", unrated.size() > 2 ? "have" : "has",
                                                     counted(unrated.size() - 1, "other row"))
                                       : "");
    if (!skip || unrated.size() == rows_.size()) {
      refuse_at(first.place, "{}{} {}", fault, suggestion(first.name, rated_names_),
                unrated.size() == rows_.size()
                    ? "No name matches. If another column has them, add --columns metric_stimulus=HEADING."
                    : "To leave such rows out, add --skip-unrated.");
    }
    account.notes.push_back(first.place.prefix() + fault + " Such rows were left out.");
  }
  if (without_row_.empty()) return;
  account.warnings.push_back(fmt::format("The metrics are judged without the stimuli that have none, {} in all: {}.",
                                         without_row_.size(), shortened(join(without_row_, ", "), 300)));
}

}  // namespace limen
