#include "session/counterbalance.h"

#include <fmt/format.h>

#include <algorithm>

#include "procedures/latin_square.h"

namespace limen {
namespace {

/// Every simulation names its observers alike, so there the seed tells them apart.
std::string holder_name(const SessionRecord& session, std::string_view id) {
  return session.simulated() ? fmt::format("{} {}", id, session.seed) : std::string(id);
}

}  // namespace

OrderRows::OrderRows(const Design& design, const RunList& earlier, bool simulated)
    : rows_(latin_square_rows(count_of(design.conditions))) {
  for (const ListedRun* run : earlier.runs()) {
    const SessionRecord& session = run->head.session;
    if (session.design->id != design.id || session.simulated() != simulated || session.order_row < 0 ||
        !run->exclusion.empty())
      continue;
    Holder& holder = holders_[holder_name(session, observer_id(run->head))];
    if (!holder.finished) holder = {session.order_row % rows_, run->head.finished};
  }
}

int OrderRows::take(const SessionRecord& session) {
  std::vector<std::pair<int, int>> held_and_finished(rows_);
  for (const auto& [name, holder] : holders_) {
    ++held_and_finished[holder.row].first;
    held_and_finished[holder.row].second += static_cast<int>(holder.finished);
  }
  const int row = static_cast<int>(std::ranges::min_element(held_and_finished) - held_and_finished.begin());
  // A simulated run is sure to finish.
  return holders_.try_emplace(holder_name(session, session.observer), Holder{row, session.simulated()})
      .first->second.row;
}

}  // namespace limen
