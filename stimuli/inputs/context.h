#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <set>

#include "calibration/colour_axes.h"
#include "calibration/geometry.h"
#include "core/system/cache.h"

namespace limen {

class Settings;

/// A file that a stimulus names.
struct RelatedFile {
  std::string name;
  /// The key that names it, in settings that outlive the context's use.
  std::string key;
  const Settings* settings = nullptr;
};

/// What stimuli are made for: one display, seen from one distance, at one adapting luminance. It also remembers the
/// costly pieces of stimuli, the files that they read and what the user should be told. Threads may share it.
class StimulusContext {
 public:
  StimulusContext(DisplayProfile profile, Geometry geometry, ColourAxes axes, std::string folder);

  const DisplayProfile& profile() const { return profile_; }
  const Geometry& geometry() const { return geometry_; }
  const ColourAxes& axes() const { return axes_; }

  /// Finds a file that the protocol names, and records that the run depends on it.
  std::string input_file(const std::string& as_written, const Place& place) const;
  /// The paths as written, sorted.
  std::vector<std::string> inputs() const;
  /// Records, once, something that limen assumed or changed.
  void note(const std::string& text) const;
  std::vector<std::string> notes() const;
  /// Records, once, something that may make the results wrong.
  void warn(const std::string& text) const;
  std::vector<std::string> warnings() const;

  /// Records that these files are all of one source. A file stays with the first source that it is given.
  void relate(std::vector<RelatedFile> files) const;
  /// The files of a file's source, itself included, in the order given. The list is empty for a file with no source.
  std::vector<RelatedFile> files_related_to(const std::string& name) const;

  /// The result of `make()`, kept under `key` until newer results need the room. It must have a bytes() member.
  template <typename Make>
  auto cached(const std::string& key, Make make) const {
    using Value = decltype(make());
    if (auto found = cache_.find(key)) return std::static_pointer_cast<const Value>(found);
    auto value = std::make_shared<const Value>(make());
    cache_.keep(key, value, value->bytes());
    return value;
  }

 private:
  DisplayProfile profile_;
  Geometry geometry_;
  ColourAxes axes_;
  std::string folder_;

  mutable std::mutex mutex_;
  mutable std::set<std::string> inputs_;
  mutable std::set<std::string> notes_;
  mutable std::set<std::string> warnings_;
  mutable std::map<std::string, std::shared_ptr<const std::vector<RelatedFile>>> relatives_;
  mutable Cache cache_;
};

}  // namespace limen
