#pragma once

#include <benchmark/benchmark.h>

#include "core/formats/json_io.h"
#include "session/plan.h"

// The benchmarks read and write files in the working folder, where compare.py checks their results against a peer's.
namespace limen {

inline Plan benchmark_plan(std::string_view protocol) {
  return {parse_protocol(parse_json(protocol, "benchmark"), "protocol.json"), nominal_profile(), {}};
}

/// Patches of 256 pixels at 1080 lines.
inline Plan masking_plan() {
  return benchmark_plan(R"({"stimulus": {"rms_contrast": 0.08, "size_deg": 2.2635, "edge_deg": 0.25}})");
}

}  // namespace limen
