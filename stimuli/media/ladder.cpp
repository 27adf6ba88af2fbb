#include "stimuli/media/ladder.h"

#include <algorithm>

#include "core/text.h"
#include "stimuli/media/frames/hints.h"
#include "stimuli/media/pair.h"
#include "stimuli/media/psnr.h"

namespace limen {
namespace {

struct Rung {
  double level = 0;
  std::string file;
};

/// By rising level.
std::vector<Rung> read_rungs(const Settings& settings) {
  if (!settings.has("ladder.files"))
    refuse_at(settings.place("ladder.files"), "a ladder needs this list of files, one for each level.");
  const std::vector<std::string> files = settings.value("ladder.files").texts();
  if (files.size() < 2)
    refuse_at(settings.place("ladder.files"), "a ladder needs two files or more. For one file, use \"test\".");
  std::vector<Rung> rungs;
  for (const std::string& file : files) {
    if (file.empty()) refuse_at(settings.place("ladder.files"), "file {} has an empty name.", rungs.size() + 1);
    if (std::count(files.begin(), files.end(), file) > 1)
      refuse_at(settings.place("ladder.files"), "\"{}\" is listed twice. Each level needs a file of its own.", file);
    rungs.push_back({count_of(rungs) + 1.0, file});
  }
  if (!settings.has("ladder.levels")) return rungs;

  const std::vector<double> levels = settings.numbers("ladder.levels");
  if (levels.size() != files.size()) {
    refuse_at(settings.place("ladder.levels"), "this gives {} for {}. Give one for each file, in the same order.",
              counted(levels.size(), "level"), counted(files.size(), "file"));
  }
  for (std::size_t i = 0; i < levels.size(); ++i) {
    if (std::count(levels.begin(), levels.end(), levels[i]) > 1)
      refuse_at(settings.place("ladder.levels"), "two files have the level {}. Give each its own.", levels[i]);
    rungs[i].level = levels[i];
  }
  std::sort(rungs.begin(), rungs.end(), [](const Rung& a, const Rung& b) { return a.level < b.level; });
  return rungs;
}

MediaSource source_of(const Rung& rung, const Settings& settings) {
  return {rung.file, settings.place("ladder.files")};
}

MediaPair pair_of(const Rung& rung, const Settings& settings) {
  return {{settings.value("reference"), settings.place("reference")}, source_of(rung, settings)};
}

/// From the mean squared error of all three planes, so that a ladder of chroma alone has a direction too.
double rung_psnr_db(const Rung& rung, const Settings& settings, const StimulusContext& context) {
  const MediaPair pair = pair_of(rung, settings);
  const Psnr psnr = measure_psnr(*pair.open(false, settings, context), *pair.open(true, settings, context),
                                 settings.integer("psnr_frames"));
  double error = 0;
  for (const double db : psnr.db.values) error += std::pow(10, -db / 10) / 3;
  return -10 * std::log10(error);
}

/// The ends settle the direction. Neighbours that are out of order are only noted, since PSNR is not what people see.
void require_stated_direction(const std::vector<Rung>& rungs, const Settings& settings,
                              const StimulusContext& context) {
  if (settings.integer("psnr_frames") == 0)
    return context.note("psnr_frames is 0, so nothing has checked that ladder.higher_is is the right way round.");
  std::vector<double> db;
  db.reserve(rungs.size());
  for (const Rung& rung : rungs) db.push_back(rung_psnr_db(rung, settings, context));
  const std::string& higher_is = settings.text("ladder.higher_is");
  const auto out_of_order = [&](std::size_t lower, std::size_t higher) {
    return higher_is == "better" ? db[higher] < db[lower] : db[higher] > db[lower];
  };
  const auto described = [&](std::size_t i) {
    return fmt::format("\"{}\" at level {} has {}", rungs[i].file, rungs[i].level,
                       present(db[i]) ? fmt::format("a PSNR of {:.2f} dB", db[i]) : "no error");
  };
  if (out_of_order(0, rungs.size() - 1)) {
    refuse_at(settings.place("ladder.higher_is"),
              "higher levels should be {}, but {} and {}.\n  Set ladder.higher_is to \"{}\", or check the order of the "
              "files and their levels.",
              higher_is, described(0), described(rungs.size() - 1), higher_is == "better" ? "worse" : "better");
  }
  for (std::size_t i = 1; i < rungs.size(); ++i) {
    if (out_of_order(i - 1, i)) {
      context.note(fmt::format("Higher levels of the ladder should be {}, but {} and {}. Check their order.", higher_is,
                               described(i - 1), described(i)));
    }
  }
}

/// Stands in the context's cache for a ladder that has passed its checks.
struct CheckedLadder {
  std::size_t bytes() const { return sizeof(CheckedLadder); }
};

}  // namespace

Parameters ladder_parameters() {
  return {
      Parameter::texts("ladder.files", {},
                       "A list of impaired versions of the reference (pictures or clips), one for each level. Use it "
                       "instead of `test`."),
      Parameter::numbers(
          "ladder.levels", {}, "",
          "The level of each file, such as its QP or bit rate. By default the levels are 1, 2, 3 and so on.")
          .within(0, 1e12),
      Parameter::choice("ladder.higher_is", "worse", {"worse", "better"},
                        "Whether a higher level means worse quality, as with QP, or better quality, as with bit rate. "
                        "The PSNR of the files must agree with this."),
      Parameter::number(
          kLadderLevel, {}, "",
          "The level that selects which file is shown as the test. This is the key that a procedure varies.")
          .within(0, 1e12),
  };
}

void settle_ladder_direction(Parameters& parameters, const std::string& higher_is) {
  for (Parameter& parameter : parameters) {
    if (parameter.name == "ladder.higher_is" && parameter.choices.front() != higher_is)
      std::swap(parameter.choices.front(), parameter.choices.back());
  }
}

bool has_ladder(const Settings& settings) {
  return settings.has("ladder.files") || settings.has("ladder.levels") || settings.has(kLadderLevel);
}

Settings without_ladder(Settings settings) {
  for (const Parameter& parameter : ladder_parameters()) settings.set(parameter.name, parameter.fallback);
  return settings;
}

std::vector<double> ladder_rungs(const Settings& settings) {
  std::vector<double> levels;
  for (const Rung& rung : read_rungs(settings)) levels.push_back(rung.level);
  return levels;
}

MediaSource ladder_source(const Settings& settings, const StimulusContext& context) {
  const std::vector<Rung> rungs = read_rungs(settings);
  if (settings.has("test"))
    refuse_at(settings.place("test"), "a ladder's files take the place of the test. Keep one of the two.");
  if (!settings.has("reference"))
    refuse_at(settings.place("ladder.files"), "a ladder needs a \"reference\" to be compared with.");
  if (settings.text("ladder.higher_is") != find_parameter(settings.declared(), "ladder.higher_is")->choices.front()) {
    refuse_at(settings.place("ladder.higher_is"),
              "all the ladders of a study must run the same way. Set this in \"stimulus\", not in a condition.");
  }

  std::string key = "ladder," + MediaHints::key_of(settings);
  for (const char* name : {"reference", "ladder.files", "ladder.levels", "ladder.higher_is", "psnr_frames"})
    key += "," + settings.value(name).dump();
  for (const Parameter& parameter : resizing_parameters()) key += "," + settings.value(parameter.name).dump();
  context.cached(key, [&] {
    for (const Rung& rung : rungs) pair_of(rung, settings).open(true, settings, context);
    require_stated_direction(rungs, settings, context);
    return CheckedLadder{};
  });

  const double level = settings.number_or(kLadderLevel, kMissing);
  std::vector<std::string> levels;
  for (const Rung& rung : rungs) {
    // A level may have been to its logarithm and back.
    if (std::abs(level - rung.level) <= 1e-12 * rung.level) return source_of(rung, settings);
    levels.push_back(fmt::format("{}", rung.level));
  }
  refuse_at(settings.place(kLadderLevel), "{}. The ladder's levels are {}.",
            present(level) ? fmt::format("no file has the level {}", level) : "set this, or let the procedure track it",
            join(levels, ", "));
}

}  // namespace limen
