// Finding the columns that hold each row's orientation, and what their numbers mean.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "data/localizations.h"
#include "orientation/space.h"
#include "table/columns/quantities.h"

namespace unblink {

// What is left empty is found from the headers and the values.
struct OrientationReading {
  std::optional<std::string> azimuth_column;
  std::optional<std::string> tilt_column;
  std::optional<std::string> vector_columns;
  std::optional<double> radians_per_unit;
  std::optional<bool> is_tilt_from_plane;  // If not, it is from the z axis.
  std::optional<bool> are_axes;
  bool skips_null_vectors = false;
};

struct RowOrientations {
  OrientationSpace space;
  std::vector<Orientation> rows;  // Not finite for a row that has none.
  LeftOut missing;
  std::vector<std::size_t> columns;        // An azimuth and any tilt, or a vector's components.
  std::optional<double> radians_per_unit;  // Of the azimuth. Empty for vectors.
  bool is_tilt_from_plane = false;
  bool is_type_guessed = false;
  bool is_polcam = false;  // Its azimuth counts from the table's y axis.
  // A column of tilts that does not tell up from down, and was not used.
  std::optional<std::size_t> unsigned_tilt;
};

// Throws DataError if there are none, or their unit or convention is in doubt.
RowOrientations ReadOrientations(const Quantities& table, const OrientationReading& reading);

// Whether it has the column "is_axis", as our own tables of molecules do.
bool StatesOrientationType(const Quantities& table);

}  // namespace unblink
