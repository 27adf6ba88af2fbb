#include <future>

#include "cli/command.h"
#include "cli/picture_options.h"
#include "core/system/files.h"
#include "core/system/log.h"
#include "core/system/parallel.h"
#include "core/text.h"
#include "prediction/pictures/visibility_map.h"
#include "stimuli/media/decoder.h"
#include "stimuli/media/matching.h"
#include "stimuli/media/psnr.h"
#include "stimuli/media/scaler.h"
#include "stimuli/media/stills/still.h"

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

/// The protocol's keys for a test of another size or rate, as flags.
Parameters matching_options() {
  return {Parameter::boolean("match-reference", false,
                             "If the test differs from the reference in size or frame rate, scale it to the "
                             "reference's size and repeat its frames."),
          Parameter::choice("scaler", scaler_names().front(), scaler_names(),
                            "The interpolation kernel for --match-reference.")};
}

struct ComparedFiles {
  std::unique_ptr<Clip> reference;
  std::unique_ptr<Clip> test;
  FramePairing pairing = FramePairing::kOneForOne;
};

/// Each with the other's tags where it has none.
ComparedFiles open_both(const Settings& options) {
  MediaHints hints{.raw_size = {static_cast<int>(options.number_or("raw-width", 0)),
                                static_cast<int>(options.number_or("raw-height", 0))},
                   .raw_format = options.text("raw-format"),
                   .raw_frame_rate_hz = 25,
                   .deinterlace = false};
  const std::string& reference = options.text("REFERENCE");
  const std::string& test = options.text("TEST");
  ComparedFiles alone;
  parallel_for(
      2, [&](int i) { (i == 0 ? alone.reference : alone.test) = open_media_file(i == 0 ? reference : test, hints); });
  if (alone.reference->info().is_still || alone.test->info().is_still) return alone;
  hints.borrowed.fill_from(alone.reference->info().tags, reference);
  hints.borrowed.fill_from(alone.test->info().tags, test);
  return {open_media_file(reference, hints, &alone.reference->info()),
          open_media_file(test, hints, &alone.test->info())};
}

/// Raw YUV has no times, and an elementary stream only those that FFmpeg assumes. So equal numbers of frames at steady
/// rates meet one for one, whatever the rates.
FramePairing pairing_of(const Settings& options, const ClipInfo& reference, const ClipInfo& test) {
  if (is_raw_video(options.text("REFERENCE")) || is_raw_video(options.text("TEST"))) return FramePairing::kOneForOne;
  if (reference.frames != test.frames || reference.has_variable_rate() || test.has_variable_rate())
    return FramePairing::kByTime;
  if (reference.frames > 1 && std::abs(reference.frame_rate_hz - test.frame_rate_hz) > 0.01) {
    log_warnings(
        {fmt::format("the reference lasts {:.2f} s and the test {:.2f} s, so they cannot be shown as a pair. "
                     "They have as many frames, which were compared one for one.",
                     reference.duration_s, test.duration_s)});
  }
  return FramePairing::kOneForOne;
}

void require_comparable(const Settings& options, ClipInfo reference, ClipInfo test, FramePairing pairing) {
  if (pairing == FramePairing::kOneForOne) {
    test.frame_rate_hz = reference.frame_rate_hz;
    reference.longest_frame_s = test.longest_frame_s = 0;
  }
  const std::string beyond_help = mismatch_after_matching(reference, test);
  const std::string mismatch = options.boolean("match-reference") ? beyond_help : mismatch_between(reference, test);
  if (mismatch.empty()) return;
  refuse("{} and {} do not match in {}.{}", options.text("REFERENCE"), options.text("TEST"), mismatch,
         beyond_help.empty() ? " --match-reference scales the test and holds its frames." : "");
}

/// With the test at the reference's size.
ComparedFiles open_comparable(const Settings& options) {
  auto [reference, test, pairing] = open_both(options);
  const ClipInfo& model = reference->info();
  pairing = pairing_of(options, model, test->info());
  require_comparable(options, model, test->info(), pairing);
  if (const std::string difference = difference_in_treatment(model, test->info()); !difference.empty())
    log_warnings({fmt::format("the two differ in {}, so the same codes would look different in them.", difference)});
  if (test->info().size != model.size)
    log_notes({fmt::format("the test was scaled by {}.", scaler_description(options.text("scaler")))});
  test = resized_clip(std::move(test), model.size, options.text("scaler"));
  return {std::move(reference), std::move(test), pairing};
}

Outcome compare_codes(const ComparedFiles& files) {
  Ssim similarity;
  const Psnr psnr =
      measure_psnr(*files.reference, *files.test, files.reference->info().frames, files.pairing, &similarity);
  const std::array<double, 4> ssim = similarity.finish();
  if (psnr.converted)
    log_info(
        "note: the two are not Y'CbCr of one format, so they were compared at 4:4:4 in the reference's matrix (BT.601 "
        "for RGB).");
  const auto shown = [&](int plane) {
    return present(psnr.db[plane]) ? fmt::format("{:.3f} dB", psnr.db[plane]) : "identical";
  };
  return {Json::object({{"psnr_db", Json::object({{"y", psnr.db[0]}, {"cb", psnr.db[1]}, {"cr", psnr.db[2]}})},
                        {"ssim", Json::object({{"y", ssim[0]}, {"cb", ssim[1]}, {"cr", ssim[2]}, {"all", ssim[3]}})},
                        {"frames", psnr.frames},
                        {"identical", psnr.db == Vector3(kInfinity, kInfinity, kInfinity)}}),
          fmt::format("PSNR over {} (higher is better): Y {}, Cb {}, Cr {}\n", counted(psnr.frames, "frame"), shown(0),
                      shown(1), shown(2)) +
              (present(ssim[3]) ? fmt::format("SSIM (1 is identical): Y {:.5f}, Cb {:.5f}, Cr {:.5f}, all {:.5f}\n",
                                              ssim[0], ssim[1], ssim[2], ssim[3])
                                : "")};
}

Parameters visibility_options() {
  return Parameters{
             Parameter::text("display", {}, "The display profile for --visibility, or \"nominal\"."),
             Parameter::text("out", "visibility", "The folder for the visibility map."),
         } +
         picture_viewing_options();
}

Outcome compare_visibly(const Settings& options) {
  if (!options.has("display")) refuse("--visibility needs --display, since what is visible depends on the screen.");
  const ModelFile model = ModelFile::load(options.text("model"));
  const DisplayAtDistance display = display_at_distance_from(options);
  ComparedFiles files = open_comparable(options);
  // Each file is decoded once, for both comparisons.
  const auto shown = [&](std::unique_ptr<Clip>& clip, const char* name) {
    const VideoFrame frame = clip->first_frame();
    ShownPicture picture = ShownPicture::of(clip->info(), frame, options.text(name), display.profile);
    clip = still_clip(clip->info(), frame);
    return picture;
  };
  const ShownPicture reference = shown(files.reference, "REFERENCE");
  const ShownPicture test = shown(files.test, "TEST");
  std::future<Outcome> codes = std::async(std::launch::async, [&] { return compare_codes(files); });
  const VisibleDifference found = write_visibility_map(reference, test, display, model, options.text("out"));
  log_warnings(found.warnings);
  Outcome outcome = codes.get();
  const std::string map = join_path(options.text("out"), "visibility.png");
  outcome.json.set("visibility", Json::object({{"greatest", found.visibility},
                                               {"visible_share", found.visible_share},
                                               {"pixels_per_degree", display.geometry.down_ppd},
                                               {"map", map},
                                               {"warnings", Json::array_of(found.warnings)}}));
  outcome.text += printable(fmt::format(
      "{}\nVisibility (1 is the threshold): {} at most, and 1 or more over {:.1f}% of the picture.\nMap: {}\n",
      display.description(), significant(found.visibility), 100 * found.visible_share, map));
  return outcome;
}

Outcome run_compare(const Settings& options) {
  if (options.boolean("visibility")) return compare_visibly(options);
  for (const Parameter& option : visibility_options()) {
    if (options.given(option.name)) refuse("--{} needs --visibility.", option.name);
  }
  return compare_codes(open_comparable(options));
}

}  // namespace

Command compare_command() {
  return {"compare",
          "Compute the PSNR and SSIM of each plane of a picture or clip against its reference, and optionally map the "
          "visible differences.",
          "limen compare source.y4m encode.mp4",
          Parameters{Parameter::text("REFERENCE", {}, "The reference (unimpaired) picture or clip.").required(),
                     Parameter::text("TEST", {}, "The test (impaired) picture or clip.").required(),
                     Parameter::boolean("visibility", false,
                                        "Also use the visibility model to map where the test differs visibly from the "
                                        "reference. This is for still pictures only.")} +
              visibility_options() + matching_options() + raw_options(),
          run_compare};
}

}  // namespace limen
