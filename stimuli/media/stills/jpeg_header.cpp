#include "stimuli/media/stills/jpeg_header.h"

#include "core/error.h"
#include "core/formats/byte_order.h"
#include "stimuli/media/frames/file_tags.h"

namespace limen {

std::vector<std::pair<int, std::string_view>> jpeg_segments(std::string_view file_bytes) {
  constexpr int kStartOfScan = 0xDA;
  std::vector<std::pair<int, std::string_view>> segments;
  if (!file_bytes.starts_with("\xFF\xD8")) return segments;
  for (std::size_t at = 2; at + 4 <= file_bytes.size() && file_bytes[at] == '\xFF';) {
    const int marker = static_cast<unsigned char>(file_bytes[at + 1]);
    const std::size_t length = unsigned_from(file_bytes.substr(at + 2, 2), true);
    if (marker == kStartOfScan || length < 2) break;
    if (marker != 0xFF) segments.emplace_back(marker, file_bytes.substr(at + 4, length - 2));
    at += marker == 0xFF ? 1 : 2 + length;  // A marker may be padded with more bytes of 0xFF.
  }
  return segments;
}

void require_decodable_jpeg(std::string_view file_bytes, const std::string& path) {
  for (const auto& [marker, contents] : jpeg_segments(file_bytes)) {
    // ITU-T T.81, table B.1: frames start with 0xC0 to 0xCF, but for three markers that are for tables.
    const int process = marker - 0xC0;
    if (process < 0 || process > 15 || (process > 0 && process % 4 == 0) || contents.size() < 5) continue;
    if (process > 4) {
      refuse_at({path}, "this JPEG is {}, which limen does not read. Decode it to PNG first.",
                process > 8 ? "arithmetic-coded" : "hierarchical");
    }
    require_picture_size(path, static_cast<std::int64_t>(unsigned_from(contents.substr(3, 2), true)),
                         static_cast<std::int64_t>(unsigned_from(contents.substr(1, 2), true)));
  }
}

}  // namespace limen
