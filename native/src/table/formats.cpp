#include "table/formats.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/text.h"

namespace unblink {
namespace {

using enum Role;
using Names = std::vector<ColumnName>;

// Columns go by ColumnName's quantity.
struct Rule {
  Role role;
  std::string_view quantity;
  std::string_view unit;
  std::string_view second;
};

// Of several rules for a role, the first that the table has counts. Other roles go by name.
struct Habits {
  Program program;
  std::string_view name;
  std::vector<std::string_view> signature;
  bool frames_from_zero;
  std::vector<Rule> rules;
};

const std::vector<Habits>& KnownPrograms() {
  static const std::vector<Habits> programs = {
      // "c" marks drift correction, and "w" the warp that aligns channels.
      {Program::kNStorm,
       "Nikon N-STORM",
       {"xc", "yc", "frame"},
       false,
       {{kX, "xwc", "nm"},
        {kX, "xc", "nm"},
        {kY, "ywc", "nm"},
        {kY, "yc", "nm"},
        {kZ, "zwc", "nm"},
        {kZ, "zc", "nm"},
        {kUncertainty, "lateral_localization_accuracy", "nm"},
        {kDetections, "length"}}},
      // "Number Photons" reads as a number, in photons.
      {Program::kElyra,
       "Zeiss Elyra",
       {"first_frame", "position_x", "position_y"},
       false,
       {{kId, "index"},
        {kFrame, "first_frame"},
        {kUncertaintyZ, "precision_z"},
        {kIntensity, "number"},
        {kDetections, "number_frames"}}},
      {Program::kOni, "ONI Nanoimager", {"channel", "frame", "x", "photons", "background"}, true},
      {Program::kRapidStorm,
       "rapidSTORM",
       {"position_0_0", "position_1_0"},
       true,
       {{kX, "position_0_0"},
        {kY, "position_1_0"},
        {kZ, "position_2_0"},
        {kFrame, "imagenumber_0_0"},
        {kUncertainty, "position_0_0_uncertainty", "", "position_1_0_uncertainty"},
        {kUncertaintyZ, "position_2_0_uncertainty"},
        {kIntensity, "amplitude_0_0"}}},
      {Program::kSmap,
       "SMAP",
       {"xnm", "ynm"},
       false,
       {{kX, "xnm", "nm"},
        {kX, "xpix", "px"},
        {kY, "ynm", "nm"},
        {kY, "ypix", "px"},
        {kZ, "znm", "nm"},
        {kUncertainty, "locprecnm", "nm"},
        {kUncertainty, "xnmerr", "nm", "ynmerr"},
        {kUncertaintyZ, "locprecznm", "nm"},
        {kIntensity, "phot", "photon"},
        {kDetections, "numberingroup"}}},
      {Program::kPicasso,
       "Picasso",
       {"x", "y", "lpx", "lpy"},
       true,
       {{kX, "x", "px"},
        {kY, "y", "px"},
        {kZ, "z", "nm"},
        {kUncertainty, "lpx", "px", "lpy"},
        {kUncertaintyZ, "lpz", "nm"},
        {kDetections, "n"}}},
      // x_cr is a variance, and a bound from theory.
      {Program::kDecode,
       "DECODE",
       {"x", "y", "frame_ix"},
       true,
       {{kZ, "z", "nm"},
        {kFrame, "frame_ix"},
        {kUncertainty, "x_sig", "", "y_sig"},
        {kUncertaintyZ, "z_sig", "nm"},
        {kIntensity, "phot", "photon"}}},
      // Its column "frame" starts again in each cycle.
      {Program::kVutara,
       "Bruker Vutara",
       {"image_id", "probe", "x"},
       false,
       {{kFrame, "image_id"},
        {kChannel, "probe"},
        {kUncertaintyZ, "precisionz"},
        {kIntensity, "photon_count", "photon"}}},
  };
  return programs;
}

// ONI has each length twice, in nm and in pixels.
std::optional<std::size_t> FindQuantity(const Names& names, std::string_view quantity) {
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (names[i].quantity != quantity) continue;
    if (!found || (names[i].unit == "nm" && names[*found].unit != "nm")) found = i;
  }
  return found;
}

void Apply(const Rule& rule, const Names& names, Format& format) {
  const auto column = FindQuantity(names, rule.quantity);
  const auto second = rule.second.empty() ? std::nullopt : FindQuantity(names, rule.second);
  if (!column || (!second && !rule.second.empty())) return;
  if (second && names[*second].unit != names[*column].unit) return;
  if (format.units[*column].empty()) format.units[*column] = rule.unit;
  format.columns.try_emplace(rule.role, ColumnChoice{*column, format.units[*column], second});
}

void ApplyNames(const Names& names, Format& format) {
  for (const Role role :
       {kId, kX, kY, kZ, kFrame, kUncertainty, kUncertaintyZ, kIntensity, kDetections, kChannel}) {
    if (const auto choice = ChooseByName(names, role)) format.columns.try_emplace(role, *choice);
  }
  constexpr std::array<Rule, 4> kPerAxis = {{{kUncertainty, "x_precision", "", "y_precision"},
                                             {kUncertainty, "precision_x", "", "precision_y"},
                                             {kUncertainty, "precisionx", "", "precisiony"},
                                             {kUncertainty, "uncertainty_x", "", "uncertainty_y"}}};
  for (const Rule& rule : kPerAxis) Apply(rule, names, format);
}

// The last axis is x. A layer's own features x and y come first, since they can state a unit.
void ApplyNapariAxes(const Names& names, Format& format) {
  std::size_t axes = 0;
  while (FindQuantity(names, Text("axis_", axes))) ++axes;
  if (axes < 2 || format.has_positions() || FindQuantity(names, "shape_type")) return;
  format.program = Program::kNapari;
  format.name = "napari points";
  format.columns.erase(kX);
  format.columns.erase(kY);
  Apply({kX, Text("axis_", axes - 1)}, names, format);
  Apply({kY, Text("axis_", axes - 2)}, names, format);
}

}  // namespace

std::optional<ColumnChoice> ChooseByName(const Names& names, Role role) {
  // Of twin columns, ThunderSTORM's name comes first, and then nm.
  const auto rank = [&](std::size_t column) {
    const ColumnName& name = names[column];
    return std::pair(name.quantity == StandardName(role) || name.quantity == "uncertainty_xy",
                     name.unit == "nm");
  };
  std::optional<ColumnChoice> best;
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (names[column].role != role) continue;
    if (!best || rank(column) > rank(best->column)) {
      best = ColumnChoice{column, names[column].unit};
    } else if (rank(column) == rank(best->column) && role != kIntensity && role != kId) {
      best->rival = column;
    }
  }
  return best;
}

Format RecogniseFormat(const std::vector<std::string>& headers) {
  Names names;
  Format format;
  for (const std::string& header : headers) {
    names.push_back(ParseColumnName(header));
    format.units.push_back(names.back().unit);
  }
  const auto is_present = [&](std::string_view quantity) {
    return FindQuantity(names, quantity).has_value();
  };
  const auto habits = std::ranges::find_if(KnownPrograms(), [&](const Habits& candidate) {
    return std::ranges::all_of(candidate.signature, is_present);
  });
  // A converted table keeps some of its program's columns, but not its conventions.
  if (std::ranges::count(headers, "x [nm]") > 0 && std::ranges::count(headers, "y [nm]") > 0) {
    format.program = Program::kThunderStorm;
    format.name = "ThunderSTORM";
  } else if (habits != KnownPrograms().end()) {
    format.program = habits->program;
    format.name = habits->name;
    format.frames_from_zero = habits->frames_from_zero;
    for (const Rule& rule : habits->rules) Apply(rule, names, format);
  }
  ApplyNames(names, format);
  ApplyNapariAxes(names, format);
  return format;
}

}  // namespace unblink
