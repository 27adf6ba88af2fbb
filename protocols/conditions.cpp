#include "protocols/conditions.h"

#include "core/files.h"
#include "core/limits.h"
#include "core/name_index.h"
#include "core/result_table.h"
#include "core/text.h"
#include "protocols/condition_table.h"
#include "stimuli/media/media.h"

namespace limen {
namespace {

std::string describe_picture(const Json& picture) {
  if (picture.is_text()) return picture.text();
  return readable(picture["type"]) + (picture["seed"].is_null() ? "" : " " + readable(picture["seed"]));
}

/// Adds "key=value" for each value in `overrides`, nested ones too, that is not `skipped`.
void describe(const Json& overrides, const std::string& prefix, const std::vector<std::string>& skipped,
              std::vector<std::string>& parts) {
  for (std::size_t i = 0; i < overrides.size(); ++i) {
    const std::string key = prefix + overrides.keys()[i];
    const Json& value = overrides.items()[i];
    if (contains(skipped, key)) continue;
    if (value.is_object() && value.find("type") == nullptr) {
      describe(value, key + ".", skipped, parts);
    } else {
      parts.push_back(key + "=" + (value.is_text() || value.is_object() ? describe_picture(value) : value.dump()));
    }
  }
}

class ConditionReader {
 public:
  ConditionReader(Protocol& protocol, const Settings& common)
      : protocol_(protocol),
        kind_(*protocol.stimulus),
        common_(common),
        own_keys_(names_of(condition_parameters())),
        vary_place_(Place{protocol.file}.child("vary", protocol.document["vary"].line())) {}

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
    if (!protocol_.is_rating()) return find_baselines();
    if (protocol_.procedure.declares("hidden_reference") && protocol_.procedure.boolean("hidden_reference"))
      add_hidden_references();
  }

 private:
  Json listed_entries(Place& place) {
    const Json& listed = protocol_.document["conditions"];
    if (listed.is_null()) return Json::array({Json::object()});
    if (listed.is_array() && listed.size() > 0) return listed;
    if (!listed.is_text())
      refuse_at(place, "expected a list of conditions or the path of a CSV file, found {}.", listed.brief());
    protocol_.conditions_file = listed.text();
    const std::string path = join_path(folder_of(protocol_.file), listed.text());
    if (!path_exists(path))
      refuse_at(place, "no such file: \"{}\". Paths are relative to the protocol.", listed.text());
    place = {path};
    return read_condition_table(path, condition_parameters() + kind_.parameters);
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
    for (const char* key : {"baseline", "source", "training"}) {
      if (settings.given(key) && protocol_.is_rating() == (key == std::string_view("baseline"))) {
        refuse_at(settings.place(key), "this is only for {}.", protocol_.is_rating() ? "threshold studies" : "ratings");
      }
    }
    return settings;
  }

  void add(const Json& entry, const Place& place, const Json& variation) {
    Settings stimulus = common_;
    stimulus.apply(entry, place, own_keys_);
    for (const std::string& key : variation.keys()) {
      if (entry.find(key) != nullptr)
        refuse_at(vary_place_.child(key), "a listed condition sets this too. Keep one of the two.");
    }
    stimulus.apply(variation, vary_place_);
    const std::string& tracked = protocol_.tracked;
    if (!tracked.empty() && stimulus.place(tracked).prefix() != common_.place(tracked).prefix()) {
      refuse_at(stimulus.place(tracked), "the procedure moves this parameter, so a condition cannot set it.");
    }
    const Settings own = own_settings(entry, place);
    std::vector<std::string> skipped = kind_.inert_keys(stimulus, tracked);
    skipped.insert(skipped.end(), own_keys_.begin(), own_keys_.end());
    std::vector<std::string> parts;
    if (own.has("name")) parts.push_back(own.text("name"));
    if (!own.has("name")) describe(entry, "", skipped, parts);
    describe(variation, "", skipped, parts);
    Condition condition{parts.empty() ? "default" : join(parts, ", "), kind_.canonical(std::move(stimulus), tracked)};
    if (trim(condition.name).empty()) refuse_at(own.place("name"), "a name cannot be empty.");
    if (protocol_.is_rating()) {
      condition.source =
          own.has("source")
              ? own.text("source")
              : describe_picture(condition.stimulus.value(condition.stimulus.has("reference") ? "reference" : "test"));
    }
    if (own.boolean("training")) return protocol_.training.push_back(std::move(condition));
    keep(std::move(condition), own, place);
  }

  void keep(Condition condition, const Settings& own, const Place& place) {
    // Rated conditions with names of their own stay apart, for a lab may well want one clip rated under two names.
    const int twin = stimuli_.add(condition.stimulus.fingerprint() +
                                  (protocol_.is_rating() && own.has("name") ? condition.name : ""));
    const bool is_new = twin == count_of(protocol_.conditions);
    const int known_names = names_.size();
    if (names_.add(condition.name) < known_names &&
        (is_new || protocol_.is_rating() || protocol_.condition_named(condition.name, place) != twin)) {
      refuse_at(own.has("name") ? own.place("name") : place,
                "two conditions are named \"{}\". Give each a name of its own.", condition.name);
    }
    if (is_new) {
      protocol_.conditions.push_back(std::move(condition));
      own_.push_back(own);
      return;
    }
    ++collapsed_;
    if (names_.size() > known_names) protocol_.conditions[twin].aliases.push_back(condition.name);
  }

  void find_baselines() {
    for (int i = 0; i < count_of(protocol_.conditions); ++i) {
      Condition& condition = protocol_.conditions[i];
      const int baseline =
          own_[i].has("baseline")
              ? protocol_.condition_named(own_[i].text("baseline"), own_[i].place("baseline"))
              : stimuli_.find(kind_.without_maskers(condition.stimulus, protocol_.tracked).fingerprint());
      if (baseline >= 0 && baseline != i) condition.baseline = protocol_.conditions[baseline].name;
    }
  }

  void add_hidden_references() {
    NameIndex referenced;
    for (const Condition& condition : protocol_.conditions) {
      if (shows_reference(condition.stimulus)) referenced.add(condition.source);
    }
    for (std::size_t i = 0, listed = protocol_.conditions.size(); i < listed; ++i) {
      const Condition condition = protocol_.conditions[i];
      if (referenced.find(condition.source) >= 0) continue;
      if (!condition.stimulus.has("reference"))
        refuse_at(protocol_.procedure.place("hidden_reference"), "the condition \"{}\" has no reference to hide.",
                  condition.name);
      referenced.add(condition.source);
      const std::string name = condition.source + " (reference)";
      if (names_.find(name) >= 0)
        refuse_at(protocol_.procedure.place("hidden_reference"), "a condition is already named \"{}\".", name);
      protocol_.conditions.push_back({name, reference_alone(condition.stimulus), "", condition.source});
    }
  }

  Protocol& protocol_;
  const StimulusKind& kind_;
  const Settings& common_;
  std::vector<std::string> own_keys_;
  Place vary_place_;
  NameIndex names_;
  /// Numbered as the conditions are, as is `own_`.
  NameIndex stimuli_;
  std::vector<Settings> own_;
  std::size_t collapsed_ = 0;
};

}  // namespace

void read_conditions(Protocol& protocol, const Settings& common) { ConditionReader(protocol, common).read(); }

}  // namespace limen
