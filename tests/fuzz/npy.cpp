#include "stimuli/layers/npy.h"

#include "tests/fuzz/target.h"

void limen::read_fuzzed(const std::string& bytes) { parse_npy(bytes, "fuzz.npy"); }
