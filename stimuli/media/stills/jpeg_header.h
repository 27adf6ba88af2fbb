#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace limen {

/// Refuses, by its cause, a JPEG file that FFmpeg would only call invalid: one that is too large, arithmetic-coded or
/// hierarchical.
void require_decodable_jpeg(std::string_view file_bytes, const std::string& path);

/// The segments of a JPEG file before its first scan, each as its marker's second byte and its contents.
std::vector<std::pair<int, std::string_view>> jpeg_segments(std::string_view file_bytes);

}  // namespace limen
