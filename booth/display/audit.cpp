#include "booth/display/audit.h"

#include <set>

#include "booth/display/timing_test.h"
#include "core/numbers.h"
#include "core/system/platform.h"

namespace limen {
namespace {

constexpr int kAveragedFrames = 24;
constexpr int kPeriodPx = 16;

/// Draws contrast profiles, and gives back what the framebuffer holds as contrast.
class Probe {
 public:
  Probe(Screen& screen, const DisplayProfile& profile, const ColourAxes& axes, Dither dither)
      : screen_(screen), axes_(axes), renderer_(screen, profile, dither) {
    const int side = std::min({512, screen.size().width, screen.size().height}) / kPeriodPx * kPeriodPx;
    area_ = Rect::centred(screen.size().width / 2, screen.size().height / 2, {side, side});
    const int full_code = (1 << screen.bits()) - 1;
    for (int code = 0; code <= full_code; ++code)
      light_.push_back(profile.guns_from_drive(static_cast<double>(code) / full_code * Vector3(1, 1, 1)));
  }

  struct Columns {
    /// The mean A, Cr1 and Cr2 contrast of each column.
    std::vector<Vector3> means;
    /// The RMS luminance contrast of single pixels about what was asked for.
    double noise = 0;
    std::set<int> green_codes;
  };

  int width() const { return area_.width; }

  /// `contrast(x)` is along `axis`.
  template <typename Profile>
  Columns read(Axis axis, Profile contrast) {
    Image image(area_.size(), 3);
    std::vector<double> asked_luminance;
    for (int x = 0; x < width(); ++x) {
      const Vector3 guns = axes_.background() + contrast(x) * axes_.direction(axis);
      asked_luminance.push_back(axis == Axis::kA ? contrast(x) : 0);
      for (int i = 0; i < 3 * area_.height; ++i) image.at(x, i / 3, i % 3) = static_cast<float>(guns[i % 3]);
    }
    renderer_.set_patch(0, image);
    Columns columns{std::vector<Vector3>(width())};
    const double samples = 1.0 * kAveragedFrames * area_.height;
    std::vector<bool> used(light_.size());
    for (int frame = 0; frame < kAveragedFrames; ++frame) {
      renderer_.draw({.surround = {axes_.background()}, .patches = {{0, area_}}, .dither_seed = ++draws_});
      const CodeImage codes = screen_.read_back(area_);
      for (int y = 0; y < area_.height; ++y) {
        for (int x = 0; x < width(); ++x) {
          const Vector3 seen = axes_.contrasts(
              {light_[codes.at(x, y, 0)][0], light_[codes.at(x, y, 1)][1], light_[codes.at(x, y, 2)][2]});
          columns.means[x] = columns.means[x] + (1 / samples) * seen;
          columns.noise += square(seen[0] - asked_luminance[x]);
          used[codes.at(x, y, 1)] = true;
        }
      }
    }
    screen_.swap();
    for (int code = 0; code < count_of(used); ++code) {
      if (used[code]) columns.green_codes.insert(code);
    }
    columns.noise = std::sqrt(columns.noise / samples / width());
    return columns;
  }

 private:
  Screen& screen_;
  const ColourAxes& axes_;
  Renderer renderer_;
  Rect area_;
  /// Each channel's output at each code.
  std::vector<Vector3> light_;
  std::uint64_t draws_ = 0;
};

double carrier(int x) { return std::cos(2 * kPi * (x + 0.5) / kPeriodPx); }

void audit_gratings(Probe& probe, const ColourAxes& axes, Audit& audit) {
  const std::vector<std::pair<const char*, double>> gratings{{"a", 0.001},
                                                             {"a", 0.01},
                                                             {"a", axes.largest_contrast(Axis::kA) / 2},
                                                             {"cr1", axes.largest_contrast(Axis::kCr1) / 2},
                                                             {"cr2", axes.largest_contrast(Axis::kCr2) / 2}};
  for (const auto& grating : gratings) {
    const Axis axis = axis_named(grating.first);
    const Probe::Columns columns = probe.read(axis, [&](int x) { return grating.second * carrier(x); });
    Vector3 amplitude;
    for (int x = 0; x < probe.width(); ++x) amplitude = amplitude + (2 * carrier(x) / probe.width()) * columns.means[x];
    const double gain = amplitude[static_cast<int>(axis)] / grating.second;
    const double leak = axis == Axis::kA ? kMissing : std::abs(amplitude[0]);
    audit.passed = audit.passed && std::abs(gain - 1) < 0.05 && !(leak >= 0.001);
    audit.gratings.add_row()
        .set({"axis", "Axis", "", "The colour axis of the grating."}, grating.first)
        .set({"contrast", "Contrast", "", "The contrast that was asked for."}, grating.second)
        .set({"gain", "Gain", "", "The contrast that was drawn, divided by the one that was asked for."}, gain)
        .set({"luminance_leak", "Luminance leak", "", "The luminance contrast of a chromatic grating."}, leak)
        .set({"dither_noise", "Dither noise", "", "The RMS contrast of the dither, for one pixel in one frame."},
             columns.noise);
  }
}

void audit_ramp(Probe& probe, const ColourAxes& axes, Audit& audit) {
  const auto ramp = [&](int x) { return 0.5 * axes.largest_contrast(Axis::kA) * (2.0 * x / (probe.width() - 1) - 1); };
  const Probe::Columns columns = probe.read(Axis::kA, ramp);
  double worst = 0;
  for (int x = 0; x < probe.width(); ++x) worst = std::max(worst, std::abs(columns.means[x][0] - ramp(x)));
  const std::set<int>& codes = columns.green_codes;
  audit.summary.push_back(
      {{"linearity_error", "Linearity error", "", "The largest error in contrast along a ramp."}, worst});
  audit.summary.push_back(
      {{"share_of_codes_used", "Share of codes used", "", "The proportion of the ramp's green codes that were drawn."},
       count_of(codes) / (*codes.rbegin() - *codes.begin() + 1.0)});
}

void audit_timing(Stage& stage, const ColourAxes& axes, double seconds, Audit& audit) {
  const FrameClock& clock = stage.clock();
  const bool synced = clock.measurement().synced;
  const std::vector<TimedLoad> loads = time_flips(stage, axes.background(), seconds);
  int late_frames = 0;
  for (const TimedLoad& load : loads) late_frames += load.late_frames();
  audit.timing = timing_section(loads, clock.refresh_hz());
  audit.timing_passed = synced && !clock.has_variable_refresh() && late_frames == 0;
  for (NamedResult& fact : describe_setup(stage)) audit.summary.push_back(std::move(fact));
  audit.summary.push_back({kLateFramesColumn, late_frames});
  audit.summary.push_back(
      {{"timing_passed", "Timing passed", "", "Whether there was vsync, a fixed refresh rate and no late frame."},
       audit.timing_passed});
  if (!synced) {
    audit.warnings.push_back(
        fmt::format("There is no vsync, so refresh_hz is not the monitor's, and frames were paced at {:.4g} Hz by the "
                    "time of day: {}.",
                    clock.refresh_hz(), clock.measurement().describe()));
  }
  if (clock.has_variable_refresh()) audit.warnings.emplace_back(kVariableRefreshWarning);
  if (clock.name() == kSwapClock || clock.name() == kFrameCallbackClock) {
    audit.warnings.emplace_back(
        "The system gives no presentation times, so onsets are the moments at which it takes each frame. A compositor "
        "or "
        "triple buffering can show a frame a refresh after that.");
  }
}

void audit_gamma_table(const std::string& table, const DisplayProfile& profile, Audit& audit) {
  const bool comparable = !table.empty() && !profile.gamma_table.empty();
  audit.summary.push_back({{"gamma_table_unchanged", "Gamma table unchanged", "",
                            "Whether the desktop's gamma table is the one in the profile."},
                           ResultValue::when(comparable, table == profile.gamma_table)});
  if (comparable) return;
  audit.warnings.push_back(
      fmt::format("The gamma table was not compared: {}.",
                  table.empty() ? "this desktop's cannot be read" : "the profile does not record one"));
}

}  // namespace

Audit audit_display(AuditRequest request) {
  DisplayProfile& profile = request.profile;
  request.window.may_change_monitor = true;
  std::unique_ptr<Screen> screen = request.offscreen ? Screen::open_offscreen(profile.resolution, profile.bits)
                                                     : open_screen_for(profile, request.window);
  screen->fit_window({800, 600});
  const ColourAxes axes(profile, request.mean_luminance_cd_m2, {"", 0, "--mean-luminance"});
  Audit audit{
      .summary = {{{"renderer", "Renderer", "", "The name of the OpenGL renderer."}, screen->renderer_name()},
                  {{"bits", "Bits", "", "The bits per channel of the framebuffer."}, screen->bits()}},
      .gratings =
          ResultTable{
              "gratings", "Gratings read back",
              "gain should be 1. luminance_leak and dither_noise (the RMS of one pixel in one frame) are contrasts; "
              "lower is better."},
      .warnings = profile_warnings(profile),
      .passed = true};
  {
    Probe probe(*screen, profile, axes, request.dither);
    audit_gratings(probe, axes, audit);
    audit_ramp(probe, axes, audit);
  }
  if (request.offscreen) {
    audit.warnings.emplace_back(
        "This was drawn off screen, so it says nothing of the desktop's bit depth, gamma table or timing.");
    return audit;
  }
  catch_stop_signals();
  Stage stage(std::move(screen), profile, request.dither, {axes.background()});
  audit_timing(stage, axes, request.timing_s, audit);
  audit_gamma_table(stage.screen().monitor().gamma_table, profile, audit);
  return audit;
}

}  // namespace limen
