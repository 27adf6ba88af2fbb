#pragma once

#include <string>
#include <vector>

namespace limen {

/// Whether a file is a VMAF log, by its extension, or for CSV by its first heading, "Frame".
bool is_vmaf_log(const std::string& path);

/// Each metric's mean over the frames, from libvmaf's log of one clip in JSON, XML or CSV.
std::vector<std::pair<std::string, double>> read_vmaf_log(const std::string& path);

}  // namespace limen
