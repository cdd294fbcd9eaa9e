// What a result keeps of linking, so that another run can go on from it.
#pragma once

#include <optional>
#include <string>

#include "analysis/blinking/blinking.h"
#include "stages/field/linked_sites.h"

namespace unblink {

struct Linking {
  LinkedSites sites;
  Interval molecules;  // Seen in all that was linked.
  bool is_region_given = false;
  std::string methods;  // Its part of the methods paragraph.
  // For a verdict, each with a space before it.
  std::string count_sentences;
  std::string site_sentence;
};

// Adds the tables "linking", "linking_sites" and "linking_draws".
Linking RecordLinking(const Session& session, const BlinkingFindings& found);

// Empty if the result has no such tables. Throws DataError if they make no sense.
std::optional<Linking> ReadLinking(const Result& result);

// From the columns "x [nm]", "y [nm]", "variance" and "time". Throws DataError if they make no
// sense.
std::vector<DrawnMolecule> SitesIn(const Table& table);
// The two further columns that SitesIn reads, if any depth is known.
void AddDepthColumns(const std::vector<Depth>& depths, std::vector<Column>& columns);

// How the result's table lay on the camera's image, which its saved rows do not say.
std::optional<TableSource> RecordedCamera(const Result& result);

}  // namespace unblink
