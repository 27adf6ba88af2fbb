#include "journal/amendments.h"

#include <algorithm>

#include "core/formats/json_io.h"
#include "core/formats/text_decoding.h"
#include "core/limits.h"
#include "core/settings.h"
#include "core/system/files.h"
#include "core/text.h"
#include "journal/reader.h"

namespace limen {
namespace {

Amendment amendment_from(const Json& json, const Place& place) {
  static const Parameters parameters{
      Parameter::text("observer", {}, "The observer's id."), Parameter::text("journal", {}, "A journal's file name."),
      Parameter::boolean("exclude", false, "Leave the runs out."), Parameter::text("correct_id", {}, "The right id."),
      Parameter::text("reason", {}, "It says why, and is printed in the report.").required()};
  const Settings entry(parameters, json, place, {});
  const auto text = [&](const char* key) {
    if (entry.has(key) && trim(entry.text(key)).empty()) refuse_at(entry.place(key), "this cannot be empty.");
    return std::string(entry.has(key) ? trim(entry.text(key)) : "");
  };
  if (entry.has("observer") == entry.has("journal")) refuse_at(place, "give either \"observer\" or \"journal\".");
  if (entry.boolean("exclude") == entry.has("correct_id"))
    refuse_at(place, "give either \"exclude\": true or \"correct_id\".");
  return {text("observer"), text("journal"), text("correct_id"), text("reason"), place};
}

std::vector<std::string> journals_directly_in(const std::string& folder) {
  std::vector<std::string> paths = files_below(folder, ".jsonl");
  std::erase_if(paths, [&](const std::string& path) { return relative_path(folder_of(path), folder) != "."; });
  return paths;
}

bool has_comments(std::string_view json) {
  bool in_text = false;
  for (std::size_t i = 0; i < json.size(); ++i) {
    if (json[i] == '/' && !in_text) return true;
    if (json[i] == '"') in_text = !in_text;
    if (json[i] == '\\') ++i;
  }
  return false;
}

}  // namespace

Json Amendment::to_json() const {
  return Json::object({{observer.empty() ? "journal" : "observer", observer + journal},
                       {excludes() ? "exclude" : "correct_id", excludes() ? Json(true) : Json(correct_id)},
                       {"reason", reason}});
}

Amendments::Amendments(std::string folder) : folder_(std::move(folder)) {
  const std::string path = join_path(folder_, kAmendmentsFile);
  if (!path_exists(path)) return;
  static const Parameters parameters{
      Parameter::choice("format", kAmendmentsFormat, {std::string(kAmendmentsFormat)}, "The version of this format.")};
  const Json document = read_json_file(path);
  const Settings checked(parameters, document, {path}, {"amendments"});
  const Place list = checked.place().child("amendments", document["amendments"].line());
  if (!document["amendments"].is_array()) refuse_at(list, "expected a list in [ ].");
  for (const Json& entry : document["amendments"].items())
    append(amendment_from(entry, list.child(fmt::format("[{}]", entries_.size()), entry.line())));
}

void Amendments::append(Amendment amendment) {
  for (const Amendment& earlier : entries_) {
    if (earlier.observer != amendment.observer || earlier.journal != amendment.journal ||
        earlier.excludes() != amendment.excludes())
      continue;
    refuse_at(amendment.place, "\"{}\" is {} already, at line {} of {}.", amendment.observer + amendment.journal,
              amendment.excludes() ? "excluded" : "corrected", earlier.place.line, earlier.place.file);
  }
  entries_.push_back(std::move(amendment));
}

const Amendment* Amendments::correct(Journal& journal) const {
  const Amendment* found = nullptr;
  for (const Amendment& entry : entries_) {
    if (entry.excludes()) continue;
    const bool by_id = found == nullptr && entry.journal.empty() && entry.observer == trim(journal.session.observer);
    if (by_id || entry.journal == file_name_of(journal.path)) found = &entry;
  }
  journal.corrected_id = found != nullptr ? found->correct_id : "";
  return found;
}

const Amendment* Amendments::exclusion_of(const std::string& journal_path, std::string_view observer) const {
  const auto found = std::ranges::find_if(entries_, [&](const Amendment& entry) {
    return entry.excludes() &&
           (entry.journal.empty() ? entry.observer == observer : entry.journal == file_name_of(journal_path));
  });
  return found == entries_.end() ? nullptr : &*found;
}

void Amendments::require_all_apply(const std::vector<const Journal*>& journals) const {
  if (entries_.empty()) return;
  std::vector<std::string> typed;
  std::vector<std::string> corrected;
  std::vector<std::string> files;
  for (const Journal* journal : journals) {
    Journal head{journal->path, {.observer = journal->session.observer}};
    add_once(typed, std::string(observer_id(head)));
    correct(head);
    add_once(corrected, std::string(observer_id(head)));
    files.push_back(file_name_of(journal->path));
  }
  for (const Amendment& entry : entries_) {
    if (!entry.journal.empty()) {
      if (entry.journal == file_name_of(entry.journal) && path_exists(join_path(folder_, entry.journal))) continue;
      refuse_at(entry.place, "{} has no journal named \"{}\".{}", folder_, entry.journal,
                suggestion(entry.journal, files));
    }
    const std::vector<std::string>& ids = entry.excludes() ? corrected : typed;
    if (contains(ids, entry.observer)) continue;
    refuse_at(entry.place, "no journal in {} has the observer \"{}\"{}.{}", folder_, entry.observer,
              contains(typed, entry.observer) ? ", once ids are corrected" : "", suggestion(entry.observer, ids));
  }
}

void Amendments::require_all_apply() const {
  if (entries_.empty()) return;
  std::vector<Journal> heads;
  for (const std::string& path : journals_directly_in(folder_)) {
    try {
      heads.push_back(read_outline(path).head);
    } catch (const InputError&) {
      // A damaged journal is reported by whatever reads it, and can be excluded by its name.
    }
  }
  std::vector<const Journal*> journals;
  journals.reserve(heads.size());
  for (const Journal& head : heads) journals.push_back(&head);
  require_all_apply(journals);
}

void Amendments::add(const Amendment& amendment) {
  append(amendment_from(amendment.to_json(), amendment.place));
  require_all_apply();
  const std::string path = join_path(folder_, kAmendmentsFile);
  if (path_exists(path) && has_comments(decode_text(read_file(path, limits::kJsonFileBytes), path))) {
    refuse_at({path}, "this file has comments, which writing it again would lose. Add this to its list by hand:\n  {}",
              entries_.back().to_json().dump());
  }
  std::vector<std::string> lines;
  lines.reserve(entries_.size());
  for (const Amendment& entry : entries_) lines.push_back("  " + entry.to_json().dump());
  write_file(path,
             fmt::format("{{\"format\": \"{}\", \"amendments\": [\n{}\n]}}\n", kAmendmentsFormat, join(lines, ",\n")));
}

std::vector<std::string> misplaced_amendments(const std::string& folder) {
  std::vector<std::string> sentences;
  for (const std::string& holder : {absolute_path(folder), absolute_path(join_path(folder, ".."))}) {
    const std::string path = join_path(holder, kAmendmentsFile);
    if (path_exists(path) && journals_directly_in(holder).empty())
      sentences.push_back(path + " has no journal beside it, so it applies to none. Move it into their folder.");
  }
  return sentences;
}

}  // namespace limen
