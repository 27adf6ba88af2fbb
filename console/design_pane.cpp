#include "console/design_pane.h"

#include <algorithm>
#include <charconv>

#include "booth/runs/runs.h"
#include "console/trial_timeline.h"
#include "core/formats/json_io.h"
#include "core/formats/text_decoding.h"
#include "core/limits.h"
#include "core/name_index.h"
#include "core/system/clock.h"
#include "core/system/files.h"
#include "core/text.h"
#include "prediction/predictions.h"
#include "reports/labels.h"

namespace limen {
namespace {

/// With the line of the protocol that it starts by naming, if it does.
Json placed_message(std::string_view kind, const std::string& text, const std::string& protocol_path) {
  int line = 0;
  std::string_view rest = text;
  if (text.starts_with(protocol_path + ":")) {
    rest.remove_prefix(protocol_path.size() + 1);
    rest.remove_prefix(std::from_chars(rest.begin(), rest.end(), line).ptr - rest.begin());
    rest = line > 0 && rest.starts_with(": ") ? rest.substr(2) : (line > 0 ? text : trim(rest));
  }
  return Json::object({{"kind", kind}, {"line", line}, {"text", rest}});
}

Json with_messages(Json design, std::string_view kind, const std::vector<std::string>& texts,
                   const std::string& protocol_path) {
  Json messages = design["messages"].is_array() ? design["messages"] : Json::array();
  for (const std::string& text : texts) messages.push(placed_message(kind, text, protocol_path));
  return std::move(design.set("messages", std::move(messages)));
}

Json condition_views(const Plan& plan) {
  Json conditions = Json::array();
  for (int i = 0; i < count_of(plan.design()->conditions); ++i) {
    Json captions = Json::array();
    for (const StimulusView& view : views_of(plan, i)) captions.push(view.caption(*plan.design()));
    conditions.push(Json::object({{"name", plain_name(plan.design()->conditions[i].label())}, {"views", captions}}));
  }
  return conditions;
}

/// One for each of the first few methods that differ in it, with the first condition that has it.
Json timelines(const Plan& plan, double refresh_hz) {
  constexpr std::size_t kMostMethods = 12;
  const Protocol& protocol = plan.protocol();
  std::vector<const Method*> methods;
  NameIndex seen;
  Json found = Json::array();
  for (int i = 0; i < count_of(protocol.conditions) && methods.size() < kMostMethods; ++i) {
    if (std::ranges::find(methods, &protocol.method(i)) != methods.end()) continue;
    methods.push_back(&protocol.method(i));
    const Json parts = trial_timeline(plan, i, refresh_hz);
    if (seen.add(parts.dump()) == count_of(found))
      found.push(Json::object({{"condition", plain_name(protocol.conditions[i].label())}, {"parts", parts}}));
  }
  return found;
}

Json plan_json(const Plan& plan, double refresh_hz) {
  const Design& design = *plan.design();
  const Geometry& geometry = plan.context().geometry();
  return Json::object({{"ok", true},
                       {"title", design.title},
                       {"trials", plan.expected_trials(design.repeats)},
                       {"minutes", plan.expected_minutes(design.repeats)},
                       {"distance_cm", geometry.distance_cm},
                       {"pixels_per_degree", geometry.down_ppd},
                       {"tracked", design.has_levels() ? key_words(design.tracked) : ""},
                       {"conditions", condition_views(plan)},
                       {"timelines", timelines(plan, refresh_hz)}});
}

}  // namespace

DesignPane::DesignPane(DesignSource source)
    : source_(std::move(source)), watcher_([this](const std::stop_token& stop) { watch(stop); }) {}

std::shared_ptr<const CheckedDesign> DesignPane::latest() const {
  const std::scoped_lock lock(mutex_);
  return latest_;
}

void DesignPane::check_again_if_refused() {
  if (latest()->json["ok"] == false) check_is_asked_ = true;
}

void DesignPane::publish(Json json, std::shared_ptr<const Plan> plan) {
  const std::scoped_lock lock(mutex_);
  CheckedDesign next = *latest_;
  ++next.version;
  if (plan && plan != next.plan) {
    next.plan = std::move(plan);
    next.plan_version = next.version;
  }
  next.json = std::move(json.set("plan_version", next.plan_version));
  latest_ = std::make_shared<const CheckedDesign>(std::move(next));
}

std::string DesignPane::stamps() const {
  std::string all = change_stamp(source_.protocol_path) + "," + change_stamp(source_.display);
  for (const std::string& input : inputs_) all += "," + change_stamp(input);
  return all;
}

void DesignPane::watch(const std::stop_token& stop) {
  constexpr double kPollS = 0.15;
  for (std::string checked; !stop.stop_requested(); sleep_for_s(kPollS)) {
    const std::string now = stamps();
    if (now == checked && !check_is_asked_.exchange(false)) continue;
    const std::size_t known = inputs_.size();
    check();
    // What was known before the check keeps its stamp from then, so that a save during the check is not missed.
    checked = now;
    for (std::size_t i = known; i < inputs_.size(); ++i) checked += "," + change_stamp(inputs_[i]);
  }
}

void DesignPane::check() {
  const std::string& path = source_.protocol_path;
  Json json = Json::object({{"file", path}, {"display", source_.display}});
  try {
    json.set("source", decode_text(read_file(path, limits::kJsonFileBytes), path));
    Json document = parse_typed_json(json["source"].text(), path);
    if (document["conditions"].is_text()) add_once(inputs_, join_path(folder_of(path), document["conditions"].text()));
    const auto plan = std::make_shared<const Plan>(parse_protocol(std::move(document), path),
                                                   load_profile(source_.display), PlanOptions{.measure_psnr = false});
    for (const InputRecord& input : plan->inputs()) add_once(inputs_, join_path(folder_of(path), input.path));
    json = with_messages(json, "warning", warnings_for(*plan, source_.refresh_hz), path);
    json = with_messages(json, "note", plan->notes_and_advice(), path);
    json.merge(plan_json(*plan, source_.refresh_hz));
    // The model takes longer than all the rest, so its part follows.
    publish(Json(json).set("checking", true), plan);
    std::vector<std::string> notes;
    json = with_messages(
        json, "warning",
        range_warnings(*plan, ModelFile::load(std::string(kStandardModel)), 1e6 * kUsualModelMegapixels, notes), path);
    publish(with_messages(json, "note", notes, path), plan);
  } catch (const std::exception& error) {
    publish(with_messages(json.set("ok", false), "error", {error.what()}, path), nullptr);
  }
}

std::string DesignPane::picture(int plan_version, int condition, int view, bool full_size) {
  constexpr int kSmallSidePx = 480;
  constexpr std::size_t kMostKept = 8;
  const std::scoped_lock lock(drawing_mutex_);
  const std::shared_ptr<const CheckedDesign> design = latest();
  if (!design->plan || design->plan_version != plan_version ||
      condition >= count_of(design->plan->design()->conditions))
    refuse("The protocol has changed, or has no such condition.");
  const std::tuple key(plan_version, condition, full_size);
  auto found = std::ranges::find_if(drawn_, [&](const auto& entry) { return entry.first == key; });
  if (found == drawn_.end()) {
    if (drawn_.size() == kMostKept) drawn_.pop_back();
    found = drawn_.emplace(drawn_.begin(), key,
                           draw_views(*design->plan, condition, views_of(*design->plan, condition),
                                      full_size ? limits::kPictureSide : kSmallSidePx));
  }
  if (view >= count_of(found->second.pictures)) refuse("The condition has no such picture.");
  return found->second.pictures[view].png;
}

}  // namespace limen
