#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "geometry/points.h"
#include "unblink/analysis/result.h"

namespace unblink {

// Points to draw, in nm. A list of what is not known of them is empty.
struct Spots {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> precision;
  std::vector<double> frame;
  std::vector<double> z;
  std::vector<double> intensity;
  std::vector<double> channel;  // Into the scene's channels.
  // Both count from 1. 0 is none, and -1 is not analysed.
  std::vector<double> molecule;
  std::vector<double> cluster;

  std::size_t size() const { return x.size(); }
  Point operator[](std::size_t i) const { return {x[i], y[i]}; }
  // Throws DataError unless each list is empty or as long as x.
  void Check() const;
};

// All of a result that has a place, in one form whatever its table called its columns.
struct Scene {
  Spots localizations;
  Spots molecules;
  Spots other_channels;  // Their localizations.
  std::vector<std::string> channels;
  bool compares_channels = false;
  Table region;  // The result's tables of these roles, or empty ones.
  Table molecule_table;
  Table cluster_table;
  Rectangle extent;  // Around the region, or else around what was analysed.

  bool empty() const { return localizations.size() + molecules.size() == 0; }
};

// Whether the finite values differ.
bool Varies(const std::vector<double>& values);

// The lowest and highest of the finite values, without any stray one that would dwarf the rest.
// There must be at least one.
std::pair<double, double> RangeOf(std::vector<double> values);

// The table of the molecules' directions, or null if the result has none with rows.
const Table* OrientationsOf(const Result& result);

// Some results hold no rows. `input`, which may be null, is then the table that was analysed.
Scene SceneOf(const Result& result, const Table* input = nullptr);

}  // namespace unblink
