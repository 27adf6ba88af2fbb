#include "analysis/study/methods_text.h"

#include <algorithm>

#include "analysis/study/conditions.h"
#include "analysis/study/levels.h"
#include "analysis/study/method_traits.h"
#include "analysis/study/shown_times.h"
#include "calibration/profile.h"
#include "core/text.h"

namespace limen {
namespace {

/// Each different value of `describe(journal)`, in order.
template <typename Describe>
std::vector<std::string> distinct(const Study& study, Describe describe) {
  NameIndex values;
  for (const Journal* journal : study.journals) values.add(describe(*journal));
  return values.names();
}

/// A value as a sentence gives it.
std::string in_words(const Json& value) {
  std::vector<std::string> parts;
  if (value.is_object()) {
    const Json flat = flattened(value);
    for (std::size_t i = 0; i < flat.size(); ++i) parts.push_back(flat.keys()[i] + " " + in_words(flat.items()[i]));
    return "(" + join(parts, ", ") + ")";
  }
  if (!value.is_array() || value.size() == 0 || !value.items()[0].is_text()) return readable(value);
  for (const Json& item : value.items()) parts.push_back(readable(item));
  return "[" + join(parts, ", ") + "]";
}

/// "a", "a or b", "a, b or c".
std::string listed(std::vector<std::string> items, std::string_view conjunction) {
  if (items.size() < 2) return join(items, "");
  const std::string last = std::move(items.back());
  items.pop_back();
  return fmt::format("{} {} {}", shortened(join(items, ", "), 300), conjunction, last);
}

/// Puts `words_for(key)` in the place of each "{key}", unless that is empty.
template <typename Words>
std::string filled_by(const std::string& pattern, Words words_for) {
  std::string text;
  std::size_t done = 0;
  for (std::size_t open = pattern.find('{'); open != std::string::npos; open = pattern.find('{', open + 1)) {
    const std::size_t close = pattern.find_first_of("{}", open + 1);
    if (close == std::string::npos || pattern[close] != '}') continue;
    const std::string value = words_for(pattern.substr(open + 1, close - open - 1));
    if (value.empty()) continue;
    text.append(pattern, done, open - done).append(value);
    done = close + 1;
  }
  return text.append(pattern, done);
}

std::string filled(const std::string& pattern, const Json& values) {
  return filled_by(pattern, [&](const std::string& key) { return values.find(key) ? in_words(values[key]) : ""; });
}

std::string display_sentences(const Journal& journal) {
  const DisplayProfile profile = profile_from_json(journal.session.display, {journal.path, 1, "display"});
  const ScreenRecord& screen = journal.session.screen;
  std::string text = fmt::format("The display had {} x {} pixels and {} bits a gun", profile.resolution.width,
                                 profile.resolution.height, screen.bits);
  if (!journal.session.simulated())
    text += fmt::format(", at {:.0f} Hz{}", screen.refresh_hz,
                        journal.ever_unsynced() ? " without vertical synchronisation" : "");
  if (!profile.calibrated) return text + "; it was uncalibrated, and assumed to be sRGB with a white of 100 cd/m².";
  text += fmt::format(
      ". It measured {:.4g} x {:.4g} cm, with a white of {:.4g} and a black of {:.2g} cd/m², and was calibrated on "
      "{}{}",
      profile.width_cm, profile.height_cm, profile.white_cd_m2(), profile.black_xyz[1],
      profile.measured_utc.substr(0, 10), profile.instrument.empty() ? "" : " (" + profile.instrument + ")");
  if (profile.verification.is_null()) return text + "; the calibration was not verified.";
  return text + (profile.verification["passed"] == true ? "; it passed" : "; it failed") +
         filled(" verification, with a largest luminance error of {largest_luminance_error_percent}%.",
                profile.verification);
}

std::string opening(const Study& study, const std::string& records) {
  const std::size_t observers = study.observers().size();
  std::string text =
      study.simulated()
          ? fmt::format("The answers were simulated, for {} (model: {}); no person took part. ",
                        counted(observers, "observer"), readable(study.journals.front()->session.model["type"]))
          : counted(observers, "observer") + " took part. ";
  text += records + join(distinct(study, display_sentences), " In other runs: ");
  return text + filled(
                    " The viewing distance was {distance_screen_heights} screen heights, which gave "
                    "{pixels_per_degree} pixels a degree. ",
                    study.design.viewing);
}

std::string closing(const Study& study) {
  std::size_t spoiled = 0;
  std::size_t unfinished = 0;
  int cut_short = 0;
  for (const Journal* journal : study.journals) {
    spoiled += journal->spoiled.size();
    unfinished += static_cast<int>(!journal->finished);
    cut_short += showings_cut_short(*journal);
  }
  std::string text = clock_sentences(study);
  if (spoiled > 0) text += counted(spoiled, "trial") + " with late frames were shown again. ";
  if (cut_short > 0)
    text += fmt::format("{} {} cut short before an answer, and shown again. ", counted(cut_short, "presentation"),
                        cut_short == 1 ? "was" : "were");
  if (const int merged = count_of(study.repeated_observers()); merged > 0)
    text += fmt::format("For {}, several runs were analysed together. ", counted(merged, "observer"));
  if (unfinished > 0) text += counted(unfinished, "run") + " did not finish. ";
  const std::vector<std::string> seeds =
      distinct(study, [](const Journal& j) { return std::to_string(j.session.seed); });
  return text + fmt::format("The experiment was run with limen {}, with the seed{} {}.",
                            join(distinct(study, [](const Journal& j) { return j.session.version; }), " and "),
                            seeds.size() > 1 ? "s" : "", join(seeds, ", "));
}

/// Whether a key belongs to a part of the stimulus that is absent: its strength is 0 and stays so, or it has no files.
bool is_inert(const Json& stimulus, const std::string& key, const std::vector<std::string>& moved) {
  if (key == "scaler") return is_off(stimulus["match_reference"]) && is_off(stimulus["fit"]);
  const std::string group = key.substr(0, key.rfind('.') + 1);
  if (const Json* files = stimulus.find(group + "files"); files != nullptr && is_off(*files)) return true;
  const std::string strength = stimulus.find(key + "_step") != nullptr ? key + "_step" : group + "contrast";
  return key != strength && !contains(moved, strength) && stimulus[strength] == 0;
}

/// The range of the levels that were shown in some conditions.
std::string levels_shown(const Study& study, const std::vector<int>& conditions) {
  NameIndex names;
  for (const int condition : conditions) names.add(study.design.conditions[condition].name);
  double low = kMissing;
  double high = kMissing;
  for (const Journal* journal : study.journals) {
    for (const TrialRecord& trial : journal->trials) {
      if (names.find(trial.condition) < 0) continue;
      low = std::fmin(low, std::fmin(trial.level, trial.setting));
      high = std::fmax(high, std::fmax(trial.level, trial.setting));
    }
  }
  if (!present(low)) return "(tracked)";
  return low == high ? readable(low) : fmt::format("between {} and {}", readable(low), readable(high));
}

/// A task or a procedure, as the methods describe it.
struct DescribedSection {
  std::string_view prefix;
  std::string MethodTraits::*text;
  const Json& (Design::*keys_of)(int) const;
};

/// Each sentence once, with every value that its conditions give its keys. One that does not hold in every condition
/// names those in which it does.
std::string section_sentences(const Study& study, const DescribedSection& section, const std::string& opening) {
  const Design& design = study.design;
  NameIndex sentences;
  std::vector<std::vector<int>> holders;
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    const std::string whole = opening + traits_of(design, condition).*section.text;
    for (std::size_t start = 0; start < whole.size();) {
      const std::size_t end = std::min(whole.find(". ", start), whole.size()) + 2;
      const int number = sentences.add(std::string_view(whole).substr(start, end - start));
      holders.resize(sentences.size());
      if (holders[number].empty() || holders[number].back() != condition) holders[number].push_back(condition);
      start = end;
    }
  }
  std::string text;
  for (int number = 0; number < sentences.size(); ++number) {
    const std::vector<int>& conditions = holders[number];
    if (conditions.size() < design.conditions.size()) {
      std::vector<std::string> names;
      names.reserve(conditions.size());
      for (const int condition : conditions) names.push_back("\"" + design.conditions[condition].name + "\"");
      text += fmt::format("In {} only: ", listed(names, "and"));
    }
    text += filled_by(sentences[number], [&](const std::string& key) {
      if (std::string(section.prefix) + key == design.tracked) return levels_shown(study, conditions);
      NameIndex values;
      for (const int condition : conditions) {
        if (key == kStandardLevel) values.add(readable(design.conditions[condition].standard));
        if (const Json* value = (design.*section.keys_of)(condition).find(key)) {
          for (const Json& shown : values_as_shown(study, key, *value)) values.add(in_words(shown));
        }
      }
      return listed(values.names(), "or");
    });
  }
  return text;
}

}  // namespace

std::string methods_text(const Study& study, const std::string& records, const std::string& body) {
  return opening(study, records) + body + closing(study);
}

std::string stimulus_sentences(const Design& design) {
  NameIndex keys;
  NameIndex set_by_task;
  for (int condition = 0; condition < count_of(design.conditions); ++condition) {
    for (const std::string& key : design.conditions[condition].stimulus.keys()) keys.add(key);
    for (const std::string& key : traits_of(design, condition).keys_set_by_task) set_by_task.add(key);
  }
  std::vector<std::string> moved = set_by_task.names();
  moved.push_back(design.tracked);
  std::vector<std::string> parts;
  for (const std::string& key : keys.names()) {
    const bool incidental = key.starts_with("raw.") || key == "psnr_frames" || key == "reference" || key == "test";
    if (incidental || key == design.tracked) continue;
    if (set_by_task.find(key) >= 0) {
      parts.push_back(key + " set by the task");
      continue;
    }
    NameIndex values;
    bool in_use = false;
    for (const ConditionRecord& condition : design.conditions) {
      const Json& value = condition.stimulus[key];
      if (value.is_null() || is_inert(condition.stimulus, key, moved)) continue;
      values.add(value["type"].is_text() ? "generated " + replace_all(value["type"].text(), "_", " ")
                                         : in_words(value));
      in_use = in_use || !is_neutral(key, value);
    }
    if (in_use) parts.push_back(fmt::format("{} {}", key, shortened(join(values.names(), " / "), 120)));
  }
  return fmt::format("The stimulus was of the type {}, in {} ({}). Settings that were 0 or off are not listed. ",
                     design.stimulus_type, counted(design.conditions.size(), "condition"), join(parts, "; "));
}

std::string procedure_sentences(const Study& study, const std::string& opening) {
  return section_sentences(study, {"procedure.", &MethodTraits::procedure_text, &Design::procedure_of}, opening);
}

std::string tracking_sentences(const Study& study) {
  const Design& design = study.design;
  const SessionRecord& session = study.journals.front()->session;
  std::string text = filled(
      "The mean luminance was {mean_luminance_cd_m2} cd/m². The display was linearised in the shader, with dither: "
      "{dither}. ",
      design.viewing);
  text += fmt::format("Colours were defined on {} cones{}. ",
                      session.display["cones"] == "stockman_sharpe" ? "Stockman-Sharpe" : "Smith-Pokorny",
                      session.isoluminance.is_null() ? "" : ", with each observer's luminance nulls found by flicker");
  text += stimulus_sentences(design);
  text += section_sentences(study, {"task.", &MethodTraits::task_text, &Design::task_of}, "");
  text += procedure_sentences(study, fmt::format("The {} was varied by ", level_label(design)));
  if (!traits_of(design, 0).has_repeats) return text;
  return text + fmt::format("Each condition had {}, {}. ", counted(design.repeats, "track"),
                            design.order == "counterbalanced" ? "in blocks whose order was counterbalanced across "
                                                                "observers by a balanced Latin square (Williams, 1949)"
                                                              : design.order);
}

}  // namespace limen
