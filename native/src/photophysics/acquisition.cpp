#include "photophysics/acquisition.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include <boost/random/exponential_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/uniform_int_distribution.hpp>

#include "geometry/region_cover.h"

namespace unblink {
namespace {

// The shape that Jensen, Williamson and Hahn (2022) fitted to real uncertainties.
double DrawUncertainty(const Microscope& microscope, Random& random) {
  constexpr double kShape = 6.5;
  return boost::random::gamma_distribution<>(kShape, microscope.mean_uncertainty / kShape)(random);
}

// The dark state that ends a stay in F, or none if it bleaches.
const DarkState* DrawExit(const Fluorophore& fluorophore, Random& random) {
  double pick = Uniform(random) * (fluorophore.bleach_rate + fluorophore.DarkRate());
  for (const DarkState& state : fluorophore.dark_states) {
    pick -= state.entry_rate;
    if (pick < 0) return &state;
  }
  return nullptr;
}

}  // namespace

void ForEachSighting(const Fluorophore& fluorophore, double time, Frame last_frame, Random& random,
                     const std::function<void(Frame)>& visit) {
  using Wait = boost::random::exponential_distribution<>;
  for (Frame done = 0; time < last_frame;) {
    const Frame first = std::max(static_cast<Frame>(time), done) + 1;
    time += Wait(fluorophore.bleach_rate + fluorophore.DarkRate())(random);
    done = static_cast<Frame>(std::min<double>(time + 1, last_frame));
    for (Frame frame = first; frame <= done; ++frame) {
      if (Uniform(random) >= fluorophore.miss_probability) visit(frame);
    }
    const DarkState* state = DrawExit(fluorophore, random);
    if (state == nullptr) return;
    time += Wait(state->return_rate)(random);
  }
}

std::vector<SimulatedLocalization> Acquire(std::span<const Protein> proteins,
                                           const Microscope& microscope, std::uint64_t seed,
                                           Runner& runner) {
  Random random = RandomStream(seed, Stream::kImaging);
  std::vector<SimulatedLocalization> table;
  Frame last_seen = 1;
  for (std::uint32_t id = 1; id <= proteins.size(); ++id) {
    runner.Report(static_cast<double>(id) / static_cast<double>(proteins.size()));
    const Protein& protein = proteins[id - 1];
    const auto localize = [&](Frame frame) {
      const double stated = DrawUncertainty(microscope, random);
      boost::random::normal_distribution<> error(0, microscope.precision_scale * stated);
      const double x = protein.x + error(random);
      const double y = protein.y + error(random);
      table.push_back({{x, y}, stated, frame, id});
      last_seen = std::max(last_seen, frame);
    };
    ForEachSighting(microscope.fluorophore, protein.activation_time,
                    microscope.last_frame.value_or(kLargestFrame), random, localize);
  }

  const RegionCover cover(microscope.field, 0);
  const boost::random::uniform_int_distribution<Frame> any_frame(
      1, microscope.last_frame.value_or(last_seen));
  const auto total = static_cast<std::size_t>(
      std::llround(static_cast<double>(table.size()) / (1 - microscope.noise_fraction)));
  while (table.size() < total) {
    if (table.size() % 4096 == 0) runner.CheckCancel();
    const Point place = cover.DrawInside(microscope.field, random);
    const double stated = DrawUncertainty(microscope, random);
    const Frame frame = any_frame(random);
    table.push_back({place, stated, frame, 0});
  }
  std::ranges::sort(table, {}, [](const SimulatedLocalization& l) {
    return std::tie(l.frame, l.x, l.y, l.protein);
  });
  return table;
}

}  // namespace unblink
