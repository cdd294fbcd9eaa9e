#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

#include "data/localizations.h"

namespace unblink {

// Removes those for which is_bad(index) holds. All are judged before any is removed.
template <class IsBad>
LeftOut LeaveOut(std::vector<Localization>& rows, const IsBad& is_bad) {
  std::vector<bool> bad(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) bad[i] = is_bad(i);
  LeftOut left_out;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (bad[i]) {
      ++left_out.rows;
      left_out.first_row = std::min(left_out.first_row, rows[i].row);
    } else {
      rows[i - left_out.rows] = rows[i];
    }
  }
  rows.resize(rows.size() - left_out.rows);
  return left_out;
}

}  // namespace unblink
