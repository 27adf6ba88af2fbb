#pragma once

#include <atomic>
#include <mutex>
#include <thread>

#include "publishing/stimulus_pictures.h"

namespace limen {

struct DesignSource {
  std::string protocol_path;
  /// A profile's path, or "nominal".
  std::string display;
  double refresh_hz = kUsualRefreshHz;
};

/// The protocol as it was last checked.
struct CheckedDesign {
  /// It rises with each check, and with each stage of one.
  int version = 0;
  /// What the page shows.
  Json json = Json::object({{"checking", true}});
  /// The plan from the last check that passed, or null.
  std::shared_ptr<const Plan> plan;
  int plan_version = 0;
};

/// Checks a protocol in the background, and again whenever it or a file that it uses is saved.
class DesignPane {
 public:
  explicit DesignPane(DesignSource source);

  std::shared_ptr<const CheckedDesign> latest() const;
  /// The cause of a refusal may be a file that is not watched, such as a missing one.
  void check_again_if_refused();
  /// A PNG, small or pixel for pixel. Refuses when there is no such view, or the plan is no longer that version.
  std::string picture(int plan_version, int condition, int view, bool full_size);

 private:
  void watch(const std::stop_token& stop);
  std::string stamps() const;
  void check();
  void publish(Json json, std::shared_ptr<const Plan> plan);

  const DesignSource source_;
  /// The watcher's alone.
  std::vector<std::string> inputs_;

  mutable std::mutex mutex_;
  std::shared_ptr<const CheckedDesign> latest_ = std::make_shared<CheckedDesign>();
  std::atomic<bool> check_is_asked_ = false;

  std::mutex drawing_mutex_;
  /// The conditions that were drawn last, by the plan's version, their number and their size.
  std::vector<std::pair<std::tuple<int, int, bool>, PictureGroup>> drawn_;

  std::jthread watcher_;
};

}  // namespace limen
