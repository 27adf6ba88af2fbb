#pragma once

#include <tiffio.h>

#include <cstdarg>
#include <memory>
#include <string>

namespace limen {

/// An open TIFF file, at its first picture. It keeps libtiff's complaints from the terminal, for a refusal to quote.
class TiffFile {
 public:
  explicit TiffFile(std::string path);
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;
  ~TiffFile() = default;

  const std::string& path() const { return path_; }
  TIFF* get() const { return tiff_.get(); }

  /// A tag that holds one number of this type: its value, else the standard's default, else `absent`.
  template <typename Value>
  Value tag(std::uint32_t name, Value absent = {}) const {
    TIFFGetFieldDefaulted(get(), name, &absent);
    return absent;
  }

  /// From here on, the warnings with which decoders conceal damage count as errors.
  void begin_decoding();
  /// Refuses the file as damaged if `succeeded` is false or libtiff has complained.
  void require_decoded(bool succeeded) const;
  [[noreturn]] void refuse_feature(const std::string& feature) const;

 private:
  static int on_error(TIFF* tiff, void* file, const char* module, const char* format, va_list arguments);
  static int on_warning(TIFF* tiff, void* file, const char* module, const char* format, va_list arguments);

  std::string path_;
  std::string fault_;
  bool decoding_ = false;
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_{nullptr, TIFFClose};
};

}  // namespace limen
