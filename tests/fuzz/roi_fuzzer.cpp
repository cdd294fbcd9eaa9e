// Any bytes give a region with some area, or a DataError.
#include <cmath>
#include <stdexcept>
#include <string>

#include "fuzz_target.h"
#include "geometry/polygon_algebra.h"
#include "roi/read_region.h"
#include "unblink/base/error.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  try {
    unblink::SplitRegionText(bytes);
    const unblink::Region region = unblink::ParseRegion(bytes, {.camera = 100}).region;
    if (!std::isfinite(region.area()) || region.area() <= 0) throw std::logic_error("no area");
    unblink::Intersection(region, {0, 0, 3000, 3000});
    return 0;
  } catch (const unblink::DataError&) {
    return 0;
  }
}
