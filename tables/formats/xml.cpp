#include "tables/formats/xml.h"

#include <expat.h>

#include <exception>
#include <memory>
#include <utility>

#include "core/error.h"
#include "core/limits.h"

namespace limen {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

[[noreturn]] void refuse_depth(const std::string& file, std::string_view noun) {
  refuse_at({file}, "the {}'s XML is nested beyond the limit of {} levels.", noun, limits::kXmlDepth);
}

/// Finds deep nesting many times faster than parsing does. It gives up at a comment or CDATA, which may hold anything.
bool is_plainly_too_deep(std::string_view xml) {
  std::ptrdiff_t depth = 0;
  for (std::size_t at = 0; at + 1 < xml.size(); ++at) {
    const char next = xml[at + 1];
    if (xml[at] == '/' && next == '>') --depth;
    if (xml[at] != '<' || next == '?') continue;
    if (next == '!' || next == '\0') return false;
    depth += next == '/' ? -1 : 1;
    if (std::cmp_greater(depth, limits::kXmlDepth)) return true;
  }
  return false;
}

struct XmlWalk {
  const XmlVisitor& visitor;
  const std::string& file;
  std::string_view noun;
  XML_Parser parser;
  std::string text;
  std::size_t depth = 0;
  std::exception_ptr error;

  /// An exception must not pass through Expat's C code.
  template <typename Step>
  static void guarded(void* data, Step step) {
    auto& walk = *static_cast<XmlWalk*>(data);
    try {
      if (!walk.error) step(walk);
    } catch (...) {
      walk.error = std::current_exception();
      XML_StopParser(walk.parser, XML_FALSE);
    }
  }
};

void open_element(void* data, const char* name, const char** attributes) {
  XmlWalk::guarded(data, [&](XmlWalk& walk) {
    if (++walk.depth > limits::kXmlDepth) refuse_depth(walk.file, walk.noun);
    walk.text.clear();
    walk.visitor.open({without_prefix(name), attributes});
  });
}

void close_element(void* data, const char* name) {
  XmlWalk::guarded(data, [&](XmlWalk& walk) {
    --walk.depth;
    walk.visitor.close(without_prefix(name), walk.text);
    walk.text.clear();
  });
}

void add_characters(void* data, const char* text, int size) {
  XmlWalk::guarded(data, [&](XmlWalk& walk) { walk.text.append(text, size); });
}

void refuse_doctype(void* data, const char* /*name*/, const char* /*system*/, const char* /*id*/, int /*subset*/) {
  XmlWalk::guarded(data, [](XmlWalk& walk) { refuse_at({walk.file}, "a {}'s XML cannot have a DOCTYPE.", walk.noun); });
}

}  // namespace

std::string_view XmlTag::operator[](std::string_view attribute) const {
  for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == attribute) return pair[1];
  }
  return {};
}

std::vector<std::string_view> XmlTag::attribute_names() const {
  std::vector<std::string_view> names;
  for (const char** pair = attributes_; *pair != nullptr; pair += 2) names.push_back(without_prefix(pair[0]));
  return names;
}

void walk_xml(std::string_view xml, const XmlVisitor& visitor, const std::string& file, std::string_view noun) {
  if (is_plainly_too_deep(xml)) refuse_depth(file, noun);
  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(XML_ParserCreate(nullptr), XML_ParserFree);
  XmlWalk walk{.visitor = visitor, .file = file, .noun = noun, .parser = parser.get()};
  XML_SetUserData(parser.get(), &walk);
  XML_SetElementHandler(parser.get(), open_element, close_element);
  XML_SetCharacterDataHandler(parser.get(), add_characters);
  XML_SetStartDoctypeDeclHandler(parser.get(), refuse_doctype);
  const XML_Status status = XML_Parse(parser.get(), xml.data(), static_cast<int>(xml.size()), XML_TRUE);
  if (walk.error) std::rethrow_exception(walk.error);
  if (status != XML_STATUS_OK)
    refuse_at({file}, "the {} is damaged: {}.", noun, XML_ErrorString(XML_GetErrorCode(parser.get())));
}

}  // namespace limen
