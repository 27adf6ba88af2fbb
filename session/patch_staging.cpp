#include "session/patch_staging.h"

#include <algorithm>
#include <set>

#include "core/hash.h"
#include "core/name_index.h"
#include "core/text.h"
#include "stimuli/gamut.h"

namespace limen {
namespace {

std::string identity_of(const StimulusKind& kind, const Settings& settings) {
  // Two sections of one kind may declare different keys.
  return fmt::format("{} {} {}", kind.name, static_cast<const void*>(&kind), settings.fingerprint());
}

Size larger(Size a, Size b) { return {std::max(a.width, b.width), std::max(a.height, b.height)}; }

}  // namespace

/// A patch or an accessory, ready to be rendered.
struct PatchStager::Part {
  Appearance appearance;
  const StimulusKind* kind;
  Settings settings;
  bool is_test;
  /// The patch whose place it is in; nothing for the middle of the screen.
  std::optional<std::size_t> patch;
};

Settings patch_settings(const Protocol& protocol, int condition, const Patch& patch, double level) {
  Settings settings = protocol.conditions[condition].stimulus;
  if (patch.level_gain && settings.declares(protocol.tracked))
    settings.set(protocol.tracked, patch.level_offset + *patch.level_gain * level);
  if (!patch.changes.is_null()) settings.apply(patch.changes, patch.changes_place);
  return settings;
}

Settings task_settings(const Protocol& protocol, int condition, double level) {
  const Settings& task = protocol.method(condition).task_settings;
  const std::string key = protocol.tracked_task_key();
  return key.empty() ? task : task.with(key, level);
}

double nearest_rung(const Method& method, double level) {
  if (method.rungs.empty()) return level;
  const LevelRange& range = method.recipe.range;
  const auto distance = [&](double rung) {
    const double apart = std::abs(range.axis.position(rung) - range.axis.position(level));
    return rung < range.min_level || rung > range.max_level ? kInfinity : apart;
  };
  return *std::min_element(method.rungs.begin(), method.rungs.end(),
                           [&](double a, double b) { return distance(a) < distance(b); });
}

std::array<int, 2> position_px(const Settings& stimulus, const Geometry& geometry) {
  if (!stimulus.declares("position.x_deg")) return {0, 0};
  return {nearest_int(flat_screen_deg(stimulus.number("position.x_deg")) * geometry.across_ppd),
          -nearest_int(flat_screen_deg(stimulus.number("position.y_deg")) * geometry.down_ppd)};
}

void require_showable(const Movie& movie, const Protocol& protocol, int condition, double level) {
  if (!gun_out_of_gamut(movie)) return;
  refuse_at({protocol.file}, "{} = {} leaves this display's gamut in condition \"{}\", so it is not shown.",
            protocol.tracked, level, protocol.conditions[condition].name);
}

std::vector<PatchStager::Part> PatchStager::parts_of(const Trial& trial, std::optional<std::uint64_t> seed) const {
  const Method& method = protocol_.method(trial.condition);
  const std::vector<Patch>& patches = method.task.arrangement(trial.target, trial.is_catch).patches;
  std::vector<Part> parts;
  for (std::size_t i = 0; i < patches.size(); ++i) {
    parts.push_back({{patches[i].name, Role::kStimulus, patches[i].interval},
                     protocol_.stimulus.get(),
                     patch_settings(protocol_, trial.condition, patches[i], trial.level),
                     patches[i].is_test,
                     i});
  }
  for (const Accessory& accessory : method.accessories) {
    std::set<std::pair<int, int>> filled;
    for (std::size_t i = 0; i < patches.size(); ++i) {
      const int interval = accessory.role == Role::kAdaptor ? 0 : patches[i].interval;
      if (!filled.emplace(interval, accessory.at_patches ? patches[i].place : 0).second) continue;
      parts.push_back({{std::string(kAccessoryNames.at(static_cast<int>(accessory.role))), accessory.role, interval},
                       accessory.kind.get(),
                       accessory.stimulus,
                       true,
                       accessory.at_patches ? std::optional(i) : std::nullopt});
    }
  }
  if (!seed) return parts;
  const std::uint64_t showing =
      Random(*seed, trial.practice ? "practice noise" : "trial noise", trial.showing()).seed();
  for (std::size_t i = 0; i < parts.size(); ++i) {
    Part& part = parts[i];
    if (part.kind->reseeded == nullptr) continue;
    part.settings = part.kind->reseeded(std::move(part.settings),
                                        Random(showing, "role", static_cast<int>(part.appearance.role)).seed(),
                                        Random(showing, "patch", i).seed());
  }
  return parts;
}

const StimulusPair& PatchStager::render(const StimulusKind& kind, const Settings& settings) {
  const std::string identity = identity_of(kind, settings);
  const auto found = pairs_.find(identity);
  return found != pairs_.end() ? found->second : pairs_[identity] = kind.render(settings, context_);
}

std::vector<RefreshLimit> PatchStager::refresh_limits() const {
  std::vector<RefreshLimit> limits;
  for (const auto& entry : pairs_)
    limits.insert(limits.end(), entry.second.refresh_limits.begin(), entry.second.refresh_limits.end());
  return limits;
}

std::string PatchStager::hash(const std::vector<Part>& parts) {
  struct KnownHash {
    std::string text;
    /// With the long key that it is kept under.
    static std::size_t bytes() { return 1024; }
  };
  NameIndex identities;
  std::vector<std::string> hashes;
  for (const Part& part : parts) {
    const std::string identity = identity_of(*part.kind, part.settings);
    if (identities.add(identity) < count_of(hashes)) continue;
    hashes.push_back(
        context_.cached("hash " + identity, [&] { return KnownHash{hash_of(render(*part.kind, part.settings))}; })
            ->text);
  }
  return hashes.size() == 1 ? hashes.front() : hash_text(join(hashes, ""));
}

std::string PatchStager::hash(const Trial& trial, std::optional<std::uint64_t> seed) {
  return hash(parts_of(trial, seed));
}

PatchTrial PatchStager::stage(const Trial& trial, const Staging& staging) {
  const Task& task = protocol_.method(trial.condition).task;
  const std::vector<Patch>& patches = task.arrangement(trial.target, trial.is_catch).patches;
  const Settings settings = task_settings(protocol_, trial.condition, trial.level);
  const std::vector<Part> parts = parts_of(trial, staging.seed);
  PatchTrial staged{Timeline(settings, task.intervals(), staging.refresh_hz,
                             present(staging.adaptor_s) ? staging.adaptor_s : settings.number("adaptor.top_up_s"))};

  Size cell;
  std::map<std::pair<const StimulusPair*, bool>, int> movies;
  for (const Part& part : parts) {
    const StimulusPair& pair = render(*part.kind, part.settings);
    const auto [movie, is_new] = movies.emplace(std::pair(&pair, part.is_test), count_of(movies));
    if (is_new) staged.movies.push_back(pair.side(part.is_test));
    staged.appearances.push_back(part.appearance);
    staged.appearances.back().movie = movie->second;
    if (part.appearance.role == Role::kStimulus) cell = larger(cell, pair.test->size());
  }
  const Geometry& geometry = context_.geometry();
  const std::vector<Rect> places =
      task.places != nullptr ? task.places(settings, cell, geometry) : std::vector{Rect::centred(0, 0, cell)};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    Appearance& appearance = staged.appearances[i];
    Rect anchor;
    if (const std::optional<std::size_t> patch = parts[i].patch)
      anchor = *patch == i ? places[patches[i].place] : staged.appearances[*patch].area;
    const auto [right, down] = position_px(parts[i].settings, geometry);
    appearance.area =
        Rect::centred(anchor.centre_x() + right, anchor.centre_y() + down, staged.movies[appearance.movie].size());
  }

  const auto named_target = [&](const Patch& patch) { return patch.name == task.arrangements[trial.target].target; };
  const auto target = std::find_if(patches.begin(), patches.end(), named_target);
  const Part& judged = parts[target == patches.end() ? 0 : target - patches.begin()];
  const StimulusPair& pair = render(*judged.kind, judged.settings);
  staged.test = pair.side(true);
  staged.reference =
      task.standard ? staged.movies[staged.appearances[&judged == parts.data() ? 1 : 0].movie] : pair.side(false);
  staged.test_interval = judged.appearance.interval;
  staged.hash = hash(parts);
  return staged;
}

}  // namespace limen
