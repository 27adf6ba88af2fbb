#include "session/plan.h"

#include "core/files.h"
#include "core/hash.h"
#include "core/parallel.h"
#include "stimuli/media/media.h"

namespace limen {
namespace {

/// The time that an observer usually takes to answer once the stimulus has gone, or to answer one that stays.
constexpr double kAnswerS = 0.5;
constexpr double kLookS = 2.5;

std::unique_ptr<StimulusContext> make_context(const Protocol& protocol, const DisplayProfile& profile,
                                              LuminanceNulls nulls) {
  const Settings& viewing = protocol.viewing;
  const double distance_cm =
      viewing.number_or("distance_cm", viewing.number("distance_screen_heights") * profile.height_cm);
  // Ratings have no adapting luminance to be refused, so theirs is simply one that any display can give.
  const double mean_cd_m2 =
      protocol.is_rating() ? profile.luminance({0.5, 0.5, 0.5}) : viewing.number("mean_luminance_cd_m2");
  return std::make_unique<StimulusContext>(
      profile, Geometry::at_distance(profile, distance_cm),
      ColourAxes(profile, mean_cd_m2, viewing.place("mean_luminance_cd_m2"), nulls), folder_of(protocol.file));
}

}  // namespace

Plan::Plan(Protocol protocol, const DisplayProfile& profile, Options options)
    : protocol_(std::move(protocol)), context_(make_context(protocol_, profile, options.nulls)) {
  if (!protocol_.conditions_file.empty()) context_->input_file(protocol_.conditions_file, {protocol_.file});
  if (protocol_.is_rating()) {
    check_ratings(options.measure_psnr);
  } else {
    check_thresholds(options.for_people);
  }
  for (const std::string& path : context_->inputs()) inputs_.push_back({path, ""});
  parallel_for(count_of(inputs_),
               [&](int i) { inputs_[i].hash = hash_file(join_path(folder_of(protocol_.file), inputs_[i].path)); });
  describe_design();
}

void Plan::describe_design() {
  const Protocol& p = protocol_;
  Design design{.title = p.general.text("title"),
                .viewing = p.viewing.to_json(),
                .stimulus_type = p.stimulus->name,
                .procedure = Json::object({{"type", p.procedure_type}}).merge(p.procedure.to_json()),
                .repeats = p.repeats(),
                .order = p.general.text("order"),
                .tracked = p.tracked};
  if (!p.is_rating()) {
    design.task = Json::object({{"type", p.task_kind->name}}).merge(p.task.to_json());
    design.unit = find_parameter(p.stimulus->parameters, p.tracked)->unit;
    design.higher_is_easier = p.track_context.higher_is_easier;
    design.guess = p.track_context.guess;
  }
  // Only what the protocol sets goes into its identity, so that a later version's new defaults do not change it.
  Json identity = Json::array({design.title, design.stimulus_type, p.procedure_type, design.task["type"],
                               design.repeats, design.order, p.general.value("instructions")});
  const auto add_identity = [&](const Settings& settings) {
    for (const Parameter& parameter : settings.declared()) {
      if (!(settings.value(parameter.name) == parameter.fallback))
        identity.push(Json::array({parameter.name, settings.value(parameter.name)}));
    }
  };
  add_identity(p.viewing);
  add_identity(p.procedure);
  if (!p.is_rating()) add_identity(p.task);
  for (int i = 0; i < count_of(p.conditions); ++i) {
    const Condition& c = p.conditions[i];
    design.conditions.push_back({c.name, c.stimulus.to_json(), c.baseline, c.source,
                                 p.is_rating() && shows_reference(c.stimulus),
                                 p.is_rating() ? clips_[i].psnr_db : kMissing});
    identity.push(Json::array({c.name, c.baseline, c.source}));
    add_identity(c.stimulus);
  }
  for (const InputRecord& input : inputs_) {
    if (input.path != p.conditions_file) identity.push(input.hash);
  }
  design.id = hash_text(identity.dump());
  const Geometry& geometry = context_->geometry();
  design.viewing.set("distance_cm", geometry.distance_cm)
      .set("distance_screen_heights", geometry.distance_cm / profile().height_cm)
      .set("pixels_per_degree", geometry.down_ppd);
  design_ = std::make_shared<const Design>(std::move(design));
}

std::vector<std::string> Plan::notes() const {
  std::vector<std::string> notes = protocol_.notes;
  for (std::string& note : context_->notes()) notes.push_back(std::move(note));
  return notes;
}

double Plan::expected_trials(int repeats) const {
  if (protocol_.is_rating()) return count_of(presentations(0, "", repeats));
  const double catch_rate = protocol_.task.declares("catch_rate") ? protocol_.task.number("catch_rate") : 0;
  return std::round(1.0 * typical_track_trials_ * count_of(protocol_.conditions) * repeats / (1 - catch_rate));
}

double Plan::expected_minutes(int repeats) const {
  if (protocol_.is_rating()) {
    double total_s = 0;
    const auto add = [&](int item) { total_s += presentation_s(*protocol_.method, protocol_.procedure, clip_s(item)); };
    for (const Presentation& presentation : presentations(0, "", repeats)) add(presentation.condition);
    for (int item = count_of(protocol_.conditions); item < count_of(clips_); ++item) add(item);
    return total_s / 60;
  }
  const Settings& task = protocol_.task;
  double trial_s = task.number("gap_s") + (task.has("duration_s") ? task.number("duration_s") + kAnswerS : kLookS);
  if (task.declares("interval_gap_s")) trial_s += task.number("interval_gap_s") + task.number("duration_s");
  return (expected_trials(repeats) + task.integer("practice_trials")) * trial_s / 60;
}

ResultTable Plan::condition_table() const {
  ResultTable table{"conditions", "Conditions"};
  for (int i = 0; i < count_of(protocol_.conditions); ++i) {
    const Condition& c = protocol_.conditions[i];
    Json row = Json::object({{"name", c.name}});
    if (protocol_.is_rating()) {
      const ClipFacts& clip = clips_[i];
      row.merge(Json::object({{"source", c.source},
                              {"size", fmt::format("{}x{}", clip.size.width, clip.size.height)},
                              {"duration_s", clip.duration_s},
                              {"frame_rate_hz", clip.frame_rate_hz > 0 ? clip.frame_rate_hz : kMissing},
                              {"psnr_db", clip.psnr_db}}));
    } else {
      row.set("baseline", c.baseline.empty() ? Json() : Json(c.baseline));
    }
    table.rows.push(row.set("stimulus", design_->conditions[i].stimulus));
  }
  return table;
}

}  // namespace limen
