#include "reports/report.h"

#include <algorithm>

namespace limen {

std::vector<std::string> Report::findings() const {
  constexpr std::size_t kMostFindings = 6;
  std::vector<std::string> found;
  for (const Section& section : sections) {
    if (!section.finding.empty() && found.size() < kMostFindings) found.push_back(section.finding);
  }
  return found;
}

void Report::add_group(std::vector<Section> group, const Json& tags, const std::string& name) {
  const std::string ending = name.empty() ? "" : ": " + name;
  for (Section& section : group) {
    section.heading += ending;
    if (!name.empty() && !section.finding.empty()) section.finding = name + ": " + section.finding;
    for (ResultTable& table : section.tables) {
      table.add_to_title(ending);
      table.add_own_columns(std::vector(table.size(), tags), group_column);
    }
    sections.push_back(std::move(section));
  }
}

std::vector<ResultTable> Report::tables() const {
  std::vector<ResultTable> joined;
  for (const Section& section : sections) {
    for (const ResultTable& table : section.tables) {
      auto same = std::ranges::find(joined, table.name(), &ResultTable::name);
      if (same == joined.end()) same = joined.emplace(same, table.name(), table.title(), table.caption());
      same->append(table, section.tags);
    }
  }
  return joined;
}

}  // namespace limen
