#pragma once

#include <string>
#include <vector>

namespace limen {

/// By its extension, or for CSV by its first heading, "Frame".
bool is_vmaf_log(const std::string& path);

/// Each metric's mean over the frames, from libvmaf's log of one clip in JSON, XML or CSV.
std::vector<std::pair<std::string, double>> read_vmaf_log(const std::string& path);

}  // namespace limen
