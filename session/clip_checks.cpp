#include "session/clip_checks.h"

#include <algorithm>

#include "core/hash.h"
#include "core/text.h"
#include "procedures/schedule.h"
#include "stimuli/media.h"
#include "stimuli/media/psnr.h"

namespace limen {
namespace {

/// The width of the slider's panel at the screen's right edge. Beside one picture it may lie over the edge of that;
/// beside two it would hide part of the test alone.
int slider_margin_px(const Method& method, const StimulusContext& context) {
  constexpr double kPanelHeights = 0.24;
  if (method.task.form != AnswerForm::kSlider || method.task.places == nullptr) return 0;
  return static_cast<int>(std::ceil(kPanelHeights * context.profile().resolution.height));
}

void require_room(const Condition& condition, Size picture, const Place& place, const StimulusContext& context) {
  const Size screen = context.profile().resolution;
  const Method& method = *condition.method;
  const Size extent = extent_of(method, picture, context);
  if (extent.width <= screen.width && extent.height <= screen.height) return;
  const int count = count_of(places_of(method, picture, context));
  const int room = (screen.width - (extent.width - count * picture.width)) / count;
  const double fitting =
      condition.stimulus.number("scale") * std::min(1.0 * room / picture.width, 1.0 * screen.height / picture.height);
  if (count == 1) {
    refuse_at(place,
              "condition \"{}\" is {}x{} pixels, and does not fit on the screen of {}x{}. A \"scale\" of {} would, and "
              "so would \"fit\": \"shrink\".",
              condition.name, picture.width, picture.height, screen.width, screen.height,
              std::floor(1000 * fitting) / 1000);
  }
  refuse_at(place,
            "condition \"{}\" is {}x{} pixels. {} of those side by side, with gap_px{}, need {}x{}, and the screen is "
            "{}x{}.\n  Set \"crop.width\" to {} or less, which keeps the pixels as they are, or \"scale\" to {}.",
            condition.name, picture.width, picture.height, count,
            slider_margin_px(method, context) > 0 ? " and the slider" : "", extent.width, extent.height, screen.width,
            screen.height, std::max(0, room / 2 * 2), std::max(0.0, std::floor(1000 * fitting) / 1000));
}

void require_suited_length(const Condition& condition, const ClipFacts& facts, const Place& place) {
  const RatingRules& rules = condition.method->task.rating;
  const Settings& procedure = condition.method->procedure_settings;
  if (rules.viewing == Viewing::kFlicker && facts.frame_rate_hz > 0)
    refuse_at(place, "the flicker test is for stills, and condition \"{}\" is a clip.", condition.name);
  if (rules.settling_s > 0 && facts.duration_s < rules.settling_s + procedure.number("sample_interval_s")) {
    refuse_at(procedure.place("settling_s"),
              "condition \"{}\" lasts {:.4g} s, so no reading would come after the first {:g} s. Lower this, or use "
              "longer clips.",
              condition.name, facts.duration_s, rules.settling_s);
  }
}

std::string format_of(const ClipFacts& facts) {
  return fmt::format("{}x{}, {}", facts.size.width, facts.size.height,
                     facts.frame_rate_hz > 0 ? fmt::format("{:.4g} s", facts.duration_s) : "a still");
}

}  // namespace

std::vector<Rect> places_of(const Method& method, Size picture, const StimulusContext& context) {
  if (method.task.places == nullptr) return {Rect::centred(0, 0, picture)};
  std::vector<Rect> places = method.task.places(method.procedure_settings, picture, context.geometry());
  for (Rect& place : places) place.x -= slider_margin_px(method, context) / 2;
  return places;
}

Size extent_of(const Method& method, Size picture, const StimulusContext& context) {
  const std::vector<Rect> places = places_of(method, picture, context);
  return {places.back().right() - places.front().x + slider_margin_px(method, context), picture.height};
}

ClipFacts check_clip(const Protocol& protocol, const Condition& condition, const StimulusContext& context,
                     bool measures_psnr) {
  const Settings& stimulus = condition.stimulus;
  const Place place = stimulus.place(stimulus.has("test") ? "test" : "reference");
  const bool shows_both = !std::ranges::all_of(condition.method->task.arrangements.front().patches, &Patch::is_test);
  if (shows_both && !stimulus.has("reference"))
    refuse_at(place, "{} shows a reference, and condition \"{}\" has none.", protocol.procedure_type, condition.name);
  if (stimulus.number("position.x_deg") != 0 || stimulus.number("position.y_deg") != 0) {
    refuse_at(stimulus.place(stimulus.given("position.x_deg") ? "position.x_deg" : "position.y_deg"),
              "a picture that is rated is shown in the middle of the screen. A position is for threshold tasks.");
  }
  const std::unique_ptr<Clip> test = open_media(stimulus, context, true);
  const ClipInfo info = test->info();
  require_room(condition, info.size, place, context);
  ClipFacts facts{info.is_still ? condition.method->procedure_settings.number("still_s") : info.duration_s,
                  info.frame_rate_hz, "", kMissing, info.size};
  require_suited_length(condition, facts, place);
  std::uint64_t hash = hash_of(test->first_frame(), 0);
  facts.sides = {footage_of(stimulus, context, true, info)};
  if (shows_both) {
    const std::unique_ptr<Clip> reference = open_media(stimulus, context, false);
    const VideoFrame first = reference->first_frame();
    hash = hash_of(first, hash);
    facts.reference_hash = hash_of(first, 0);
    facts.sides.push_back(footage_of(stimulus, context, false, reference->info()));
  }
  if (stimulus.has("reference") && measures_psnr && stimulus.integer("psnr_frames") > 0 && !shows_reference(stimulus)) {
    facts.psnr_db = measure_psnr(*open_media(stimulus, context, false), *open_media(stimulus, context, true),
                                 stimulus.integer("psnr_frames"))
                        .db[0];
  }
  facts.hash = hash_to_text(hash);
  return facts;
}

void require_comparable(const Protocol& protocol, const std::vector<int>& items, const std::vector<ClipFacts>& facts) {
  const Condition& first = protocol.item(items.front());
  const Task& task = first.method->task;
  const Schedule& schedule = *task.rating.schedule;
  if (schedule.fewest_in_source < 2) return;
  const Place place = first.own.place("source");
  const char* noun = items.front() < count_of(protocol.conditions) ? "condition" : "training item";
  if (count_of(items) < schedule.fewest_in_source || count_of(items) > schedule.most_in_source) {
    refuse_at(place,
              "the source \"{}\" has {}, and {} needs from {} to {} in each. Those that are to be compared must have "
              "one \"source\".",
              first.source, counted(items.size(), noun), protocol.procedure_type, schedule.fewest_in_source,
              schedule.most_in_source);
  }
  const ClipFacts& model = facts[items.front()];
  for (const int item : items) {
    const Condition& other = protocol.item(item);
    const ClipFacts& own = facts[item];
    const auto require = [&](bool holds, const std::string& cause) {
      if (!holds)
        refuse_at(other.own.place("source"), "\"{}\" and \"{}\" are shown in one trial, {}", first.name, other.name,
                  cause);
    };
    require(other.method->procedure_settings.fingerprint() == first.method->procedure_settings.fingerprint(),
            "so they must have the same \"procedure\" keys.");
    require(own.reference_hash == model.reference_hash, "beside their reference, so they must have the same one.");
    const double slowest_hz = std::min(own.frame_rate_hz, model.frame_rate_hz);
    const bool as_long = (own.frame_rate_hz > 0) == (model.frame_rate_hz > 0) &&
                         std::abs(own.duration_s - model.duration_s) * slowest_hz < 0.5;
    require(task.intervals() > 1 || (own.size == model.size && as_long),
            fmt::format("in step, and differ: {} against {}. Give both one \"reference\" and set \"match_reference\", "
                        "or show them one after the other.",
                        format_of(model), format_of(own)));
  }
}

}  // namespace limen
