#include <algorithm>
#include <functional>
#include <map>

#include "simulation/kinds.h"
#include "stimuli/media/media.h"
#include "tasks/rating_parts.h"

namespace limen {
namespace {

struct RaterTraits {
  /// For each condition, and for its reference.
  std::vector<double> quality;
  std::vector<double> reference_quality;
  double bias_sd;
  double noise_sd;
};

class SimulatedRater final : public Observer {
 public:
  SimulatedRater(const Plan& plan, const RaterTraits& traits, std::uint64_t seed)
      : plan_(plan),
        traits_(traits),
        seed_(seed),
        bias_(traits.bias_sd * Random(seed, "simulated observer").normal()) {}

  std::optional<Response> respond(const Question& question, Listener& listener) override {
    const Trial& trial = question.trial;
    const int item = trial.condition;
    const Method& method = plan_.protocol().method(item);
    const ClipTrial shown = std::get<ClipTrial>(plan_.paradigm().stage(trial, {}));
    const ClipFacts& clip = *shown.facts;
    Random random(seed_, "simulated vote", trial.index);
    const auto mark = [&](double quality, double noise) {
      return std::clamp(std::round(10 * (quality + bias_ + traits_.noise_sd * noise)) / 10, 0.0, 100.0);
    };
    const double test = mark(traits_.quality[item], random.normal());
    Response rating{.timing = {.duration_s = presentation_s(method.task, method.procedure_settings, clip.duration_s)}};
    if (method.task.form == AnswerForm::kGrade) {
      rating.answer.value = std::min(5.0, 1 + std::floor(test / 20));
    } else if (method.task.form == AnswerForm::kMarks) {
      const double reference = mark(traits_.reference_quality[item], random.normal());
      for (int i = 0; i < 2; ++i) rating.answer.marks.at(i) = shown.arrangement->patches[i].is_test ? test : reference;
    } else {
      // A hand on a slider wanders: its error keeps about a third of itself over two seconds.
      const double interval_s = method.procedure_settings.number("sample_interval_s");
      const double kept = std::exp(-interval_s / 2);
      const int ticks = static_cast<int>(clip.duration_s / interval_s + 1e-9);
      double noise = random.normal();
      double sum = 0;
      for (int tick = 1; tick <= ticks; ++tick) {
        noise = kept * noise + std::sqrt(1 - square(kept)) * random.normal();
        const int frame = std::max(0, static_cast<int>(std::ceil(tick * interval_s * clip.frame_rate_hz - 1e-6)) - 1);
        listener.sampled(
            {trial.index, trial.attempt.number, tick * interval_s, frame, mark(traits_.quality[item], noise)});
        sum += mark(traits_.quality[item], noise);
      }
      rating.answer.value = sum / ticks;
    }
    return rating;
  }

 private:
  const Plan& plan_;
  const RaterTraits& traits_;
  std::uint64_t seed_;
  double bias_;
};

class RaterModel final : public Model {
 public:
  RaterModel(const Settings& settings, const Json& qualities, const Plan& plan)
      : plan_(plan), traits_{{}, {}, settings.number("bias_sd"), settings.number("noise_sd")} {
    const Protocol& protocol = plan.protocol();
    const Place place = settings.place().child("quality", qualities.line());
    if (!qualities.is_null() && !qualities.is_object())
      refuse_at(place, "expected an object with a condition's name for each key.");
    traits_.quality.assign(protocol.conditions.size(), kMissing);
    for (std::size_t i = 0; i < qualities.size(); ++i) {
      const Place named = place.child(qualities.keys()[i], qualities.items()[i].line());
      find_parameter(settings.declared(), "reference_quality")->check(qualities.items()[i], named);
      traits_.quality[protocol.condition_named(qualities.keys()[i], named)] = qualities.items()[i].number();
    }
    std::map<std::string, double> of_source;
    for (std::size_t i = 0; i < protocol.conditions.size(); ++i) {
      const Condition& condition = protocol.conditions[i];
      const bool is_reference = shows_reference(condition.stimulus);
      double& quality = traits_.quality[i];
      if (!present(quality))
        quality = settings.number_or(is_reference ? "reference_quality" : "default_quality", kMissing);
      if (!present(quality))
        refuse_at(place, "the condition \"{}\" has no quality. Give it one, or set default_quality.", condition.name);
      if (is_reference) of_source.emplace(condition.source, quality);
    }
    for (const Condition& condition : protocol.conditions) {
      traits_.reference_quality.push_back(
          of_source.emplace(condition.source, settings.number("reference_quality")).first->second);
    }
  }

  std::unique_ptr<Observer> observer(std::uint64_t seed) const override {
    return std::make_unique<SimulatedRater>(plan_, traits_, seed);
  }

  double truth(int condition) const override {
    const double quality = traits_.quality[condition];
    const Task& task = plan_.protocol().method(condition).task;
    if (task.form == AnswerForm::kGrade) return std::clamp(quality / 20 + 0.5, 1.0, 5.0);
    return task.rating.scores_are_differences ? traits_.reference_quality[condition] - quality : quality;
  }

 private:
  const Plan& plan_;
  RaterTraits traits_;
};

}  // namespace

ModelKind rater_model_kind() {
  return {
      {"rater",
       "Votes a condition's quality plus the observer's bias plus noise. `quality` gives each condition's, from 0 to "
       "100 on every scale: "
       "`{\"low rate\": 40}`. A grade is one fifth of that range.",
       {
           Parameter::number("bias_sd", 5, "", "How observers differ in all their votes together.").within(0, 100),
           Parameter::number("noise_sd", 8, "", "The noise of one vote.").within(0, 100),
           Parameter::number("reference_quality", 100, "", "The quality of a reference that `quality` does not name.")
               .within(0, 100),
           Parameter::number("default_quality", {}, "", "The quality of any other condition that it does not name.")
               .within(0, 100),
       }},
      [](const Task& task) { return task.choices.empty(); },
      "quality",
      [](const Settings& settings, const Json& own, const Plan& plan) -> std::unique_ptr<Model> {
        return std::make_unique<RaterModel>(settings, own, plan);
      }};
}

}  // namespace limen
