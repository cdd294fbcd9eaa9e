#include "stages/orientation/orientation_columns.h"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <string_view>
#include <utility>

#include "base/numbers.h"
#include "table/columns/column_choice.h"

namespace unblink {
namespace {

// Names, with commas between them. Of several in a table the first counts.
constexpr std::string_view kAzimuths =
    "azimuth,azimuthal_angle,azimuth_angle,longitude,phi,\xCF\x86,\xCF\x95,orientation,angle,aolp,"
    "rho";
constexpr std::string_view kTiltsFromZ = "polar,polar_angle,colatitude,zenith";
constexpr std::string_view kTiltsFromPlane = "elevation,elevation_angle,latitude";
constexpr std::string_view kOtherTilts = "theta,\xCE\xB8,tilt,inclination,eta";
constexpr std::string_view kVectorStems = "u,mu,dipole,direction,orientation,axis";
constexpr std::string_view kDegrees = "deg,degree,degrees,\xC2\xB0,\xC2\xBA";
constexpr std::string_view kRadians = "rad,radian,radians";

constexpr double kQuarterTurn = kHalfTurn / 2;
constexpr double kRounding = 0.01;  // In radians, what two decimals can add to a bound.
// A judgement: angles that come within this share of a natural bound are taken to end there.
constexpr double kNearBound = 0.9;

bool IsAmong(std::string_view word, std::string_view list) {
  return std::ranges::count(Items(list), word) > 0;
}

// The name with a unit at its end, as in "phi_deg", put in its place.
ColumnName AngleName(const Quantities& table, std::size_t column) {
  ColumnName name = ParseColumnName(table.header(column));
  const std::size_t gap = name.quantity.rfind('_');
  if (gap == std::string::npos) return name;
  const std::string end = name.quantity.substr(gap + 1);
  if (IsAmong(end, kDegrees) || IsAmong(end, kRadians)) {
    name.unit = end;
    name.quantity.erase(name.quantity.find_last_not_of('_', gap) + 1);
  }
  return name;
}

bool IsNamed(const Quantities& table, std::size_t column, std::string_view names) {
  const ColumnName name = AngleName(table, column);
  return std::ranges::any_of(Items(names), [&](std::string_view one) { return name.Is(one); });
}

std::optional<std::size_t> FindColumn(const Quantities& table, std::string_view names) {
  for (const std::string_view name : Items(names)) {
    for (std::size_t column = 0; column < table.table().columns().size(); ++column) {
      if (IsNamed(table, column, name)) return column;
    }
  }
  return std::nullopt;
}

std::size_t GivenColumn(const Quantities& table, std::string_view key, std::string_view name) {
  if (const auto column = ColumnNamed(table.table(), name)) return *column;
  const double number = ParseNumber(Trim(name)).value_or(0);
  if (number < 1 || number > static_cast<double>(table.table().columns().size()) ||
      number != std::floor(number)) {
    table.Fail(Text(key, " names ", Quoted(name), ", and there is no such column. The header has ",
                    HeaderList(table.table())));
  }
  return static_cast<std::size_t>(number) - 1;
}

struct AngleColumn {
  std::size_t column;
  std::string header;  // In quotes.
  Column::Numbers values;
  double low = std::numeric_limits<double>::infinity();  // Of the rows that are taken.
  double high = -std::numeric_limits<double>::infinity();
  std::optional<double> radians_per_unit;

  AngleColumn(const Quantities& table, std::size_t index)
      : column(index), header(Quoted(table.header(index))), values(table.Numbers(index)) {
    for (std::size_t row = 0; row < values.size(); ++row) {
      if (!table.IsTaken(row) || !std::isfinite(values[row])) continue;
      low = std::min(low, values[row]);
      high = std::max(high, values[row]);
    }
    if (low > high) table.Fail(Text("the column ", header, " holds no angle"));
    const std::string unit = AngleName(table, index).unit;
    if (IsAmong(unit, kDegrees)) radians_per_unit = kDegree;
    if (IsAmong(unit, kRadians)) radians_per_unit = 1;
  }

  double Largest() const { return std::max(-low, high); }
  double unit() const { return radians_per_unit.value_or(1); }
  bool LiesWithin(double from, double to) const {
    return low * unit() >= from - kRounding && high * unit() <= to + kRounding;
  }
  bool MayBeTilt() const {
    return LiesWithin(0, kHalfTurn) || LiesWithin(-kQuarterTurn, kQuarterTurn);
  }
  std::string Range() const {
    return Text("the angles in ", header, " run from ", Rounded(low, 4), " to ", Rounded(high, 4));
  }
};

std::optional<double> UnitByRange(const std::vector<AngleColumn>& angles) {
  const auto any = [&](const auto& holds) { return std::ranges::any_of(angles, holds); };
  if (any([](const AngleColumn& a) { return a.Largest() > 2 * kHalfTurn + kRounding; }))
    return kDegree;
  for (const double bound : {kQuarterTurn, kHalfTurn, 2 * kHalfTurn}) {
    if (any([&](const AngleColumn& a) {
          return a.Largest() >= kNearBound * bound && a.Largest() <= bound + kRounding;
        }))
      return 1;
  }
  return std::nullopt;
}

void SettleUnits(const Quantities& table, std::optional<double> given,
                 std::vector<AngleColumn>& angles) {
  std::optional<double> shared = UnitByRange(angles);
  for (const AngleColumn& angle : angles) {
    if (angle.radians_per_unit) shared = angle.radians_per_unit;
  }
  for (AngleColumn& angle : angles) {
    if (given || !angle.radians_per_unit) angle.radians_per_unit = given ? given : shared;
    if (!angle.radians_per_unit) {
      table.Fail(Text(angle.Range(),
                      ", which could be degrees or radians. Set angle_unit to one of them"));
    }
    if (!given && !angle.LiesWithin(-2 * kHalfTurn, 2 * kHalfTurn)) {
      table.Fail(Text(angle.Range(), ", which is more than a full turn in ",
                      angle.unit() == 1 ? "radians" : "degrees",
                      ". Set angle_unit to their unit, or leave out failed rows with the option "
                      "filter"));
    }
  }
}

[[noreturn]] void FailForNone(const Quantities& table) {
  table.Fail(
      Text("no column is known to hold orientations. Name the angle in the plane as "
           "azimuth_column, or the components of a vector as vector_columns. The header has ",
           HeaderList(table.table())));
}

std::optional<std::size_t> FindTilt(const Quantities& table, const OrientationReading& reading,
                                    const std::optional<std::size_t>& azimuth) {
  if (!reading.tilt_column) {
    const auto tilt = FindColumn(table, Text(kTiltsFromZ, ",", kTiltsFromPlane, ",", kOtherTilts));
    return tilt == azimuth ? FindColumn(table, "phi") : tilt;
  }
  if (Lowercase(Trim(*reading.tilt_column)) == "none") return std::nullopt;
  return GivenColumn(table, "tilt_column", *reading.tilt_column);
}

// The azimuth first, as far as the names tell.
std::vector<AngleColumn> FindAngles(const Quantities& table, const OrientationReading& reading) {
  std::optional<std::size_t> azimuth =
      reading.azimuth_column ? GivenColumn(table, "azimuth_column", *reading.azimuth_column)
                             : FindColumn(table, kAzimuths);
  const std::optional<std::size_t> tilt = FindTilt(table, reading, azimuth);
  const bool is_taken = reading.tilt_column && tilt == azimuth;
  if (is_taken && reading.azimuth_column)
    table.Fail("azimuth_column and tilt_column name the same column");
  if (!azimuth || is_taken) azimuth = FindColumn(table, "theta");
  if (!azimuth) FailForNone(table);
  std::vector<AngleColumn> angles = {AngleColumn(table, *azimuth)};
  if (tilt && tilt != azimuth) angles.emplace_back(table, *tilt);
  return angles;
}

// Physicists call the azimuth phi and the tilt theta, and mathematicians do the reverse.
void SettleGreekNames(const Quantities& table, std::vector<AngleColumn>& angles) {
  if (angles.size() == 1) {
    if (!IsNamed(table, angles[0].column, "theta") || !angles[0].MayBeTilt()) return;
    table.Fail(Text(angles[0].Range(),
                    ", so they could lie in the plane or be tilts out of it. If they lie in the "
                    "plane, name that column as azimuth_column"));
  }
  if (!IsNamed(table, angles[0].column, "phi") || !IsNamed(table, angles[1].column, "theta") ||
      !angles[0].MayBeTilt())
    return;
  if (!angles[1].MayBeTilt()) {
    std::swap(angles[0], angles[1]);
  } else if (!angles[1].LiesWithin(0, kQuarterTurn) || angles[0].LiesWithin(0, kQuarterTurn)) {
    table.Fail(Text(angles[0].Range(), ", and ", angles[1].Range(),
                    ", so either could be the angle in the plane. Name that one as "
                    "azimuth_column"));
  }
}

// Polarisation alone cannot tell a dipole from its mirror image in the plane. Then the angles
// cover only a quarter of the sphere, and two that lie at its opposite edges may be parallel.
bool IsTiltUnsigned(const AngleColumn& azimuth, const AngleColumn& tilt) {
  const double span = (azimuth.high - azimuth.low) * azimuth.unit();
  return tilt.LiesWithin(0, kQuarterTurn) && azimuth.MayBeTilt() && span >= kNearBound * kHalfTurn;
}

bool IsFromPlane(const Quantities& table, const AngleColumn& tilt, std::optional<bool> stated) {
  if (!stated && IsNamed(table, tilt.column, kTiltsFromZ)) stated = false;
  if (!stated && IsNamed(table, tilt.column, kTiltsFromPlane)) stated = true;
  const bool may_be_from_plane = stated != false && tilt.LiesWithin(-kQuarterTurn, kQuarterTurn);
  const bool may_be_from_z = stated != true && tilt.LiesWithin(0, kHalfTurn);
  if (may_be_from_plane != may_be_from_z) return may_be_from_plane;
  if (may_be_from_plane) {
    table.Fail(Text(tilt.Range(),
                    ", so they could be measured from the z axis or from the plane. Set tilt_from "
                    "to z-axis or to plane"));
  }
  table.Fail(Text(tilt.Range(),
                  ", but a tilt lies within 0 to 180 degrees from the z axis, or within -90 to 90 "
                  "from the plane. Check tilt_from and angle_unit, or set tilt_column to none"));
}

RowOrientations ReadAngles(const Quantities& table, const OrientationReading& reading) {
  RowOrientations read;
  std::vector<AngleColumn> angles = FindAngles(table, reading);
  read.is_polcam = FindColumn(table, "netdolp") && IsNamed(table, angles[0].column, "phi");
  SettleUnits(table,
              read.is_polcam ? reading.radians_per_unit.value_or(1) : reading.radians_per_unit,
              angles);
  if (!read.is_polcam && !reading.azimuth_column && !reading.tilt_column)
    SettleGreekNames(table, angles);
  if (angles.size() == 2 && reading.are_axes != false &&
      (read.is_polcam || IsTiltUnsigned(angles[0], angles[1]))) {
    read.unsigned_tilt = angles[1].column;
    angles.pop_back();
  }
  read.space.on_sphere = angles.size() == 2;
  read.is_tilt_from_plane =
      read.space.on_sphere && IsFromPlane(table, angles[1], reading.is_tilt_from_plane);
  read.radians_per_unit = angles[0].radians_per_unit;
  for (const AngleColumn& angle : angles) read.columns.push_back(angle.column);
  for (std::size_t row = 0; row < table.table().rows(); ++row) {
    const double azimuth = angles[0].values[row] * angles[0].unit();
    const double tilt = angles.back().values[row] * angles.back().unit();
    const double elevation = read.is_tilt_from_plane ? tilt : kQuarterTurn - tilt;
    read.rows.push_back(OrientationAt(azimuth + (read.is_polcam ? kQuarterTurn : 0),
                                      read.space.on_sphere ? elevation : 0));
  }
  return read;
}

std::vector<std::size_t> FindVector(const Quantities& table, const OrientationReading& reading) {
  std::vector<std::size_t> columns;
  if (reading.vector_columns) {
    for (const std::string_view name : Items(*reading.vector_columns))
      columns.push_back(GivenColumn(table, "vector_columns", name));
    if (columns.size() == 2 || columns.size() == 3) return columns;
    throw OptionError("vector_columns must name two or three columns, with commas between them");
  }
  if (reading.azimuth_column || reading.tilt_column) return {};
  for (const std::string_view stem : Items(kVectorStems)) {
    columns.clear();
    for (const char* axis : {"x", "y", "z"}) {
      const std::optional<std::size_t> column = FindColumn(table, Text(stem, axis));
      if (!column) break;
      columns.push_back(*column);
    }
    if (columns.size() >= 2) return columns;
  }
  return {};
}

RowOrientations ReadVectors(const Quantities& table, const std::vector<std::size_t>& columns,
                            bool skips_null_vectors) {
  RowOrientations read{.rows = std::vector<Orientation>(table.table().rows(), Orientation::Zero()),
                       .columns = columns};
  for (Eigen::Index axis = 0; const std::size_t column : columns) {
    for (std::size_t row = 0; const double value : table.Numbers(column))
      read.rows[row++][axis] = value;
    ++axis;
  }
  for (std::size_t row = 0; row < read.rows.size(); ++row) {
    Orientation& u = read.rows[row];
    const double length = std::hypot(u.x(), u.y(), u.z());
    if (u.isZero(0) && table.IsTaken(row) && !skips_null_vectors) {
      table.FailAt(row,
                   "the vector has no length, so it points nowhere. To leave out such rows, turn "
                   "on skip_null_vectors");
    }
    u = length > 0 ? Orientation(u / length) : Orientation::Constant(kNan);
    if (table.IsTaken(row) && std::abs(u.z()) > 0) read.space.on_sphere = true;
  }
  return read;
}

std::optional<bool> StatedType(const Quantities& table) {
  const std::optional<std::size_t> column = FindColumn(table, "is_axis");
  if (!column) return std::nullopt;
  const Column::Numbers values = table.Numbers(*column);
  for (const double value : {0.0, 1.0}) {
    if (std::ranges::count(values, value) == std::ssize(values)) return value == 1;
  }
  table.Fail(
      "the column \"is_axis\" is neither all 1 nor all 0. Set orientation_type to axes or to "
      "directions");
}

// Programs give an axis by the end that lies in one half of the circle or the sphere.
bool LieInOneHalf(const Quantities& table, const RowOrientations& read) {
  Eigen::Array3d low = Eigen::Array3d::Ones();
  Eigen::Array3d high = -low;
  for (std::size_t row = 0; row < read.rows.size(); ++row) {
    if (!table.IsTaken(row) || !read.rows[row].allFinite()) continue;
    low = low.min(read.rows[row].array());
    high = high.max(read.rows[row].array());
  }
  return (low >= -kRounding || high <= kRounding).head(read.space.on_sphere ? 3 : 2).any();
}

}  // namespace

RowOrientations ReadOrientations(const Quantities& table, const OrientationReading& reading) {
  if (reading.vector_columns && (reading.azimuth_column || reading.tilt_column))
    throw OptionError(
        "give either vector_columns, or azimuth_column and tilt_column, but not both");
  const std::vector<std::size_t> vector = FindVector(table, reading);
  RowOrientations read = vector.empty() ? ReadAngles(table, reading)
                                        : ReadVectors(table, vector, reading.skips_null_vectors);
  const std::optional<bool> stated = reading.are_axes ? reading.are_axes : StatedType(table);
  read.is_type_guessed = !stated;
  read.space.of_axes = stated ? *stated : LieInOneHalf(table, read);
  for (std::size_t row = 0; row < read.rows.size(); ++row) {
    if (!table.IsTaken(row) || read.rows[row].allFinite()) continue;
    if (read.missing.rows++ == 0) read.missing.first_row = static_cast<std::uint32_t>(row);
  }
  return read;
}

bool StatesOrientationType(const Quantities& table) {
  return FindColumn(table, "is_axis").has_value();
}

}  // namespace unblink
