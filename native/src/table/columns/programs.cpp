#include "table/columns/programs.h"

namespace unblink {
namespace {

using enum Role;
using enum Derivation;

Program Picasso() {
  return {.name = "Picasso",
          .signature = {"x", "y", "lpx", "lpy"},
          .rules = {{kX, "x", "px"},
                    {kY, "y", "px"},
                    {kZ, "z", "nm"},
                    {kUncertainty, "lpx", "px", "lpy"},
                    {kUncertaintyZ, "lpz", "nm"},
                    {kDetections, "n"},
                    {kDetections, "n_locs"}},
          .frames_from_zero = true,
          .has_no_x_in_nm = true,
          .side_file = "Picasso's YAML file of the same name",
          .image = {.first_centre = 0}};
}

Program PicassoCentres() {
  Program centres = Picasso();
  centres.name = "Picasso's cluster centres";
  centres.signature.emplace_back("std_frame");
  centres.why_no_frames = "each row is a cluster's centre, and its frame is only a mean";
  return centres;
}

// Each localization is timed by itself, and one trace follows one emitter while it is lit.
Program Minflux() {
  return {.name = "MINFLUX",
          .signature = {"tid", "x", "y"},
          .one_of = {"tim", "t"},
          .lacks_frame = true,
          .rules = {{kX, "x", "nm"},
                    {kY, "y", "nm"},
                    {kFrame, "tim", "", "tid", kFramesOfTraces},
                    {kFrame, "t", "", "tid", kFramesOfTraces},
                    {kChannel, "fluo"}},
          .mark = {"vld", 1}};
}

}  // namespace

const std::vector<Program>& KnownPrograms() {
  static const std::vector<Program> programs = {
      // The first header is "Cas" and the number of rows, and its cells are the category.
      {.name = "Insight3",
       .signature = {"cas#", "xc", "yc"},
       .rules = {{kX, "xc", "px"},
                 {kY, "yc", "px"},
                 {kZ, "zc", "nm"},
                 {kDetections, "length"},
                 {kChannel, "cas#"}}},
      // "c" marks drift correction, and "w" the warp that aligns channels.
      {.name = "Nikon N-STORM",
       .signature = {"xc", "yc"},
       .one_of = {"channel_name", "lateral_localization_accuracy", "xwc", "link"},
       .rules = {{kX, "xwc", "nm"},
                 {kX, "xc", "nm"},
                 {kY, "ywc", "nm"},
                 {kY, "yc", "nm"},
                 {kZ, "zwc", "nm"},
                 {kZ, "zc", "nm"},
                 {kUncertainty, "lateral_localization_accuracy", "nm"},
                 {kDetections, "length"}},
       .has_no_x_in_nm = true},
      // "Number Photons" reads as a number, in photons, unless it has lost its space.
      {.name = "Zeiss Elyra",
       .signature = {"first_frame", "position_x", "position_y"},
       .rules = {{kId, "index"},
                 {kFrame, "first_frame"},
                 {kUncertaintyZ, "precision_z"},
                 {kIntensity, "number"},
                 {kIntensity, "number_photons", "photon"},
                 {kDetections, "number_frames"}}},
      {.name = "ONI Nanoimager",
       .signature = {"channel", "frame", "x", "photons", "background"},
       .frames_from_zero = true},
      {.name = "ONI CODI",
       .signature = {"frame_index", "x", "y"},
       .one_of = {"channel_index", "localization_precision", "variance_x", "p_value"},
       .lacks_frame = true,
       .rules = {{kUncertainty, "localization_precision"},
                 {kUncertainty, "variance_x", "", "variance_y", kRootMeanVariance},
                 {kIntensity, "intensity_mean"},
                 {kDetections, "duration"}},
       .frames_from_zero = true},
      {.name = "rapidSTORM",
       .signature = {"position_0_0", "position_1_0"},
       .rules = {{kX, "position_0_0"},
                 {kY, "position_1_0"},
                 {kZ, "position_2_0"},
                 {kFrame, "imagenumber_0_0"},
                 {kUncertainty, "position_0_0_uncertainty", "", "position_1_0_uncertainty"},
                 {kUncertaintyZ, "position_2_0_uncertainty"},
                 {kIntensity, "amplitude_0_0"},
                 {kChannel, "fluorophore_0_0"}},
       .frames_from_zero = true},
      // An export of what is visible stacks the layers of the display.
      {.name = "SMAP",
       .signature = {"xnm", "ynm"},
       .rules = {{kX, "xnm", "nm"},
                 {kX, "xpix", "px"},
                 {kY, "ynm", "nm"},
                 {kY, "ypix", "px"},
                 {kZ, "znm", "nm"},
                 {kUncertainty, "locprecnm", "nm"},
                 {kUncertainty, "xnmerr", "nm", "ynmerr"},
                 {kUncertaintyZ, "locprecznm", "nm"},
                 {kIntensity, "phot", "photon"},
                 {kDetections, "numberingroup"},
                 {kChannel, "layer"}},
       .group = "groupindex",
       .source_file = "filenumber",
       .image = {.first_centre = 1, .counts_from_sensor = true}},
      PicassoCentres(),
      Picasso(),
      // x_cr is a variance, and a bound from theory.
      {.name = "DECODE",
       .signature = {"x", "y", "frame_ix"},
       .rules = {{kZ, "z", "nm"},
                 {kFrame, "frame_ix"},
                 {kUncertainty, "x_sig", "", "y_sig"},
                 {kUncertaintyZ, "z_sig", "nm"},
                 {kIntensity, "phot", "photon"}},
       .frames_from_zero = true,
       .must_state_unit = true,
       .image = {.first_centre = 0, .x_is_row = true}},
      // Its column "frame" starts again in each cycle.
      {.name = "Bruker Vutara",
       .signature = {"image_id", "x"},
       .one_of = {"probe", "vis_probe", "cycle", "photon_count", "precisionx"},
       .rules = {{kFrame, "image_id"},
                 {kChannel, "probe"},
                 {kChannel, "vis_probe"},
                 {kUncertaintyZ, "precisionz"},
                 {kIntensity, "photon_count", "photon"}},
       .mark = {"valid", 1}},
      // "X SD" is the width of the spot.
      {.name = "GDSC SMLM",
       .signature = {"origx", "origy", "x", "y"},
       .rules = {{kX, "x", "px"},
                 {kY, "y", "px"},
                 {kFrame, "frame"},
                 {kFrame, "peak"},
                 {kUncertainty, "precision", "nm"},
                 {kIntensity, "signal"},
                 {kDetections, "end_frame", "", "frame", kFramesSpanned},
                 {kDetections, "end_peak", "", "peak", kFramesSpanned}}},
      {.name = "PALM Tracer",
       .signature = {"plane", "integrated_intensity", "x", "y"},
       .rules = {{kX, "x", "px"},
                 {kY, "y", "px"},
                 {kZ, "z", "um"},
                 {kFrame, "plane"},
                 {kIntensity, "integrated_intensity"}},
       .side_file = "PALM Tracer's meta file"},
      {.name = "PALM Tracer for MetaMorph",
       .signature = {"plane", "centroidx", "centroidy"},
       .rules = {{kX, "centroidx", "px"},
                 {kY, "centroidy", "px"},
                 {kZ, "centroidz", "um"},
                 {kFrame, "plane"},
                 {kIntensity, "integrated_intensity"},
                 {kIntensity, "intensity_gauss"}}},
      // Its frames start again in each stack.
      {.name = "Leica GSD",
       .signature = {"frameid", "x0", "y0"},
       .rules = {{kX, "x0", "px"},
                 {kY, "y0", "px"},
                 {kZ, "z0", "nm"},
                 {kFrame, "frameid"},
                 {kIntensity, "photon_count0", "photon"},
                 {kIntensity, "photon_count", "photon"},
                 {kDetections, "n_raw"},
                 {kChannel, "stackid"}},
       .frames_from_zero = true},
      {.name = "DoM",
       .signature = {"x", "y", "frame_number"},
       .one_of = {"x_loc_error", "false_positive"},
       .rules = {{kUncertainty, "x_loc_error", "", "y_loc_error"},
                 {kUncertaintyZ, "z_loc_error"},
                 {kIntensity, "integratedint"}},
       .mark = {"false_positive", 0}},
      // Its "crlb" is a standard deviation.
      {.name = "ZOLA-3D",
       .signature = {"x", "y", "crlbx", "crlby"},
       .rules = {{kUncertainty, "crlbx", "nm", "crlby"},
                 {kUncertaintyZ, "crlbz", "nm"},
                 {kDetections, "occurrencemerging"}},
       .has_thunderstorm_positions = true},
      Minflux(),
      // Its column "frame" starts again in each file of a movie.
      {.name = "POLCAM-SR",
       .signature = {"x", "y", "framegrouped", "netdolp"},
       .rules = {{kX, "x", "nm"},
                 {kY, "y", "nm"},
                 {kFrame, "framegrouped"},
                 {kUncertainty, "uncertainty_xy", "nm"}},
       .mark = {"filter", 1}},
      {.name = "PYME",
       .signature = {"x", "y", "t"},
       .one_of = {"error_x", "probe", "tindex", "fiterror_x0", "clumpindex"},
       .lacks_frame = true,
       .rules = {{kFrame, "t"},
                 {kUncertainty, "error_x", "", "error_y"},
                 {kUncertainty, "error_x"},
                 {kUncertainty, "fiterror_x0", "", "fiterror_y0"},
                 {kUncertaintyZ, "error_z"},
                 {kIntensity, "nphotons", "photon"},
                 {kDetections, "clumpsize"},
                 {kChannel, "probe"}},
       .frames_from_zero = true,
       .group = "clumpindex"},
      {.name = "PYME",
       .signature = {"fitresults_x0", "fitresults_y0", "tindex"},
       .rules = {{kX, "fitresults_x0", "nm"},
                 {kY, "fitresults_y0", "nm"},
                 {kFrame, "tindex"},
                 {kUncertainty, "fiterror_x0", "nm", "fiterror_y0"},
                 {kChannel, "probe"}},
       .frames_from_zero = true},
  };
  return programs;
}

const Program& UnknownProgram() {
  static const Program program;
  return program;
}

const Program& ThunderStorm() {
  static const Program program{.name = "ThunderSTORM"};
  return program;
}

const Program& NapariPoints() {
  static const Program program{.name = "napari points"};
  return program;
}

const std::vector<Rule>& CommonRules() {
  static const std::vector<Rule> rules = {{kUncertainty, "x_precision", "", "y_precision"},
                                          {kUncertainty, "precision_x", "", "precision_y"},
                                          {kUncertainty, "uncertainty_x", "", "uncertainty_y"}};
  return rules;
}

}  // namespace unblink
