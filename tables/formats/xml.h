#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace limen {

/// An element's start tag. Names have no namespace prefix.
class XmlTag {
 public:
  XmlTag(std::string_view name, const char** attributes) : name_(name), attributes_(attributes) {}

  std::string_view name() const { return name_; }
  /// An attribute's value, or empty text if the tag has no such attribute.
  std::string_view operator[](std::string_view attribute) const;
  std::vector<std::string_view> attribute_names() const;

 private:
  std::string_view name_;
  const char** attributes_;
};

struct XmlVisitor {
  std::function<void(const XmlTag&)> open;
  /// `text` is the character data between the previous tag and this end tag.
  std::function<void(std::string_view name, std::string_view text)> close = [](std::string_view, std::string_view) {};
};

/// Calls the visitor for each element. Refuses malformed XML, a DOCTYPE (which can define entities) and deep nesting.
/// Messages refer to the file as `noun`.
void walk_xml(std::string_view xml, const XmlVisitor& visitor, const std::string& file,
              std::string_view noun = "workbook");

}  // namespace limen
