#include "tables/layouts/vote_matrix.h"

#include <algorithm>

#include "core/numbers.h"
#include "core/text.h"
#include "statistics/statistics.h"
#include "tables/row_groups.h"

namespace limen {
namespace {

struct ColumnContents {
  std::size_t column = 0;
  std::size_t numbers = 0;
  std::size_t fractions = 0;
  std::size_t words = 0;
  double low = kInfinity;
  double high = -kInfinity;
  /// Each row's number is one more than the last's.
  bool counts_up = true;

  bool is_text() const { return words > numbers; }
};

ColumnContents contents_of(const Table& table, std::size_t column) {
  ColumnContents contents{column};
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    const std::string_view cell = table.text(row, column);
    const std::optional<double> value = table.is_marked_missing(row, column) ? std::nullopt : loose_number(cell);
    contents.counts_up = contents.counts_up && value && (row == 0 || *value == contents.high + 1);
    if (!value) {
      contents.words += static_cast<std::size_t>(!is_missing_number(cell) && !table.is_marked_missing(row, column));
      continue;
    }
    ++contents.numbers;
    contents.fractions += static_cast<std::size_t>(*value != std::floor(*value));
    contents.low = std::min(contents.low, *value);
    contents.high = std::max(contents.high, *value);
  }
  return contents;
}

bool is_index_heading(std::string_view heading) {
  const std::string name = name_stem(heading);
  return squeezed_name(heading).empty() ||
         contains({"unnamed", "id", "index", "idx", "no", "nr", "number", "row"}, name);
}

bool is_description_heading(std::string_view heading) {
  const std::vector<std::string> parts = split(canonical_name(heading), '_');
  return std::any_of(parts.begin(), parts.end(), [](const std::string& part) {
    return contains({"bitrate",    "kbps",    "mbps",       "bpp",      "qp",        "crf",     "fps",      "framerate",
                     "width",      "height",  "resolution", "duration", "size",      "psnr",    "ssim",     "vmaf",
                     "codec",      "encoder", "level",      "notes",    "note",      "comment", "comments", "remarks",
                     "experiment", "age",     "gender",     "sex",      "distortion"},
                    part);
  });
}

class MatrixSorter {
 public:
  MatrixSorter(const Table& table, ColumnRoles& roles, VoteLayout& layout, TableAccount& account)
      : table_(table),
        roles_(roles),
        layout_(layout),
        account_(account),
        by_stimulus_(layout.rows == VoteLayout::Rows::kStimuli),
        names_(by_stimulus_ ? layout.stimulus : layout.observer),
        row_role_(by_stimulus_ ? "stimulus" : "observer") {
    for (const std::size_t column : roles.left_over()) open_.push_back(contents_of(table, column));
    find_family();
  }

  void sort(bool stated_layout) {
    const bool names_were_given = !roles_.given(row_role_).empty();
    const std::vector<std::size_t> stated_votes = roles_.given("votes");
    find_names();
    if (!stated_layout && stated_votes.empty()) refuse_long_table();
    std::erase_if(open_, [&](const ColumnContents& contents) { return set_aside(contents, !stated_votes.empty()); });
    layout_.scores = stated_votes;
    for (const ColumnContents& contents : open_) {
      layout_.scores.push_back(contents.column);
      roles_.assign(contents.column, "votes");
    }
    if (layout_.scores.empty())
      refuse_at(table_.header_place(), "no column holds votes, which must be numbers. {}", table_.list_of_headings());
    question_odd_columns();
    if (by_stimulus_ && !names_were_given) lengthen_names();
  }

 private:
  std::string_view heading(const ColumnContents& contents) const { return table_.heading(contents.column); }
  bool in_family(const ColumnContents& contents) const {
    return family_ && !heading(contents).empty() && name_stem(heading(contents)) == *family_ &&
           squeezed_name(heading(contents)) != *family_;
  }

  /// Most headings of votes differ only in a number: P01, P02 ... or 1, 2 ...
  void find_family() {
    std::map<std::string, std::size_t> members;
    for (const ColumnContents& contents : open_) {
      const std::string stem = name_stem(heading(contents));
      if (stem != squeezed_name(heading(contents)) && stem != "unnamed" && !is_summary_name(stem)) ++members[stem];
    }
    for (const auto& [stem, count] : members) {
      if (count >= 2 && (!family_ || count > members[*family_])) family_ = stem;
    }
  }

  /// The range that most columns of numbers keep to.
  std::pair<double, double> usual_range(std::size_t skipped) const {
    std::vector<double> lows;
    std::vector<double> highs;
    for (const ColumnContents& contents : open_) {
      if (contents.column == skipped || contents.numbers == 0) continue;
      lows.push_back(contents.low);
      highs.push_back(contents.high);
    }
    if (lows.empty()) return {-kInfinity, kInfinity};
    const double high = median(highs);
    return {std::min(0.0, median(lows) < 0 ? 3 * median(lows) - 3 : 0),
            high <= 5 ? 7 : (high <= 10 ? 11 : std::max(100.0, 2 * high))};
  }

  /// Whether most of a column's numbers, and not a stray one, are out of that range.
  bool is_off_scale(const ColumnContents& contents, std::pair<double, double> range) const {
    if (contents.high <= range.second) return false;
    std::size_t outside = 0;
    for (std::size_t row = 0; row < table_.row_count(); ++row)
      outside += static_cast<std::size_t>(loose_number(table_.text(row, contents.column)) > range.second);
    return 2 * outside > contents.numbers && contents.low < contents.high;
  }

  bool names_rows(const ColumnContents& first) const {
    if (first.is_text() || (first.words > 0 && !in_family(first))) return true;
    if (in_family(first) || first.fractions > 0 || first.numbers < table_.row_count()) return false;
    if (table_.has_header() && is_index_heading(heading(first))) return true;
    if (distinct_values(table_, first.column) < table_.row_count() || open_.size() < 2) return false;
    return (first.counts_up && table_.row_count() > 5) || is_off_scale(first, usual_range(first.column));
  }

  void find_names() {
    if (!names_.empty() || open_.empty() || !names_rows(open_[0])) return;
    // A column of names says more than the index that pandas or R put before it.
    const std::size_t chosen = !open_[0].is_text() && open_.size() > 1 && open_[1].is_text() &&
                                       distinct_values(table_, open_[1].column) == table_.row_count()
                                   ? 1
                                   : 0;
    if (chosen == 1) roles_.assign(open_[0].column, "index");
    names_ = {open_[chosen].column};
    roles_.assign(names_[0], row_role_);
    open_.erase(open_.begin(), open_.begin() + static_cast<std::ptrdiff_t>(chosen) + 1);
  }

  /// Whether each pair of values of two columns has one row, as observers and stimuli do in a long table.
  bool crossed(std::size_t first, std::size_t second) const {
    const std::size_t rows = table_.row_count();
    const std::size_t firsts = distinct_values(table_, first);
    const std::size_t seconds = distinct_values(table_, second);
    const bool enough = rows >= 12 || (rows >= 4 && (table_.has_header() || (rows >= 6 && firsts + seconds > 4)));
    if (!enough || std::min(firsts, seconds) < 2 || firsts * seconds > rows + (rows >= 30 ? rows / 2 : 0)) return false;
    return static_cast<std::size_t>(row_keys(table_, {first, second}).back()) == rows - 1;
  }

  void refuse_long_table() const {
    std::vector<std::size_t> columns = names_;
    std::size_t numeric = 0;
    bool lettered = table_.has_header();
    for (const ColumnContents& contents : open_) {
      columns.push_back(contents.column);
      numeric += static_cast<std::size_t>(!contents.is_text() && !is_trial_detail(heading(contents)));
      lettered = lettered && heading(contents).size() == 1;
    }
    if (family_ || (lettered && !names_.empty()) || columns.size() < 3 || numeric > 5) return;
    const auto rows = static_cast<int>(table_.row_count());
    bool is_long = !names_.empty() && numeric <= 3 && 2 * row_keys(table_, names_).back() + 2 <= rows &&
                   distinct_values(table_, names_[0]) * 4 <= table_.row_count() * 3;
    for (std::size_t i = 0; i < std::min<std::size_t>(columns.size(), 8); ++i) {
      for (std::size_t j = 0; j < i; ++j) is_long = is_long || crossed(columns[i], columns[j]);
    }
    if (!is_long) return;
    refuse_at(table_.header_place(),
              "this looks like a long table, with a row for each vote, and its headings do not say which column is "
              "which. Give them with --columns observer={0},stimulus={0},score={0}, or add --layout {1} if each column "
              "is one {2}'s votes. {3}",
              table_.has_header() ? "HEADING" : "NUMBER", by_stimulus_ ? "wide" : "transposed",
              by_stimulus_ ? "observer" : "stimulus", table_.list_of_headings());
  }

  /// "n", "SD" and "Max" may be people, so their values must tell.
  bool is_summary(const ColumnContents& contents) const {
    if (is_summary_name(heading(contents))) return true;
    const std::string name = name_stem(heading(contents));
    if (!contains({"n", "sd", "se", "ci", "min", "max", "var"}, name)) return false;
    if (family_ || contents.fractions == contents.numbers) return true;
    return name == "n" && contents.low == contents.high && contents.high > 5;
  }

  /// Gives a column its role, if it is not one of votes.
  bool set_aside(const ColumnContents& contents, bool votes_are_stated) {
    if (in_family(contents) && !votes_are_stated) return false;
    if (table_.has_header() && is_index_heading(heading(contents)) && !contents.is_text() &&
        (contents.counts_up || contents.numbers == 0 || !heading(contents).empty())) {
      roles_.assign(contents.column, "index");
    } else if (is_summary(contents)) {
      roles_.assign(contents.column, "summary, not counted");
    } else if (is_trial_detail(heading(contents)) && heading(contents).size() > 2) {
      return true;
    } else if (votes_are_stated || (contents.is_text() && table_.has_header()) ||
               (is_description_heading(heading(contents)) &&
                (by_stimulus_ || family_ || name_stem(heading(contents)) == "age"))) {
      if (!by_stimulus_ || heading(contents).empty()) return true;
      layout_.descriptions.push_back(contents.column);
      roles_.assign(contents.column, "about the stimulus");
    } else {
      return false;
    }
    return true;
  }

  void question_odd_columns() {
    const auto count = [&](auto is) { return static_cast<std::size_t>(std::count_if(open_.begin(), open_.end(), is)); };
    const std::size_t whole = count([](const ColumnContents& c) { return c.numbers > 0 && c.fractions == 0; });
    const std::size_t members = count([&](const ColumnContents& c) { return in_family(c); });
    const std::pair<double, double> range = usual_range(SIZE_MAX);
    std::vector<std::size_t> strangers;
    for (const ColumnContents& contents : open_) {
      if (in_family(contents)) continue;
      if (members >= 2 && 2 * members > open_.size()) strangers.push_back(contents.column);
      const bool fractional = 2 * contents.fractions > contents.numbers && whole >= 3 && 4 * whole >= 3 * open_.size();
      if (!fractional && !is_off_scale(contents, open_.size() > 2 ? range : usual_range(contents.column))) continue;
      refuse_at(table_.header_place(),
                "{} does not look like votes: it has {}numbers from {} to {}, unlike the other columns. Leave it out "
                "with --columns {}, or name the columns of votes with --columns votes=FIRST:LAST.",
                table_.label(contents.column), fractional ? "fractional " : "", contents.low, contents.high,
                shell_word("ignore=" + table_.handle(contents.column)));
    }
    if (strangers.empty()) return;
    account_.warnings.push_back(fmt::format(
        "{}: {} counted as votes, although headed unlike the others. If that is wrong, add --columns {}.",
        table_.file(), list_of_columns(table_, strangers), shell_word("ignore=" + table_.handle(strangers[0]))));
  }

  /// Rows with one name and different descriptions are different stimuli.
  void lengthen_names() {
    std::vector<std::size_t> telling = layout_.descriptions;
    if (layout_.hrc) telling.insert(telling.begin(), *layout_.hrc);
    for (const std::size_t column : telling) {
      if (names_.empty() || follows_keys(table_, column, row_keys(table_, names_))) continue;
      if (distinct_values(table_, column) == 0 || name_stem(table_.heading(column)).starts_with("note")) continue;
      names_.push_back(column);
      roles_.assign(column, row_role_);
    }
  }

  const Table& table_;
  ColumnRoles& roles_;
  VoteLayout& layout_;
  TableAccount& account_;
  bool by_stimulus_;
  /// The columns that name a row.
  std::vector<std::size_t>& names_;
  std::string row_role_;
  /// The columns without a role so far.
  std::vector<ColumnContents> open_;
  std::optional<std::string> family_;
};

}  // namespace

bool is_summary_name(std::string_view name) {
  const auto is_summary_word = [](const std::string& word) {
    return contains({"mos", "dmos", "mean", "average", "avg", "median", "std", "stdev", "stddev", "sos", "variance",
                     "sum", "total", "count", "standarddeviation", "confidenceinterval", "ci", "zmos"},
                    name_stem(word));
  };
  const std::vector<std::string> parts = split(canonical_name(name), '_');
  const std::string whole = squeezed_name(name);
  return whole != "ci" &&
         (is_summary_word(whole) || (parts.size() > 1 && std::any_of(parts.begin(), parts.end(), is_summary_word)));
}

void sort_matrix_columns(const Table& table, ColumnRoles& roles, bool stated_layout, VoteLayout& layout,
                         TableAccount& account) {
  MatrixSorter(table, roles, layout, account).sort(stated_layout);
}

}  // namespace limen
