#pragma once

#include <cstdint>
#include <optional>

#include "linking/likelihood_fit.h"
#include "sites/join_sites.h"
#include "sites/oligomers.h"
#include "stages/label/control.h"

namespace unblink {

// The places that can be told apart, and what lies on them.
struct SiteCount {
  Interval sites;
  Interval molecules_per_site;
  bool is_shared = false;    // More molecules lie on one spot than chance explains.
  double if_all_joined = 1;  // The molecules per site, whether or not that is evident.
  SpotExcess excess;
  double possible_repeats = 1;  // The factor by which missed returns may have raised the count.
  Sites listed;                 // Of the molecules in the table.
  // The sites of each drawn partition, in which all are joined that may share a spot.
  Draws draws;
  std::optional<Oligomers> oligomers;  // With a control.
};

struct SiteSettings {
  double precision = 0;  // The typical error of one localization, in nm.
  const Control* control = nullptr;
  double detection_efficiency = 1;
  std::uint64_t seed = 0;
  // Molecules that are first seen fewer frames apart may be pieces that linking left or wrongly
  // joined, and say little of what shares a spot.
  Frame shortest_lag = 0;
};

SiteCount CountSites(const LikelihoodFit& linked, const SiteSettings& settings, Runner& runner);

// The count of `linked`, once the sites are known. With a control it includes the molecules that
// linking cannot part. Without one, it reaches down to one molecule for each site.
Interval MoleculesOn(const SiteCount& sites, const Interval& linked);

}  // namespace unblink
