#include "cli/command.h"
#include "core/log.h"
#include "core/text.h"
#include "stimuli/media/decoder.h"
#include "stimuli/media/psnr.h"

namespace limen {
namespace {

/// The protocol's keys for raw YUV, as flags.
Parameters raw_options() {
  Parameters options;
  for (Parameter hint : MediaHints::parameters()) {
    if (!hint.name.starts_with("raw.") || hint.unit == "Hz") continue;
    hint.name = replace_all(hint.name, ".", "-");
    options.push_back(std::move(hint));
  }
  return options;
}

Outcome run_compare(const Settings& options) {
  // Frames are compared one for one, so their rate is of no account.
  const MediaHints hints{.raw_size = {static_cast<int>(options.number_or("raw-width", 0)),
                                      static_cast<int>(options.number_or("raw-height", 0))},
                         .raw_format = options.text("raw-format"),
                         .raw_frame_rate_hz = 25,
                         .deinterlace = false};
  const std::unique_ptr<Clip> reference = open_media_file(options.text("REFERENCE"), hints);
  const std::unique_ptr<Clip> test = open_media_file(options.text("TEST"), hints);
  ClipInfo at_same_rate = test->info();
  at_same_rate.frame_rate_hz = reference->info().frame_rate_hz;
  if (const std::string mismatch = mismatch_between(reference->info(), at_same_rate); !mismatch.empty()) {
    refuse("{} and {} do not match in {}.", options.text("REFERENCE"), options.text("TEST"), mismatch);
  }
  const Psnr psnr = measure_psnr(*reference, *test, reference->info().frames);
  if (psnr.converted)
    log_info(
        "note: the two are not Y'CbCr of one format, so they were compared at 4:4:4 in the reference's matrix (BT.601 "
        "for RGB).");
  const auto shown = [&](int plane) {
    return present(psnr.db[plane]) ? fmt::format("{:.3f} dB", psnr.db[plane]) : "identical";
  };
  return {Json::object({{"psnr_db", Json::object({{"y", psnr.db[0]}, {"cb", psnr.db[1]}, {"cr", psnr.db[2]}})},
                        {"frames", psnr.frames},
                        {"identical", psnr.db == Vector3(kInfinity, kInfinity, kInfinity)}}),
          fmt::format("PSNR over {} (higher is better): Y {}, Cb {}, Cr {}\n", counted(psnr.frames, "frame"), shown(0),
                      shown(1), shown(2))};
}

}  // namespace

Command compare_command() {
  return {"compare", "The PSNR of each plane of a picture or a clip against its reference.",
          "limen compare source.y4m encode.mp4",
          Parameters{Parameter::text("REFERENCE", {}, "The unimpaired file.").required(),
                     Parameter::text("TEST", {}, "The impaired one.").required()} +
              raw_options(),
          run_compare};
}

}  // namespace limen
