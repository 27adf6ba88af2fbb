#include "core/formats/text_decoding.h"

#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <memory>

#include "core/encoding.h"
#include "core/error.h"
#include "core/system/files.h"
#include "core/system/log.h"
#include "core/text.h"

namespace limen {
namespace {

using namespace std::string_view_literals;

std::string convert(std::string bytes, const char* encoding, const std::string& file) {
  iconv_t handle = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(handle) == -1) fail("this system cannot decode {}", encoding);
  const std::unique_ptr<void, int (*)(iconv_t)> owner(handle, iconv_close);
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  if (iconv(handle, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1)) {
    const auto line = static_cast<int>(std::count(text.data(), out, '\n')) + 1;
    refuse_at({file, line}, "this is not UTF-8, and not valid as {} either. Save it as UTF-8 text.", encoding);
  }
  text.resize(text.size() - out_left);
  return text;
}

/// The encoding that a byte-order mark names, or that the zero bytes of unmarked UTF-16 reveal. Returns null for other
/// text.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  const std::size_t pairs = std::min<std::size_t>(bytes.size(), 400) / 2;
  std::size_t even = 0;
  std::size_t odd = 0;
  for (std::size_t i = 0; i < pairs; ++i) {
    even += static_cast<std::size_t>(bytes[2 * i] == 0);
    odd += static_cast<std::size_t>(bytes[2 * i + 1] == 0);
  }
  if (2 * std::max(even, odd) <= pairs) return nullptr;
  return odd > even ? "UTF-16LE" : "UTF-16BE";
}

void refuse_binary_formats(std::string_view bytes, const std::string& file) {
  struct Format {
    std::string_view start;
    const char* name;
    const char* advice;
  };
  for (const Format& format : std::initializer_list<Format>{
           {"PK\x03\x04", "a workbook or an archive", "Export it as text"},
           {"\xD0\xCF\x11\xE0", "an .xls workbook, or one with a password", "Save it as plain .xlsx or as CSV"},
           {"MATLAB 5.0 MAT", "a MATLAB .mat file", "Export the table with writetable or writematrix"},
           {"MATLAB 7.3 MAT", "a MATLAB .mat file", "Export the table with writetable or writematrix"},
           {"\x89HDF", "an HDF5 file", "Export the table as CSV"},
           {"\x93NUMPY", "a NumPy .npy array", "Export it with numpy.savetxt"},
           {"\x80\x02", "a Python pickle, such as PsychoPy's .psydat", "Use the .csv file of the same run"},
           {"\x80\x03", "a Python pickle, such as PsychoPy's .psydat", "Use the .csv file of the same run"},
           {"\x80\x04", "a Python pickle, such as PsychoPy's .psydat", "Use the .csv file of the same run"},
           {"\x80\x05", "a Python pickle, such as PsychoPy's .psydat", "Use the .csv file of the same run"},
           {"SQLite format 3", "an SQLite database", "Export the table as CSV"},
           {"$FL2", "an SPSS .sav file", "Export the table as CSV"},
           {"PAR1\x15", "a Parquet file", "Export the table as CSV"},
           {"%PDF-", "a PDF document", "Export the table as CSV"},
           {"\x1F\x8B", "compressed with gzip, as R's .rds and .RData files are", "Unpack it, or export it as CSV"}}) {
    if (bytes.starts_with(format.start)) refuse_at({file}, "this is {}. {}.", format.name, format.advice);
  }
  if (extension_of(file) == ".mat" && contains(bytes.substr(0, 20), "\0"sv))
    refuse_at({file}, "this is a MATLAB .mat file. Export the table with writetable or writematrix.");
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t i = kept; i < text.size(); ++i) {
    if (text[i] != '\r') {
      text[kept++] = text[i];
    } else if (text[i + 1] != '\n') {
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& file) {
  refuse_binary_formats(bytes, file);
  if (const char* encoding = wide_encoding(bytes)) {
    bytes = convert(std::move(bytes), encoding, file);
  } else if (!is_utf8(bytes)) {
    bytes = convert(std::move(bytes), "WINDOWS-1252", file);
    log_warning(file + ": not UTF-8, so it was read as Windows-1252. If names look wrong, save it as UTF-8.");
  }
  while (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // The end-of-file mark of DOS programs.
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    const auto line = static_cast<int>(std::count(bytes.data(), bytes.data() + zero, '\n')) + 1;
    refuse_at({file, line}, "this is not a text file: it holds a zero byte.");
  }
  unify_line_ends(bytes);
  return bytes;
}

}  // namespace limen
