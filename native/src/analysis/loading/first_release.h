// Version 0.1.0 stored no labels, groups, roles, titles or diagnostics, and no list of its files.
// They follow from the names, options and messages that it did store, which can no longer change.
#pragma once

#include <functional>
#include <string>

#include "unblink/analysis/result.h"

namespace unblink {

// Completes the estimates, and makes diagnostics of the warnings.
void DescribeFirstRelease(Result& result);

// Adds the tables and curves that the run wrote, still empty. Of those that only some runs write,
// it takes the ones that `has_file`. Other files in the folder, such as the input, are passed over.
void ListFilesOfFirstRelease(Result& result,
                             const std::function<bool(const std::string&)>& has_file);

}  // namespace unblink
