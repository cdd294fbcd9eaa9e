#include "table/columns/formats.h"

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
  std::vector<std::string_view> one_of;  // For a signature that other tables could have too.
};

const std::vector<Habits>& KnownPrograms() {
  static const std::vector<Habits> programs = {
      // "c" marks drift correction, and "w" the warp that aligns channels.
      {Program::kNStorm,
       "Nikon N-STORM",
       {"xc", "yc"},
       false,
       {{kX, "xwc", "nm"},
        {kX, "xc", "nm"},
        {kY, "ywc", "nm"},
        {kY, "yc", "nm"},
        {kZ, "zwc", "nm"},
        {kZ, "zc", "nm"},
        {kUncertainty, "lateral_localization_accuracy", "nm"},
        {kDetections, "length"}},
       {"channel_name", "lateral_localization_accuracy", "xwc", "link"}},
      // "Number Photons" reads as a number, in photons, unless it has lost its space.
      {Program::kElyra,
       "Zeiss Elyra",
       {"first_frame", "position_x", "position_y"},
       false,
       {{kId, "index"},
        {kFrame, "first_frame"},
        {kUncertaintyZ, "precision_z"},
        {kIntensity, "number"},
        {kIntensity, "number_photons", "photon"},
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

// Of those that match, the first of the highest rank.
template <class Matches, class Rank>
std::optional<ColumnChoice> Best(const Names& names, const Matches& matches, const Rank& rank) {
  std::optional<ColumnChoice> best;
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (!matches(names[column])) continue;
    if (!best || rank(names[column]) > rank(names[best->column])) {
      best = ColumnChoice{column, names[column].unit};
    } else if (rank(names[column]) == rank(names[best->column])) {
      best->rival = column;
    }
  }
  return best;
}

// ONI has each length twice, in nm and in pixels.
std::optional<ColumnChoice> FindQuantity(const Names& names, std::string_view quantity) {
  return Best(
      names, [&](const ColumnName& name) { return name.Is(quantity); },
      [](const ColumnName& name) { return name.unit == "nm"; });
}

void Apply(const Rule& rule, const Names& names, Format& format) {
  std::optional<ColumnChoice> choice = FindQuantity(names, rule.quantity);
  if (!choice) return;
  if (!rule.second.empty()) {
    const auto second = FindQuantity(names, rule.second);
    if (!second || second->unit != choice->unit) return;
    choice->second = second->column;
  }
  if (choice->unit.empty()) format.units[choice->column] = choice->unit = rule.unit;
  format.columns.try_emplace(rule.role, *choice);
}

// A converted table keeps some of its program's columns, but not its conventions. Once R or MATLAB
// has respelt its headers, it shows by an x in nm where the program has none.
bool Fits(const Habits& habits, const Names& names) {
  const auto is_present = [&](std::string_view quantity) {
    return FindQuantity(names, quantity).has_value();
  };
  const bool is_converted =
      (habits.program == Program::kNStorm || habits.program == Program::kPicasso) &&
      FindQuantity(names, "x").value_or(ColumnChoice()).unit == "nm";
  return !is_converted && std::ranges::all_of(habits.signature, is_present) &&
         (habits.one_of.empty() || std::ranges::any_of(habits.one_of, is_present));
}

void ApplyNames(const Names& names, Format& format) {
  for (const Role role :
       {kId, kX, kY, kZ, kFrame, kUncertainty, kUncertaintyZ, kIntensity, kDetections, kChannel}) {
    if (const auto choice = ChooseByName(names, role)) format.columns.try_emplace(role, *choice);
  }
  constexpr std::array<Rule, 3> kPerAxis = {{{kUncertainty, "x_precision", "", "y_precision"},
                                             {kUncertainty, "precision_x", "", "precision_y"},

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
  // Of twin columns, ThunderSTORM's name comes first, and then nm. Between two kinds of position,
  // a name says too little.
  const bool is_position = role == kX || role == kY || role == kZ;
  std::optional<ColumnChoice> best = Best(
      names, [&](const ColumnName& name) { return name.role == role; },
      [&](const ColumnName& name) {
        return std::pair(!is_position && (name.Is(StandardName(role)) || name.Is("uncertainty_xy")),
                         name.unit == "nm");
      });
  if (best && (role == kIntensity || role == kId)) best->rival.reset();
  return best;
}

Format RecogniseFormat(const std::vector<std::string>& headers) {
  const Names names = ParseColumnNames(headers);
  Format format;
  for (const ColumnName& name : names) format.units.push_back(name.unit);
  const auto habits = std::ranges::find_if(
      KnownPrograms(), [&](const Habits& candidate) { return Fits(candidate, names); });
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
