#include "analysis/analysis.h"
#include "journal/reader.h"
#include "publishing/trials_csv.h"
#include "tests/fuzz/target.h"

void limen::read_fuzzed(const std::string& bytes) {
  const std::vector<Journal> journals{parse_journal(bytes, "fuzz.jsonl")};
  trials_csv(journals);
  analyse(journals, {});
}
