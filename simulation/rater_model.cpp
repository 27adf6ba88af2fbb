#include <algorithm>
#include <functional>
#include <map>

#include "simulation/kinds.h"
#include "statistics/statistics.h"
#include "stimuli/media.h"
#include "tasks/rating_parts.h"

namespace limen {
namespace {

struct RaterTraits {
  /// For each condition, and for its reference.
  std::vector<double> quality;
  std::vector<double> reference_quality;
  double bias_sd;
  double noise_sd;

  /// Of the difference between two sides, each with its own noise.
  double sd_of_lead() const { return std::numbers::sqrt2 * noise_sd; }
};

/// A comparison scale's grades share the differences from -100 to 100 equally.
double comparison_step(const RatingRules& rules) { return 200.0 / count_of(rules.labels); }

class SimulatedRater final : public Observer {
 public:
  SimulatedRater(const Plan& plan, const RaterTraits& traits, std::uint64_t seed)
      : plan_(plan),
        traits_(traits),
        seed_(seed),
        bias_(traits.bias_sd * Random(seed, "simulated observer").normal()) {}

  std::optional<Response> respond(const Question& question, Listener& listener) override {
    const Trial& trial = question.trial;
    const Method& method = plan_.protocol().method(trial.condition);
    const ClipTrial shown = std::get<ClipTrial>(plan_.paradigm().stage(trial, {}));
    Random random(seed_, "simulated vote", trial.index);
    return Response{answer(trial, shown, random, listener),
                    {.duration_s = presentation_s(method.task, method.procedure_settings, shown.intervals(),
                                                  shown.facts->duration_s)}};
  }

 private:
  double mark(double quality, double noise) const {
    return std::clamp(std::round(10 * (quality + bias_ + traits_.noise_sd * noise)) / 10, 0.0, 100.0);
  }

  /// How much better the first looks. The observer's bias falls out, and no scale's ends limit it.
  double lead(double first, double second, Random& random) const {
    return first - second + traits_.sd_of_lead() * random.normal();
  }

  bool prefers(double first, double second, Random& random) const {
    const double seen = lead(first, second, random);
    return seen == 0 ? random.chance(0.5) : seen > 0;
  }

  Answer answer(const Trial& trial, const ClipTrial& shown, Random& random, Listener& listener) const {
    const Task& task = shown.item->method->task;
    const RatingRules& rules = task.rating;
    const double quality = traits_.quality[trial.condition];
    const double reference = traits_.reference_quality[trial.condition];
    const bool test_is_a = shown.views.front().patch->is_test;
    if (task.form == AnswerForm::kChoice) {
      if (!task.has_right_answer) return {prefers(quality, traits_.quality[trial.version(1)], random) ? 0 : 1};
      const int right = task.arrangements[trial.target].right_choice;
      return {prefers(reference, quality, random) ? right : 1 - right};
    }
    if (rules.grades_b_against_a) {
      const double steps = (test_is_a ? -1 : 1) * lead(quality, reference, random) / comparison_step(rules);
      return {.value = 1.0 * std::clamp(nearest_int(steps), rules.lowest_grade, -rules.lowest_grade)};
    }
    const double test = mark(quality, random.normal());
    switch (task.form) {
      case AnswerForm::kGrade: {
        const double grades = count_of(rules.labels);
        return {.value = rules.lowest_grade + std::min(grades - 1, std::floor(test * grades / 100))};
      }
      case AnswerForm::kMarks: {
        const double other = mark(reference, random.normal());
        return {.marks = {test_is_a ? test : other, test_is_a ? other : test}};
      }
      case AnswerForm::kPanel: {
        Answer panel{.marks = {test}};
        for (const int other : trial.others) panel.marks.push_back(mark(traits_.quality[other], random.normal()));
        return panel;
      }
      case AnswerForm::kSlider:
        return {.value = hold_slider(trial, shown, random, listener)};
      default:
        return {.value = test};
    }
  }

  /// Returns the mean of the readings that count.
  double hold_slider(const Trial& trial, const ClipTrial& shown, Random& random, Listener& listener) const {
    const Method& method = *shown.item->method;
    const ClipFacts& clip = *shown.facts;
    // A hand on a slider wanders: its error keeps about a third of itself over two seconds.
    const double interval_s = method.procedure_settings.number("sample_interval_s");
    const double kept = std::exp(-interval_s / 2);
    const int ticks = static_cast<int>(clip.duration_s / interval_s + 1e-9);
    double noise = random.normal();
    double sum = 0;
    int scored = 0;
    for (int tick = 1; tick <= ticks; ++tick) {
      noise = kept * noise + std::sqrt(1 - square(kept)) * random.normal();
      const int frame = std::max(0, static_cast<int>(std::ceil(tick * interval_s * clip.frame_rate_hz - 1e-6)) - 1);
      const double reading = mark(traits_.quality[trial.condition], noise);
      listener.sampled({trial.index, trial.attempt.number, tick * interval_s, frame, reading});
      if (!method.task.rating.scores_reading_at(tick * interval_s)) continue;
      sum += reading;
      ++scored;
    }
    return sum / scored;
  }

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
    const RatingRules& rules = task.rating;
    const double loss = traits_.reference_quality[condition] - quality;
    if (task.form == AnswerForm::kChoice) return task.has_right_answer ? chance_of_lead(loss) : jod(condition);
    if (rules.grades_b_against_a) {
      double grade = rules.lowest_grade;
      for (int above = rules.lowest_grade; above < -rules.lowest_grade; ++above)
        grade += chance_of_lead(-loss - (above + 0.5) * comparison_step(rules));
      return grade;
    }
    if (task.form == AnswerForm::kGrade) {
      return std::clamp(quality / (100.0 / count_of(rules.labels)) + (rules.lowest_grade - 0.5),
                        1.0 * rules.lowest_grade, rules.scale_top);
    }
    return rules.scores_are_differences ? loss : quality;
  }

 private:
  double chance_of_lead(double lead) const { return lead == 0 ? 0.5 : normal_cdf(lead / traits_.sd_of_lead()); }

  /// From the mean of its source.
  double jod(int condition) const {
    const std::vector<Condition>& conditions = plan_.protocol().conditions;
    std::vector<double> of_source;
    for (int other = 0; other < count_of(conditions); ++other) {
      if (conditions[other].source == conditions[condition].source) of_source.push_back(traits_.quality[other]);
    }
    return (traits_.quality[condition] - mean(of_source)) / traits_.sd_of_lead() * kThurstoneSdJod;
  }

  const Plan& plan_;
  RaterTraits traits_;
};

}  // namespace

ModelKind rater_model_kind() {
  return {
      {"rater",
       "An observer whose vote is the condition's true quality, plus the observer's bias, plus noise. `quality` gives "
       "the true quality of each condition, from 0 to 100 for every rating scale: `{\"low rate\": 40}`. The grades of "
       "a category scale divide that range equally. In a comparison, each side has independent noise and the bias "
       "cancels, as in Thurstone's model, so one JOD is 0.954 times `noise_sd`. In the flicker test, the observer "
       "chooses the side that looks worse.",
       {
           Parameter::number(
               "bias_sd", 5, "",
               "The standard deviation between observers of the bias, which is added to all of an observer's votes.")
               .within(0, 100),
           Parameter::number("noise_sd", 8, "", "The standard deviation of the noise in each vote.").within(0, 100),
           Parameter::number("reference_quality", 100, "",
                             "The true quality of a reference that is not listed in `quality`.")
               .within(0, 100),
           Parameter::number("default_quality", {}, "",
                             "The true quality of any other condition that is not listed in `quality`.")
               .within(0, 100),
       }},
      [](const Task& task) { return task.is_on_clips(); },
      "quality",
      [](const Settings& settings, const Json& own, const Plan& plan) -> std::unique_ptr<Model> {
        return std::make_unique<RaterModel>(settings, own, plan);
      }};
}

}  // namespace limen
