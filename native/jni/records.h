// The fields of each record, in the order in which its Java class reads them.
#pragma once

#include <concepts>
#include <tuple>
#include <type_traits>

#include "forms/sections.h"
#include "unblink/unblink.h"
#include "views/inspection.h"
#include "views/map_view.h"
#include "views/rendering.h"

namespace unblink::jni {

// One list of fields serves both directions, so it is written for const and other records alike.
template <class T, class Record>
concept Is = std::same_as<std::remove_const_t<T>, Record>;

auto Fields(auto& pair)
  requires requires { pair.first; }
{
  return std::tie(pair.first, pair.second);
}
auto Fields(Is<Column> auto& c) { return std::tie(c.name, c.values); }
auto Fields(Is<CameraRecord> auto& c) {
  return std::tie(c.stated_in, c.origin_x, c.origin_y, c.aspect);
}
auto Fields(Is<TableSource> auto& s) {
  return std::tie(s.path, s.checksum, s.lines, s.pixel_size, s.warnings, s.form, s.camera);
}
auto Fields(Is<NamedTable> auto& t) { return std::tie(t.name, t.table, t.role); }
auto Fields(Is<Estimate> auto& e) {
  return std::tie(e.name, e.label, e.value, e.low, e.high, e.unit, e.group, e.scale, e.origin,
                  e.usable);
}
auto Fields(Is<Curve> auto& c) {
  return std::tie(c.name, c.title, c.x_label, c.y_label, c.log_x, c.log_y, c.table, c.group,
                  c.value_label);
}
auto Fields(Is<Diagnostic> auto& d) { return std::tie(d.code, d.weight, d.message, d.estimates); }
auto Fields(Is<InputRecord> auto& i) { return std::tie(i.path, i.rows, i.checksum); }
auto Fields(Is<Result> auto& r) {
  return std::tie(r.analysis, r.input, r.options, r.warnings, r.estimates, r.tables, r.curves,
                  r.verdict, r.methods, r.diagnostics, r.converged, r.version);
}
auto Fields(Is<BatchResult> auto& b) {
  return std::tie(b.answer, b.verdict, b.warnings, b.tables, b.failures);
}
auto Fields(Is<Rectangle> auto& r) { return std::tie(r.x0, r.y0, r.x1, r.y1); }
auto Fields(Is<Spots> auto& s) {
  return std::tie(s.x, s.y, s.precision, s.frame, s.z, s.intensity, s.channel, s.molecule,
                  s.cluster);
}
auto Fields(Is<Scene> auto& s) {
  return std::tie(s.localizations, s.molecules, s.other_channels, s.channels, s.region,
                  s.molecule_table, s.cluster_table, s.extent);
}

inline auto Fields(const Colour& c) { return std::tie(c[0], c[1], c[2]); }
inline auto Fields(const ColourKey::Entry& e) { return std::tie(e.label, e.colours, e.end_label); }
inline auto Fields(const Rendering& r) {
  return std::tie(r.raster.width, r.raster.height, r.raster.pixels, r.key.entries);
}
inline auto Fields(const MapView::Shade& s) { return std::tie(s.colour, s.label); }
inline auto Fields(const MapView::Outline& o) { return std::tie(o.label, o.colour, o.xs, o.ys); }
inline auto Fields(const MapView& m) {
  return std::tie(m.x_edges, m.y_edges, m.cells, m.scale, m.scale_label, m.no_value, m.outlines,
                  m.remark);
}
inline auto Fields(const Inspection& i) { return std::tie(i.description, i.rows, i.view); }
inline auto Fields(const FormSection& s) { return std::tie(s.heading, s.keys); }
inline auto Fields(const Table& t) { return std::tie(t.columns(), t.source()); }
inline auto Fields(const OptionSpec& s) {
  return std::tie(s.key, s.label, s.unit, s.help, s.advanced, s.choices, s.kind, s.default_value);
}
inline auto Fields(const AnalysisTraits& t) {
  return std::tie(t.has_report, t.writes_one_table, t.only_describes);
}
inline auto Fields(const Analysis& a) {
  return std::tie(a.name, a.summary, a.table_help, a.needs_table, a.options, a.traits);
}

}  // namespace unblink::jni
