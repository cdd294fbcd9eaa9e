#include "stages/fitted_curves.h"

#include <cmath>
#include <numbers>

#include "fitting/deconvolution.h"

namespace unblink {

std::vector<FittedCurve> CurvesOfFit(const PatternStudy& study, const ContrastFitter& fitter,
                                     Structure structure, const std::optional<ModelFit>& fit) {
  using Eigen::ArrayXd;
  using enum FittedCurve::Kind;
  const PairAnnuli& annuli = fitter.annuli();
  const auto in_annuli = [&](const ArrayXd& excess) -> ArrayXd {
    return PairAnnuli::Steps(excess) / annuli.areas;
  };
  const ArrayXd excess =
      fit ? PairAnnuli::Steps(fit->model.ExcessK(annuli.edges)) : ArrayXd(0 * annuli.areas);
  // What an uneven density adds is taken off.
  const ArrayXd observed = 1 + (annuli.increments - annuli.Baseline(excess)) / annuli.areas;
  ArrayXd repeats = ArrayXd::Zero(observed.size());
  ArrayXd clusters = repeats;
  if (fit) {
    (structure == Structure::kOneScale ? repeats : clusters) =
        in_annuli(fit->model.ClusterExcess(annuli.edges));
    repeats += in_annuli(fit->model.RepeatExcess(annuli.edges));
  }
  std::vector<FittedCurve> curves;
  double dilution = 1;  // Of the molecules' pair correlation, by the background.
  if (!study.of_molecules) {
    curves.push_back({kLocalizationPairs, annuli.Centres(), observed, 1 + repeats + clusters});
    if (fit) dilution = std::pow(fit->model.clustered_share, 2);
  }
  curves.push_back({kMoleculePairs, annuli.Centres(), 1 + (observed - 1 - repeats) / dilution,
                    1 + clusters / dilution});
  if (!fit) return curves;

  const PointModel& model = fit->model;
  if (model.precision > 0 && HasClusterFit(structure))
    curves.back().deconvolved = 1 + Deconvolved(annuli, curves.back().estimate - 1, model);
  if (fit->criterion == Criterion::kK) {
    const MeasuredCurve k = fitter.MeasureK();
    curves.push_back({kK, k.radii, k.values - annuli.level * std::numbers::pi * k.radii.square(),
                      model.ExcessK(k.radii)});
  }
  if (model.traits().is_pairs_only) return curves;
  if (const MeasuredCurve j = fitter.MeasureJ(); j.radii.size() > 0)
    curves.push_back({kJ, j.radii, j.values, NeighbourCurves(model, j.radii).J(model)});
  if (study.observed.slab) {
    // The model's G would depend on how the density varies with depth, which J does not.
    const AxialPairs::Histogram axial = fitter.AxialPairsOf(model).Compare(model);
    curves.push_back({kAxial, axial.distances, axial.observed, axial.fitted});
    return curves;
  }
  if (const MeasuredCurve alone = fitter.MeasureA(0); alone.radii.size() > 0)
    curves.push_back(
        {kG, alone.radii, 1 - alone.values, NeighbourCurves(model, alone.radii).G(model)});
  if (fit->criterion == Criterion::kA) {
    const MeasuredCurve a = fitter.MeasureA(kShownDiscount);
    curves.push_back(
        {kA, a.radii, a.values, NeighbourCurves(model, a.radii).A(model, kShownDiscount)});
  }
  return curves;
}

}  // namespace unblink
