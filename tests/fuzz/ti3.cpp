#include "calibration/ti3.h"

#include "core/formats/text_decoding.h"
#include "tests/fuzz/target.h"

void limen::read_fuzzed(const std::string& bytes) { parse_ti3(decode_text(bytes, "fuzz.ti3"), "fuzz.ti3"); }
