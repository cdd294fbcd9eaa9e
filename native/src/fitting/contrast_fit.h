#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "fitting/axial_fit.h"
#include "fitting/model_family.h"
#include "fitting/pair_annuli.h"

namespace unblink {

struct ContrastFit : ModelFit {
  double contrast = 0;  // Of the pairs alone.
};

// A summary function at the radii where it is informative. Empty if it is nowhere.
struct MeasuredCurve {
  Eigen::ArrayXd radii;
  Eigen::ArrayXd values;
  Eigen::ArrayXd errors;
};

// The discounts at which A is fitted. Low ones see the nearest neighbour, and high ones the count.
// The values are a judgement, made to span that range.
inline constexpr std::array<double, 3> kFittedDiscounts = {0.1, 0.5, 0.85};

// Minimum contrast on one pattern. It needs no starting values.
class ContrastFitter {
 public:
  // `pattern`, `observed` and `runner` must outlive this.
  ContrastFitter(const Pattern& pattern, const ObservedRegion& observed, LagRange lags,
                 Runner& runner);

  const PairAnnuli& annuli() const { return annuli_; }
  double ContrastOfRandom() const;

  // Pairs alone cannot tell fewer clusters from more unclustered points, nor how counts vary. So
  // unless the family settles them, this takes the clustered share to be 1 and the counts to be
  // Poisson. `whitening` is a PairAnnuli::Whitening, or empty to treat the annuli as independent.
  ContrastFit FitPairs(const ModelFamily& family, const Eigen::MatrixXd& whitening = {}) const;

  // Starts from FitPairs, and goes on by the family's criterion. In 3D, the height follows.
  ModelFit Fit(const ModelFamily& family) const;
  // For a model of this pattern in 3D.
  AxialPairs AxialPairsOf(const PointModel& model) const {
    return {pattern_, observed_, lags_, model, runner_};
  }

  MeasuredCurve MeasureJ() const;
  MeasuredCurve MeasureA(double discount) const;
  // With the correction and the steps of spatstat's kppm, and no errors.
  MeasuredCurve MeasureK() const;
  // Smoothed as by spatstat's pcf, and with no errors.
  MeasuredCurve MeasureG() const;

 private:
  using Residuals = std::function<Eigen::VectorXd(const PointModel&)>;

  ModelFit FitInPlane(const ModelFamily& family) const;
  double IntensityResidual(const PointModel& model) const;
  Eigen::VectorXd PairResiduals(const ModelFamily& family, const PointModel& model,
                                const Eigen::MatrixXd& whitening) const;
  // J at each discount, on the scale of the clusters of `model`.
  std::vector<MeasuredCurve> MeasureCrowding(const PointModel& model,
                                             const Eigen::ArrayXd& discounts) const;
  ModelFit Minimize(const ModelFamily& family, const Eigen::VectorXd& start,
                    const Residuals& residuals) const;
  // As Minimize, after a coarse search for the clustered share.
  ModelFit MinimizeWithShare(const ModelFamily& family, const PointModel& start,
                             const Residuals& residuals) const;
  ModelFit FitPairsAndJ(const ModelFamily& family, const ModelFit& start,
                        const Eigen::MatrixXd& whitening) const;
  ModelFit FitK(const ModelFamily& family, const PointModel& start) const;
  ModelFit FitRootOfG(const ModelFamily& family, const PointModel& start) const;
  ModelFit FitA(const ModelFamily& family, const PointModel& start) const;

  const Pattern& pattern_;
  const ObservedRegion& observed_;
  LagRange lags_;
  Runner& runner_;
  NeighborSearch search_;
  PairAnnuli annuli_;
};

}  // namespace unblink
