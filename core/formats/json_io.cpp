#include "core/formats/json_io.h"

#include <nlohmann/json.hpp>

#include <cmath>
#include <set>

#include "core/error.h"
#include "core/formats/text_decoding.h"
#include "core/limits.h"
#include "core/system/files.h"
#include "core/text.h"

namespace limen {
namespace {

/// An iterator that tells the builder how far the parser has read, which nlohmann's SAX interface does not report.
struct CountingIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char* at;
  std::size_t* consumed;

  reference operator*() const { return *at; }
  CountingIterator& operator++() {
    ++at;
    ++*consumed;
    return *this;
  }
  bool operator==(const CountingIterator& other) const { return at == other.at; }
};

constexpr std::string_view kBackslashAdvice =
    "a single backslash starts an escape in JSON. Write a path with forward slashes, or double each backslash";

class TreeBuilder final : public nlohmann::json_sax<nlohmann::json> {
 public:
  TreeBuilder(std::string_view text, const std::string& file, int first_line, bool typed)
      : text_(text), file_(file), line_(first_line), typed_(typed) {}

  Json build() {
    if (const std::size_t zero = text_.find('\0'); zero != std::string_view::npos) reject(zero, "a zero byte");
    nlohmann::json::sax_parse(CountingIterator{text_.data(), &consumed_},
                              CountingIterator{text_.data() + text_.size(), &consumed_}, this,
                              nlohmann::json::input_format_t::json, /*strict=*/true, /*ignore_comments=*/true);
    return std::move(root_);
  }

  bool null() override { return add({}); }
  bool boolean(bool value) override { return add(value); }
  bool number_integer(number_integer_t value) override { return add(value); }
  bool number_unsigned(number_unsigned_t value) override { return add(value); }
  bool number_float(number_float_t value, const string_t& /*spelling*/) override { return add(value); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Json::object()); }
  bool start_array(std::size_t /*size*/) override { return open(Json::array()); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }

  bool string(string_t& value) override {
    if (typed_ && looks_like_windows_path(value)) reject(text_.rfind('\\', last()), kBackslashAdvice);
    return add(std::move(value));
  }

  bool key(string_t& name) override {
    if (!open_.back().seen.insert(name).second) {
      reject(text_.rfind('"', last() - 1), fmt::format("the key \"{}\" is repeated. Keep one of the two", name));
    }
    open_.back().key = std::move(name);
    return true;
  }

  bool parse_error(std::size_t position, const std::string& /*token*/, const nlohmann::json::exception& e) override {
    const std::size_t at = std::min(position == 0 ? 0 : position - 1, text_.size());
    const std::string_view rest = text_.substr(at);
    const std::string_view before = text_.substr(0, text_.substr(0, at).find_last_not_of(" \t\r\n") + 1);
    std::string_view cause = e.what();
    if (trim(text_).empty()) reject(0, "the file is empty");
    if ((rest.starts_with('}') || rest.starts_with(']')) && before.ends_with(',')) {
      reject(before.size() - 1, fmt::format("a trailing comma before '{}'. Remove it", rest.front()));
    }
    if (cause.find("backslash") != std::string_view::npos || cause.find("'\\u'") != std::string_view::npos) {
      reject(text_.rfind('\\', at), kBackslashAdvice);
    }
    const std::size_t line_start = text_.substr(0, at).rfind('\n') + 1;
    for (const std::string_view quote : {"“", "”", "„", "‘", "’"}) {
      const bool unclosed = cause.find("invalid string") != std::string_view::npos;
      const std::size_t found = text_.substr(0, at + quote.size()).find(quote, unclosed ? line_start : at);
      if (found != std::string_view::npos) reject(found, fmt::format("a curly quote ({}). Use a straight \"", quote));
    }
    if (rest.starts_with('\'')) reject(at, "a single quote. JSON needs straight double quotes");
    if (rest.empty()) reject(at, "the text ends early; a closing quote or bracket is missing");
    if (const std::size_t dash = cause.find(" - "); dash != std::string_view::npos) cause.remove_prefix(dash + 3);
    reject(at, fmt::format("not valid JSON: {}", shortened(cause, 160)));
  }

 private:
  struct Container {
    Json value;
    std::string key;
    std::set<std::string> seen;
  };

  /// "images\new.png" is valid JSON for a name with a line break in it, which nobody means.
  static bool looks_like_windows_path(std::string_view value) {
    const std::size_t dot = value.rfind('.');
    const bool has_extension = dot != std::string_view::npos && value.size() - dot >= 3 && value.size() - dot <= 5 &&
                               value.find_first_of(" \n\")", dot) == std::string_view::npos;
    return value.find_first_of(has_extension ? "\b\f\n\r\t" : "\b\f") != std::string_view::npos;
  }

  std::size_t last() const { return consumed_ == 0 ? 0 : consumed_ - 1; }

  int line_at(std::size_t offset) {
    for (; counted_ < offset; ++counted_) line_ += static_cast<int>(text_[counted_] == '\n');
    while (counted_ > offset) line_ -= static_cast<int>(text_[--counted_] == '\n');
    return line_;
  }

  [[noreturn]] void reject(std::size_t offset, std::string_view cause) {
    offset = std::min(offset, text_.size());
    const std::string_view before = text_.substr(0, offset);
    const std::size_t column = character_count(before.substr(before.rfind('\n') + 1)) + 1;
    refuse("{}:{}:{}: {}.", file_, line_at(offset), column, cause);
  }

  bool open(Json container) {
    if (open_.size() >= limits::kJsonDepth) {
      reject(last(), fmt::format("nested more deeply than the limit of {} levels", limits::kJsonDepth));
    }
    container.set_line(line_at(last()));
    open_.push_back({std::move(container), {}, {}});
    return true;
  }

  bool close() {
    Json finished = std::move(open_.back().value);
    open_.pop_back();
    return add(std::move(finished));
  }

  bool add(Json value) {
    if (value.line() == 0) value.set_line(line_at(last()));
    if (open_.empty()) {
      root_ = std::move(value);
    } else if (open_.back().value.is_array()) {
      open_.back().value.push(std::move(value));
    } else {
      open_.back().value.append(std::move(open_.back().key), std::move(value));
    }
    return true;
  }

  std::string_view text_;
  const std::string& file_;
  int line_;
  bool typed_;
  std::size_t consumed_ = 0;
  std::size_t counted_ = 0;
  std::vector<Container> open_;
  Json root_;
};

nlohmann::ordered_json to_nlohmann(const Json& value) {
  switch (value.type()) {
    case Json::Type::kNull:
      return nullptr;
    case Json::Type::kBoolean:
      return value.boolean();
    case Json::Type::kText:
      return value.text();
    case Json::Type::kNumber: {
      const double number = value.number();
      if (number != std::floor(number) || std::abs(number) > static_cast<double>(limits::kSeed)) return number;
      return static_cast<std::int64_t>(number);
    }
    case Json::Type::kArray: {
      auto array = nlohmann::ordered_json::array();
      for (const Json& item : value.items()) array.push_back(to_nlohmann(item));
      return array;
    }
    case Json::Type::kObject:
      break;
  }
  nlohmann::ordered_json::object_t object;
  object.reserve(value.size());
  for (std::size_t i = 0; i < value.size(); ++i) object.emplace_back(value.keys()[i], to_nlohmann(value.items()[i]));
  return object;
}

}  // namespace

std::string Json::dump(int indent) const {
  return to_nlohmann(*this).dump(indent, ' ', false, nlohmann::json::error_handler_t::replace);
}

Json parse_json(std::string_view text, const std::string& file, int first_line) {
  return TreeBuilder(text, file, first_line, false).build();
}

Json parse_typed_json(std::string_view text, const std::string& file) {
  return TreeBuilder(text, file, 1, true).build();
}

Json read_json_file(const std::string& path) {
  return parse_typed_json(decode_text(read_file(path, limits::kJsonFileBytes), path), path);
}

}  // namespace limen
