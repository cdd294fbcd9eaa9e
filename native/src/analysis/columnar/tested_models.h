// The models of columns as one list, with their names.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>
#include <vector>

#include "stages/columnar/column_models.h"

namespace unblink {

inline double SizeWithoutError(const PointModel& section, double error) {
  return std::sqrt(std::max(section.shape.size * section.shape.size - error * error, 0.0));
}

inline bool AreTooWide(const columnar::ColumnModels& models) {
  // A judgement: beyond this share of the longest distance, the pairs do not show a column's edge.
  constexpr double kWidest = 0.4;
  return models.closer().fit.section.shape.size > kWidest * models.pairs.edges.maxCoeff();
}

struct TestedModel {
  std::string_view layout;   // As the option column_layout names it.
  std::string_view spacing;  // Along the columns.
  const columnar::LineModel* lines = nullptr;
  const columnar::FieldFit* field = nullptr;  // Null for independent heights.
  const EnvelopeTest* test = nullptr;

  bool is_kept() const { return std::min(test->p_value, lines->pairs_p_value) > kTestLevel; }
};

// From the simplest to the fullest. Empty if they were not tested.
inline std::vector<TestedModel> TestedModels(const columnar::ColumnModels& models) {
  constexpr std::array<std::string_view, 5> kSpacings = {"hard-core", "ball", "cylinder",
                                                         "cylinder-without-cones", "two-cylinders"};
  const auto layout = [&](const columnar::LineModel& lines) {
    return &lines == models.lines.data() ? "random" : "spaced";
  };
  std::vector<TestedModel> tested;
  for (const columnar::LineModel& lines : models.lines) {
    if (lines.test) tested.push_back({layout(lines), "independent", &lines, nullptr, &*lines.test});
  }
  for (const columnar::FieldModel& model : models.fields) {
    tested.push_back({layout(models.closer()),
                      kSpacings[static_cast<std::size_t>(model.fit.field.shape)], &models.closer(),
                      &model.fit, &model.test});
  }
  return tested;
}

// The simplest that is kept, or else the fullest.
inline const TestedModel& BestOf(const std::vector<TestedModel>& tested) {
  const auto kept = std::ranges::find_if(tested, &TestedModel::is_kept);
  return kept == tested.end() ? tested.back() : *kept;
}

}  // namespace unblink
