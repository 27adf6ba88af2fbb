#include "protocols/protocol.h"

#include "core/formats/json_io.h"
#include "core/formats/text_decoding.h"
#include "tests/fuzz/target.h"

void limen::read_fuzzed(const std::string& bytes) {
  Json document = parse_typed_json(decode_text(bytes, "fuzz.json"), "fuzz.json");
  if (document["conditions"].is_text()) return;  // That would open whatever file the fuzzer named.
  parse_protocol(std::move(document), "fuzz.json");
}
