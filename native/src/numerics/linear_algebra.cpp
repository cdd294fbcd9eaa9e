#include "numerics/linear_algebra.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

namespace unblink {

using Eigen::MatrixXd;

MatrixXd Times(const MatrixView& left, const MatrixView& right) { return left * right; }

MatrixXd TransposedTimes(const MatrixView& left, const MatrixView& right) {
  return left.transpose() * right;
}

MatrixXd TimesTransposed(const MatrixView& left, const MatrixView& right) {
  return left * right.transpose();
}

MatrixXd Sandwich(const MatrixXd& map, const MatrixXd& covariance) {
  return TimesTransposed(Times(map, covariance), map);
}

SymmetricSolution SolveSymmetric(const MatrixXd& matrix, const MatrixXd& right) {
  const Eigen::LDLT<MatrixXd> factors(matrix);
  return {factors.solve(right), factors.vectorD()};
}

MatrixXd InverseOfSymmetric(const MatrixXd& matrix) {
  return SolveSymmetric(matrix, MatrixXd::Identity(matrix.rows(), matrix.cols())).solution;
}

CholeskyRoot::CholeskyRoot(const MatrixXd& matrix) {
  const Eigen::LLT<MatrixXd> factors(matrix);
  lower = factors.matrixL();
  is_positive_definite = factors.info() == Eigen::Success;
}

MatrixXd CholeskyRoot::Whiten(MatrixXd right) const {
  lower.triangularView<Eigen::Lower>().solveInPlace(right);
  return right;
}

Modes ModesOfSymmetric(const MatrixXd& matrix) {
  const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(matrix);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

Modes ModesOfTridiagonal(const Eigen::VectorXd& diagonal, const Eigen::VectorXd& beside) {
  Eigen::SelfAdjointEigenSolver<MatrixXd> solver;
  solver.computeFromTridiagonal(diagonal, beside);
  return {solver.eigenvalues(), solver.eigenvectors()};
}

}  // namespace unblink
