#include "stimuli/inputs/context.h"

#include "core/system/files.h"
#include "core/text.h"

namespace limen {

StimulusContext::StimulusContext(DisplayProfile profile, Geometry geometry, ColourAxes axes, std::string folder)
    : profile_(std::move(profile)), geometry_(geometry), axes_(axes), folder_(std::move(folder)) {}

std::string StimulusContext::input_file(const std::string& as_written, const Place& place) const {
  if (contains(as_written, "://")) refuse_at(place, "\"{}\" is a URL, and limen opens local files only.", as_written);
  std::string path = join_path(folder_, as_written);
  if (!path_exists(path)) {
    refuse_at(place, "no such file: \"{}\".\n  Paths are relative to the protocol, so it was looked for at {}.{}",
              as_written, path,
              contains(as_written, "\\") ? " Write paths with forward slashes, not backslashes." : "");
  }
  const std::scoped_lock lock(mutex_);
  inputs_.insert(as_written);
  return path;
}

std::vector<std::string> StimulusContext::inputs() const {
  const std::scoped_lock lock(mutex_);
  return {inputs_.begin(), inputs_.end()};
}

void StimulusContext::note(const std::string& text) const {
  const std::scoped_lock lock(mutex_);
  notes_.insert(text);
}

std::vector<std::string> StimulusContext::notes() const {
  const std::scoped_lock lock(mutex_);
  return {notes_.begin(), notes_.end()};
}

void StimulusContext::warn(const std::string& text) const {
  const std::scoped_lock lock(mutex_);
  warnings_.insert(text);
}

std::vector<std::string> StimulusContext::warnings() const {
  const std::scoped_lock lock(mutex_);
  return {warnings_.begin(), warnings_.end()};
}

void StimulusContext::relate(std::vector<RelatedFile> files) const {
  const auto all = std::make_shared<const std::vector<RelatedFile>>(std::move(files));
  const std::scoped_lock lock(mutex_);
  for (const RelatedFile& file : *all) relatives_.try_emplace(file.name, all);
}

std::vector<RelatedFile> StimulusContext::files_related_to(const std::string& name) const {
  const std::scoped_lock lock(mutex_);
  const auto found = relatives_.find(name);
  return found == relatives_.end() ? std::vector<RelatedFile>() : *found->second;
}

}  // namespace limen
