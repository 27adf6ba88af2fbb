#include "stimuli/media/matching.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.h"

namespace limen {
namespace {

/// Matroska rounds times to this.
constexpr double kStampSlackS = 1e-3;

bool rates_differ(const ClipInfo& reference, const ClipInfo& test) {
  return std::abs(reference.frame_rate_hz - test.frame_rate_hz) > 0.01;
}

/// Frames of one steady rate must be as many. Others may differ in length by the longest frame of either, or by two
/// frames of the slower, which is what FFmpeg's -r adds.
std::string mismatch_in_length(const ClipInfo& reference, const ClipInfo& test) {
  const bool counted_alike =
      !reference.has_variable_rate() && !test.has_variable_rate() && !rates_differ(reference, test);
  if (counted_alike || std::min(reference.frames, test.frames) == 1) {
    return reference.frames == test.frames
               ? ""
               : fmt::format("length ({} frames against {})", reference.frames, test.frames);
  }
  const double slack_s =
      std::max({2 / reference.frame_rate_hz, 2 / test.frame_rate_hz, reference.longest_frame_s, test.longest_frame_s});
  if (std::abs(reference.duration_s - test.duration_s) <= slack_s + kStampSlackS) return "";
  return fmt::format("length ({:.2f} s against {:.2f} s)", reference.duration_s, test.duration_s);
}

class ClipEndingWithReference final : public Clip {
 public:
  ClipEndingWithReference(const ClipInfo& reference, std::unique_ptr<Clip> source)
      : source_(std::move(source)), info_(source_->info()) {
    info_.duration_s = reference.duration_s;
    info_.keeps_own_rate = true;
    if (reference.frames > 1) return;
    info_.is_still = reference.is_still;
    info_.frame_rate_hz = reference.frame_rate_hz;
  }

  const ClipInfo& info() const override { return info_; }

  std::optional<VideoFrame> next() override {
    std::optional<VideoFrame> frame = ended_ ? std::nullopt : source_->next();
    if (!frame) return std::nullopt;
    ended_ = frame->time_s + frame->duration_s >= std::min(info_.duration_s, source_->info().duration_s) - kStampSlackS;
    if (ended_) frame->duration_s = info_.duration_s - frame->time_s;
    return frame;
  }

 private:
  std::unique_ptr<Clip> source_;
  ClipInfo info_;
  bool ended_ = false;
};

}  // namespace

std::string mismatch_between(const ClipInfo& reference, const ClipInfo& test) {
  std::vector<std::string> faults;
  if (reference.size != test.size) {
    faults.push_back(fmt::format("size ({}x{} against {}x{})", reference.size.width, reference.size.height,
                                 test.size.width, test.size.height));
  }
  if (std::string length = mismatch_in_length(reference, test); !length.empty()) faults.push_back(std::move(length));
  const bool both_steady = !reference.has_variable_rate() && !test.has_variable_rate();
  if (std::min(reference.frames, test.frames) > 1 && both_steady && !test.keeps_own_rate &&
      rates_differ(reference, test)) {
    faults.push_back(
        fmt::format("frame rate ({:.4g} against {:.4g} frames a second)", reference.frame_rate_hz, test.frame_rate_hz));
  }
  return join(faults, " and ");
}

std::string mismatch_after_matching(const ClipInfo& reference, ClipInfo test) {
  test.size = reference.size;
  test.keeps_own_rate = true;
  return mismatch_between(reference, test);
}

std::string difference_in_treatment(const ClipInfo& reference, const ClipInfo& test) {
  std::vector<std::string> differences;
  for (const auto& [aspect, value] : reference.treatment) {
    if (const auto other = test.treatment.find(aspect); other != test.treatment.end() && other->second != value)
      differences.push_back(fmt::format("{} ({} against {})", aspect, value, other->second));
  }
  return join(differences, " and ");
}

std::unique_ptr<Clip> ending_with(const ClipInfo& reference, std::unique_ptr<Clip> test) {
  const ClipInfo& own = test->info();
  if (own.is_still == reference.is_still && own.frames == reference.frames && !rates_differ(reference, own) &&
      !own.has_variable_rate() && !reference.has_variable_rate())
    return test;
  return std::make_unique<ClipEndingWithReference>(reference, std::move(test));
}

}  // namespace limen
