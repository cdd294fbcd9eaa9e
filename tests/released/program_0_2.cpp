// A user's program, written against version 0.2.0. It takes a folder to write in.
#include <algorithm>
#include <cstdlib>
#include <iostream>

#include <unblink/analysis/batch.h>
#include <unblink/analysis/calibrate.h>
#include <unblink/analysis/colocalize.h>
#include <unblink/analysis/columns.h>
#include <unblink/analysis/figure.h>
#include <unblink/analysis/meanings.h>
#include <unblink/analysis/orientations.h>
#include <unblink/analysis/undrift.h>
#include <unblink/base/threads.h>
#include <unblink/unblink.h>

namespace {

using namespace unblink;
using Path = std::filesystem::path;

void Expect(bool holds, int line = __builtin_LINE()) {
  if (!holds) throw std::logic_error("line " + std::to_string(line) + " does not hold");
}

// Programs may have stored an enum as its number.
template <class... Values>
constexpr bool CountUpFrom(int next, Values... values) {
  return ((static_cast<int>(values) == next++) && ...);
}

// Compiles only while each member exists.
template <class... Members>
void Name(Members... /*members*/) {}

void UseEnumsOfOptions() {
  static_assert(CountUpFrom(0, EachRoi::kJoined, EachRoi::kCell, EachRoi::kPart));
  static_assert(CountUpFrom(0, Label::kAuto, Label::kPalm, Label::kDstorm, Label::kPaint));
  static_assert(CountUpFrom(0, PartnerLabel::kSame, PartnerLabel::kAuto, PartnerLabel::kPalm,
                            PartnerLabel::kDstorm, PartnerLabel::kPaint));
  static_assert(CountUpFrom(0, ColumnLayout::kRandom, ColumnLayout::kSpaced));
  static_assert(
      CountUpFrom(0, NearShape::kCylinder, NearShape::kBall, NearShape::kCylinderWithoutCones));
  static_assert(
      CountUpFrom(0, OrientationType::kAuto, OrientationType::kAxes, OrientationType::kDirections));
  static_assert(CountUpFrom(0, AngleUnit::kAuto, AngleUnit::kDegrees, AngleUnit::kRadians));
  static_assert(CountUpFrom(0, TiltOrigin::kAuto, TiltOrigin::kZAxis, TiltOrigin::kPlane));
  static_assert(CountUpFrom(5, Contrast::kRootOfG) && CountUpFrom(9, OptionKind::kInputFile));
  static_assert(
      CountUpFrom(11, ClusterModelKind::kTwoPopulations, ClusterModelKind::kSpacedClusters));
  static_assert(CountUpFrom(15, ProteinLayout::kTwoPopulations, ProteinLayout::kSpacedClusters));
  using enum OrientationModel;
  static_assert(CountUpFrom(0, kIndependent, kPoisson, kSeparable, kLogGaussian, kShotNoise));
  using enum Colouring;
  static_assert(CountUpFrom(0, kAuto, kDensity, kCluster, kMolecule, kChannel, kDepth, kTime));
}

void UseEnumsOfResults() {
  static_assert(CountUpFrom(0, Scale::kPositive, Scale::kShare, Scale::kSigned));
  static_assert(CountUpFrom(0, Weight::kNote, Weight::kDoubt, Weight::kNoAnswer));
  using enum Origin;
  static_assert(CountUpFrom(0, kFitted, kMeasured, kChosen, kGiven, kPooled, kSimulated));
  {
    using enum Group;
    static_assert(CountUpFrom(0, kTable, kMolecules, kBlinking, kRegion, kRandomness, kClusters,
                              kGoodnessOfFit, kClusterList, kColumns, kOrientation,
                              kColocalization));
  }
  using enum TableRole;
  static_assert(CountUpFrom(0, kDetails, kLocalizations, kMolecules, kRegion, kMembership,
                            kClusters, kModels, kShortcuts, kProduct, kTruth, kDensity, kCells));
}

void NameMembersOfEarlierTypes() {
  using A = AnalyzeOptions;
  Name(&A::label, &A::control, &A::detection_efficiency, &A::undrift, &A::filter,
       &A::strength_radius, &A::dimensions, &A::z_range, &A::density_scale, &A::count_variation,
       &A::no_prior, &A::dbscan_radius, &A::dbscan_min_molecules, &A::large_cluster_size,
       &A::large_cluster_molecules, &A::large_cluster_fraction);
  using S = SimulateOptions;
  Name(&S::label, &S::bleach_variation, &S::shared_error, &S::sticking, &S::laser_ramp,
       &S::laser_period, &S::count_variation, &S::dimensions, &S::z_range, &S::cluster_size_z,
       &S::axial_error_ratio);
  Name(&TestCsrOptions::density_scale, &CompareOptions::density_scale,
       &SummaryOptions::density_scale, &SummaryOptions::dimensions, &SummaryOptions::z_range);
  Name(&TableSource::camera, &CameraRecord::stated_in, &CameraRecord::origin_x,
       &CameraRecord::origin_y, &CameraRecord::aspect);
  Name(&Diagnostic::code, &Diagnostic::weight, &Diagnostic::message, &Diagnostic::estimates,
       &Result::diagnostics, &Curve::group, &Curve::value_label, &NamedTable::role,
       &Analysis::result_help);
  const AnalysisTraits traits = FindAnalysis("analyze").traits;
  Expect(traits.subject == Group::kRandomness && traits.fits_blinking && traits.has_report &&
         !traits.writes_one_table && !traits.only_describes);
}

void UseResults(const Path& folder) {
  SimulateOptions dye;
  dye.label = Label::kDstorm;
  dye.molecules = 200;
  dye.layout = ProteinLayout::kRandom;
  dye.window = {0, 0, 8000, 8000};
  const Table table = Simulate(dye).table("table");
  CalibrateOptions control;
  control.label = Label::kDstorm;
  Expect(Calibrate(table, control).estimate("molecules").usable);
  UndriftOptions drift;
  drift.threads = 1;
  Expect(!Undrift(table, drift).verdict.empty());

  WriteResult(Correct(table), folder / "corrected");
  const Result loaded = LoadResult(folder / "corrected");
  const Estimate& count = loaded.estimate("molecules");
  Expect(count.group == Group::kMolecules && count.scale == Scale::kPositive &&
         count.origin == Origin::kFitted);
  Expect(loaded.converged.at("kinetics") && loaded.version == Version());
  Expect(std::ranges::none_of(loaded.curves, &Curve::is_map));
  const Result more = GoOn(loaded, "analyze", {{"simulations", 19.0}, {"bootstrap", 0.0}});
  Expect(ReportPage(more).find("<html") != std::string::npos);
  WriteFigure(more, folder / "figure.svg",
              {.colour_by = Colouring::kTime, .window = {}, .close_up = {}});
  Expect(std::filesystem::file_size(folder / "figure.svg") > 0);
}

void UseBatch(const Path& folder) {
  std::filesystem::create_directories(folder / "tables");
  WriteTable(Simulate(SimulateOptions()).table("table"), folder / "tables" / "cell.csv");
  Expect(DraftSheet(folder / "tables").rows() == 1);
  using B = BatchOptions;
  Name(&B::sheet, &B::options, &B::each_roi, &B::pool_kinetics, &B::workers, &B::primary,
       &B::comparisons, &BatchListener::progress, &BatchListener::on_warning,
       &BatchResult::warnings);
  BatchOptions options;
  options.analysis = "correct";
  options.out = folder / "batch";
  options.tables = {folder / "tables"};
  std::filesystem::remove_all(options.out);
  int runs = 0;
  BatchListener listener;
  listener.on_run = [&](const Table&) { ++runs; };
  const BatchResult batch = RunBatch(options, listener);
  Expect(runs > 0 && batch.failures.empty() && batch.answer.empty() && !batch.verdict.empty() &&
         !batch.tables.empty());
}

void UseColours() {
  using S = SimulateColoursOptions;
  Name(&S::window, &S::molecules, &S::partner_molecules, &S::paired_fraction, &S::pair_distance,
       &S::clustered_fraction, &S::molecules_per_cluster, &S::cluster_size,
       &S::shared_cluster_fraction, &S::channel_shift, &S::bleed_through, &S::beads, &S::label,
       &S::partner_label, &S::z_range, &S::seed);
  using C = ColocalizeOptions;
  Name(&C::partner, &C::partner_channel, &C::partner_label, &C::partner_control,
       &C::partner_frame_rate, &C::partner_detection_efficiency, &C::largest_offset);
  Name(static_cast<Result (*)(const Table&, const Table&, const C&, const ProgressCallback&)>(
      Colocalize));
  ColocalizeOptions options;
  options.simulations = 39;
  Expect(Colocalize(SimulateColours().table("table"), options).estimate("paired_fraction").value >
         0.1);
}

void UseColumns() {
  using S = SimulateColumnsOptions;
  Name(&S::window, &S::z_range, &S::axis, &S::column_layout, &S::column_density, &S::column_size,
       &S::molecules_per_column, &S::column_fraction, &S::hard_core, &S::near_shape,
       &S::near_factor, &S::near_radius, &S::near_reach, &S::far_factor, &S::far_radius,
       &S::far_reach, &S::precision, &S::axial_error_ratio, &S::seed);
  using T = TestColumnsOptions;
  Name(&T::axis, &T::column_fraction, &T::assume_columns, &T::density_scale);
  TestColumnsOptions options;
  options.rows = Rows::kMolecules;
  options.simulations = 19;
  options.skip_comparison = true;
  Expect(TestColumns(SimulateColumns().table("table"), options).estimate("column_p_value").value <
         0.05);
}

void UseOrientations() {
  using S = SimulateOrientationsOptions;
  Name(&S::orientation_model, &S::dimensions, &S::window, &S::z_range, &S::orientation_type,
       &S::on_sphere, &S::seed, &S::concentration, &S::mean_azimuth, &S::mean_elevation,
       &S::ovalness, &S::girdle_share, &S::girdle_concentration, &S::domain_size, &S::angle_spread,
       &S::molecules_per_domain, &S::domain_variation, &S::space_deviation, &S::space_range,
       &S::angle_deviation, &S::angle_range, &S::joint_deviation);
  using T = TestAlignmentOptions;
  Name(&T::azimuth_column, &T::tilt_column, &T::vector_columns, &T::angle_unit, &T::tilt_from,
       &T::orientation_type, &T::skip_null_vectors, &T::max_angle, &T::orientation_model,
       &T::density_scale);
  Name(static_cast<Result (*)(const Table&, const S&, const ProgressCallback&)>(
      SimulateOrientations));
  SimulateOrientationsOptions domains;
  domains.molecules = 600;
  TestAlignmentOptions options;
  options.simulations = 39;
  Expect(TestAlignment(SimulateOrientations(domains).table("table"), options)
             .estimate("alignment_strength")
             .value > 0.1);
}

}  // namespace

int main(int count, char** words) {  // NOLINT(misc-const-correctness): as the standard has it.
  try {
    Expect(count == 2);
    const Path folder = words[1];
    Expect(LimitThreads(2) == 0);
    UseEnumsOfOptions();
    UseEnumsOfResults();
    NameMembersOfEarlierTypes();
    UseResults(folder);
    UseBatch(folder);
    UseColours();
    UseColumns();
    UseOrientations();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return EXIT_FAILURE;
  }
  return EXIT_SUCCESS;
}
