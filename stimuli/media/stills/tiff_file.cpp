#include "stimuli/media/stills/tiff_file.h"

#include <array>
#include <cstdio>

#include "core/encoding.h"
#include "core/error.h"
#include "core/limits.h"

namespace limen {

TiffFile::TiffFile(std::string path) : path_(std::move(path)) {
  const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(TIFFOpenOptionsAlloc(),
                                                                             TIFFOpenOptionsFree);
  TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), limits::kPictureFileBytes);
  TIFFOpenOptionsSetErrorHandlerExtR(options.get(), on_error, this);
  TIFFOpenOptionsSetWarningHandlerExtR(options.get(), on_warning, this);
  // Not mapped into memory, where a file that shrinks would end the program.
  tiff_.reset(TIFFOpenExt(path_.c_str(), "rm", options.get()));
  if (!tiff_) require_decoded(false);
}

void TiffFile::begin_decoding() {
  fault_.clear();
  decoding_ = true;
}

void TiffFile::require_decoded(bool succeeded) const {
  if (succeeded && fault_.empty()) return;
  refuse_at({path_}, "the picture is truncated or damaged ({}).", fault_.empty() ? "its data end too soon" : fault_);
}

void TiffFile::refuse_feature(const std::string& feature) const {
  refuse_at({path_}, "this TIFF has {}, which limen does not read. Save it as grey or RGB, with 8 or 16 bits a sample.",
            feature);
}

int TiffFile::on_error(TIFF* /*tiff*/, void* file, const char* /*module*/, const char* format, va_list arguments) {
  std::array<char, 256> text{};
  std::vsnprintf(text.data(), text.size(), format, arguments);
  std::string& fault = static_cast<TiffFile*>(file)->fault_;
  if (fault.empty()) fault = is_utf8(text.data()) ? text.data() : "its tags cannot be read";
  return 1;
}

int TiffFile::on_warning(TIFF* tiff, void* file, const char* module, const char* format, va_list arguments) {
  const std::string_view source = module != nullptr ? module : "";
  const bool conceals = source == "JPEGLib" || source.starts_with("Fax") || source == "PackBitsDecode";
  return static_cast<TiffFile*>(file)->decoding_ && conceals ? on_error(tiff, file, module, format, arguments) : 1;
}

}  // namespace limen
