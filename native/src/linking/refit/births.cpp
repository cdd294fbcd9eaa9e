#include "linking/refit/births.h"

#include <algorithm>
#include <cmath>

namespace unblink {

std::vector<Frame> DrawnChains::FirstFrames(bool of_background) const {
  std::vector<Frame> frames;
  for (const BlinkIndex head : heads) {
    if ((is_background[head] != 0) == of_background)
      frames.push_back(partition.blinks()[head].first);
  }
  SortFrames(frames);
  return frames;
}

BirthSites::BirthSites(const DrawnChains& chains, const CellMixture& field, double error,
                       PossiblePieces possible)
    : precision(error), pieces(possible), site_of_blink(chains.partition.size()) {
  // In localization errors. A judgement: a blink nearer than this to the centre of its molecule
  // takes the density there, which saves most of the work.
  constexpr double kOwnPlace = 1;
  const Partition& partition = chains.partition;
  const std::span<const Blink> blinks = partition.blinks();
  std::vector<float> is_birth(blinks.size());
  for (const BlinkIndex head : chains.heads)
    is_birth[head] = chains.is_background[head] == 0 ? 1 : 0;
  const std::vector<float> broad = field.Relative(is_birth);
  for (const BlinkIndex head : chains.heads) {
    const Point centre = partition.StatisticsOfMolecule(head).Centre();
    const auto own_site = static_cast<std::uint32_t>(sites.size());
    sites.push_back({centre, blinks[head].first, chains.is_background[head] == 0, broad[head]});
    for (BlinkIndex blink = head; blink != kNoBlink; blink = partition.next(blink)) {
      // At the edge of a cluster, a blink is a less likely birth than its molecule's centre would
      // be.
      const bool is_apart =
          pieces == PossiblePieces::kCloseInTime &&
          SquaredDistance(blinks[blink], centre) > std::pow(kOwnPlace * precision, 2);
      site_of_blink[blink] = is_apart ? static_cast<std::uint32_t>(sites.size()) : own_site;
      if (is_apart)
        sites.push_back({blinks[blink], blinks[head].first, /*is_molecule=*/false, broad[head]});
    }
  }
}

void Births::UpdateDensity(const BirthSites& sites, double step, Runner& runner) {
  const std::vector<LocalDensity> density =
      RelativeDensity(recording_, sites.sites, sites.precision, sites.pieces, runner);
  runner.ForEachItem(density_.size(), [&](std::size_t blink) {
    const LocalDensity& target = density[sites.site_of_blink[blink]];
    LocalDensity& own = density_[blink];
    own = {std::lerp(own.plain, target.plain, step),
           std::lerp(own.beside_molecule, target.beside_molecule, step)};
  });
}

std::vector<float> Births::Density() const {
  std::vector<float> plain(density_.size());
  std::ranges::transform(density_, plain.begin(), &LocalDensity::plain);
  return plain;
}

std::vector<LocalDensity> Births::Intensity(const DrawnChains& chains, double molecules,
                                            Runner& runner) const {
  const std::span<const Blink> blinks = chains.partition.blinks();
  const ActivationProfile activation(recording_, chains.FirstFrames(/*of_background=*/false),
                                     profile_);
  const double mean_density = std::max(molecules, 1.0) / recording_.area;
  std::vector<LocalDensity> intensity(density_.size());
  runner.ForEachItem(density_.size(), [&](std::size_t i) {
    const double mean = mean_density * activation.At(blinks[i].first);
    intensity[i] = {mean * density_[i].plain, mean * density_[i].beside_molecule};
  });
  return intensity;
}

}  // namespace unblink
