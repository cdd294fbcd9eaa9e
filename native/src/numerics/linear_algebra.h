#pragma once

#include <Eigen/Core>

// Eigen takes seconds to compile each decomposition and each form of a product of two matrices.
// Through these functions they are compiled once.
namespace unblink {

using MatrixView = Eigen::Ref<const Eigen::MatrixXd>;

Eigen::MatrixXd Times(const MatrixView& left, const MatrixView& right);
Eigen::MatrixXd TransposedTimes(const MatrixView& left, const MatrixView& right);
Eigen::MatrixXd TimesTransposed(const MatrixView& left, const MatrixView& right);

// The covariance of `map` times a vector that has `covariance`.
Eigen::MatrixXd Sandwich(const Eigen::MatrixXd& map, const Eigen::MatrixXd& covariance);

struct SymmetricSolution {
  Eigen::MatrixXd solution;
  Eigen::ArrayXd pivots;  // Their product is the determinant.
};

// The matrix may be semidefinite.
SymmetricSolution SolveSymmetric(const Eigen::MatrixXd& matrix, const Eigen::MatrixXd& right);
Eigen::MatrixXd InverseOfSymmetric(const Eigen::MatrixXd& matrix);

// The Cholesky factor: the lower triangular L for which L L' is the matrix.
struct CholeskyRoot {
  explicit CholeskyRoot(const Eigen::MatrixXd& matrix);

  // The inverse of L, times `right`.
  Eigen::MatrixXd Whiten(Eigen::MatrixXd right) const;

  Eigen::MatrixXd lower;
  bool is_positive_definite = false;  // If not, `lower` has no meaning.
};

// The eigenvalues in rising order, and their eigenvectors as columns.
struct Modes {
  Eigen::ArrayXd values;
  Eigen::MatrixXd vectors;
};

Modes ModesOfSymmetric(const Eigen::MatrixXd& matrix);
Modes ModesOfTridiagonal(const Eigen::VectorXd& diagonal, const Eigen::VectorXd& beside);

}  // namespace unblink
