#pragma once

#include <span>
#include <vector>

#include "base/runner.h"
#include "data/molecule.h"

namespace unblink {

using Draws = std::vector<std::vector<DrawnMolecule>>;

// The neighbours of a molecule, parted by the shape of their distances into those on its very spot
// and all others. Counts are per molecule.
struct SpotExcess {
  // Neighbours in clusters, whose distances have this variance along one axis beside their errors.
  struct Spread {
    double variance = 0;
    double neighbors = 0;
  };

  double partners = 0;  // On the same spot.
  double partners_error = 0;
  Spread blurred;      // Those of the partners that scatter a little more than their errors say.
  double density = 0;  // Of neighbours that lie at random, per nm^2.
  std::vector<Spread> spreads;
  // Those of their neighbours that lie only a little wider than one spot. Linking joins the pairs
  // on a spot whose positions agree and leaves the others, so partners can end up here.
  double barely_apart = 0;

  // Of neighbours on other spots, per nm^2, at a squared distance whose error has this variance.
  double OtherDensity(double squared, double variance) const;
  // The odds that such a pair lies on one spot.
  double OddsOfOneSpot(double squared, double variance) const;
  // With the partners shrunk to none unless chance can hardly explain them.
  SpotExcess IfEvident() const;
};

// Fits the mean over the draws, none of which may be empty. Only pairs that are first seen at least
// `shortest_lag` frames apart are used, and stand for all. `precision` is the typical error
// of one localization.
SpotExcess FitSpotExcess(const Draws& draws, Frame shortest_lag, double precision, Runner& runner);

}  // namespace unblink
