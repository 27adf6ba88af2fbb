#include "tables/formats/workbook.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "core/error.h"
#include "core/limits.h"
#include "core/text.h"
#include "tables/formats/worksheet.h"
#include "tables/formats/xml.h"
#include "tables/formats/zip_archive.h"

namespace limen {
namespace {

struct Relationship {
  /// The last word of the relationship's type, such as "worksheet" or "styles".
  std::string kind;
  std::string part;
};

/// Whether a number format, such as "yyyy-mm-dd", has a date's or a time's letters outside its quotes and brackets.
bool shows_date(std::string_view format) {
  for (std::size_t at = 0; at < format.size(); ++at) {
    const char c = format[at];
    if (c == '"' || c == '[') at = std::min(format.find(c == '"' ? '"' : ']', at + 1), format.size());
    if (c == '\\' || c == '_' || c == '*') ++at;
    if (contains("dmyhsDMYHS", std::string_view(&c, 1))) return true;
  }
  return false;
}

class Workbook {
 public:
  Workbook(std::string_view bytes, const std::string& file) : file_(file), zip_(bytes, file) {
    const std::string main_part = find_main_part();
    const std::map<std::string, Relationship> links = relationships_of(main_part);
    walk(main_part, {[&](const XmlTag& tag) {
           if (tag.name() == "workbookPr" && contains({"1", "true"}, tag["date1904"])) shared_.dates_from_1904 = true;
           const auto link = tag.name() == "sheet" ? links.find(std::string(tag["id"])) : links.end();
           if (link == links.end() || link->second.kind != "worksheet") return;
           sheets_.push_back({std::string(tag["name"]), link->second.part, contains({"", "visible"}, tag["state"])});
           if (sheets_.size() > limits::kWorkbookParts) refuse_at({file_}, "the workbook lists too many sheets.");
         }});
    if (sheets_.empty()) refuse_at({file_}, "this archive has no worksheet. Export the table as .xlsx or CSV.");
    for (const auto& [id, link] : links) {
      if (link.kind == "sharedStrings") read_strings(link.part);
      if (link.kind == "styles") read_styles(link.part);
    }
  }

  Sheet choose(const SheetChoice& choice) {
    std::vector<std::string> names;
    for (const Listed& sheet : sheets_) names.push_back('"' + sheet.name + '"');
    const std::string listing = shortened(join(names, ", "), 1000);
    if (choice.sheet.empty()) return only_filled_sheet(choice, listing);
    for (const Listed& sheet : sheets_) {
      if (lowercase(trim(sheet.name)) == lowercase(trim(choice.sheet))) return read(sheet);
    }
    for (std::size_t i = 0; i < sheets_.size(); ++i) {
      if (std::to_string(i + 1) == choice.sheet) return read(sheets_[i]);
    }
    refuse_at({file_}, "{}: there is no sheet \"{}\". The sheets are {}.", choice.option, choice.sheet, listing);
  }

 private:
  struct Listed {
    std::string name;
    std::string part;
    bool visible;
  };

  void walk(const std::string& part, const XmlVisitor& visitor) { walk_xml(zip_.read(part), visitor, file_); }
  Sheet read(const Listed& sheet) { return {sheet.name, read_worksheet(zip_.read(sheet.part), shared_, file_)}; }

  Sheet only_filled_sheet(const SheetChoice& choice, const std::string& listing) {
    std::optional<Sheet> found;
    for (const Listed& listed : sheets_) {
      if (!listed.visible) continue;
      Sheet sheet = read(listed);
      if (sheet.cells.row_count() == 0) continue;
      if (found) refuse_at({file_}, "the workbook has several sheets: {}. Choose one with {}.", listing, choice.option);
      found = std::move(sheet);
    }
    if (!found) refuse_at({file_}, "every visible sheet is empty. The sheets are {}.", listing);
    return std::move(*found);
  }

  /// The relationships of a part, keyed by id. The part "" gives the relationships of the archive itself.
  std::map<std::string, Relationship> relationships_of(const std::string& part) {
    const std::string folder = part.substr(0, part.rfind('/') + 1);
    std::map<std::string, Relationship> links;
    walk(folder + "_rels/" + part.substr(folder.size()) + ".rels", {[&](const XmlTag& tag) {
           const std::string_view type = tag["Type"];
           const std::string target(tag["Target"]);
           links[std::string(tag["Id"])] = {std::string(type.substr(type.rfind('/') + 1)),
                                            target.starts_with('/') ? target.substr(1) : folder + target};
         }});
    return links;
  }

  std::string find_main_part() {
    if (zip_.has("content.xml"))
      refuse_at({file_}, "this is an OpenDocument file. Save it as an .xlsx workbook or as CSV.");
    if (zip_.has("xl/workbook.bin"))
      refuse_at({file_}, "this is a binary .xlsb workbook. Save it as an .xlsx workbook or as CSV.");
    if (zip_.has("_rels/.rels")) {
      for (const auto& [id, link] : relationships_of("")) {
        if (link.kind == "officeDocument") return link.part;
      }
    }
    refuse_at({file_}, "this is a ZIP archive, and not an .xlsx workbook. Unpack it, or export the table as CSV.");
  }

  void read_strings(const std::string& part) {
    std::string joined;
    bool in_phonetic_hint = false;
    walk(part, {[&](const XmlTag& tag) { in_phonetic_hint = in_phonetic_hint || tag.name() == "rPh"; },
                [&](std::string_view name, std::string_view text) {
                  if (name == "t" && !in_phonetic_hint) joined += text;
                  if (name == "rPh") in_phonetic_hint = false;
                  if (name != "si") return;
                  shared_.strings.push_back(unescaped_cell_text(joined));
                  joined.clear();
                  if (shared_.strings.size() > limits::kWorkbookCells)
                    refuse_at({file_}, "the workbook has more than the limit of {} texts.", limits::kWorkbookCells);
                }});
  }

  void read_styles(const std::string& part) {
    // The built-in formats of dates and times, with the East Asian ones.
    std::set<std::string, std::less<>> date_formats;
    for (const auto& [first, last] : {std::pair(14, 22), {27, 36}, {45, 47}, {50, 58}}) {
      for (int id = first; id <= last; ++id) date_formats.insert(std::to_string(id));
    }
    bool in_cell_styles = false;
    walk(part,
         {[&](const XmlTag& tag) {
            if (tag.name() == "numFmt" && shows_date(tag["formatCode"])) date_formats.emplace(tag["numFmtId"]);
            if (tag.name() == "cellXfs") in_cell_styles = true;
            if (tag.name() == "xf" && in_cell_styles)
              shared_.date_styles.push_back(date_formats.contains(tag["numFmtId"]));
          },
          [&](std::string_view name, std::string_view) { in_cell_styles = in_cell_styles && name != "cellXfs"; }});
  }

  const std::string& file_;
  ZipArchive zip_;
  SharedWorkbookData shared_;
  std::vector<Listed> sheets_;
};

}  // namespace

Sheet read_workbook(std::string_view bytes, const std::string& file, const SheetChoice& choice) {
  return Workbook(bytes, file).choose(choice);
}

}  // namespace limen
