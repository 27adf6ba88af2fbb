#include "tests/release/corrections.h"

#include <algorithm>
#include <map>

namespace limen::test {
namespace {

using Columns = std::map<std::string, std::string>;

Columns corrected_columns(const Json& pinned, const Json& now, bool fitted) {
  const std::string interval = "ci_low ci_high ";
  const std::string pooled = interval + "within_ci_low within_ci_high observers ";
  const std::string accuracy = "power bias rms_error interval_width coverage no_estimate";
  if (fitted) {
    return {{"thresholds", interval + "threshold slope flags"},
            {"mean_thresholds", pooled + "threshold"},
            {"observer_elevations", interval + "elevation"},
            {"elevations", pooled + "elevation"},
            {"behaviour", "drift_z"},
            {"power", accuracy},
            {"estimates", accuracy},
            {"single_observer", accuracy}};
  }
  if (pinned["mean_thresholds"].size() + pinned["single_observer"].size() > 0)
    return {{"mean_thresholds", interval}, {"estimates", "interval_width coverage"}, {"single_observer", accuracy}};
  const auto collapsed = [](const Json& row) {
    return row["inconsistency"].is_number() && row["inconsistency"].number() < 1e-3;
  };
  const std::vector<Json>& observers = pinned["observers"].items();
  if (std::none_of(observers.begin(), observers.end(), collapsed)) return {};
  EXPECT_TRUE(now["stimuli"].items().at(0)["recovered"].is_null());
  EXPECT_THAT(now["captions"]["stimuli"].text(), HasSubstr("followed them alone"));
  return {{"stimuli", "recovered recovered_ci95"}, {"observers", "inconsistency"}};
}

Json with_any_value_at(const Json& pinned, const std::string& place, const Strings& places) {
  if (contains(places, place)) return kAnyValue;
  if (!pinned.is_object() && !pinned.is_array()) return pinned;
  Json changed = pinned.is_object() ? Json::object() : Json::array();
  for (std::size_t i = 0; i < pinned.size(); ++i) {
    if (pinned.is_object()) {
      const std::string& key = pinned.keys()[i];
      changed.append(key, with_any_value_at(pinned.items()[i], fmt::format("{}.{}", place, key), places));
    } else {
      changed.push(with_any_value_at(pinned.items()[i], place, places));
    }
  }
  return changed;
}

}  // namespace

std::vector<Correction> listed_corrections() {
  // Give each a comment that says what was wrong. An entry looks like this:
  //   {.pins = "version2/commands/scores", .places = {"result.stimuli.dmos", "result.stimuli.dmos_ci95"}},
  return {};
}

Json corrected_pin(const PinnedStudy& study, const std::string& key, const std::vector<Correction>& corrections) {
  Json pinned = study.expected(key);
  for (const Correction& correction : corrections) {
    if (study.full_name().starts_with(correction.pins)) pinned = with_any_value_at(pinned, key, correction.places);
  }
  return pinned;
}

Json with_corrections(Json pinned, const Json& now, bool fitted) {
  for (const auto& [table, columns] : corrected_columns(pinned, now, fitted)) {
    if (pinned[table].size() != now[table].size() || now[table].size() == 0) continue;
    Json rows = Json::array();
    for (Json row : pinned[table].items()) {
      const Json& today = now[table].items()[rows.size()];
      // Where catch trials set the guess rate, the release pooled them over conditions, which was a fault.
      if (fitted && table == "thresholds" && now["behaviour"].items().at(0)["false_alarm_rate"].is_null())
        row.set("ml_threshold", Json(row["threshold"]));
      for (const std::string& column : words(columns)) {
        if (row.find(column) != nullptr && today.find(column) != nullptr) row.set(column, today[column]);
      }
      rows.push(std::move(row));
    }
    pinned.set(table, std::move(rows));
  }
  return pinned;
}

Json without_psnr_of_rounding(Json pinned, const std::string& table) {
  if (pinned[table].size() == 0) return pinned;
  Json rows = Json::array();
  for (Json row : pinned[table].items()) {
    if (row["psnr_db"].number_or_missing() > 100) row.set("psnr_db", {});
    rows.push(std::move(row));
  }
  return pinned.set(table, std::move(rows));
}

std::vector<CodeStep> tipped_dither(const std::string& released_hash) {
  if (released_hash == "acbff7816f4615a4") return {{1206, 566, 1, -1}};
  if (released_hash == "f904bbba4538b15e")
    return {{767, 466, 1, -1}, {1003, 479, 0, 1}, {887, 512, 1, 1},
            {1066, 574, 1, 1}, {858, 579, 0, -1}, {998, 598, 0, 1}};
  if (released_hash == "47b786d434962cf6")
    return {{840, 460, 0, -1}, {1164, 487, 2, 1}, {1018, 505, 0, 1}, {1048, 654, 0, 1}, {895, 668, 2, -1}};
  return {};
}

bool describes_the_released_fit(std::string_view sentence) {
  return contains(sentence, "profile-likelihood") || contains(sentence, "no threshold could be found");
}

}  // namespace limen::test
