#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "analysis/colours/colour_estimates.h"
#include "analysis/colours/declarations.h"
#include "analysis/colours/entries.h"
#include "analysis/summary/depth_presenter.h"
#include "base/draws.h"
#include "base/out_of_memory.h"
#include "results/columns.h"
#include "unblink/analysis/simulate.h"

namespace unblink {
namespace {

struct Place : Point {
  double z = 0;
};

struct ColouredProtein : Place {
  int channel = 1;
  double partner = 0;  // These are ids, and 0 is none.
  double cluster = 0;
};

struct ColouredRow : Place {
  int channel = 1;
  double frame = 0;
  double uncertainty = 0;
  double protein = 0;
};

class Layout {
 public:
  Layout(const SimulateColoursOptions& options, Random& random)
      : options_(options),
        depths_(RangeOfZ(options.z_range).value_or(std::pair(0, 0))),
        random_(random) {}

  Place Anywhere() {
    const Rectangle& box = options_.window;
    const double x = std::lerp(box.x0, box.x1, Uniform(random_));
    const double y = std::lerp(box.y0, box.y1, Uniform(random_));
    return {{x, y}, std::lerp(depths_.first, depths_.second, Uniform(random_))};
  }

  // A Gaussian scatter around a place.
  Place Near(Place place, double lateral, double axial) {
    place.x += lateral * DrawNormal(random_);
    place.y += lateral * DrawNormal(random_);
    place.z += axial * DrawNormal(random_);
    return place;
  }

  std::vector<ColouredProtein> Proteins() {
    const int paired = Share(options_.paired_fraction, options_.molecules);
    if (paired > options_.partner_molecules) {
      throw OptionError(Text("paired_fraction asks for ", paired,
                             " partners, and partner_molecules is ", options_.partner_molecules));
    }
    const int unpaired = options_.partner_molecules - paired;
    const int of_first = ClustersAmong(options_.molecules);
    const int shared = Share(options_.shared_cluster_fraction, of_first);
    if (shared > ClustersAmong(unpaired)) {
      throw OptionError(Text("shared_cluster_fraction asks for ", shared,
                             " clusters, and the partner has only ", ClustersAmong(unpaired),
                             ". Raise partner_molecules, or lower paired_fraction"));
    }
    for (int i = 0; i < of_first + ClustersAmong(unpaired) - shared; ++i)
      centres_.push_back(Anywhere());
    std::vector<ColouredProtein> proteins;
    Scatter(1, options_.molecules, 0, proteins);
    Scatter(2, unpaired, of_first - shared, proteins);
    for (int i = 0; i < paired; ++i) {
      const double angle = 2 * std::numbers::pi * Uniform(random_);
      ColouredProtein partner = proteins[i];
      partner.x += options_.pair_distance * std::cos(angle);
      partner.y += options_.pair_distance * std::sin(angle);
      partner.channel = 2;
      partner.partner = i + 1;
      proteins.push_back(partner);
      proteins[i].partner = static_cast<double>(proteins.size());
    }
    return proteins;
  }

 private:
  static int Share(double share, double all) { return static_cast<int>(std::lround(share * all)); }
  int ClustersAmong(int molecules) const {
    return Share(options_.clustered_fraction, molecules / options_.molecules_per_cluster);
  }

  void Scatter(int channel, int count, int first_cluster, std::vector<ColouredProtein>& proteins) {
    const int clusters = ClustersAmong(count);
    for (int i = 0; i < count; ++i) {
      if (clusters == 0 || Uniform(random_) >= options_.clustered_fraction) {
        proteins.push_back({Anywhere(), channel});
        continue;
      }
      const int cluster = first_cluster + static_cast<int>(clusters * Uniform(random_));
      proteins.push_back({Near(centres_[cluster], options_.cluster_size, options_.cluster_size),
                          channel, 0, cluster + 1.0});
    }
  }

  const SimulateColoursOptions& options_;
  std::pair<double, double> depths_;
  Random& random_;
  std::vector<Place> centres_;
};

template <class Rows>
std::vector<Column> PlaceColumns(const Rows& rows, bool has_depths) {
  using Row = Rows::value_type;
  std::vector columns = {Ids(rows), ColumnOver("channel", rows, &Row::channel),
                         ColumnOver("x [nm]", rows, &Row::x), ColumnOver("y [nm]", rows, &Row::y)};
  if (has_depths) columns.push_back(ColumnOver("z [nm]", rows, &Row::z));
  return columns;
}

void ImageChannel(int channel, std::span<const ColouredProtein> proteins, double first_id,
                  const SimulateColoursOptions& options, const ProgressCallback& progress,
                  std::vector<ColouredRow>& rows) {
  constexpr double kUsualBackground = 0.02;
  const bool has_depths = options.z_range.has_value();
  std::vector<Column> positions = PlaceColumns(proteins, has_depths);
  std::erase_if(positions, [](const Column& column) { return column.name == "channel"; });
  SimulateOptions imaging;
  imaging.window = options.window;
  imaging.label =
      channel == 1 ? options.label : LabelOfPartner(options.partner_label, options.label);
  imaging.noise_fraction = kUsualBackground;
  imaging.dimensions = has_depths ? 3 : 2;
  imaging.seed =
      static_cast<int>(Scramble(2 * static_cast<std::uint64_t>(options.seed) + channel) >> 33U);
  const Result imaged = Simulate(Table(std::move(positions)), imaging, progress);
  const Table& table = imaged.table("table");
  const Column::Numbers& owners = imaged.table("truth").numbers("molecule");
  const Column::Numbers& x = table.numbers("x [nm]");
  const Column::Numbers& y = table.numbers("y [nm]");
  const Column::Numbers& frames = table.numbers("frame");
  const Column::Numbers& uncertainties = table.numbers("uncertainty [nm]");
  const Column::Numbers z = has_depths ? table.numbers("z [nm]") : Column::Numbers(table.rows());
  for (std::size_t i = 0; i < table.rows(); ++i) {
    rows.push_back({{{x[i], y[i]}, z[i]},
                    channel,
                    frames[i],
                    uncertainties[i],
                    owners[i] > 0 ? owners[i] + first_id - 1 : 0});
  }
}

// Judgements: a copy has a third of the light, and a bead far more than any molecule.
void AddCopiesAndBeads(const std::vector<ColouredProtein>& proteins,
                       const SimulateColoursOptions& options, Layout& layout, Random& random,
                       std::vector<ColouredRow>& rows) {
  constexpr double kErrorOfCopy = std::numbers::sqrt3;
  constexpr double kErrorOfBead = 3;  // In nm.
  const double axial = SimulateOptions().axial_error_ratio;
  const double frames = std::ranges::max(rows, {}, &ColouredRow::frame).frame;
  for (std::size_t i = 0, count = rows.size(); i < count; ++i) {
    const ColouredRow row = rows[i];
    if (row.channel != 1 || row.protein == 0 || Uniform(random) >= options.bleed_through) continue;
    const double error = kErrorOfCopy * row.uncertainty;
    rows.push_back(
        {layout.Near(proteins[static_cast<std::size_t>(row.protein) - 1], error, axial * error), 2,
         row.frame, error, row.protein});
  }
  for (int i = 0; i < options.beads; ++i) {
    const Place bead = layout.Anywhere();
    for (int frame = 1; frame <= frames; ++frame) {
      for (const int channel : {1, 2}) {
        rows.push_back({layout.Near(bead, kErrorOfBead, axial * kErrorOfBead), channel,
                        static_cast<double>(frame), kErrorOfBead});
      }
    }
  }
}

Place ShiftOf(const SimulateColoursOptions& options) {
  const std::vector<double>& shift = options.channel_shift;
  if (shift.size() == 2) return {{shift[0], shift[1]}};
  if (shift.size() == 3 && options.z_range) return {{shift[0], shift[1]}, shift[2]};
  throw OptionError(Text("channel_shift has ", Counted(shift.size(), "number"),
                         "; it must have x and y, and with a z_range it may have z too"));
}

void PresentTrueColours(const SimulateColoursOptions& options, const Place& shift,
                        ResultBuilder& result) {
  const auto add = [&](std::string_view name, double value, const char* unit = "") {
    result.Add(ColourEstimate(name, Exactly(value), Origin::kSimulated, unit));
  };
  add("paired_fraction", options.paired_fraction);
  add("partner_paired_fraction",
      options.paired_fraction * options.molecules / options.partner_molecules);
  if (options.paired_fraction > 0) add("pair_distance", options.pair_distance, "nm");
  if (options.clustered_fraction > 0)
    add("shared_cluster_fraction", options.shared_cluster_fraction);
  add("channel_offset", std::hypot(shift.x, shift.y), "nm");
}

Result SimulatedColours(SimulateColoursOptions options, const ProgressCallback& progress) {
  const Place shift = ShiftOf(options);
  Random random = RandomStream(options.seed, Stream::kColourSimulation);
  Layout layout(options, random);
  const std::vector<ColouredProtein> proteins = layout.Proteins();
  const std::span all(proteins);
  std::vector<ColouredRow> rows;
  ImageChannel(1, all.first(options.molecules), 1, options, progress, rows);
  ImageChannel(2, all.subspan(options.molecules), options.molecules + 1, options, progress, rows);
  AddCopiesAndBeads(proteins, options, layout, random, rows);
  for (ColouredRow& row : rows) {
    if (row.channel == 2)
      static_cast<Place&>(row) = {{row.x + shift.x, row.y + shift.y}, row.z + shift.z};
  }
  std::ranges::stable_sort(rows, {}, &ColouredRow::frame);

  const bool has_depths = options.z_range.has_value();
  ResultBuilder result("simulate-colours");
  result.Add("table", Table(PlaceColumns(rows, has_depths)));
  result.AddColumns("table", {ColumnOver("frame", rows, &ColouredRow::frame),
                              ColumnOver("uncertainty_xy [nm]", rows, &ColouredRow::uncertainty)});
  if (has_depths) {
    const double ratio = SimulateOptions().axial_error_ratio;
    result.AddColumns("table", {ColumnOver("uncertainty_z [nm]", rows, [&](const ColouredRow& row) {
                        return ratio * row.uncertainty;
                      })});
  }
  result.Add("truth", Table({Ids(rows), ColumnOver("molecule", rows, &ColouredRow::protein)}),
             TableRole::kDetails);
  result.Add("proteins", Table(PlaceColumns(proteins, has_depths)));
  result.AddColumns("proteins", {ColumnOver("partner", proteins, &ColouredProtein::partner),
                                 ColumnOver("cluster", proteins, &ColouredProtein::cluster)});
  PresentTrueColours(options, shift, result);
  return std::move(result).Finish(Bind(options).Values());
}

}  // namespace

Result SimulateColours(const SimulateColoursOptions& options, const ProgressCallback& progress) {
  return ExplainingLackOfMemory("out of memory while simulating. Fewer molecules need less",
                                [&] { return SimulatedColours(Validated(options), progress); });
}

CatalogueEntry SimulateColoursEntry() {
  return MakeEntry<SimulateColoursOptions>(
      {.name = "simulate-colours",
       .summary = "Make a table of two colours whose pairs and shared clusters are known.",
       .needs_table = false,
       .result_help = "Returns three tables: \"table\", with the channels 1 and 2; \"truth\", with "
                      "each row's molecule; and \"proteins\". The estimates are the true values."},
      [](const Table* table, const SimulateColoursOptions& options, const Invocation& invocation) {
        if (table != nullptr) throw DataError("simulate-colours takes no table");
        return SimulateColours(options, invocation.progress);
      });
}

}  // namespace unblink
