#include "analysis/colours/declarations.h"

#include "analysis/common/shared_options.h"

namespace unblink {
namespace {

using namespace shared_options;

void AddPartnerLabel(PartnerLabel& member, BoundOptions& bound) {
  using enum PartnerLabel;
  bound.Add(
      member,
      {.key = "partner_label",
       .label = "Partner's label",
       .help = "What makes the second colour blink, if it is not as for the first.",
       .advanced = kBasic},
      {{"same", kSame}, {"auto", kAuto}, {"palm", kPalm}, {"dstorm", kDstorm}, {"paint", kPaint}});
}

}  // namespace

Label LabelOfPartner(PartnerLabel of_partner, Label of_first) {
  switch (of_partner) {
    case PartnerLabel::kAuto:
      return Label::kAuto;
    case PartnerLabel::kPalm:
      return Label::kPalm;
    case PartnerLabel::kDstorm:
      return Label::kDstorm;
    case PartnerLabel::kPaint:
      return Label::kPaint;
    case PartnerLabel::kSame:
      break;
  }
  return of_first;
}

BoundOptions Bind(ColocalizeOptions& options) {
  BoundOptions bound = BindPattern(options);
  bound.Reword("channel",
               "The first colour's channel. If the table has just two, it is the first.");
  bound.Reword("detection_efficiency",
               "The share of the first colour's proteins that is labelled and seen. Pairs and "
               "counts are corrected for it.");
  bound.Reword("strength_radius",
               "The colocalization strength counts the other colour within this distance.");
  bound.Reword("max_r",
               "The test looks at up to half this distance, and takes the rest for what slow "
               "changes of density give.");
  bound.Add(options.partner_channel,
            {.key = "partner_channel",
             .label = "Partner's channel",
             .help = "The second colour's channel. If the table has just two, it is the other one.",
             .advanced = kBasic,
             .kind = OptionKind::kText});
  bound.Add(options.partner,
            {.key = "partner",
             .label = "Partner's table",
             .help = "A table of the second colour, if it is not in the same table as the first.",
             .advanced = kBasic,
             .kind = OptionKind::kInputFile});
  AddPartnerLabel(options.partner_label, bound);
  bound.Add(options.partner_control, {.key = "partner_control",
                                      .label = "Partner's control",
                                      .help = "A control for the second colour, as for the first.",
                                      .kind = OptionKind::kInputFile});
  bound.Add(options.partner_frame_rate,
            {"partner_frame_rate",
             "Partner's frame rate",
             "Hz",
             {1e-3, 1e6},
             "The second colour's frames per second, if they are not as for the first."});
  bound.Add(options.partner_detection_efficiency,
            {"partner_detection_efficiency",
             "Partner's detection efficiency",
             "",
             {0.1, 1},
             "The share of the second colour's proteins that is labelled and seen. Pairs and "
             "counts are corrected for it."});
  bound.Add(options.largest_offset,
            {"largest_offset",
             "Largest offset",
             "nm",
             {0, 1e4},
             "How far apart the channels may be. If unset 250, or 50 after beads. With 0 they are "
             "taken to be in register, and beads are not used."});
  bound.Add(options.simulations,
            {"simulations",
             "Simulations",
             "",
             {39, 1e4},
             "How many times one colour is shifted for the test. If unset 199, or 99 for over "
             "30,000 molecules."});
  return bound;
}

BoundOptions Bind(SimulateColoursOptions& options) {
  constexpr OptionRange kCounts{1, 1e6};
  constexpr OptionRange kShares{0, 1};
  BoundOptions bound;
  bound.Add(options.window, Window("The field, as left, top, right and bottom."));
  bound.Add(options.molecules, {"molecules", "Molecules", "", kCounts,
                                "How many proteins the first colour has.", kBasic});
  bound.Add(options.partner_molecules, {"partner_molecules", "Partner's molecules", "", kCounts,
                                        "How many proteins the second colour has.", kBasic});
  bound.Add(options.paired_fraction, {"paired_fraction", "Share that is paired", "", kShares,
                                      "The share of the first colour that has a partner.", kBasic});
  bound.Add(options.pair_distance, {"pair_distance",
                                    "Distance within a pair",
                                    "nm",
                                    {0, 1e4},
                                    "It has a random direction in x and y.",
                                    kBasic});
  bound.Add(options.clustered_fraction,
            {"clustered_fraction", "Clustered fraction", "", kShares,
             "The share of each colour that is in clusters, paired partners aside.", kBasic});
  bound.Add(options.shared_cluster_fraction,
            {"shared_cluster_fraction", "Share of clusters that is shared", "", kShares,
             "The share of the first colour's clusters in which the second clusters too.", kBasic});
  bound.Add(options.molecules_per_cluster, {"molecules_per_cluster",
                                            "Molecules per cluster",
                                            "",
                                            {1, 1e6},
                                            "The mean number of each colour."});
  bound.Add(options.cluster_size, ClusterSize("The standard deviation along one axis."));
  AddLabel(options.label, "What makes the first colour blink. With auto, it is PALM.", bound);
  AddPartnerLabel(options.partner_label, bound);
  bound.Add(options.channel_shift, {"channel_shift",
                                    "Shift of the partner",
                                    "nm",
                                    {-1e5, 1e5},
                                    "As x and y, or in 3D as x, y and z."});
  bound.Add(options.bleed_through,
            {"bleed_through", "Bleed-through", "", kShares,
             "The share of the first colour's localizations that the second channel shows too."});
  bound.Add(
      options.beads,
      {"beads", "Beads", "", {0, 100}, "How many beads are lit in every frame of both channels."});
  bound.Add(options.z_range, {"z_range", "Range of z", "nm", kPlaces,
                              "The lowest and the highest z. If unset, the table has no z."});
  bound.Add(options.seed, Seed());
  return bound;
}

}  // namespace unblink
