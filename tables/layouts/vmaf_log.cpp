#include "tables/layouts/vmaf_log.h"

#include "core/formats/json_io.h"
#include "core/formats/text_decoding.h"
#include "core/limits.h"
#include "core/name_index.h"
#include "core/system/files.h"
#include "core/text.h"
#include "statistics/statistics.h"
#include "tables/formats/xml.h"
#include "tables/table.h"

namespace limen {
namespace {

/// The values of each metric, frame by frame.
class FrameValues {
 public:
  void add(std::string_view metric, double value) {
    const int number = names_.add(metric);
    values_.resize(names_.size());
    values_[number].push_back(value);
  }

  /// A metric that is null or NaN in some frame has none, since the mean of the rest would be another thing.
  std::vector<std::pair<std::string, double>> means() const {
    std::vector<std::pair<std::string, double>> all;
    all.reserve(values_.size());
    for (int i = 0; i < names_.size(); ++i) all.emplace_back(names_[i], mean(values_[i]));
    return all;
  }

 private:
  NameIndex names_;
  std::vector<std::vector<double>> values_;
};

double number_of(const Json& value, const std::string& path) {
  if (!value.is_number() && !value.is_null())
    refuse_at({path, value.line()}, "expected a metric's number, and found {}.", value.brief());
  return value.number_or_missing();
}

void read_json(std::string_view text, const std::string& path, FrameValues& values) {
  const Json log = parse_json(text, path);
  for (const Json& frame : log["frames"].items()) {
    const Json& metrics = frame["metrics"];
    for (std::size_t i = 0; i < metrics.keys().size(); ++i)
      values.add(metrics.keys()[i], number_of(metrics.items()[i], path));
  }
  if (log["frames"].size() > 0) return;
  const Json& pooled = log["pooled_metrics"];
  for (std::size_t i = 0; i < pooled.keys().size(); ++i)
    values.add(pooled.keys()[i], number_of(pooled.items()[i]["mean"], path));
}

void read_xml(std::string_view text, const std::string& path, FrameValues& values) {
  bool has_frames = false;
  const auto add = [&](std::string_view metric, std::string_view number) {
    const std::optional<double> value = parse_number(number);
    if (!value && !contains({"nan", "-nan", "inf"}, number))
      refuse_at({path}, "{} is \"{}\", which is not a number.", metric, shortened(number, 40));
    values.add(metric, value.value_or(kMissing));
  };
  const auto open = [&](const XmlTag& tag) {
    if (tag.name() == "metric" && !has_frames) add(tag["name"], tag["mean"]);
    if (tag.name() != "frame") return;
    has_frames = true;
    for (const std::string_view metric : tag.attribute_names()) {
      if (metric != "frameNum") add(metric, tag[metric]);
    }
  };
  walk_xml(text, {open}, path, "log");
}

void read_csv(std::string text, const std::string& path, FrameValues& values) {
  const Table table(std::move(text), path, {"frame"});
  const std::size_t frames = table.column({"frame"});
  for (std::size_t row = 0; row < table.row_count(); ++row) {
    for (std::size_t column = 0; column < table.column_count(); ++column) {
      if (column != frames && !table.heading(column).empty())
        values.add(table.heading(column), table.optional_number(row, column).value_or(kMissing));
    }
  }
}

}  // namespace

bool is_vmaf_log(const std::string& path) {
  return contains({".json", ".xml"}, extension_of(path)) || read_start_of_file(path, 6) == "Frame,";
}

std::vector<std::pair<std::string, double>> read_vmaf_log(const std::string& path) {
  std::string bytes = read_file(path, limits::kMetricLogBytes);
  FrameValues values;
  if (extension_of(path) == ".json") {
    read_json(decode_text(std::move(bytes), path), path, values);
  } else if (extension_of(path) == ".xml") {
    read_xml(bytes, path, values);
  } else {
    read_csv(std::move(bytes), path, values);
  }
  std::vector<std::pair<std::string, double>> means = values.means();
  if (means.empty())
    refuse_at({path}, "this is not a log of VMAF's: it has neither frames with metrics, nor pooled metrics.");
  return means;
}

}  // namespace limen
