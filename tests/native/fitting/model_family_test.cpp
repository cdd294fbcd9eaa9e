#include <cmath>
#include <cstddef>
#include <optional>

#include <gtest/gtest.h>

#include "fitting/contrast_fit.h"
#include "models/gaussian_pairs.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;

// Three Gaussian parts, with four parameters of its own.
ClusterModel ThreeScales() {
  return {.name = "three-scales",
          .own = {{{&ModelForm::halo_size, "middle", "", {}, "", true}, "", {1.5, 10}},
                  {{&ModelForm::halo_fraction, "middle_mass"}, "", {0.1, 10}},
                  {{&ModelForm::domain_size, "wide", "", {}, "", true}, "", {5, 50}},
                  {{&ModelForm::clusters_per_domain, "wide_mass"}, "", {0.1, 10}}},
          .starts = {{3, 1, 10, 1}},
          .excess_k = [](const PointModel& m, const ArrayXd& radii) -> ArrayXd {
            return ExcessOf({{std::pow(m.shape.size, 2), 1},
                             {std::pow(m.Own("middle"), 2), m.Own("middle_mass")},
                             {std::pow(m.Own("wide"), 2), m.Own("wide_mass")}},
                            radii, 0) /
                   m.cluster_density;
          }};
}

TEST(ModelFamily, FitsAnyNumberOfParametersAndKeepsThoseGiven) {
  const ClusterModel kind = ThreeScales();
  const PointModel truth{{.size = 10}, 1e-5, 5, std::nullopt, 0, 1, &kind, {40, 2, 160, 3}};
  const ModelFamily family{.cluster_density = 1e-5,
                           .precision = 0,
                           .clustered_share = 1,
                           .kind = &kind,
                           .form = {.halo_fraction = 2}};
  const ArrayXd radii = ArrayXd::LinSpaced(100, 5, 500);
  const ModelFit fit = LeastResiduals(
      family, ModelFamily::ToLogs(family.WithScales(13, 0, kind.starts.front())),
      family.BoundsOfLogs(5e-5, 500), [&](const PointModel& trial) -> Eigen::VectorXd {
        return trial.ExcessK(radii) / truth.ExcessK(radii) - 1;
      });
  EXPECT_TRUE(fit.converged);
  EXPECT_NEAR(fit.model.shape.size, 10, 1e-3);
  for (std::size_t i = 0; i < truth.own.size(); ++i)
    EXPECT_NEAR(fit.model.own[i] / truth.own[i], 1, 1e-3) << i;
  EXPECT_EQ(fit.model.Own("middle_mass"), 2);
  EXPECT_NEAR(fit.model.WidestSize(), 160, 0.1);
}

}  // namespace

}  // namespace unblink
