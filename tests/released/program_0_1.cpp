// A user's program, written against version 0.1.0. It takes a folder to write in.
#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <type_traits>

#include <unblink/analysis/blinking_options.h>
#include <unblink/analysis/catalogue.h>
#include <unblink/analysis/clustering.h>
#include <unblink/analysis/common_options.h>
#include <unblink/analysis/convert.h>
#include <unblink/analysis/correct.h>
#include <unblink/analysis/info.h>
#include <unblink/analysis/kinetics.h>
#include <unblink/analysis/model_form.h>
#include <unblink/analysis/options.h>
#include <unblink/analysis/result.h>
#include <unblink/analysis/simulate.h>
#include <unblink/analysis/summary.h>
#include <unblink/base/error.h>
#include <unblink/base/progress.h>
#include <unblink/base/version.h>
#include <unblink/geometry/rectangle.h>
#include <unblink/table/table.h>
#include <unblink/table/table_options.h>
#include <unblink/unblink.h>

namespace {

using namespace unblink;
using Numbers = std::vector<double>;
using Path = std::filesystem::path;

void Expect(bool holds, int line = __builtin_LINE()) {
  if (!holds) throw std::logic_error("line " + std::to_string(line) + " does not hold");
}

template <class Kind, class Call>
bool Throws(const Call& call) {
  static_assert(std::is_base_of_v<Error, Kind> && std::is_base_of_v<std::runtime_error, Kind>);
  try {
    call();
  } catch (const Kind&) {
    return true;
  }
  return false;
}

// Programs may have stored an enum as its number.
template <class... Values>
constexpr bool CountUp(Values... values) {
  int next = 0;
  return ((static_cast<int>(values) == next++) && ...);
}

void UseEnums() {
  static_assert(CountUp(Activation::kAuto, Activation::kExponential, Activation::kSteady));
  static_assert(CountUp(Rows::kAuto, Rows::kPositions, Rows::kMolecules));
  static_assert(CountUp(EnvelopeKind::kExtremeRankLength, EnvelopeKind::kRank));
  static_assert(CountUp(TestedPoints::kMolecules, TestedPoints::kLocalizations));
  static_assert(CountUp(Contrast::kPairsAndJ, Contrast::kG, Contrast::kK, Contrast::kA,
                        Contrast::kLikelihood));
  static_assert(
      CountUp(FirstScatter::kPoisson, FirstScatter::kDeterminantal, FirstScatter::kPermanental));
  static_assert(
      CountUp(EdgeCorrection::kTranslation, EdgeCorrection::kIsotropic, EdgeCorrection::kBorder));
  static_assert(CountUp(LengthUnit::kAuto, LengthUnit::kNanometres, LengthUnit::kMicrometres,
                        LengthUnit::kPixels));
  {
    using enum OptionKind;
    static_assert(CountUp(kSwitch, kInteger, kNumber, kNumbers, kChoice, kRectangle, kChoices,
                          kRegion, kText));
  }
  {
    using enum ClusterModelKind;
    static_assert(CountUp(kDoubleThomas, kThomasExponential, kThomas, kMatern, kCauchy,
                          kVarianceGamma, kGaussianSum, kNested, kIsing, kPowerLaw,
                          kDeterminantal));
  }
  using enum ProteinLayout;
  static_assert(CountUp(kRandom, kClusters, kFibers, kIterated, kDoubleThomas, kThomasExponential,
                        kThomas, kMatern, kCauchy, kVarianceGamma, kGaussianSum, kNested, kIsing,
                        kPowerLaw, kDeterminantal));
}

Table UseTables(const Path& folder) {
  const TableSource source{"", "", {}, 100, {"A warning."}, "by hand"};
  const Table made({{"x [px]", Column::Numbers{1, 2}},
                    {"y [px]", Numbers{3, 4}},
                    {"well", Column::Texts{"A", "B"}}},
                   source);
  Expect(Table().rows() == 0 && made.rows() == 2 && made.columns()[2].name == "well");
  Expect(std::get<Column::Texts>(made.columns()[2].values)[1] == "B");
  const Result converted = Convert(made, {{.pixel_size = 10}, /*numbers_only=*/true});
  Expect(converted.table("table").numbers("x [nm]") == Numbers{10, 20});

  const SimulateOptions options{.layout = ProteinLayout::kClusters,
                                .molecules = 200,
                                .window = Rectangle{.x0 = 0, .y0 = 0, .x1 = 2500, .y1 = 2500},
                                .roi = {},
                                .roi_pixel_size = {},
                                .clustered_fraction = 0.8,
                                .molecules_per_cluster = 20,
                                .cluster_size = 50,
                                .fibers = 8,
                                .pixel_size = {},
                                .appearances = {},
                                .frame_rate = 25,
                                .last_frame = {},
                                .activation = Activation::kAuto,
                                .activation_rate = 0.004,
                                .bleach_rate = 3,
                                .dark_rates = {6},
                                .return_rates = {1},
                                .miss_probability = 0,
                                .precision = 17,
                                .precision_scale = 1,
                                .noise_fraction = 0.1,
                                .seed = 1,
                                .generations = {},
                                .offspring = {0.8},
                                .offspring_spread = {50},
                                .offspring_variation = 0,
                                .survival = {1},
                                .retention = {0},
                                .newcomers = {0.2},
                                .scattering = FirstScatter::kPoisson,
                                .scattering_range = 100};
  const Result simulation = Simulate(options, {});
  Expect(Simulate(simulation.table("proteins"), {}, {}).table("proteins").rows() == 200);
  WriteTable(simulation.table("table"), folder / "cell.csv", {});
  Table read = ReadTable(folder / "cell.csv", {});
  const TableSource& file = read.source();
  Expect(file.path.filename() == "cell.csv" && file.checksum.starts_with("crc32:") &&
         file.lines.front() == 2 && !file.pixel_size && file.warnings.empty() &&
         !file.form.empty());
  return read;
}

template <class Options>
Options WithBlinkingOptions() {
  const TableOptions columns{.pixel_size = {},
                             .channel = {},
                             .x_column = "x [nm]",
                             .y_column = "y [nm]",
                             .z_column = "none",
                             .frame_column = "frame",
                             .uncertainty_column = {},
                             .channel_column = {},
                             .position_unit = LengthUnit::kNanometres,
                             .uncertainty_unit = LengthUnit::kAuto};
  Options options;
  static_cast<TableOptions&>(options) = columns;
  CommonOptions& common = options;
  common.frame_rate = 25;
  common.window = Rectangle{-500, -500, 3000, 3000};
  common.first_frame = 1;
  common.seed = 2;
  common.threads = 1;
  Expect(!common.roi && !common.roi_pixel_size && !common.last_frame && !common.background_window &&
         !common.background_roi);
  BlinkingOptions& blinking = options;
  blinking.dark_states = 1;
  blinking.miss_probability = 0;
  Expect(!blinking.noise_fraction && !blinking.precision_scale && !blinking.precision &&
         blinking.activation == Activation::kAuto && !blinking.bleach_rate &&
         !blinking.dark_rates && !blinking.return_rates);
  return options;
}

void UseBlinking(const Table& table) {
  auto kinetics = WithBlinkingOptions<KineticsOptions>();
  kinetics.quick = true;
  Expect(FitKinetics(table, kinetics, {}).estimate("bleach_rate").unit == "1/s");
  const Result corrected = Correct(table, WithBlinkingOptions<CorrectOptions>(), {});
  const auto& [name, label, value, low, high, unit] = corrected.estimate("molecules");
  Expect(name == "molecules" && !label.empty() && unit.empty());
  Expect(value > 180 && value < 220 && low < value && value < high);
  const ProgressCallback stop = [](std::string_view /*stage*/, double /*share*/) { return false; };
  Expect(Throws<Cancelled>([&] { Correct(table, {}, stop); }));
  Expect(Throws<DataError>([] { Correct(Table()); }));
  Expect(Throws<OptionError>([] { Simulate({.molecules = -1}); }));
  Expect(Throws<NumericalError>([] { throw NumericalError("as a host's mock would"); }));
  Expect(Info(table, {}).estimate("rows").value == static_cast<double>(table.rows()));
}

Result UseClustering(const Table& table) {
  SummaryOptions summary;
  summary.functions = "K";
  summary.max_r = 300;
  summary.correction = EdgeCorrection::kIsotropic;
  Expect(!summary.whole_field && !summary.bandwidth && !summary.time_lag &&
         summary.discount == 0.5 && !summary.density_scale);
  Expect(Summarize(table, summary, {}).curve("K").table.numbers("r").back() == 300);

  TestCsrOptions test;
  test.simulations = 19;
  test.functions = "L";
  test.points = TestedPoints::kMolecules;
  const PatternOptions& pattern = test;
  Expect(pattern.rows == Rows::kAuto && !pattern.whole_field && !pattern.max_r &&
         pattern.envelope == EnvelopeKind::kExtremeRankLength && !test.density_scale);
  Expect(TestCsr(table, test, {}).estimate("p_value").value == 0.05);

  ClustersOptions clusters;
  ClusterModelOptions& model = clusters;
  model.model = ClusterModelKind::kThomas;
  model.bootstrap = 0;
  model.contrast = Contrast::kPairsAndJ;
  const ModelForm& form = model;
  Expect(!model.cluster_density && !model.molecules_per_cluster && !model.cluster_size &&
         !model.clustered_fraction && !model.appearances && clusters.simulations == 0 &&
         clusters.functions == "g,J");
  Expect(!form.smoothness && !form.halo_size && !form.halo_fraction && !form.domain_size &&
         !form.clusters_per_domain && !form.exponent);
  const std::optional<double> size =
      FitClusters(table, clusters, {}).estimate("cluster_size").value;
  Expect(size > 35 && size < 70);

  CompareOptions compare;
  compare.models = "thomas,variance-gamma";
  compare.simulations = 19;
  compare.smoothness = 1;
  Expect(CompareModels(table, compare, {}).table("models").rows() == 2);

  AnalyzeOptions analyze;
  analyze.bootstrap = 0;
  analyze.simulations = 19;
  analyze.functions = "L";
  analyze.skip_comparison = true;
  return Analyze(table, analyze, {});
}

void UseResult(const Result& result, const Path& folder) {
  const InputRecord input = result.input.value_or(InputRecord{"", 0, ""});
  Expect(result.analysis == "analyze" && input.path.filename() == "cell.csv" && input.rows > 0 &&
         !input.checksum.empty() && !result.verdict.empty() && !result.methods.empty());
  Expect(std::get<double>(result.options.at("bootstrap")) == 0);
  std::map<std::string, std::string> pictures = {{"field", "a picture"}};
  for (const Curve& curve : result.curves) {
    Expect(!curve.title.empty() && !curve.x_label.empty() && !curve.y_label.empty() &&
           (curve.log_x || !curve.log_y) && curve.table.rows() > 0);
    pictures[curve.name] = "a picture";
  }
  WriteResult(result, folder / "results", {}, {{"report.html", ReportPage(result, pictures)}});
  for (const auto& [name, table] : result.tables)
    Expect(ReadTable(folder / "results" / (name + ".csv")).rows() == table.rows());

  const Estimate own{"count", "Count", 2, 1, 3, "nm"};
  Expect(own.name == "count" && own.label == "Count" && own.value == 2 && own.low == 1 &&
         own.high == 3 && own.unit == "nm");
  const std::array<std::string, 2> read = ForReading(own);
  Expect(read[0].starts_with('2') && read[1].starts_with('1'));
  const NamedTable named{"rows", Table({{"n", Numbers{1}}})};
  const Curve curve{"line", "A line", "x", "y", false, false, named.table};
  Result mine{"mine", std::nullopt, {}, {"A warning."}, {own}, {named}, {curve}, "Yes.", "Thus."};
  mine.warnings.emplace_back("Another.");
  Expect(Describe(mine).find("Count") != std::string::npos && named.name == "rows");
  WriteResult(mine, folder / "mine");
  Expect(std::filesystem::exists(folder / "mine" / "curves" / "line.csv"));
}

void UseCatalogue(const Table& table) {
  const Analysis& correct = FindAnalysis("correct");
  Expect(std::ranges::count(Catalogue(), correct.name, &Analysis::name) == 1);
  Expect(!correct.summary.empty() && !correct.table_help.empty() && correct.needs_table);
  const OptionSpec& spec = *std::ranges::find(correct.options, "frame_rate", &OptionSpec::key);
  const OptionRange range = spec.range;
  Expect(!spec.label.empty() && spec.unit == "Hz" && range.lowest < range.highest &&
         !spec.help.empty() && !spec.advanced && spec.choices.empty() &&
         spec.kind == OptionKind::kNumber &&
         std::holds_alternative<std::monostate>(spec.default_value));
  const OptionValues values = {{"frame_rate", OptionValue(25.0)},
                               {"activation", "auto"},
                               {"window", Numbers{0, 0, 2000, 2000}}};
  correct.check(values);
  Expect(correct.run(&table, values, {}).table("molecules").rows() > 0);
  const Rectangle box{0, 0, 2, 3};
  Expect(box.Area() == 6 && box.Contains(1, 1) && !Version().empty());
}

}  // namespace

int main(int count, char** words) {  // NOLINT(misc-const-correctness): as the standard has it.
  try {
    Expect(count == 2);
    const Path folder = words[1];
    UseEnums();
    const Table table = UseTables(folder);
    UseBlinking(table);
    UseResult(UseClustering(table), folder);
    UseCatalogue(table);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return EXIT_FAILURE;
  }
  return EXIT_SUCCESS;
}
