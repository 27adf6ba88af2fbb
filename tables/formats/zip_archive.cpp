#include "tables/formats/zip_archive.h"

#include <unzip.h>

#include <algorithm>
#include <array>
#include <map>

#include "core/error.h"
#include "core/limits.h"
#include "core/text.h"

namespace limen {
namespace {

struct ArchiveBytes {
  std::string_view bytes;
  std::size_t at = 0;
};

zlib_filefunc64_def reading_from(ArchiveBytes& source) {
  zlib_filefunc64_def calls{};
  calls.opaque = &source;
  calls.zopen64_file = [](voidpf opaque, const void*, int) { return opaque; };
  calls.zread_file = [](voidpf, voidpf stream, void* buffer, uLong size) -> uLong {
    auto& from = *static_cast<ArchiveBytes*>(stream);
    const std::size_t copied = from.bytes.copy(static_cast<char*>(buffer), size, from.at);
    from.at += copied;
    return copied;
  };
  calls.ztell64_file = [](voidpf, voidpf stream) -> ZPOS64_T { return static_cast<ArchiveBytes*>(stream)->at; };
  calls.zseek64_file = [](voidpf, voidpf stream, ZPOS64_T offset, int origin) -> long {
    auto& from = *static_cast<ArchiveBytes*>(stream);
    if (origin != ZLIB_FILEFUNC_SEEK_SET) offset += origin == ZLIB_FILEFUNC_SEEK_CUR ? from.at : from.bytes.size();
    if (offset > from.bytes.size()) return -1;
    from.at = offset;
    return 0;
  };
  calls.zclose_file = calls.zerror_file = [](voidpf, voidpf) { return 0; };
  return calls;
}

/// Whether an archive has the record that ends its directory. minizip-ng would open what is left of one that lacks it.
bool has_end_record(std::string_view bytes) {
  constexpr std::size_t kLongestEndRecord = 22 + 65'535;
  return contains(bytes.substr(bytes.size() - std::min(bytes.size(), kLongestEndRecord)), "PK\x05\x06");
}

}  // namespace

struct ZipArchive::State {
  struct Part {
    unz64_file_pos position;
    std::uint64_t bytes;
  };

  ArchiveBytes source;
  std::unique_ptr<void, int (*)(unzFile)> zip{nullptr, unzClose};
  std::map<std::string, Part> parts;
  std::size_t bytes_read = 0;
};

ZipArchive::ZipArchive(std::string_view bytes, std::string file)
    : file_(std::move(file)), state_(std::make_unique<State>()) {
  state_->source.bytes = bytes;
  zlib_filefunc64_def calls = reading_from(state_->source);
  state_->zip.reset(unzOpen2_64("", &calls));
  unzFile zip = state_->zip.get();
  std::size_t entries = 0;
  std::size_t xml_bytes = 0;
  int status = zip == nullptr || !has_end_record(bytes) ? UNZ_BADZIPFILE : unzGoToFirstFile(zip);
  for (; status == UNZ_OK; status = unzGoToNextFile(zip)) {
    if (++entries > limits::kWorkbookParts)
      refuse_at({file_}, "the workbook has more than the limit of {} parts.", limits::kWorkbookParts);
    unz_file_info64 info{};
    std::array<char, 256> written{};
    unz64_file_pos position{};
    unzGetCurrentFileInfo64(zip, &info, written.data(), written.size() - 1, nullptr, 0, nullptr, 0);
    unzGetFilePos64(zip, &position);
    const std::string name = replace_all(lowercase(written.data()), "\\", "/");
    if (name.ends_with(".xml") || name.ends_with(".rels")) count_unpacked(xml_bytes, info.uncompressed_size);
    state_->parts[name] = {position, info.uncompressed_size};
  }
  if (status != UNZ_END_OF_LIST_OF_FILE) refuse_at({file_}, "this workbook or archive is cut short or damaged.");
}

ZipArchive::~ZipArchive() = default;

void ZipArchive::count_unpacked(std::size_t& total, std::uint64_t bytes) const {
  if (bytes > limits::kWorkbookBytes - total) {
    refuse_at({file_}, "the workbook unpacks to more than the limit of {} MiB. Export the sheet as CSV.",
              limits::kWorkbookBytes / limits::kMebibyte);
  }
  total += bytes;
}

bool ZipArchive::has(std::string_view name) const { return state_->parts.contains(lowercase(name)); }

std::string ZipArchive::read(std::string_view name) {
  const auto part = state_->parts.find(lowercase(name));
  if (part == state_->parts.end()) refuse_at({file_}, "the workbook is damaged: it lacks {}.", shortened(name, 80));
  count_unpacked(state_->bytes_read, part->second.bytes);
  // No more than the stated size is unpacked. If the stated size is wrong, the checksum fails.
  std::string text(part->second.bytes, '\0');
  unzFile zip = state_->zip.get();
  const bool opened = unzGoToFilePos64(zip, &part->second.position) == UNZ_OK && unzOpenCurrentFile(zip) == UNZ_OK;
  const bool whole = opened && unzReadCurrentFile(zip, text.data(), text.size()) == std::ssize(text);
  if (!whole || unzCloseCurrentFile(zip) != UNZ_OK)
    refuse_at({file_}, "the workbook is damaged: {} cannot be unpacked.", shortened(name, 80));
  return text;
}

}  // namespace limen
