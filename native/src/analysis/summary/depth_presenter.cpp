#include "analysis/summary/depth_presenter.h"

#include "analysis/common/shared_options.h"
#include "base/text.h"
#include "results/columns.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

Curve ProfileCurve(const Slab& slab) {
  constexpr Eigen::Index kSteps = 64;
  const double step = slab.thickness() / kSteps;
  const Eigen::ArrayXd z = slab.low() + step * Eigen::ArrayXd::LinSpaced(kSteps, 0.5, kSteps - 0.5);
  const Eigen::ArrayXd density = z.unaryExpr([&](double middle) {
    return kSteps * (slab.ShareBelow(middle + step / 2) - slab.ShareBelow(middle - step / 2));
  });
  return MakeCurve("depth_profile", Table({ColumnOf("z", z), ColumnOf("estimate", density)}));
}

}  // namespace

void AddDepthOptions(int& dimensions, std::optional<std::vector<double>>& z_range,
                     BoundOptions& bound) {
  bound.Add(dimensions, {"dimensions",
                         "Dimensions",
                         "",
                         {2, 3},
                         "With 3, distances and clusters take in z. With 2, they are of the view "
                         "along z.",
                         shared_options::kBasic});
  bound.Add(z_range, {"z_range", "Range of z", "nm", shared_options::kPlaces,
                      "Study only the points between these two values of z."});
}

std::optional<std::pair<double, double>> RangeOfZ(
    const std::optional<std::vector<double>>& z_range) {
  if (!z_range) return std::nullopt;
  if (z_range->size() != 2 || z_range->front() >= z_range->back()) {
    throw OptionError(Text("z_range is ", OptionText(*z_range),
                           "; it must be two numbers, the lowest z and then the highest"));
  }
  return std::pair(z_range->front(), z_range->back());
}

DepthRequest DepthRequestOf(const Quantities& table, int dimensions,
                            const std::optional<std::vector<double>>& z_range,
                            std::optional<double> density_scale) {
  const DepthRequest request{dimensions == 3, RangeOfZ(z_range), density_scale == 0};
  if (!request.is_3d && !request.range) return request;
  if (!table.Find(Role::kZ)) {
    table.Fail(Text(request.is_3d ? "3D" : "z_range",
                    " needs z, and no column seems to hold it. Name one as z_column, or ",
                    request.is_3d ? "set dimensions to 2" : "leave z_range out"));
  }
  table.Values(Role::kZ);  // It names the cause if they cannot be read.
  return request;
}

void PresentSlab(const ObservedPattern& observed, std::string_view noun, ResultBuilder& result) {
  if (observed.sheet_spread) {
    result.Flag("thin_sheet",
                Text("The ", noun, "s lie on a thin sheet: along z they spread about it by ",
                     *observed.sheet_spread < 1
                         ? "no more than their errors"
                         : Text("only about ", Rounded(*observed.sheet_spread, 1), " nm"),
                     ". In 3D, the sheet itself would pass for clustering. So 2D is the right "
                     "analysis, and it was used."));
  } else if (observed.has_unused_depths) {
    result.Flag("z_projected",
                "The table has z, but distances are those of the view along it, in which things at "
                "different depths overlap. That suits a membrane. For a thick sample, set "
                "dimensions to 3.");
  }
  if (!observed.slab) return;
  const Slab& slab = *observed.slab;
  result.Add(MakeEstimate("thickness", Exactly(slab.thickness()), Origin::kMeasured, "nm"));
  result.Add(MakeEstimate("volume", Exactly(slab.thickness() * observed.region.area()),
                          Origin::kMeasured, "nm^3"));
  if (!slab.is_even()) result.Add(ProfileCurve(slab));
  if (observed.surface) {
    result.Flag("z_levelled",
                Text("The layer of ", noun,
                     "s is tilted or bent. So that this does not pass for clustering, depths were "
                     "measured from its middle. The tables keep the original z."));
  }
}

std::string SheetSentence(const ObservedPattern& observed) {
  if (!observed.sheet_spread) return {};
  return Text(" They lie on a thin sheet, so 2D is the right analysis, ",
              "and it was used in place of 3D.");
}

}  // namespace unblink
