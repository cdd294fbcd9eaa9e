// All that is known of the programs that write tables. Every host goes by this one list.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "table/columns/column_names.h"

namespace unblink {

// How a quantity follows from two columns.
enum class Derivation : std::uint8_t {
  kRootMeanSquare,    // Of the errors along x and y.
  kRootMeanVariance,  // Of their variances.
  kFramesSpanned,     // From the last frame and the first.
  kFramesOfTraces,    // From the time and the trace's number.
};

// Columns go by ColumnName's quantity.
struct Rule {
  Role role;
  std::string_view quantity;
  std::string_view unit;  // If the header states none.
  std::string_view second;
  Derivation derivation = Derivation::kRootMeanSquare;
};

// How positions lie on the camera's image. The default is ImageJ's way.
struct ImageHabits {
  double first_centre = 0.5;  // The position of the first pixel's centre, in pixels.
  bool x_is_row = false;
  bool counts_from_sensor = false;  // From the corner of the whole sensor, whatever was read out.
};

// A column in which a program marks the rows that it does not trust.
struct QualityMark {
  std::string_view quantity;
  double of_good_rows = 0;
};

struct Program {
  std::string_view name;
  // Its tables have all these columns, and one of the next, if other tables could have them too.
  std::vector<std::string_view> signature;
  std::vector<std::string_view> one_of;
  bool lacks_frame = false;  // A table with a column "frame" is not its.
  // Of several for a role, the first that the table has counts. Other roles go by name.
  std::vector<Rule> rules;
  bool frames_from_zero = false;
  // If not empty, its column of frames is not to be used, for this reason.
  std::string_view why_no_frames;
  // It never writes x in nm, so a table that has such an x has been converted.
  bool has_no_x_in_nm = false;
  bool has_thunderstorm_positions = false;
  bool must_state_unit = false;  // It writes either pixels or nm.
  // It gives each row its group's size even before merging. Rows are merged if no group repeats.
  std::string_view group;
  std::string_view source_file;  // A column that tells the pooled files apart.
  QualityMark mark;
  std::string_view side_file;  // Where it keeps the pixel size.
  ImageHabits image;
};

// In the order in which they are tried.
const std::vector<Program>& KnownPrograms();

// The columns of these three go by their names alone.
const Program& UnknownProgram();
const Program& ThunderStorm();
const Program& NapariPoints();

// Precisions stated for each axis, by any program.
const std::vector<Rule>& CommonRules();

}  // namespace unblink
