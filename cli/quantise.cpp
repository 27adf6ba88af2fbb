#include "cli/options.h"
#include "cli/picture_options.h"
#include "core/system/files.h"
#include "prediction/pictures/quantised_pictures.h"
#include "stimuli/media/decoder.h"

namespace limen {
namespace {

Outcome run_quantise(const Settings& options) {
  const ModelFile model = ModelFile::load(options.text("model"));
  const DisplayAtDistance display = display_at_distance_from(options);
  const std::string& path = options.text("PICTURE");
  const std::string& folder = options.text("out");
  for (const char* name : kQuantisedPictures) {
    if (absolute_path(join_path(folder, name)) == absolute_path(path))
      refuse_at({path}, "the result would replace this picture. Give another --out.");
  }
  const std::unique_ptr<Clip> clip = open_media_file(path, {.icc_setting = R"(In a protocol, "icc": "convert")"});
  Report report = write_quantised_pictures(ShownPicture::of(clip->info(), clip->first_frame(), path, display.profile),
                                           display, model, options.number("multiple"), folder);
  for (const std::string& note : clip->info().notes) report.notes.push_back(fmt::format("{}: {}", path, note));
  return report_outcome(options, std::move(report), folder, {"pictures"});
}

}  // namespace

Command quantise_command() {
  return {
      "quantise", "Quantise every band of a picture, with steps that are a multiple of the local just-visible step.",
      "limen quantise photo.png --display lab.json --multiple 1 --out quantised",
      Parameters{
          Parameter::text("PICTURE", {}, "The still picture to quantise.").required(), display_option(),
          Parameter::number("multiple", 1, "",
                            "The quantisation step, as a multiple of the just-visible step. 1 is at threshold, and 0 "
                            "leaves the picture unchanged.")
              .within(0, 100),
          Parameter::text("out", {}, "The folder for the quantised pictures, the maps of step sizes and the report.")
              .required()} +
          picture_viewing_options(),
      run_quantise};
}

}  // namespace limen
