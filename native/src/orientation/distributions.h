// The Kent, von Mises-Fisher and Watson distributions (Fisher, Lewis and Embleton, 1987).
#pragma once

#include <vector>

#include "orientation/space.h"

namespace unblink {

// An angular standard deviation of 0.6 degrees, which is finer than any measured orientation.
inline constexpr double kLargestConcentration = 1e4;

// The density is proportional to exp(kent u3 + ovalness (u1^2 - u2^2) + watson u3^2), where u1 to
// u3 are along the frame's columns. On the circle u2 is 0, and so must the ovalness be. Axes have
// only `watson`, which gives a girdle around the pole if it is negative.
struct FisherBingham {
  Eigen::Matrix3d frame = FrameAround({1, 0, 0});
  double kent = 0;
  double ovalness = 0;  // Not negative. There is one mode if it is at most half of `kent`.
  double watson = 0;

  struct Integrals {
    double log_total = 0;  // Of the exponential, over the space.
    // The means of u3, u1^2 - u2^2 and u3^2.
    double along = 0;
    double oval = 0;
    double squared = 0;
  };

  double Exponent(const Orientation& u) const;
  Integrals Integrate(const OrientationSpace& space) const;
};

// One such distribution, or the mixture of a Kent distribution and a Watson girdle.
struct OrientationLaw {
  FisherBingham main;
  FisherBingham girdle;
  double girdle_share = 0;
};

// With respect to length or area, so the uniform one is 1 / space.Measure().
class OrientationDensity {
 public:
  OrientationDensity(const OrientationLaw& law, const OrientationSpace& space);

  double OfGirdle(const Orientation& u) const;  // Its part of the density.
  double At(const Orientation& u) const;

 private:
  OrientationLaw law_;
  double log_main_;
  double log_girdle_;
};

class FisherBinghamSampler {
 public:
  FisherBinghamSampler(const FisherBingham& law, const OrientationSpace& space);

  Orientation Draw(Random& random) const { return DrawIn(law_.frame, random); }
  // As if the distribution had this frame.
  Orientation DrawIn(const Eigen::Matrix3d& frame, Random& random) const;

 private:
  FisherBingham law_;
  bool on_sphere_;
  std::vector<double> below_;  // The mass within equal steps of the angle from the pole.
};

class OrientationSampler {
 public:
  OrientationSampler(const OrientationLaw& law, const OrientationSpace& space)
      : main_(law.main, space), girdle_(law.girdle, space), girdle_share_(law.girdle_share) {}

  Orientation Draw(Random& random) const {
    const bool is_of_girdle = Uniform(random) < girdle_share_;
    return (is_of_girdle ? girdle_ : main_).Draw(random);
  }

 private:
  FisherBinghamSampler main_;
  FisherBinghamSampler girdle_;
  double girdle_share_;
};

// The log of the integral of exp(concentration u3) over the whole circle or sphere.
double LogFisherTotal(double concentration, bool on_sphere);

}  // namespace unblink
