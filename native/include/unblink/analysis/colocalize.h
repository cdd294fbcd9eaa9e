// Whether two colours go together. docs/colours.md explains the test and the models.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "unblink/analysis/clustering.h"

namespace unblink {

// As Label, for the second colour.
enum class PartnerLabel : std::uint8_t { kSame, kAuto, kPalm, kDstorm, kPaint };

// The inherited options of reading, of the region and of the frames hold for both colours, and so
// does `precision`. The channel and the other values of the blinking are of the first alone.
struct ColocalizeOptions : PatternOptions {
  // The UTF-8 path of a text table of the second colour. If empty, both are in one table.
  std::optional<std::string> partner;
  // If one table has just two channels, neither needs naming.
  std::optional<std::string> partner_channel;
  PartnerLabel partner_label = PartnerLabel::kSame;
  std::optional<std::string> partner_control;
  std::optional<double> partner_frame_rate;
  std::optional<double> partner_detection_efficiency;
  // The largest shift between the channels to look for, in nm. 0 takes them to be in register. If
  // empty 250, or 50 once beads have registered them.
  std::optional<double> largest_offset;
  // The shifted patterns with which the data are compared. If empty 199, or 99 for over 30,000
  // molecules.
  std::optional<int> simulations;
};

// Lengths are in nm.
struct SimulateColoursOptions {
  Rectangle window = {0, 0, 4000, 4000};
  int molecules = 1000;
  int partner_molecules = 1000;
  double paired_fraction = 0.3;  // The share of the first colour that has a partner.
  double pair_distance = 10;     // In a random direction within the plane.
  // Of each colour. A paired partner lies by its molecule, wherever that is.
  double clustered_fraction = 0;
  double molecules_per_cluster = 10;  // The mean, of each colour.
  double cluster_size = 40;           // The standard deviation along one axis.
  // The share of the first colour's clusters in which the partner clusters too.
  double shared_cluster_fraction = 0;
  std::vector<double> channel_shift = {0, 0};  // Of the partner: x, y and, in 3D, z.
  // The share of the first colour's localizations that also shows, dimmer, in the partner's
  // channel.
  double bleed_through = 0;
  int beads = 0;  // They are lit in every frame of both channels.
  Label label = Label::kAuto;
  PartnerLabel partner_label = PartnerLabel::kSame;
  std::optional<std::vector<double>> z_range;  // The lowest and highest z. If empty, there is none.
  int seed = 0;
};

// Corrects the blinking of two colours, registers them, tests whether their molecules are
// independent, and measures their pairs and shared clusters.
Result Colocalize(const Table& table, const ColocalizeOptions& options = {},
                  const ProgressCallback& progress = {});

// The same for a partner that is in memory. The option `partner` must then be empty.
Result Colocalize(const Table& table, const Table& partner, const ColocalizeOptions& options = {},
                  const ProgressCallback& progress = {});

// Gives "table", with the channels 1 and 2; "truth", with each row's molecule; and "proteins". The
// estimates are the true values.
Result SimulateColours(const SimulateColoursOptions& options = {},
                       const ProgressCallback& progress = {});

}  // namespace unblink
