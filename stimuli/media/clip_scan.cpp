#include "stimuli/media/clip_scan.h"

#include <algorithm>
#include <vector>

namespace limen {
namespace {

/// Follows the sizes that the headers of key frames give, for the codecs whose parsers read them.
class SizeWatch {
 public:
  explicit SizeWatch(const Container& container)
      : path_(container.path()),
        parser_(ffmpeg::av_parser_init(container.stream().codecpar->codec_id), ffmpeg::av_parser_close),
        codec_(ffmpeg::avcodec_alloc_context3(nullptr)) {
    ffmpeg::avcodec_parameters_to_context(codec_.get(), container.stream().codecpar);
    if (parser_) parser_->flags |= PARSER_FLAG_COMPLETE_FRAMES;
  }

  void look_at(const AVPacket& packet, std::int64_t frame) {
    if (!parser_ || (packet.flags & AV_PKT_FLAG_KEY) == 0) return;
    std::uint8_t* parsed = nullptr;
    int parsed_bytes = 0;
    ffmpeg::av_parser_parse2(parser_.get(), codec_.get(), &parsed, &parsed_bytes, packet.data, packet.size, packet.pts,
                             packet.dts, packet.pos);
    const Size size{parser_->width, parser_->height};
    if (size.area() == 0) return;
    if (first_.area() == 0) first_ = size;
    if (size != first_) refuse_change_of_size(path_, frame, first_, size);
  }

 private:
  const std::string& path_;
  std::unique_ptr<AVCodecParserContext, void (*)(AVCodecParserContext*)> parser_;
  AvOwner<AVCodecContext, ffmpeg::avcodec_free_context> codec_;
  Size first_;
};

struct PacketTime {
  double start_s;
  double duration_s;
};

/// Sets the length from packets that all have a time.
void measure_by_time(std::vector<PacketTime> times, double frame_s, ClipInfo& info) {
  std::ranges::sort(times, {}, &PacketTime::start_s);
  const double last_s = times.back().start_s - times.front().start_s;
  double longest_s = 0;
  double shortest_s = kInfinity;
  for (std::size_t i = 1; i < times.size(); ++i) {
    longest_s = std::max(longest_s, times[i].start_s - times[i - 1].start_s);
    shortest_s = std::min(shortest_s, times[i].start_s - times[i - 1].start_s);
  }
  const double periods = std::round(last_s / frame_s) + 1;
  // Two packets to a period are the fields of one frame.
  const bool fields = std::abs(longest_s - frame_s / 2) < frame_s / 8 && shortest_s > frame_s / 4;
  const bool steady = fields || (longest_s < 1.4 * frame_s && periods == static_cast<double>(times.size()));
  info.frames =
      static_cast<int>(fields ? std::round(static_cast<double>(times.size()) / 2) : static_cast<double>(times.size()));
  if (steady) {
    info.duration_s = info.frames * frame_s;
  } else {
    info.duration_s = last_s + (times.back().duration_s > 0 ? times.back().duration_s : frame_s);
    info.longest_frame_s = longest_s;
  }
}

}  // namespace

void scan_clip(Container& container, ClipInfo& info) {
  constexpr std::size_t kMostFrames = 100'000'000;
  const std::string& path = container.path();
  const double frame_s = 1 / container.frame_rate_hz();
  const double tick_s = av_q2d(container.stream().time_base);
  SizeWatch sizes(container);
  std::vector<PacketTime> times;
  bool all_stamped = true;
  std::int64_t last_byte = 0;
  for (const AvPacket packet(ffmpeg::av_packet_alloc()); times.size() < kMostFrames && container.read(*packet);) {
    if ((packet->flags & AV_PKT_FLAG_DISCARD) != 0) continue;
    sizes.look_at(*packet, count_of(times));
    last_byte = packet->pos + packet->size;
    all_stamped = all_stamped && packet->pts != AV_NOPTS_VALUE;
    times.push_back({static_cast<double>(packet->pts) * tick_s, static_cast<double>(packet->duration) * tick_s});
  }
  info.frames = count_of(times);
  info.duration_s = info.frames * frame_s;
  if (all_stamped && !times.empty()) measure_by_time(std::move(times), frame_s, info);
  if (info.frames == 0 || info.duration_s / frame_s >= kMostFrames)
    refuse_at({path}, "the file is truncated or damaged: it holds no frame that can be shown.");
  if (container.is_y4m() && last_byte != static_cast<std::int64_t>(container.file_bytes()))
    refuse_at({path}, "the file is truncated: it ends inside frame {}.", info.frames);
  if (container.promised_duration_s() > info.duration_s + 2.5 * frame_s + info.longest_frame_s) {
    refuse_at({path}, "the file is truncated: it should last {:.2f} s, and holds {:.2f} s.",
              container.promised_duration_s(), info.duration_s);
  }
}

void refuse_change_of_size(const std::string& path, std::int64_t frame, Size from, Size to) {
  refuse_at({path},
            "its size changes from {}x{} to {}x{} near frame {}. A clip must keep one size: scale its parts to one "
            "before joining them.",
            from.width, from.height, to.width, to.height, frame);
}

}  // namespace limen
