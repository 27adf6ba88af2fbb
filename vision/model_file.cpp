#include "vision/model_file.h"

#include "core/formats/json_io.h"
#include "core/system/files.h"
#include "core/text.h"

namespace limen {

const Parameters& model_file_parameters() {
  static const Parameters all = [] {
    Parameters terms;
    for (const ModelTerm& term : model_terms()) {
      terms.push_back(term.declared);
      if (term.is_colour_term) terms.back().help += " The default is not fitted to human data.";
    }
    return terms +
           Parameters{
               Parameter::texts("fitted", {}, "The names of the parameters that `model fit` has estimated from data."),
               Parameter::boolean("fitted_to_simulation", false,
                                  "Whether any of the data that the model was fitted to were simulated answers."),
               Parameter::number("slope", 3.5, "",
                                 "The slope of the simulated observer's psychometric function, as a Weibull exponent "
                                 "applied to the visibility.")
                   .above(0, 1000),
               Parameter::number(
                   "lapse", 0, "",
                   "The simulated observer's lapse rate: the proportion of incorrect answers at the easiest levels.")
                   .within(0, 0.5),
               Parameter::number("observer_sd", 0, "octaves",
                                 "The standard deviation between simulated observers of a shift that applies to all of "
                                 "an observer's thresholds.")
                   .within(0, 10),
           };
  }();
  return all;
}

Json read_model_description(const std::string& path) {
  if (path == kStandardModel && (!path_exists(path) || is_folder(path)))
    return Json::object({{"type", kStandardModel}});
  return read_json_file(path);
}

ModelFile::ModelFile(Settings read) : values{}, settings(std::move(read)) {
  std::vector<std::string> names;
  for (const ModelTerm& term : model_terms()) {
    values.*term.member = settings.number(term.declared.name);
    names.push_back(term.declared.name);
  }
  for (const std::string& name : fitted()) {
    if (!contains(names, name))
      refuse_at(settings.place("fitted"), "\"{}\" is not a parameter.{}", shortened(name, 60), suggestion(name, names));
  }
}

ModelFile ModelFile::load(const std::string& path) {
  const Json description = read_model_description(path);
  const Place place{path, description.line()};
  if (description["type"].is_text() && description["type"].text() != kStandardModel) {
    refuse_at(place.child("type", description["type"].line()),
              "this needs the visibility model, whose type is \"standard\", and not {}.", description["type"].brief());
  }
  choose_type({std::string(kStandardModel)}, description, place, {});
  return ModelFile(Settings(model_file_parameters(), description, place));
}

std::vector<std::string> ModelFile::fitted() const {
  return settings.has("fitted") ? settings.value("fitted").texts() : std::vector<std::string>();
}

std::vector<std::string> ModelFile::unfitted_colour_terms() const {
  std::vector<std::string> unfitted;
  for (const ModelTerm& term : model_terms()) {
    if (term.is_colour_term && values.has_colour_terms() && values.*term.member > 0 &&
        !contains(fitted(), term.declared.name))
      unfitted.push_back(term.declared.name);
  }
  return unfitted;
}

std::vector<std::string> ModelFile::warnings(bool met_colour) const {
  std::vector<std::string> all;
  if (settings.boolean("fitted_to_simulation"))
    all.emplace_back("This model was fitted to simulated answers. It does not describe any person.");
  if (const std::vector<std::string> unfitted = unfitted_colour_terms(); met_colour && !unfitted.empty()) {
    all.push_back(fmt::format(
        "Colour masks luminance here through terms that are unfitted: {}. No measurements of people lie behind their "
        "values. limen model fit can fit them to yours.",
        join(unfitted, ", ")));
  }
  return all;
}

}  // namespace limen
