#include "tests/analysis/made_journals.h"

#include <algorithm>

#include "calibration/profile.h"
#include "procedures/track.h"

namespace limen::test {
namespace {

Journal started_journal(const Design& design, const std::string& observer, std::uint64_t seed) {
  return {.path = fmt::format("run-{}.jsonl", seed),
          .session = {.version = "0.1.0",
                      .observer = observer,
                      .seed = seed,
                      .model = Json::object({{"type", "formula"}}),
                      .display = to_json(nominal_profile()),
                      .design = std::make_shared<Design>(design)},
          .finished = true};
}

const TrialRecord& add_trial(Journal& journal, int condition, int track, double level, const Answering& answering,
                             Random& random) {
  journal.trials.push_back({.index = count_of(journal.trials),
                            .condition = journal.design().conditions[condition].name,
                            .target = "A",
                            .track = track,
                            .level = level});
  answering(condition, journal.trials.back(), random);
  return journal.trials.back();
}

const ProcedureKind& procedure_kind_of(const Json& procedure) { return choose_kind(procedure_kinds(), procedure, {}); }

}  // namespace

Design made_design(std::string_view task, std::string_view procedure, const std::string& tracked, double guess) {
  Json keys = json(procedure);
  const Strings types = names_of(procedure_kinds());
  if (contains(types, keys["type"].text()))
    keys.merge(Settings(procedure_kind_of(keys).parameters, keys, {}).to_json());
  return {.id = "made",
          .title = "Made study",
          .viewing = json(R"({"distance_screen_heights": 6, "pixels_per_degree": 113, "mean_luminance_cd_m2": 30,
                              "dither": "temporal"})"),
          .stimulus_type = "grating",
          .task = json(R"({"duration_s": 0.5, "ramp_s": 0})").merge(json(task)),
          .procedure = keys,
          .order = "blocked",
          .tracked = tracked,
          .unit = tracked.substr(tracked.rfind('_') + 1),
          .guess = guess};
}

ConditionRecord& add_condition(Design& design, std::string name, std::string_view stimulus, std::string_view task,
                               std::string_view procedure) {
  const auto overridden = [](Json common, std::string_view own) {
    return json(own).size() == 0 ? Json() : common.merge(json(own));
  };
  const NameParts parts = read_label(name).parts;
  design.conditions.push_back({.name = std::move(name),
                               .stimulus = json(R"({"contrast": 0.1, "frequency_cpd": 2})").merge(json(stimulus)),
                               .task = overridden(design.task, task),
                               .procedure = overridden(design.procedure, procedure),
                               .parts = parts});
  return design.conditions.back();
}

Journal made_run(const Design& design, const std::string& observer, std::uint64_t seed, const Answering& answering) {
  Journal journal = started_journal(design, observer, seed);
  Random random(seed, "made answers");
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    Json given = design.procedure_of(condition);
    for (const std::string& key : design.procedure_of(condition).keys()) {
      if (given[key].is_null()) given.erase(key);
    }
    const ProcedureKind& kind = procedure_kind_of(given);
    const TrackRecipe recipe =
        kind.prepare(Settings(kind.parameters, given, {}), {design.guess_of(condition), design.higher_is_easier});
    for (int repeat = 0; repeat < design.repeats; ++repeat) {
      const int number = count_of(journal.tracks);
      const std::unique_ptr<Track> track = recipe.start(Random(seed, "made tracks", number));
      int trials = 0;
      for (; const std::optional<double> level = track->next_level(); ++trials)
        track->record(add_trial(journal, condition, number, *level, answering, random).correct);
      const Estimate end = track->estimate();
      journal.tracks.push_back({number, design.conditions[condition].name, repeat, trials, end.level, end.ending,
                                end.converged, end.touched_limit});
    }
  }
  return journal;
}

Journal made_run(const Design& design, const std::string& observer, std::uint64_t seed, int trials,
                 const Answering& answering) {
  Journal journal = started_journal(design, observer, seed);
  Random random(seed, "made answers");
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    for (int i = 0; i < trials; ++i) add_trial(journal, condition, condition, kMissing, answering, random);
  }
  return journal;
}

void answer_forced_choice(TrialRecord& trial, const Strings& answers, double f, Random& random) {
  const int count = count_of(answers);
  const int target = random.below(count);
  trial.correct = random.chance(1.0 / count + (1 - 1.0 / count - 0.01) * f);
  trial.target = answers[target];
  trial.response = answers[trial.correct ? target : (target + 1 + random.below(count - 1)) % count];
}

std::string methods_of(const Report& report) { return report.sections.back().paragraphs.at(0); }

const Figure& figure_named(const Report& report, const std::string& name) {
  for (const Section& section : report.sections) {
    for (const Figure& figure : section.figures) {
      if (figure.name == name) return figure;
    }
  }
  fail("the report has no figure \"{}\"", name);
}

}  // namespace limen::test
