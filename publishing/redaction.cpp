#include "publishing/redaction.h"

#include <algorithm>
#include <set>

#include "core/random.h"
#include "core/system/files.h"
#include "core/text.h"

namespace limen {
namespace {

using Pseudonyms = std::map<std::string, std::string>;

template <typename Change>
Json with_texts_changed(const Json& value, const Change& change) {
  if (value.is_text()) return change(value.text());
  if (!value.is_array() && !value.is_object()) return value;
  Json changed = value.is_array() ? Json::array() : Json::object();
  for (std::size_t i = 0; i < value.size(); ++i) {
    Json item = with_texts_changed(value.items()[i], change);
    if (value.is_array())
      changed.push(std::move(item));
    else
      changed.set(change(value.keys()[i]), std::move(item));
  }
  return changed;
}

bool leads_outside(const std::string& text) {
  const bool is_path =
      text.starts_with("/") || text.starts_with("~/") || text.starts_with("../") || contains(text, "/../");
  return is_path && !file_name_of(text).empty() && !contains(text, "\n");
}

/// For paths that no input has, such as one in a reason: any word that starts at the root and has a folder in it.
std::string without_rooted_paths(std::string text) {
  for (std::size_t at = text.find('/'); at != std::string::npos; at = text.find('/', at + 1)) {
    if (at > 0 && !contains(" =(\"'\n", text.substr(at - 1, 1))) continue;
    const std::size_t last = text.rfind('/', text.find_first_of(" \n", at));
    if (last > at) text.erase(at, last + 1 - at);
  }
  return text;
}

/// Where an id stands as a word of its own, in either case. The longest that fits is taken.
std::string with_pseudonyms(const std::string& text, const Pseudonyms& pseudonyms) {
  const std::string lower = lowercase(text);
  const auto is_letter_at = [&](std::size_t at) {
    return at < lower.size() && ((lower[at] >= 'a' && lower[at] <= 'z') || (lower[at] >= '0' && lower[at] <= '9'));
  };
  std::string changed;
  for (std::size_t at = 0; at < text.size();) {
    const Pseudonyms::value_type* found = nullptr;
    for (const auto& entry : pseudonyms) {
      const std::size_t size = entry.first.size();
      if ((at > 0 && is_letter_at(at - 1)) || is_letter_at(at + size) ||
          (found != nullptr && size <= found->first.size()))
        continue;
      if (lower.compare(at, size, lowercase(entry.first)) == 0) found = &entry;
    }
    changed += found != nullptr ? found->second : text.substr(at, 1);
    at += found != nullptr ? found->first.size() : 1;
  }
  return changed;
}

Pseudonyms draw_pseudonyms(const JournalCollection& collection) {
  Pseudonyms pseudonyms;
  std::set<std::string> taken;
  Random random(fresh_seed(), "pseudonyms");
  const auto name = [&](std::string_view id) {
    while (!id.empty() && !pseudonyms.contains(std::string(id))) {
      const std::string drawn = fmt::format("anon-{:06x}", random.bits() >> 40);
      if (taken.insert(drawn).second) pseudonyms.emplace(id, drawn);
    }
  };
  for (const Journal& journal : collection.journals) name(observer_id(journal));
  for (const AppliedAmendment& applied : collection.amendments) {
    if (applied.amendment.excludes()) name(applied.observer);
  }
  return pseudonyms;
}

/// Without the keys that list observers or their journals, however they are nested.
Json without_observers(Json protocol) {
  protocol.erase("observers.ids").erase("procedure.start_from");
  for (const auto& [section, key] : {std::pair("observers", "ids"), {"procedure", "start_from"}}) {
    if (protocol[section].is_object()) protocol.set(section, Json(protocol[section]).erase(key));
  }
  return protocol;
}

}  // namespace

PathRedactor::PathRedactor(const std::vector<Journal>& journals) {
  std::set<std::string> folders;
  for (const Journal& journal : journals) {
    collect(journal.session.protocol);
    for (const InputRecord& input : journal.session.inputs) collect(input.path);
    if (const std::string folder = folder_of(journal.session.protocol_file.absolute); folder.size() > 1)
      folders.insert(folder + "/");
  }
  for (const std::string& folder : folders) replacements_.emplace_back(folder, "");
  std::ranges::stable_sort(replacements_, std::greater(), [](const auto& pair) { return pair.first.size(); });
}

void PathRedactor::collect(const Json& value) {
  for (const Json& item : value.items()) collect(item);
  for (const std::string& key : value.keys()) collect(key);
  if (!value.is_text() || !leads_outside(value.text())) return;
  using Pair = std::pair<std::string, std::string>;
  if (std::ranges::find(replacements_, value.text(), &Pair::first) != replacements_.end()) return;
  std::string name = file_name_of(value.text());
  for (int copy = 2; std::ranges::find(replacements_, name, &Pair::second) != replacements_.end(); ++copy)
    name = fmt::format("{}-{}", copy, file_name_of(value.text()));
  replacements_.emplace_back(value.text(), name);
}

std::string PathRedactor::operator()(std::string text) const {
  if (!contains(text, "/")) return text;
  for (const auto& [path, name] : replacements_) text = replace_all(std::move(text), path, name);
  return without_rooted_paths(std::move(text));
}

Json PathRedactor::operator()(const Json& value) const {
  return with_texts_changed(value, [this](const std::string& text) { return (*this)(text); });
}

Pseudonyms anonymise(JournalCollection& collection) {
  Pseudonyms key = draw_pseudonyms(collection);
  Pseudonyms in_texts = key;
  for (const AppliedAmendment& applied : collection.amendments) {
    if (key.contains(applied.amendment.correct_id))
      in_texts.try_emplace(applied.observer, key[applied.amendment.correct_id]);
    for (const std::string& file : applied.journals) in_texts[file] = "a journal";
  }
  in_texts.erase("");
  const auto change = [&](const std::string& text) { return with_pseudonyms(text, in_texts); };

  std::erase_if(collection.amendments, [](const AppliedAmendment& applied) { return !applied.amendment.excludes(); });
  for (AppliedAmendment& applied : collection.amendments) {
    applied.observer = change(applied.observer);
    applied.amendment.reason = change(applied.amendment.reason);
    applied.journals.clear();
  }
  for (Journal& journal : collection.journals) journal.corrected_id = key.at(std::string(observer_id(journal)));
  std::ranges::stable_sort(collection.journals, {},
                           [](const Journal& one) { return std::tie(one.corrected_id, one.session.started_utc); });
  std::map<std::string, int> runs;
  for (Journal& journal : collection.journals) {
    SessionRecord& session = journal.session;
    journal.path = fmt::format("{}_run-{}", journal.corrected_id, ++runs[journal.corrected_id]);
    session.started_utc.clear();
    session.protocol = without_observers(std::move(session.protocol));
    for (const std::string& name : session.design->observer_fields.keys()) {
      if (session.design->observer_fields[name]["type"] == "text" && session.observer_record[name].is_text())
        session.observer_record.set(name, change(session.observer_record[name].text()));
    }
  }
  return key;
}

}  // namespace limen
