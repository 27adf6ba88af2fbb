#include "journal/record_json.h"

#include "core/error.h"
#include "core/limits.h"
#include "core/name_index.h"

namespace limen {
namespace {

/// Reads a member, and names it when it is wrong.
template <typename Getter>
auto member(const Json& record, std::string_view key, Getter get) {
  const Json& value = record.at(key);
  try {
    return (value.*get)();
  } catch (const InputError& error) {
    refuse("{}: {}", key, error.what());
  }
}

std::string text_at(const Json& record, std::string_view key) { return member(record, key, &Json::text); }
double number_at(const Json& record, std::string_view key) { return member(record, key, &Json::number); }
bool flag_at(const Json& record, std::string_view key) { return member(record, key, &Json::boolean); }

int count_at(const Json& record, std::string_view key) {
  const int count = member(record, key, &Json::integer);
  if (count < 0 || count > 1'000'000'000) refuse("{}: {} is out of range", key, count);
  return count;
}

// Members that a record may leave out, or give as null.
std::string optional_text(const Json& record, std::string_view key) {
  return record[key].is_null() ? "" : text_at(record, key);
}
double optional_number(const Json& record, std::string_view key) {
  return record[key].is_null() ? kMissing : number_at(record, key);
}
int optional_count(const Json& record, std::string_view key) {
  return record[key].is_null() ? 0 : count_at(record, key);
}
std::vector<double> optional_numbers(const Json& record, std::string_view key) {
  return record[key].is_null() ? std::vector<double>() : member(record, key, &Json::numbers);
}
bool optional_flag(const Json& record, std::string_view key) { return !record[key].is_null() && flag_at(record, key); }

Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

/// For members that few records have.
void set_unless_null(Json& record, std::string_view key, Json value) {
  if (!value.is_null()) record.set(key, std::move(value));
}

Json encode_location(const FileLocation& file) {
  return Json::object({{"absolute", file.absolute}, {"from_journal", file.from_journal}});
}

FileLocation decode_location(const Json& file) { return {text_at(file, "absolute"), text_at(file, "from_journal")}; }

Json encode_design(const Design& design) {
  Json conditions = Json::array();
  for (const ConditionRecord& c : design.conditions) {
    Json condition = Json::object({{"name", c.name}, {"stimulus", c.stimulus}});
    set_unless_null(condition, "task", c.task);
    set_unless_null(condition, "procedure", c.procedure);
    set_unless_null(condition, "guess", c.guess);
    set_unless_null(condition, "standard", c.standard);
    if (c.info.size() > 0) condition.set("info", c.info);
    conditions.push(condition.merge(
        design.has_levels()
            ? Json::object({{"baseline", text_or_null(c.baseline)}})
            : Json::object({{"source", c.source}, {"is_reference", c.is_reference}, {"psnr_db", c.psnr_db}})));
  }
  Json json = Json::object({{"id", design.id},
                            {"title", design.title},
                            {"viewing", design.viewing},
                            {"stimulus_type", design.stimulus_type},
                            {"task", design.task},
                            {"procedure", design.procedure},
                            {"repeats", design.repeats},
                            {"order", design.order},
                            {"tracked", text_or_null(design.tracked)},
                            {"unit", design.unit},
                            {"higher_is_easier", design.higher_is_easier},
                            {"guess", design.guess},
                            {"conditions", conditions}});
  if (design.observer_fields.size() > 0) json.set("observer_fields", design.observer_fields);
  return json;
}

Design decode_design(const Json& json) {
  Design design{.id = text_at(json, "id"),
                .title = text_at(json, "title"),
                .viewing = json.at("viewing"),
                .stimulus_type = text_at(json, "stimulus_type"),
                .task = json.at("task"),
                .procedure = json.at("procedure"),
                .repeats = count_at(json, "repeats"),
                .order = text_at(json, "order"),
                .tracked = optional_text(json, "tracked"),
                .unit = text_at(json, "unit"),
                .higher_is_easier = flag_at(json, "higher_is_easier"),
                .guess = number_at(json, "guess")};
  text_at(design.procedure, "type");
  if (json["observer_fields"].is_object()) design.observer_fields = json["observer_fields"];
  for (const Json& c : json.at("conditions").items()) {
    design.conditions.push_back({text_at(c, "name"), c.at("stimulus"), optional_text(c, "baseline"),
                                 optional_text(c, "source"), optional_flag(c, "is_reference"),
                                 optional_number(c, "psnr_db"), c["task"], c["procedure"], optional_number(c, "guess"),
                                 optional_number(c, "standard"), c["info"].is_object() ? c["info"] : Json::object(),
                                 read_label(text_at(c, "name")).parts});
    if (const double guess = design.guess_of(count_of(design.conditions) - 1); guess < 0 || guess >= 1)
      refuse("guess: {} is out of range", guess);
  }
  if (design.conditions.empty()) refuse("the design has no conditions");
  return design;
}

Json encode_earlier(const EarlierChoices& earlier, const Design& design) {
  if (earlier.journals.empty()) return {};
  Json counts = Json::array();
  for (const PairCount& pair : earlier.counts) {
    counts.push(Json::object({{"a", design.conditions[pair.a].name},
                              {"b", design.conditions[pair.b].name},
                              {"a_wins", pair.a_wins},
                              {"b_wins", pair.b_wins}}));
  }
  return Json::object({{"journals", Json::array_of(earlier.journals)}, {"counts", counts}});
}

EarlierChoices decode_earlier(const Json& json, const Design& design) {
  if (json.is_null()) return {};
  EarlierChoices earlier{member(json, "journals", &Json::texts)};
  NameIndex names;
  for (const ConditionRecord& condition : design.conditions) names.add(condition.name);
  for (const Json& pair : json.at("counts").items()) {
    const int a = names.find(text_at(pair, "a"));
    const int b = names.find(text_at(pair, "b"));
    if (a < 0 || b < 0 || a == b || design.conditions[a].source != design.conditions[b].source)
      refuse("start_from: {} is not a pair of one source's conditions", pair.brief());
    earlier.counts.push_back({a, b, 1.0 * count_at(pair, "a_wins"), 1.0 * count_at(pair, "b_wins")});
  }
  return earlier;
}

}  // namespace

Json encode(const ScreenRecord& screen) {
  Json json = Json::object({{"renderer", screen.renderer},
                            {"width_px", screen.width_px},
                            {"height_px", screen.height_px},
                            {"bits", screen.bits},
                            {"refresh_hz", screen.refresh_hz},
                            {"synced", screen.synced},
                            {"allow_unsynced", screen.allow_unsynced},
                            {"windowed", screen.windowed}});
  if (screen.clock.empty()) return json;
  json.merge(Json::object({{"desktop", screen.desktop},
                           {"monitor", screen.monitor},
                           {"clock", screen.clock},
                           {"variable_refresh", screen.variable_refresh}}));
  set_unless_null(json, "video", screen.video);
  set_unless_null(json, "triggers", screen.triggers);
  return json;
}

ScreenRecord decode_screen(const Json& json) {
  ScreenRecord screen{text_at(json, "renderer"),
                      count_at(json, "width_px"),
                      count_at(json, "height_px"),
                      count_at(json, "bits"),
                      number_at(json, "refresh_hz"),
                      flag_at(json, "synced"),
                      flag_at(json, "allow_unsynced"),
                      flag_at(json, "windowed"),
                      optional_text(json, "desktop"),
                      json["monitor"],
                      optional_text(json, "clock"),
                      optional_flag(json, "variable_refresh"),
                      json["video"],
                      json["triggers"]};
  if (screen.refresh_hz < 1 || std::max(screen.width_px, screen.height_px) > limits::kPictureSide) {
    refuse("the screen's size or refresh rate is out of range");
  }
  return screen;
}

Json encode(const SessionRecord& s) {
  Json inputs = Json::array();
  for (const InputRecord& input : s.inputs) inputs.push(Json::object({{"path", input.path}, {"xxh3", input.hash}}));
  Json json = Json::object({{"record", "session"},
                            {"format", kJournalFormat},
                            {"run_id", s.run_id},
                            {"version", s.version},
                            {"started_utc", s.started_utc},
                            {"observer", s.observer},
                            {"simulated", s.simulated()},
                            {"seed", s.seed},
                            {"model", s.model},
                            {"screen", encode(s.screen)},
                            {"notes", Json::array_of(s.notes)},
                            {"protocol", s.protocol},
                            {"protocol_file", encode_location(s.protocol_file)},
                            {"inputs", inputs},
                            {"design", encode_design(*s.design)},
                            {"isoluminance", s.isoluminance},
                            {"display_file", encode_location(s.display_file)},
                            {"display", s.display}});
  set_unless_null(json, "start_from", encode_earlier(s.start_from, *s.design));
  if (s.observer_record.size() > 0) json.set("observer_record", s.observer_record);
  if (s.order_row >= 0) json.set("order_row", s.order_row);
  return json;
}

SessionRecord decode_session(const Json& record) {
  const double seed = number_at(record, "seed");
  if (seed < 0 || seed > static_cast<double>(limits::kSeed)) refuse("seed: {} is out of range", seed);
  SessionRecord session{.run_id = text_at(record, "run_id"),
                        .version = text_at(record, "version"),
                        .started_utc = text_at(record, "started_utc"),
                        .observer = text_at(record, "observer"),
                        .seed = static_cast<std::uint64_t>(seed),
                        .model = record["model"],
                        .protocol = record.at("protocol"),
                        .protocol_file = decode_location(record.at("protocol_file")),
                        .display = record.at("display"),
                        .display_file = decode_location(record.at("display_file")),
                        .isoluminance = record["isoluminance"],
                        .screen = decode_screen(record.at("screen")),
                        .design = std::make_shared<Design>(decode_design(record.at("design"))),
                        .notes = member(record, "notes", &Json::texts)};
  for (const Json& input : record.at("inputs").items())
    session.inputs.push_back({text_at(input, "path"), text_at(input, "xxh3")});
  session.start_from = decode_earlier(record["start_from"], *session.design);
  if (record["observer_record"].is_object()) session.observer_record = record["observer_record"];
  if (!record["order_row"].is_null()) session.order_row = count_at(record, "order_row");
  return session;
}

Json encode(const TrialRecord& t, std::string_view record) {
  Json json = Json::object({{"record", record}, {"index", t.index}, {"condition", t.condition}, {"repeat", t.repeat}});
  if (t.track >= 0) {
    json.merge(Json::object({{"track", t.track},
                             {"level", t.level},
                             {"target", t.target},
                             {"response", t.response},
                             {"correct", t.correct},
                             {"catch", t.is_catch}}));
    set_unless_null(json, "asked_level", t.asked_level);
    set_unless_null(json, "setting", t.setting);
    set_unless_null(json, "adaptor_s", t.adaptor_s);
  } else {
    json.merge(Json::object({{"source", t.source},
                             {"dummy", t.dummy},
                             {"sitting", t.sitting},
                             {"score", t.score},
                             {"target", text_or_null(t.target)},
                             {"mark_a", t.mark_a},
                             {"mark_b", t.mark_b},
                             {"dropped_frames", t.timing.dropped_frames}}));
    if (!t.shown.empty()) json.set("shown", Json::array_of(t.shown));
    if (!t.marks.empty()) json.set("marks", Json::array_of(t.marks));
    set_unless_null(json, "response", text_or_null(t.response));
    if (!t.response.empty() && !t.target.empty()) json.set("correct", t.correct);
  }
  if (t.interruptions > 0) json.set("interruptions", t.interruptions);
  if (!t.timing.onsets_s.empty()) {
    json.merge(Json::object({{"onsets_s", Json::array_of(t.timing.onsets_s)},
                             {"offsets_s", Json::array_of(t.timing.offsets_s)},
                             {"missed_refreshes", Json::array_of(t.timing.missed_refreshes)}}));
  }
  set_unless_null(json, "response_clock", text_or_null(t.timing.response_clock));
  set_unless_null(json, "loading_s", t.timing.loading_s);
  set_unless_null(json, "minutes_left", t.minutes_left);
  if (t.track >= 0 && t.timing.dropped_frames > 0) json.set("dropped_frames", t.timing.dropped_frames);
  return json.merge(Json::object({{"response_time_s", t.timing.response_time_s},
                                  {"duration_s", t.timing.duration_s},
                                  {"frames", t.timing.frames},
                                  {"late_frames", t.timing.late_frames},
                                  {"attempt", t.attempt},
                                  {"stimulus_hash", t.stimulus_hash}}));
}

TrialRecord decode_trial(const Json& record, bool has_level) {
  TrialRecord t{.index = count_at(record, "index"),
                .condition = text_at(record, "condition"),
                .repeat = optional_count(record, "repeat"),
                .attempt = optional_count(record, "attempt"),
                .target = optional_text(record, "target"),
                .stimulus_hash = optional_text(record, "stimulus_hash"),
                .timing = {optional_number(record, "response_time_s"),
                           optional_number(record, "duration_s"),
                           optional_count(record, "frames"),
                           optional_count(record, "late_frames"),
                           optional_count(record, "dropped_frames"),
                           optional_numbers(record, "onsets_s"),
                           optional_numbers(record, "offsets_s"),
                           {},
                           optional_text(record, "response_clock"),
                           optional_number(record, "loading_s")}};
  for (const Json& refresh : record["missed_refreshes"].items()) t.timing.missed_refreshes.push_back(refresh.integer());
  t.interruptions = optional_count(record, "interruptions");
  t.minutes_left = optional_number(record, "minutes_left");
  if (!has_level) {
    t.source = text_at(record, "source");
    t.dummy = flag_at(record, "dummy");
    t.sitting = optional_count(record, "sitting");
    t.score = member(record, "score", &Json::number_or_missing);
    t.mark_a = optional_number(record, "mark_a");
    t.mark_b = optional_number(record, "mark_b");
    if (!record["shown"].is_null()) t.shown = member(record, "shown", &Json::texts);
    t.marks = optional_numbers(record, "marks");
    if (!t.marks.empty() && t.marks.size() != t.shown.size()) refuse("marks: expected one for each condition shown");
    t.response = optional_text(record, "response");
    t.correct = optional_flag(record, "correct");
    return t;
  }
  t.track = count_at(record, "track");
  t.level = number_at(record, "level");
  t.response = text_at(record, "response");
  t.correct = flag_at(record, "correct");
  t.is_catch = optional_flag(record, "catch");
  t.asked_level = optional_number(record, "asked_level");
  t.setting = optional_number(record, "setting");
  t.adaptor_s = optional_number(record, "adaptor_s");
  if (t.target.empty()) refuse("target: expected the name of a place or an answer");
  return t;
}

Json encode(const TrackRecord& t) {
  Json series = Json::array();
  for (const SeriesRecord& s : t.series) series.push(Json::object({{"ascending", s.ascending}, {"level", s.level}}));
  return Json::object({{"record", "track"},
                       {"track", t.track},
                       {"condition", t.condition},
                       {"repeat", t.repeat},
                       {"trials", t.trials},
                       {"estimate", t.estimate},
                       {"ending", t.ending},
                       {"converged", t.converged},
                       {"touched_limit", t.touched_limit},
                       {"series", series},
                       {"details", t.details}});
}

TrackRecord decode_track(const Json& record) {
  TrackRecord track{count_at(record, "track"),
                    text_at(record, "condition"),
                    count_at(record, "repeat"),
                    count_at(record, "trials"),
                    optional_number(record, "estimate"),
                    text_at(record, "ending"),
                    flag_at(record, "converged"),
                    flag_at(record, "touched_limit"),
                    {},
                    record["details"]};
  for (const Json& s : record["series"].items())
    track.series.push_back({flag_at(s, "ascending"), optional_number(s, "level")});
  return track;
}

Json encode(const TriggerRecord& t) {
  return Json::object(
      {{"record", "trigger"}, {"marks", t.marks}, {"byte", t.byte}, {"time_s", t.time_s}, {"sent", t.sent}});
}

Json encode(const SampleRecord& s) {
  Json json = Json::object({{"record", "sample"},
                            {"index", s.index},
                            {"attempt", s.attempt},
                            {"time_s", s.time_s},
                            {"frame", s.frame},
                            {"value", s.value}});
  if (s.version >= 0) json.set("version", s.version);
  return json;
}

SampleRecord decode_sample(const Json& record) {
  const SampleRecord sample{
      count_at(record, "index"),        count_at(record, "attempt"),
      number_at(record, "time_s"),      count_at(record, "frame"),
      optional_number(record, "value"), record["version"].is_null() ? -1 : count_at(record, "version")};
  if (sample.time_s < 0 || sample.time_s > 1e6 || sample.value < 0 || sample.value > 100) {
    refuse("the sample's time or value is out of range");
  }
  return sample;
}

}  // namespace limen
