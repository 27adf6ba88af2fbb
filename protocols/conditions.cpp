#include "protocols/conditions.h"

#include "core/json.h"
#include "core/limits.h"
#include "core/name_index.h"
#include "core/system/files.h"
#include "core/text.h"
#include "protocols/condition_table.h"
#include "protocols/study_kind.h"

namespace limen {
namespace {

bool is_under(const std::string& key, const std::string& section) {
  return key == section || key.starts_with(section + ".");
}

/// The keys of a condition or a variation that belong to a section, whether they are dotted or nested.
Json overrides_of(const std::string& section, const Json& entry, const Place& place) {
  Json overrides = Json::object();
  for (std::size_t i = 0; i < entry.keys().size(); ++i) {
    const std::string& key = entry.keys()[i];
    const Json& value = entry.items()[i];
    if (!is_under(key, section)) continue;
    if (key != section) {
      overrides.append(key.substr(section.size() + 1), value);
      continue;
    }
    if (!value.is_object())
      refuse_at(place.child(key, value.line()), "expected an object in {{ }}, found {}.", value.brief());
    for (std::size_t j = 0; j < value.size(); ++j) overrides.append(value.keys()[j], value.items()[j]);
  }
  return overrides;
}

/// Adds a factor for each value in `overrides`, nested ones too, that is not `skipped`.
void add_factor_values(const Json& overrides, const std::string& prefix, const std::vector<std::string>& skipped,
                       std::vector<FactorValue>& factors) {
  for (std::size_t i = 0; i < overrides.size(); ++i) {
    const std::string key = prefix + overrides.keys()[i];
    const Json& value = overrides.items()[i];
    if (contains(skipped, key)) continue;
    if (value.is_object() && value.find("type") == nullptr) {
      add_factor_values(value, key + ".", skipped, factors);
    } else {
      factors.push_back({key, value.is_text() || value.is_object() ? describe_picture(value) : value.dump()});
    }
  }
}

/// A condition is named by its given name, or else by the keys that its entry sets; and then by its keys of `vary`.
ConditionLabel condition_label(const Settings& own, const Json& entry, const Json& variation,
                               const std::vector<std::string>& skipped) {
  // A given name may state factors too, as "cr1.contrast=0.02" does.
  ConditionLabel label = own.has("name") ? read_label(own.text("name")) : ConditionLabel();
  std::vector<FactorValue> added;
  if (!own.has("name")) add_factor_values(entry, "", skipped, added);
  add_factor_values(variation, "", skipped, added);
  std::vector<std::string> parts;
  if (own.has("name")) parts.push_back(label.name);
  for (const FactorValue& factor : added) {
    parts.push_back(factor.key + "=" + factor.value);
    label.parts.factors.push_back(factor);
  }
  return parts.empty() ? ConditionLabel::plain("default") : ConditionLabel{join(parts, ", "), std::move(label.parts)};
}

class ConditionReader {
 public:
  ConditionReader(Protocol& protocol, const Settings& common)
      : protocol_(protocol),
        kind_(*protocol.stimulus),
        common_(common),
        own_keys_(names_of(condition_parameters())),
        vary_place_(Place{protocol.file}.child("vary", protocol.document["vary"].line())),
        methods_(protocol) {}

  void read() {
    Place place = Place{protocol_.file}.child("conditions", protocol_.document["conditions"].line());
    const Json entries = listed_entries(place);
    const std::vector<Json> variations = crossed_variations(entries.size());
    for (std::size_t i = 0; i < entries.size(); ++i) {
      const Json& entry = entries.items()[i];
      for (const Json& variation : variations) {
        add(entry,
            place.key.empty() ? Place{place.file, entry.line()} : place.child(fmt::format("[{}]", i), entry.line()),
            variation);
      }
    }
    if (protocol_.conditions.empty()) refuse_at(place, "every condition is for training, so nothing would be scored.");
    if (collapsed_ > 0)
      protocol_.notes.push_back(
          fmt::format("Collapsed {} that gave the same stimulus as another.", counted(collapsed_, "condition")));
  }

 private:
  Json listed_entries(Place& place) {
    const Json& listed = protocol_.document["conditions"];
    const Settings& general = protocol_.general;
    const std::string sheet = general.has("conditions_sheet") ? general.text("conditions_sheet") : "";
    if (!sheet.empty() && !listed.is_text())
      refuse_at(general.place("conditions_sheet"), "this needs \"conditions\" to be the path of a workbook.");
    if (listed.is_null()) return Json::array({Json::object()});
    if (listed.is_array() && listed.size() > 0) return listed;
    if (!listed.is_text())
      refuse_at(place, "expected a list of conditions or the path of a table, found {}.", listed.brief());
    protocol_.conditions_file = listed.text();
    const std::string path = join_path(folder_of(protocol_.file), listed.text());
    if (!path_exists(path))
      refuse_at(place, "no such file: \"{}\". Paths are relative to the protocol.", listed.text());
    place = {path};
    return read_condition_table(path, sheet,
                                condition_parameters() + kind_.parameters +
                                    keys_under("task", protocol_.task.declared()) +
                                    keys_under("procedure", protocol_.procedure.declared()),
                                protocol_.notes);
  }

  std::vector<Json> crossed_variations(std::size_t listed) const {
    const Json& vary = protocol_.document["vary"];
    if (!vary.is_null() && !vary.is_object())
      refuse_at(vary_place_, "expected an object of lists, such as {{\"cr1.contrast\": [0, 0.02]}}.");
    auto count = static_cast<double>(listed);
    for (std::size_t i = 0; i < vary.size(); ++i) {
      const Json& values = vary.items()[i];
      if (!values.is_array() || values.size() == 0)
        refuse_at(vary_place_.child(vary.keys()[i], values.line()), "expected a list of values, found {}.",
                  values.brief());
      count *= count_of(values);
    }
    if (count > limits::kConditions)
      refuse_at(vary.is_null() ? Place{protocol_.file} : vary_place_, "{:.0f} conditions pass the limit of {}.", count,
                limits::kConditions);
    std::vector<Json> variations{Json::object()};
    for (std::size_t i = 0; i < vary.size(); ++i) {
      std::vector<Json> longer;
      for (const Json& variation : variations) {
        for (const Json& value : vary.items()[i].items()) longer.push_back(Json(variation).set(vary.keys()[i], value));
      }
      variations = std::move(longer);
    }
    return variations;
  }

  /// The keys of an entry that are not the stimulus's.
  Settings own_settings(const Json& entry, const Place& place) const {
    Json own = Json::object();
    for (const std::string& key : own_keys_) {
      if (const Json* value = entry.find(key)) own.set(key, *value);
    }
    Settings settings(condition_parameters(), own, place);
    for (const StudyKind& other : study_kinds()) {
      for (const std::string& key : other.condition_keys) {
        if (settings.given(key) && !contains(protocol_.study->condition_keys, key))
          refuse_at(settings.place(key), "this is only for {}.", other.name);
      }
    }
    return settings;
  }

  /// Applies a listed condition or a variation.
  void apply(const Json& entry, const Place& place, std::vector<std::string> reserved, Settings& stimulus,
             Settings& task, Settings& procedure) const {
    for (const auto& [section, settings] :
         {std::pair<std::string, Settings*>("task", &task), {"procedure", &procedure}}) {
      const Json overrides = overrides_of(section, entry, place);
      for (const std::string& key : overrides.keys()) {
        if (key == "type" || contains(protocol_.study->whole_run_keys, fmt::format("{}.{}", section, key))) {
          refuse_at(place.child(section).child(key, overrides[key].line()),
                    "this holds for the whole run, so a condition cannot set it.");
        }
      }
      settings->apply(overrides, place.child(section));
      reserved.push_back(section);
      for (const std::string& key : entry.keys()) {
        if (is_under(key, section)) reserved.push_back(key);
      }
    }
    stimulus.apply(entry, place, reserved);
  }

  void require_tracked_key_is_free(const Settings& stimulus, const Settings& task) const {
    const std::string task_key = protocol_.tracked_task_key();
    const std::string& key = task_key.empty() ? protocol_.tracked : task_key;
    const Settings& own = task_key.empty() ? stimulus : task;
    const Settings& common = task_key.empty() ? common_ : protocol_.task;
    if (!key.empty() && own.place(key).prefix() != common.place(key).prefix())
      refuse_at(own.place(key), "the procedure moves this parameter, so a condition cannot set it.");
  }

  void require_named_key_is_free(const Settings& stimulus, const Task& task) const {
    const std::string& key = task.named_key;
    if (key.empty() || !stimulus.declares(key) || !stimulus.given(key)) return;
    if (task.must_track.empty() && stimulus.place(key).prefix() != common_.place(key).prefix())
      refuse_at(stimulus.place(key), "the task sets this from its \"values\". A condition can set \"task.values\".");
    if (!task.must_track.empty() && !(stimulus.value(key) == task.arrangements.front().patches.front().level_offset))
      refuse_at(stimulus.place(key), "the task moves this to either side of its \"centre\". Give the value there.");
  }

  void add(const Json& entry, const Place& place, const Json& variation) {
    Settings stimulus = common_;
    Settings task = protocol_.task;
    Settings procedure = protocol_.procedure;
    apply(entry, place, own_keys_, stimulus, task, procedure);
    for (const std::string& key : variation.keys()) {
      if (entry.find(key) != nullptr)
        refuse_at(vary_place_.child(key), "a listed condition sets this too. Keep one of the two.");
    }
    apply(variation, vary_place_, {}, stimulus, task, procedure);
    require_tracked_key_is_free(stimulus, task);
    const Settings own = own_settings(entry, place);
    std::shared_ptr<const Method> method = methods_.make(std::move(task), std::move(procedure), stimulus);
    require_named_key_is_free(stimulus, method->task);

    // A part that is absent from the condition's stimulus may be present in a patch that the task changes.
    const bool is_plain = method->task.named_key.empty() && !method->task.standard;
    std::vector<std::string> skipped = own_keys_;
    if (is_plain) {
      for (std::string& key : kind_.inert_keys(stimulus, protocol_.tracked)) skipped.push_back(std::move(key));
      stimulus = kind_.canonical(std::move(stimulus), protocol_.tracked);
    }
    ConditionLabel label = condition_label(own, entry, variation, skipped);
    Condition condition{.name = std::move(label.name),
                        .stimulus = std::move(stimulus),
                        .method = std::move(method),
                        .own = own,
                        .parts = std::move(label.parts)};
    if (own.has("info")) condition.info = flattened(own.value("info"));
    if (trim(condition.name).empty()) refuse_at(own.place("name"), "a name cannot be empty.");
    if (own.boolean("training")) return protocol_.training.push_back(std::move(condition));
    keep(std::move(condition), place);
  }

  void keep(Condition condition, const Place& place) {
    const Settings& own = condition.own;
    const bool kept_apart = protocol_.study->names_keep_apart;
    const int method = method_numbers_.emplace(condition.method.get(), method_numbers_.size()).first->second;
    const int twin = identities_.add(fmt::format("{}{},{}", condition.stimulus.fingerprint(), method,
                                                 kept_apart && own.has("name") ? condition.name : ""));
    const bool is_new = twin == count_of(protocol_.conditions);
    const int known_names = names_.size();
    if (names_.add(condition.name) < known_names &&
        (is_new || kept_apart || protocol_.condition_named(condition.name, place) != twin)) {
      refuse_at(own.has("name") ? own.place("name") : place,
                "two conditions are named \"{}\". Give each a name of its own.", condition.name);
    }
    if (is_new) return protocol_.conditions.push_back(std::move(condition));
    if (!(condition.info == protocol_.conditions[twin].info)) {
      refuse_at(place,
                "this gives the same stimulus as \"{}\", and differs only in columns of your own ({}), which set "
                "nothing. If one is meant as a key, rename it; \"limen describe protocol\" lists the keys.",
                protocol_.conditions[twin].name, join(condition.info.keys(), ", "));
    }
    ++collapsed_;
    if (names_.size() > known_names) protocol_.conditions[twin].aliases.push_back(condition.name);
  }

  Protocol& protocol_;
  const StimulusKind& kind_;
  const Settings& common_;
  std::vector<std::string> own_keys_;
  Place vary_place_;
  MethodMaker methods_;
  std::map<const Method*, int> method_numbers_;
  NameIndex names_;
  /// Numbered as the conditions are.
  NameIndex identities_;
  std::size_t collapsed_ = 0;
};

}  // namespace

std::string describe_picture(const Json& picture) {
  if (picture.is_text()) return picture.text();
  return readable(picture["type"]) + (picture["seed"].is_null() ? "" : " " + readable(picture["seed"]));
}

Parameters keys_under(const std::string& section, const Parameters& parameters) {
  Parameters keys = parameters;
  for (Parameter& key : keys) key.name = fmt::format("{}.{}", section, key.name);
  return keys;
}

void read_conditions(Protocol& protocol, const Settings& common) { ConditionReader(protocol, common).read(); }

}  // namespace limen
