#include "journal/run_list.h"

#include <algorithm>

#include "core/system/files.h"
#include "core/system/parallel.h"
#include "core/text.h"
#include "journal/amendments.h"

namespace limen {

bool RunList::refresh() {
  std::vector<std::string> paths = is_folder(folder_) ? files_below(folder_, ".jsonl") : std::vector<std::string>();
  std::map<std::string, std::string> stamps;
  for (const std::string& path : paths) {
    for (const std::string& file : {path, join_path(folder_of(path), kAmendmentsFile)}) {
      if (!stamps.contains(file)) stamps[file] = change_stamp(file);
    }
  }
  if (stamps == stamps_) return false;
  stamps_ = std::move(stamps);
  runs_.clear();
  problems_ = misplaced_amendments(folder_);
  std::erase_if(files_, [&](const auto& file) { return !stamps_.contains(file.first); });
  std::erase_if(paths, [&](const std::string& path) { return files_[path].run.stamp == stamps_[path]; });
  parallel_for(count_of(paths), [&](int i) { read(paths[i], files_.at(paths[i])); });

  std::map<std::string, std::vector<File*>> by_folder;
  for (auto& [path, file] : files_) by_folder[folder_of(path)].push_back(&file);
  for (const auto& [folder, files] : by_folder) amend(folder, files);
  std::ranges::stable_sort(runs_, {}, [](const ListedRun* run) { return run->head.session.started_utc; });
  return true;
}

void RunList::read(const std::string& path, File& file) const {
  file = {{{{path}}, "", stamps_.at(path)}};
  try {
    file.is_outside = confined_ && !is_inside(path, folder_);
    if (file.is_outside) refuse_at({path}, "this is a link to a file outside {}, and is not read.", folder_);
    if (require_file(path) > 0) static_cast<JournalOutline&>(file.run) = read_outline(path);
  } catch (const std::runtime_error& error) {
    file.fault = error.what();
  }
}

void RunList::amend(const std::string& folder, const std::vector<File*>& files) {
  for (const std::string& fault : misplaced_amendments(folder)) add_once(problems_, fault);
  std::vector<const Journal*> heads;
  for (File* file : files) {
    file->run.exclusion.clear();
    file->run.excludes_observer = false;
    file->run.head.corrected_id.clear();
    if (!file->run.head.session.design) continue;
    runs_.push_back(&file->run);
    heads.push_back(&file->run.head);
  }
  try {
    const Amendments amendments(folder);
    for (File* file : files) {
      Journal& head = file->run.head;
      amendments.correct(head);
      const Amendment* found = amendments.exclusion_of(head.path, observer_id(head));
      if (found != nullptr) file->run.exclusion = found->reason;
      file->run.excludes_observer = amendments.exclusion_of("", observer_id(head)) != nullptr;
    }
    amendments.require_all_apply(heads);
  } catch (const InputError& error) {
    problems_.emplace_back(error.what());
  }
  for (const File* file : files) {
    if (!file->fault.empty() && file->run.exclusion.empty()) problems_.push_back(file->fault);
  }
}

std::vector<std::string> RunList::paths() const {
  std::vector<std::string> paths;
  for (const auto& [path, file] : files_) {
    if (!file.is_outside && (file.run.head.session.design || !file.fault.empty())) paths.push_back(path);
  }
  return paths;
}

}  // namespace limen
