#include <cstdint>
#include <optional>
#include <utility>

#include "analysis/orientation/declarations.h"
#include "analysis/orientation/entries.h"
#include "analysis/orientation/placing.h"
#include "analysis/orientation/presenter.h"
#include "analysis/orientation/wording.h"

namespace unblink {
namespace {

OrientationReading ReadingOf(const TestAlignmentOptions& options) {
  OrientationReading reading{.azimuth_column = options.azimuth_column,
                             .tilt_column = options.tilt_column,
                             .vector_columns = options.vector_columns,
                             .skips_null_vectors = options.skip_null_vectors};
  if (options.angle_unit != AngleUnit::kAuto)
    reading.radians_per_unit = options.angle_unit == AngleUnit::kDegrees ? kDegree : 1;
  if (options.tilt_from != TiltOrigin::kAuto)
    reading.is_tilt_from_plane = options.tilt_from == TiltOrigin::kPlane;
  if (options.orientation_type != OrientationType::kAuto)
    reading.are_axes = options.orientation_type == OrientationType::kAxes;
  return reading;
}

double WidestAngle(std::optional<double> max_angle, const OrientationSpace& space) {
  if (space.of_axes && max_angle > 90) {
    throw OptionError(Text("max_angle is ", max_angle.value_or(0),
                           " degrees, but two axes differ by at most 90"));
  }
  return max_angle ? *max_angle * kDegree : space.LargestAngle() / 2;
}

std::optional<OrientedFamily> FamilyOf(OrientationModel model) {
  switch (model) {
    case OrientationModel::kPoisson:
      return OrientedFamily::kPoisson;
    case OrientationModel::kSeparable:
      return OrientedFamily::kSeparable;
    case OrientationModel::kLogGaussian:
      return OrientedFamily::kLogGaussian;
    case OrientationModel::kShotNoise:
      return OrientedFamily::kShotNoise;
    case OrientationModel::kIndependent:
      break;
  }
  return std::nullopt;
}

void RunTestAlignment(const Session& session, TestAlignmentOptions& resolved) {
  const auto& [table, invocation, runner, result] = session;
  // These come first, so that their errors do not wait for the linking.
  const RowOrientations read = ReadOrientations(table, ReadingOf(resolved));
  const double widest = WidestAngle(resolved.max_angle, read.space);
  Placing placing = PlaceMolecules(session, resolved);
  const SpaceSphereGrid grid(placing.placed.longest, widest);
  const MonteCarloSettings settings{
      resolved.simulations,
      resolved.envelope == EnvelopeKind::kRank ? CurveOrder::kRank : CurveOrder::kExtremeRankLength,
      static_cast<std::uint64_t>(resolved.seed)};
  OrientedStudy oriented = StudyOrientations(table, read, std::move(placing.placed), runner);
  OrientationFindings found{std::move(oriented), placing.linking_methods, settings, grid};
  const OrientedStudy& study = found.study;
  found.alignment = MeasureAlignment(study,
                                     {settings, resolved.strength_radius, resolved.max_r,
                                      read.is_type_guessed && !read.space.of_axes},
                                     runner);
  found.independence = TestIndependence(study, grid, settings, runner);
  found.common = FindCommonOrientation(study, settings.seed);
  if (const std::optional<OrientedFamily> family = FamilyOf(resolved.orientation_model))
    found.model = TestOrientedModel(study, *family, grid, settings, runner);

  PresentReading(table, read, result);
  PresentOrientations(found, result);
  // The report draws the rows, whether or not they were linked.
  if (!found.linking_methods) result.Add("localizations", Table(table.table().columns()));
  result.SetVerdict(AlignmentVerdict(found) + placing.sheet_sentence);
  result.SetMethods(AlignmentMethods(found));
}

Result RunAlignment(const Table* table, const TestAlignmentOptions& options,
                    const Invocation& invocation) {
  const std::optional<Table> levelled = WithLevelY(*table, options);
  return RunAnalysis("test-alignment", RunTestAlignment, levelled ? *levelled : *table, options,
                     invocation);
}

}  // namespace

Result TestAlignment(const Table& table, const TestAlignmentOptions& options,
                     const ProgressCallback& progress) {
  return RunAlignment(&table, options, {progress});
}

CatalogueEntry TestAlignmentEntry() {
  return MakeEntry<TestAlignmentOptions>(
      {.name = "test-alignment",
       .summary = "Test whether neighbours point the same way, how strongly and how far.",
       .table_help = "Localizations or molecules, each with an angle, two angles or a vector.",
       .result_help =
           "Blinking is corrected first if the table has frames. Returns \"alignment_p_value\", "
           "\"alignment_strength\", \"alignment_range\", and each molecule's orientation in the "
           "table \"orientations\". Writing the result adds report.html.",
       .traits = {.subject = Group::kOrientation, .fits_blinking = true, .has_report = true}},
      RunAlignment);
}

}  // namespace unblink
