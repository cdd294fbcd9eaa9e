// Any bytes give a clear error, or a table whose converted positions survive being written and
// read.
#include <algorithm>
#include <cmath>
#include <optional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "data/table_rows.h"
#include "fuzz_target.h"
#include "table/columns/length_checks.h"
#include "table/columns/lookalikes.h"
#include "table/columns/standard_table.h"
#include "table/text/parse_table.h"
#include "table/text/write_table.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

std::optional<Table> Converted(const std::string& bytes, Runner& runner) {
  try {
    RefuseOtherFiles(bytes, "file");
    const Table table = ParseTable(bytes, "file", {}, runner);
    TableOptions options{.pixel_size = 100};
    // A title that looks like a filter serves as one.
    if (bytes.starts_with('(')) options.filter = bytes.substr(0, bytes.find('\n'));
    const Quantities quantities(table, options);
    std::vector<std::string> warnings;
    for (const Role role : {Role::kFrame, Role::kUncertainty, Role::kDetections, Role::kChannel})
      FindLookalike(quantities, role);
    CheckLengths(quantities, options);
    FirstMergedRow(quantities);
    ReadRows(quantities, runner);
    StandardTable(quantities, true, warnings);
    return StandardTable(quantities, false, warnings);
  } catch (const DataError&) {
    return std::nullopt;
  } catch (const OptionError&) {
    return std::nullopt;
  }
}

void Check(const std::string& bytes) {
  Runner runner({}, 1);
  const std::optional<Table> converted = Converted(bytes, runner);
  if (!converted) return;
  std::ostringstream written;
  WriteCsv(*converted, written, runner);
  const Table again = ParseTable(written.str(), "written", {}, runner);
  const auto same = [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); };
  for (const char* name : {"x [nm]", "y [nm]"}) {
    if (!std::ranges::equal(converted->numbers(name), again.numbers(name), same))
      throw std::logic_error("the written table reads back differently");
  }
}

}  // namespace
}  // namespace unblink

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  unblink::Check({data, data + size});
  return 0;
}
