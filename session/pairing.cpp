#include "session/pairing.h"

#include <algorithm>

#include "core/text.h"

namespace limen {
namespace {

/// Rounding in single precision, far below what any display can show.
constexpr float kSameLight = 1e-6F;

/// A patch as the observer sees it.
struct Look {
  Movie movie;
  std::array<int, 2> position_px;
};

bool same_light(const Image& a, const Image& b) {
  const auto near = [](float x, float y) { return std::abs(x - y) <= kSameLight; };
  return a.size() == b.size() && std::equal(a.samples().begin(), a.samples().end(), b.samples().begin(), near);
}

bool is_blank(const Movie& movie) {
  const std::span<const float> samples = movie.steady->samples();
  return movie.motion.is_still() && std::equal(samples.begin() + 3, samples.end(), samples.begin());
}

/// The turn that brings an angle back to how it looked; nothing for a key that is not an angle.
std::optional<double> period_deg(const std::string& key) {
  if (key.ends_with("orientation_deg")) return 180;
  if (key.ends_with("direction_deg") || key.ends_with("phase_deg")) return 360;
  return std::nullopt;
}

class PairingCheck {
 public:
  PairingCheck(const Protocol& protocol, int condition, const StimulusContext& context, PatchStager& stager)
      : protocol_(protocol),
        number_(condition),
        name_(protocol.conditions[condition].name),
        method_(protocol.method(condition)),
        task_(method_.task),
        context_(context),
        stager_(stager),
        easiest_(nearest_rung(method_, method_.recipe.range.easiest_level())),
        hardest_(nearest_rung(method_, method_.recipe.range.hardest_level())) {}

  /// Empty when the level changes something, and the answers can be told apart.
  std::string nothing_to_see() const {
    const std::vector<Patch> patches = distinct_patches(task_);
    for (std::size_t i = 0; i < patches.size() && task_.has_right_answer; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        if (!alike(look(patches[i], easiest_), look(patches[j], easiest_))) continue;
        if (!task_.named_key.empty()) {
          return fmt::format(
              "two of the answers have the same stimulus even at the easiest level, {} = {}: {} does not tell them "
              "apart",
              protocol_.tracked, easiest_, task_.named_key);
        }
        return fmt::format(
            "the test does not differ from the {} even at the easiest level, {} = {}, so there is nothing to detect",
            task_.standard ? "standard" : "reference", protocol_.tracked, easiest_);
      }
    }
    const auto unmoved = [&](const Patch& patch) { return alike(look(patch, easiest_), look(patch, hardest_)); };
    if (protocol_.tracked_task_key().empty() && std::all_of(patches.begin(), patches.end(), unmoved))
      return fmt::format("{} has no effect: the stimuli do not differ from min_level to max_level", protocol_.tracked);
    return "";
  }

  void require_fit() const {
    if (task_.is_detection()) require_detection_measures_the_level();
    if (task_.standard && task_.has_right_answer) require_standard_suits_the_level();
    if (!task_.named_key.empty()) require_nameable();
    if (method_.level_is_difference || !task_.must_track.empty()) require_angles_grow_apart();
    for (const Accessory& accessory : method_.accessories) {
      if (!accessory.at_patches || !task_.named_key.starts_with("position.")) continue;
      refuse_at(accessory.stimulus.place(),
                "this would stand where the stimulus does, and so give the answer away. Set its \"at\" to \"centre\", "
                "and make it large enough to cover every position.");
    }
  }

 private:
  Look look(const Patch& patch, double level) const {
    const Settings settings = patch_settings(protocol_, number_, patch, level);
    return {stager_.render(*protocol_.stimulus, settings).side(patch.is_test),
            position_px(settings, context_.geometry())};
  }

  bool alike(const Look& a, const Look& b) const {
    const Motion& first = a.movie.motion;
    const Motion& second = b.movie.motion;
    if (a.position_px != b.position_px) return false;
    if (first.footage || second.footage) return hash_of(first, 0) == hash_of(second, 0);
    if (first.is_still() && second.is_still()) return same_light(*a.movie.steady, *b.movie.steady);
    // No rate that anyone would choose has whole cycles in both of these times.
    const auto same_at = [&](double time_s) {
      return same_light(a.movie.light_at(time_s, context_), b.movie.light_at(time_s, context_));
    };
    return same_at(0.01 * std::numbers::e) && same_at(0.2 * kPi);
  }

  void require_detection_measures_the_level() const {
    const std::string& tracked = protocol_.tracked;
    const Place place = method_.procedure_settings.place("track");
    const std::string& naming_task = protocol_.stimulus->naming_task;
    if (!naming_task.empty() && protocol_.tracked_parameter().unit != "contrast" &&
        protocol_.tracked_task_key().empty()) {
      refuse_at(method_.task_settings.place().child("type"),
                "{} asks only where or whether the {} is, which can be seen without resolving it, so {} would not be "
                "measured.\n  Use \"task\": {}",
                protocol_.task_type, protocol_.stimulus->name, tracked, naming_task);
    }
    if (!period_deg(tracked)) return;
    const bool is_direction = tracked.ends_with("direction_deg");
    // An angle matters to detection only against something that does not turn with it, such as a masker.
    const Look reference = look({}, easiest_);
    const bool turns_too = !contains(tracked, ".") && !alike(reference, look({}, hardest_));
    if (!is_direction && !turns_too && !is_blank(reference.movie)) return;
    refuse_at(place,
              "in condition \"{1}\" {0} has no bearing on the answer: {2} asks where or whether the test is, and it is "
              "as easy to find at any angle.\n  To ask which way it is turned, use \"task\": {{\"type\": "
              "\"identification\", \"parameter\": \"{0}\", \"answers\": [\"left\", \"right\"], \"signs\": [1, -1]}}\n  "
              "To ask which patch is turned, give the task \"standard\": {{\"{0}\": 0}}.",
              tracked, name_, protocol_.task_type);
  }

  /// Otherwise the answer could be had from something that the procedure does not move.
  void require_standard_suits_the_level() const {
    const std::string& tracked = protocol_.tracked;
    const Settings test = patch_settings(protocol_, number_, {}, easiest_);
    const Settings standard = patch_settings(protocol_, number_, task_.standard.value(), easiest_);
    for (const Parameter& key : test.declared()) {
      if (key.name == tracked || key.name.ends_with("seed") || test.value(key.name) == standard.value(key.name))
        continue;
      if (method_.level_is_difference) {
        refuse_at(standard.place(key.name),
                  "in condition \"{}\" this would tell the standard from the test even where their {} is the same. Set "
                  "it in \"stimulus\", or use the task comparison.",
                  name_, tracked);
      }
      if (period_deg(tracked)) {
        refuse_at(
            method_.procedure_settings.place("track"),
            "the standard turns with the test, so {0} has no bearing on the answer. To ask which patch is turned, "
            "give the task \"standard\": {{\"{0}\": 0}}.",
            tracked);
      }
    }
  }

  void require_nameable() const {
    if (protocol_.stimulus->reseeded == nullptr) return;
    const Settings settings = patch_settings(protocol_, number_, task_.arrangements.front().patches.front(), easiest_);
    if (protocol_.stimulus->reseeded(settings, 1, 2).value(task_.named_key) == settings.value(task_.named_key)) return;
    refuse_at(
        method_.task_settings.place("parameter"),
        "{} is drawn afresh for each showing, so it cannot be named. Set the stimulus's \"refresh\" to \"never\".",
        task_.named_key);
  }

  /// Two angles are most unlike at half a period apart. Beyond that, a higher level would be harder.
  void require_angles_grow_apart() const {
    const std::optional<double> period = period_deg(protocol_.tracked);
    if (!period) return;
    std::vector<double> angles_deg;
    for (const Patch& patch : distinct_patches(task_))
      angles_deg.push_back(patch_settings(protocol_, number_, patch, easiest_).number(protocol_.tracked));
    std::sort(angles_deg.begin(), angles_deg.end());
    const double apart_deg = angles_deg.back() - angles_deg.front();
    const double most_deg = *period * (count_of(angles_deg) - 1) / count_of(angles_deg);
    if (apart_deg <= most_deg + 1e-9) return;
    refuse_at(method_.range_place("max_level"),
              "at a level of {} the angles are {} deg apart, and beyond {:.4g} deg they grow alike again. Keep the "
              "levels within {:.4g}.",
              easiest_, apart_deg, most_deg, easiest_ * most_deg / apart_deg);
  }

  const Protocol& protocol_;
  int number_;
  const std::string& name_;
  const Method& method_;
  const Task& task_;
  const StimulusContext& context_;
  PatchStager& stager_;
  double easiest_;
  double hardest_;
};

}  // namespace

std::vector<Patch> distinct_patches(const Task& task) {
  std::vector<Patch> distinct;
  const auto add = [&](const Arrangement& arrangement) {
    for (const Patch& patch : arrangement.patches) {
      const auto same = [&](const Patch& other) {
        return other.is_test == patch.is_test && other.level_gain == patch.level_gain &&
               other.level_offset == patch.level_offset && other.changes == patch.changes;
      };
      // Two answers with one stimulus are a fault, which must not be hidden here.
      if (!task.named_key.empty() || std::none_of(distinct.begin(), distinct.end(), same)) distinct.push_back(patch);
    }
  };
  for (const Arrangement& arrangement : task.arrangements) add(arrangement);
  if (task.catch_trial) add(*task.catch_trial);
  return distinct;
}

std::string check_pairing(const Protocol& protocol, int condition, const StimulusContext& context,
                          PatchStager& stager) {
  const PairingCheck check(protocol, condition, context, stager);
  // A run that has begun goes on, whatever later rules say of it.
  if (!protocol.is_stored) check.require_fit();
  return check.nothing_to_see();
}

}  // namespace limen
