#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "columnar/markov_field.h"

namespace unblink::columnar {

struct FieldFit {
  MarkovField field;
  double log_ratio = 0;  // Of the pseudo-likelihood, over that of the hard core alone.
};

// The product of each point's density of height, given all other points (Besag, 1975). These are
// constant in pieces, and are integrated exactly. Of a large pattern, only some points' enter.
class PseudoLikelihood {
 public:
  // Serves regions up to this radius and half height.
  PseudoLikelihood(const Pattern& pattern, const Volume& volume, const Basis& basis, double radius,
                   double reach, Runner& runner);

  // With the smallest distance as the hard core, and the best factors for the regions of `field`.
  FieldFit FitFactors(const MarkovField& field) const;
  // With the regions too: on a coarse grid, and then in ever smaller steps.
  FieldFit Fit(FieldShape shape, Runner& runner) const;

 private:
  static constexpr std::size_t kDensitySteps = 32;  // A judgement: the density varies slowly.

  struct Neighbour {
    double across = 0;
    double height = 0;  // Above the point.
  };
  struct Conditional {
    Chord chord;
    std::array<double, kDensitySteps + 1> mass_below{};  // At equal steps along the chord.
    std::vector<Neighbour> neighbours;                   // The nearest to the line first.

    double MassBelow(double height) const;
  };
  class Pieces;

  bool Allows(const MarkovField& field) const;
  std::vector<MarkovField> Grid(FieldShape shape) const;

  double radius_;
  double reach_;
  double hard_core_;
  std::vector<Conditional> conditionals_;
};

}  // namespace unblink::columnar
