// Columns for a result's tables and curves.
#pragma once

#include <functional>
#include <string>
#include <utility>

#include <Eigen/Core>

#include "unblink/table/table.h"

namespace unblink {

// To the nearest 0.0001, which keeps files short and loses nothing that was measured.
double ForTable(double value);

template <class Rows, class Value = std::identity>
Column ColumnOver(std::string name, const Rows& rows, const Value& value_of = {}) {
  Column::Numbers values;
  values.reserve(rows.size());
  for (const auto& row : rows)
    values.push_back(ForTable(static_cast<double>(std::invoke(value_of, row))));
  return {std::move(name), std::move(values)};
}

template <class Rows>
Column Ids(const Rows& rows) {
  return ColumnOver("id", rows,
                    [&](const auto& row) { return static_cast<double>(&row - rows.data() + 1); });
}

// To nine digits, for a curve.
Column ColumnOf(std::string name, const Eigen::ArrayXd& values);

// The columns "r", "estimate" and "theory".
Table CurveOverDistance(const Eigen::ArrayXd& radii, const Eigen::ArrayXd& estimate,
                        const Eigen::ArrayXd& theory);

}  // namespace unblink
