#include "photophysics/acquisition.h"

#include <algorithm>
#include <cmath>
#include <limits>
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

// Follows a fluorophore in continuous time from its activation, and localizes it in each frame in
// which it emits at all and is not missed.
void Image(const Protein& protein, std::uint32_t id, const Fluorophore& fluorophore,
           const Microscope& microscope, Random& random,
           std::vector<SimulatedLocalization>& table) {
  using Wait = boost::random::exponential_distribution<>;
  const Frame last_frame = microscope.last_frame.value_or(kLargestFrame);
  double time = protein.activation_time;
  for (Frame done = 0; time < last_frame;) {
    const Point place = microscope.shared_error > 0
                            ? Displaced(protein, microscope.shared_error, random)
                            : static_cast<Point>(protein);
    const Frame first = std::max(static_cast<Frame>(time), done) + 1;
    time += Wait(fluorophore.bleach_rate + fluorophore.DarkRate())(random);
    done = static_cast<Frame>(std::min<double>(time + 1, last_frame));
    for (Frame frame = first; frame <= done; ++frame) {
      if (Uniform(random) < fluorophore.miss_probability) continue;
      const double stated = DrawUncertainty(microscope, random);
      table.push_back(
          {Displaced(place, microscope.precision_scale * stated, random), stated, frame, id});
    }
    const DarkState* state = DrawExit(fluorophore, random);
    if (state == nullptr) return;
    const double wait = Wait(state->return_rate)(random);
    time = state->return_rate == fluorophore.SlowestReturnRate()
               ? microscope.laser.EndOfWait(time, wait)
               : time + wait;
  }
}

}  // namespace

Point Displaced(const Point& place, double error, Random& random) {
  boost::random::normal_distribution<> normal;
  const double x = place.x + error * normal(random);
  return {x, place.y + error * normal(random)};
}

double LaserDrive::EndOfWait(double start, double wait) const {
  double end = start + wait;
  if (growth != 0) {
    // A fading laser gives only so much light, and the wait may outlast it.
    const double step = growth * wait * std::exp(-growth * start);
    if (step <= -1) return std::numeric_limits<double>::infinity();
    end = start + std::log1p(step) / growth;
  }
  return period ? std::ceil(end / *period) * *period + (end - std::floor(end)) : end;
}

std::vector<SimulatedLocalization> Acquire(std::span<const Protein> proteins,
                                           const Microscope& microscope, std::uint64_t seed,
                                           Runner& runner) {
  Random random = RandomStream(seed, Stream::kImaging);
  std::vector<SimulatedLocalization> table;
  Fluorophore own = microscope.fluorophore;
  for (std::uint32_t id = 1; id <= proteins.size(); ++id) {
    runner.Report(static_cast<double>(id) / static_cast<double>(proteins.size()));
    if (const double spread = std::pow(microscope.bleach_variation, 2); spread > 0) {
      own.bleach_rate = microscope.fluorophore.bleach_rate *
                        boost::random::gamma_distribution<>(1 / spread, spread)(random);
    }
    Image(proteins[id - 1], id, own, microscope, random, table);
  }
  const Frame last_frame = microscope.last_frame.value_or(
      table.empty() ? 1 : std::ranges::max(table, {}, &SimulatedLocalization::frame).frame);

  const RegionCover cover(microscope.field, 0);
  const boost::random::uniform_int_distribution<Frame> any_frame(1, last_frame);
  const auto total = static_cast<std::size_t>(
      std::llround(static_cast<double>(table.size()) / (1 - microscope.noise_fraction)));
  while (table.size() < total) {
    if (table.size() % 4096 == 0) runner.CheckCancel();
    const Point place = cover.DrawInside(microscope.field, random);
    const double stated = DrawUncertainty(microscope, random);
    const Frame frame = any_frame(random);
    table.push_back({place, stated, frame, 0});
  }
  const Fluorophore stuck{microscope.fluorophore.bleach_rate + microscope.fluorophore.DarkRate(),
                          {},
                          microscope.fluorophore.miss_probability};
  for (auto left = std::llround(microscope.sticking * static_cast<double>(proteins.size()));
       left > 0; --left) {
    if (left % 4096 == 0) runner.CheckCancel();
    const Point place = cover.DrawInside(microscope.field, random);
    const Protein strand{place, last_frame * Uniform(random)};
    Image(strand, 0, stuck, microscope, random, table);
  }
  std::ranges::sort(table, {}, [](const SimulatedLocalization& l) {
    return std::tie(l.frame, l.x, l.y, l.protein);
  });
  return table;
}

}  // namespace unblink
