#include "core/name_checks.h"
#include "core/system/files.h"
#include "core/text.h"
#include "prediction/fit/gabor.h"
#include "prediction/fit/threshold_data.h"
#include "tables/roles.h"
#include "tables/row_groups.h"

namespace limen {
namespace {

/// The L cones' share of the luminance of daylight white, for Smith and Pokorny's cones.
constexpr double kUsualLShare = 0.655;
/// A Gabor with more cycles than this in one sigma would need millions of pixels.
constexpr double kMostCyclesInSigma = 100;

const std::vector<ColumnRole>& threshold_roles() {
  static const std::vector<ColumnRole> roles = [] {
    std::vector<ColumnRole> all{
        {"dataset", {"dataset", "set"}, {}},
        {"observer", {"observer"}, {{"participant", "subject"}}},
        {"eccentricity_deg", {"eccentricity_deg"}, {{"eccentricity", "ecc"}}},
        {"temporal_hz", {"temporal_hz"}, {{"tfrequency", "temporalfrequency", "drifthz", "flickerhz"}}}};
    for (const char* name : {"threshold", "se_db", "condition", "protocol", "display", "censored", "simulated",
                             "frequency_cpd", "sigma_deg", "orientation_deg", "luminance_cd_m2", "axis", "direction",
                             "contrast_l", "contrast_m", "contrast_s", "bg_l", "bg_m"})
      all.push_back({name, {name}, {}});
    return all;
  }();
  return roles;
}

class ThresholdTableReader {
 public:
  ThresholdTableReader(const Table& table, const TableOptions& options, const TableDefaults& defaults,
                       ThresholdData& data)
      : table_(table), roles_(table, threshold_roles(), options), defaults_(defaults), data_(data) {
    for (const ColumnRole& role : threshold_roles()) columns_[role.name] = roles_.find(role.name);
    has_conditions_ = has("condition") && (has("protocol") || !defaults.protocol.empty());
    if (!has_conditions_ && !has("frequency_cpd")) {
      refuse_at(
          table.header_place(),
          "the model needs each threshold's stimulus. Give a \"condition\" column with --protocol and --display, or "
          "describe Gabors by frequency_cpd, sigma_deg and luminance_cd_m2. {}",
          table.list_of_headings());
    }
    if (!has_conditions_ && !defaults.protocol.empty()) roles_.refuse_without("condition");
    for (const auto& [role, option] :
         {std::pair("protocol", defaults.protocol), std::pair("display", defaults.display)}) {
      if (option.empty() || !has(role) || distinct_values(table, column(role), 2) < 2) continue;
      refuse_at(table.header_place(),
                "the rows have several values of {}, and --{} stands for one. Choose its rows with --where.",
                table.label(column(role)), role);
    }
  }

  void read() {
    std::size_t left_out = 0;
    for (std::size_t row = 0; row < table_.row_count(); ++row) left_out += read_row(row) ? 0 : 1;
    if (left_out > 0) {
      data_.warnings.push_back(fmt::format("{}: left out {} with no threshold, or with only a bound.", table_.file(),
                                           counted(left_out, "row")));
    }
    data_.notes.push_back(fmt::format("{} was read with a row for each threshold of {}. Its columns are {}.",
                                      table_.title(), has_conditions_ ? "a condition" : "a Gabor", roles_.summary()));
  }

 private:
  bool has(const std::string& role) const { return columns_.at(role).has_value(); }
  std::size_t column(const std::string& role) const {
    const Column found = columns_.at(role);
    if (!found) roles_.refuse_without(role);
    return *found;
  }
  std::string name(std::size_t row, const std::string& role, const std::string& otherwise) const {
    return has(role) ? std::string(required_name(table_, row, column(role))) : otherwise;
  }
  double number_or(std::size_t row, const std::string& role, double otherwise) const {
    return has(role) ? table_.number(row, column(role)) : otherwise;
  }
  double number_within(std::size_t row, const std::string& role, double low, double high) const {
    const double value = table_.number(row, column(role));
    if (value < low || value > high)
      refuse_at(table_.place(row, column(role)), "{} is not from {} to {}.", value, low, high);
    return value;
  }
  bool is_set(std::size_t row, const std::string& role) const {
    return has(role) && !contains({"", "0", "false", "no"}, lowercase(table_.text(row, column(role))));
  }

  /// False for a row with no threshold.
  bool read_row(std::size_t row) {
    for (const char* role : {"eccentricity_deg", "temporal_hz"}) {
      if (number_or(row, role, 0) == 0) continue;
      refuse_at(table_.place(row, column(role)),
                "the visibility model is for still stimuli in the fovea. Keep only those, with --where {}=0.",
                table_.handle(column(role)));
    }
    const bool by_cones = !has_conditions_ && !has("threshold") && has("contrast_l");
    const std::optional<double> given = table_.answer(row, column(by_cones ? "contrast_l" : "threshold"));
    if (!given || is_set(row, "censored")) return false;
    data_.simulated = data_.simulated || is_set(row, "simulated");
    const std::string set = name(row, "dataset", without_extension(file_name_of(table_.file())));
    double level = *given;
    const int stimulus = has_conditions_ ? condition_in(row, set, level) : gabor_in(row, set, level);
    const double log_sd = has("se_db") ? number_within(row, "se_db", 0.001, 100) / kDecibelsInNeper : kMissing;
    const std::string observer = name(row, "observer", "");
    data_.thresholds.push_back(
        {stimulus, data_.groups.add(observer.empty() ? set : observer + " in " + set), level, log_sd});
    return true;
  }

  /// A cell's path starts from the table's folder, and an option's from here.
  std::string path_in(std::size_t row, const std::string& role, const std::string& option) const {
    if (!option.empty()) return option;
    if (!has(role)) refuse_at({table_.file()}, "give --{0}, or a column named \"{0}\".", role);
    const std::string cell = name(row, role, "");
    return cell == kNominalDisplay ? cell : join_path(folder_of(table_.file()), cell);
  }

  int condition_in(std::size_t row, const std::string& set, double level) {
    const std::string protocol = path_in(row, "protocol", defaults_.protocol);
    const std::string display = path_in(row, "display", defaults_.display);
    auto& [plan, series] = plans_[{set, protocol, display}];
    if (!plan) {
      plan =
          std::make_shared<const Plan>(load_protocol(protocol), load_profile(display),
                                       PlanOptions{.measure_psnr = false, .for_people = false, .checks_gamut = false});
      series = data_.add_series(plan, plan->design()->title.empty() ? set : plan->design()->title, set);
    }
    const int stimulus = data_.stimulus_of(
        series, plan->protocol().condition_named(name(row, "condition", ""), table_.place(row, column("condition"))));
    const Detection& detection = data_.stimuli[stimulus].detection;
    if (level == 0 || (level > 0) != (detection.range.max_level > 0) || level < detection.lowest_level ||
        level > detection.highest_level) {
      refuse_at(table_.place(row, column("threshold")), "{} cannot be a threshold of {} in this protocol.", level,
                plan->protocol().tracked);
    }
    return stimulus;
  }

  /// The cone contrasts at a level of 1. Where the table gives those at threshold, it sets `level` to their RMS.
  Vector3 cone_contrasts_in(std::size_t row, double l_share, double& level) const {
    if (has("threshold") && level <= 0)
      refuse_at(table_.place(row, column("threshold")), "a threshold is a contrast above 0, not its logarithm.");
    if (has("threshold")) number_within(row, "threshold", 0, 10);
    if (!has("contrast_l")) {
      const std::string axis = lowercase(name(row, "axis", "a"));
      if (!contains({"a", "cr1", "cr2"}, axis))
        refuse_at(table_.place(row, column("axis")), "the axes are a, cr1 and cr2.");
      if (!has("axis") && has("direction")) roles_.refuse_without("axis");
      return ViewingConditions{.l_share = l_share}.axes_from_cone_contrasts().inverse().column(
          static_cast<int>(axis_named(axis)));
    }
    const Vector3 cones(number_within(row, "contrast_l", -10, 10), number_within(row, "contrast_m", -10, 10),
                        number_within(row, "contrast_s", -10, 10));
    if (cones == Vector3()) refuse_at(table_.place(row), "all three cone contrasts are 0.");
    if (has("threshold")) return cones;
    level = std::sqrt(dot(cones, cones) / 3);
    return (1 / level) * cones;
  }

  int gabor_in(std::size_t row, const std::string& set, double& level) {
    double l_share = kUsualLShare;
    if (has("bg_l") || has("bg_m")) {
      const double l = number_within(row, "bg_l", 1e-9, 1e9);
      l_share = l / (l + number_within(row, "bg_m", 1e-9, 1e9));
    }
    const MeasuredGabor gabor{number_within(row, "frequency_cpd", 0, kFinestCpd),
                              number_within(row, "sigma_deg", 0.005, 15),
                              number_or(row, "orientation_deg", 0),
                              number_within(row, "luminance_cd_m2", 0.01, 1e5),
                              l_share,
                              cone_contrasts_in(row, l_share, level)};
    if (gabor.frequency_cpd * gabor.sigma_deg > kMostCyclesInSigma)
      refuse_at(table_.place(row), "this Gabor has more than the limit of {} cycles in one sigma.", kMostCyclesInSigma);
    const std::string colour = name(row, "direction", name(row, "axis", ""));
    const std::string title =
        fmt::format("{}{}, at {} cd/m²", set, colour.empty() ? "" : ", " + colour, gabor.luminance_cd_m2);
    const auto [entry, is_new] = gabor_series_.try_emplace(title, count_of(data_.series));
    if (is_new) {
      data_.series.push_back(
          {title, set, has("threshold") ? "contrast" : "RMS cone contrast", {{"frequency_cpd"}, {"sigma_deg"}}});
    }
    std::vector<Factor>& factors = data_.series[entry->second].factors;
    factors[0].values.emplace_back(gabor.frequency_cpd);
    factors[1].values.emplace_back(gabor.sigma_deg);
    data_.stimuli.push_back(
        {ConditionLabel::plain(fmt::format("line {}: {} cy/deg, sigma {:.3g} deg, {} cd/m²", table_.place(row).line,
                                           gabor.frequency_cpd, gabor.sigma_deg, gabor.luminance_cd_m2)),
         entry->second, count_of(factors[0].values) - 1, gabor.detection(level)});
    return count_of(data_.stimuli) - 1;
  }

  const Table& table_;
  ColumnRoles roles_;
  const TableDefaults& defaults_;
  ThresholdData& data_;
  std::map<std::string, Column> columns_;
  bool has_conditions_ = false;
  std::map<std::array<std::string, 3>, std::pair<std::shared_ptr<const Plan>, int>> plans_;
  std::map<std::string, int> gabor_series_;
};

}  // namespace

void add_threshold_table(const std::string& path, const TableOptions& options, const TableDefaults& defaults,
                         ThresholdData& data) {
  const Table table = rows_where(Table::read(path, headings_of(threshold_roles()), options), options, data.notes);
  ThresholdTableReader(table, options, defaults, data).read();
  for (std::string& doubt : doubtful_names(data.groups.names(), "group")) {
    add_once(data.warnings, doubt);
  }
}

}  // namespace limen
