// The estimates that describe a cell, and each cell's value of them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "batch/running/pooled_fits.h"

namespace unblink {

// What every region of molecules has, clustered or not.
inline constexpr const char* kStrength = "clustering_strength";
inline constexpr const char* kMoleculeDensity = "molecule_density";

// For each sample of a design. It is empty where the cell gave no usable value.
using SampleValues = std::vector<std::optional<double>>;

struct Measure {
  Estimate kind;  // With no numbers.
  SampleValues values;
  bool in_logs = false;  // If so, they are logarithms, and groups differ by a ratio.

  // For each sample, or none: the standard error that all cells of its group share.
  std::vector<double> shared_errors;

  double Natural(double value) const;
};

struct Measures {
  std::vector<Measure> compared;
  // Those that describe the cells, but cannot be compared.
  std::vector<std::string> not_from_data;
  std::vector<std::string> of_mixed_units;
};

// Goes by each estimate's group, origin and unit. A cell's regions are averaged, unless it has a
// pooled fit. Estimates that are the same in every region are left out.
Measures MeasuresOf(const Design& design, const std::vector<Run>& runs, const PooledFits& pooled);

// Throws OptionError unless the analysis can give an estimate of this name that is compared.
void RequireComparable(const std::string& name, const Analysis& analysis);

enum class Clustering : std::uint8_t { kNotTested, kFound, kNotFound, kTooSparse };

// A region is too sparse if its strength could as well be `strength_of_note`, or if most of its
// molecules could lie in typical clusters.
Clustering ClusteringIn(const Result& findings, double strength_of_note);

}  // namespace unblink
