#include "tables/formats/delimited_text.h"

#include <algorithm>
#include <map>

#include "core/error.h"
#include "core/limits.h"
#include "core/system/platform.h"
#include "core/text.h"

namespace limen {

DelimitedText::DelimitedText(std::string text, char separator) : text_(std::move(text)), separator_(separator) {}

DelimitedText::DelimitedText(std::string text, const std::string& file) : text_(std::move(text)) {
  separator_ = find_separator(text_);
  if (const int line = split_rows(file); line > 0)
    refuse_at({file, line}, "a double quote opens here and never closes.");
}

char DelimitedText::find_separator(std::string& text) {
  const std::size_t first_end = std::min(text.find('\n'), text.size());
  const std::string first = replace_all(lowercase(text.substr(0, std::min<std::size_t>(first_end, 16))), "\"", "");
  if (first.starts_with("sep=") && first.size() > 4) {
    text.erase(0, first_end);
    return first[4];
  }
  std::size_t sample_end = 0;
  for (int lines = 0; lines < 100 && sample_end < std::min(text.size(), limits::kMebibyte); ++lines) {
    sample_end = std::min(text.find('\n', sample_end + 1), text.size());
  }
  char best = ',';
  double best_evenness = 0;
  for (const char separator : {'\t', ';', ',', '|', ' '}) {
    DelimitedText sample(text.substr(0, std::min(sample_end, 2 * limits::kMebibyte)), separator);
    sample.split_rows("");
    const std::size_t usual = sample.usual_width();
    if (usual < 2) continue;
    double even_rows = 0;
    bool commas_are_decimal = true;
    for (std::size_t row = 0; row < sample.row_count(); ++row) {
      if (sample.width(row) != usual || sample.is_comment(row)) continue;
      ++even_rows;
      for (std::size_t column = 0; separator == ' ' && column < usual; ++column) {
        const std::string cell(sample.cell(row, column));
        if (contains(cell, ",") && !parse_number(replace_all(cell, ",", "."))) commas_are_decimal = false;
      }
    }
    // Spaces also occur inside names and titles, so a space is chosen only if no other separator explains the rows.
    if (separator == ' ' && best_evenness >= 0.4 && (best != ',' || !commas_are_decimal)) continue;
    const double evenness = even_rows / static_cast<double>(sample.row_count());
    const bool after_stronger = best == '\t' || best == ';';
    if (evenness > (after_stronger ? 2 : 1) * best_evenness) {
      best_evenness = evenness;
      best = separator;
    }
  }
  return best;
}

void DelimitedText::add_row(int line, std::span<const std::string> cells) {
  if (!rows_.empty() && line > rows_.back().line + 1) gaps_.push_back({rows_.size(), cells.size()});
  rows_.push_back({static_cast<std::uint32_t>(cells_.size()), line, false});
  for (const std::string& cell : cells) {
    const std::string_view text = trim(cell);
    cells_.push_back({static_cast<std::uint32_t>(text_.size()), static_cast<std::uint32_t>(text.size())});
    text_ += text;
  }
}

std::optional<DelimitedText::Gap> DelimitedText::gap_above(std::size_t row) const {
  const auto gap = std::partition_point(gaps_.begin(), gaps_.end(), [&](const Gap& g) { return g.next_row < row; });
  return gap != gaps_.end() && gap->next_row == row ? std::optional(*gap) : std::nullopt;
}

std::size_t DelimitedText::usual_width() const {
  std::map<std::size_t, int> rows_of_width;
  for (std::size_t row = 0; row < std::min<std::size_t>(rows_.size(), 200); ++row)
    rows_of_width[width(row)] += static_cast<int>(!is_comment(row));
  std::size_t usual = 0;
  int most = 0;
  for (const auto& [cells, rows] : rows_of_width) {
    if (rows == 0 || (rows < most && usual > 1)) continue;  // Rows of one cell are titles and notes, however many.
    usual = cells;
    most = rows;
  }
  return usual;
}

inline void DelimitedText::add_cell(std::size_t start, std::size_t end) {
  std::string_view cell(text_.data() + start, end - start);
  const auto plain = [](char c) { return c > ' '; };
  if (!cell.empty() && !(plain(cell.front()) && plain(cell.back()))) cell = trim(cell);
  cells_.push_back({static_cast<std::uint32_t>(cell.data() - text_.data()), static_cast<std::uint32_t>(cell.size())});
}

// The cell is rewritten in place, because removing the quoting only makes a cell shorter.
bool DelimitedText::read_quoted(std::size_t& at, int& line) {
  quoted_ = true;
  const std::size_t start = at++;
  std::size_t end = start;
  for (; text_[at] != '"' || text_[++at] == '"'; ++at) {
    if (at >= text_.size() - 1) return false;
    line += static_cast<int>(text_[at] == '\n');
    text_[end++] = text_[at];
  }
  while (text_[at] != separator_ && text_[at] != '\n') text_[end++] = text_[at++];
  add_cell(start, end);
  return true;
}

int DelimitedText::split_rows(const std::string& file) {
  if (!text_.ends_with('\n')) text_ += '\n';
  if (separator_ == ' ') std::replace(text_.begin(), text_.end(), '\t', ' ');
  const char* const text = text_.data();
  const char separator = separator_;
  int line = 1;
  for (std::size_t at = 0; at < text_.size(); ++line) {
    const Row row{static_cast<std::uint32_t>(cells_.size()), line, text[at] == '"'};
    bool filled = false;
    do {
      while (text[at] == ' ') ++at;
      if (separator == ' ' && text[at] == '\n') continue;
      if (text[at] == '"') {
        const int opened = line;
        if (!read_quoted(at, line)) return opened;
      } else {
        const std::size_t start = at;
        while (text[at] != separator && text[at] != '\n') ++at;
        add_cell(start, at);
      }
      filled = filled || cells_.back().size > 0;
      if (cells_.size() - row.first_cell > limits::kTableColumns) {
        if (file.empty()) return 0;
        refuse_at({file, row.line}, "more than the limit of {} columns.", limits::kTableColumns);
      }
    } while (text[at++] != '\n');
    if (!filled) {
      const std::size_t width = cells_.size() - row.first_cell;
      if (width > 1 && (gaps_.empty() || gaps_.back().next_row < rows_.size())) gaps_.push_back({rows_.size(), width});
      cells_.resize(row.first_cell);
      continue;
    }
    rows_.push_back(row);
    if (rows_.size() == 1000) {  // These rows predict the size, so a large table is not copied as it grows.
      const std::size_t growth = text_.size() / at + 1;
      reserve_large(cells_, std::min(cells_.size() * (growth + growth / 8), text_.size()));
      reserve_large(rows_, rows_.size() * (growth + growth / 8));
    }
  }
  return 0;
}

}  // namespace limen
