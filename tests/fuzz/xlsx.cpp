#include <zlib.h>

#include <array>

#include "core/text.h"
#include "tables/table.h"
#include "tests/fuzz/target.h"

namespace {

constexpr std::array kWorkbookParts{"_rels/.rels",          "xl/workbook.xml", "xl/_rels/workbook.xml.rels",
                                    "xl/sharedStrings.xml", "xl/styles.xml",   "xl/worksheets/sheet1.xml"};

std::string little_endian(std::size_t value, int bytes) {
  std::string text;
  for (int i = 0; i < bytes; ++i) text += static_cast<char>(value >> (8 * i));
  return text;
}

/// An archive of the parts, uncompressed.
std::string zipped(const std::vector<std::string>& parts) {
  std::string files;
  std::string directory;
  const std::size_t count = std::min(parts.size(), kWorkbookParts.size());
  for (std::size_t i = 0; i < count; ++i) {
    const std::string name = kWorkbookParts[i];
    const std::string size = little_endian(parts[i].size(), 4);
    const std::size_t checksum = crc32_z(0, reinterpret_cast<const Bytef*>(parts[i].data()), parts[i].size());
    const std::string entry = fmt::format("{}{}{}{}{}{}", little_endian(20, 2), std::string(8, '\0'),
                                          little_endian(checksum, 4), size, size, little_endian(name.size(), 4));
    directory += fmt::format("PK\1\2{}{}{}{}{}", little_endian(20, 2), entry, std::string(10, '\0'),
                             little_endian(files.size(), 4), name);
    files += fmt::format("PK\3\4{}{}{}", entry, name, parts[i]);
  }
  return fmt::format("{}{}PK\5\6{}{}{}{}{}{}", files, directory, std::string(4, '\0'), little_endian(count, 2),
                     little_endian(count, 2), little_endian(directory.size(), 4), little_endian(files.size(), 4),
                     little_endian(0, 2));
}

}  // namespace

// A changed archive nearly always fails its checksum. So any other input is taken as the XML of the parts, with a form
// feed between them, and zipped here.
void limen::read_fuzzed(const std::string& bytes) {
  const Table table(is_zip_archive(bytes) ? bytes : zipped(split(bytes, '\f')), "fuzz.xlsx", {"level"});
  for (std::size_t row = 0; row < table.row_count(); ++row) table.optional_number(row, 0);
}
