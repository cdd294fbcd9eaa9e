#pragma once

#include <functional>

#include <Eigen/Core>

namespace unblink {

using VectorFunction = std::function<Eigen::VectorXd(const Eigen::VectorXd&)>;

// A parameter whose two bounds are equal is fixed.
struct Bounds {
  Eigen::VectorXd lower;
  Eigen::VectorXd upper;
};

struct Minimum {
  Eigen::VectorXd parameters;
  double sum_of_squares = 0;
  bool converged = false;  // If not, the search ran out of steps while it was still gaining.
};

// Finite differences that never step outside the bounds. A fixed parameter's column is zero.
Eigen::MatrixXd Jacobian(const VectorFunction& function, const Eigen::VectorXd& at,
                         const Bounds& bounds);

// Levenberg-Marquardt within bounds, for parameters that vary on a scale of about 1, such as
// logarithms. Eigen's own version has no bounds, and our fits often end on one.
Minimum MinimizeSquares(const VectorFunction& residuals, const Eigen::VectorXd& start,
                        const Bounds& bounds);

// The covariance for a Fisher information. Where the data say nothing, the variance is that of a
// uniform spread between the bounds, not infinite. Fixed parameters get none.
Eigen::MatrixXd InvertInformation(const Eigen::MatrixXd& information, const Bounds& bounds);

}  // namespace unblink
