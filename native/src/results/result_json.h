// result.json, which holds all of a result but the rows of its tables and curves.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "unblink/analysis/result.h"

namespace unblink {

// It rises only when a reader of the earlier format would misread the file. Members may be added.
inline constexpr int kResultFormat = 1;

// Of each CSV file, by its path within the folder.
using Checksums = std::map<std::string, std::string>;

std::string FileOf(const NamedTable& table);
std::string FileOf(const Curve& curve);

std::string ResultJson(const Result& result, const Checksums& checksums = {});

struct StoredResult {
  Result result;  // Its tables and curves are empty.
  Checksums checksums;
  // The first release stored no tables, curves or diagnostics here, and of an estimate only its
  // numbers and unit.
  bool is_of_first_release = false;
};

// Throws a DataError that names the member at fault, or says that a later release is needed.
StoredResult ParseResultJson(std::string_view text);

}  // namespace unblink
