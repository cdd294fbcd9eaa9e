#include "analysis/given_fluorophore.h"

#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {

Fluorophore GivenFluorophore(double bleach_rate, const std::vector<double>& dark_rates,
                             const std::vector<double>& return_rates, double frame_rate) {
  if (dark_rates.size() != return_rates.size() || dark_rates.size() > kMostDarkStates) {
    throw OptionError(Text("dark_rates has ", Counted(dark_rates.size(), "value"),
                           " and return_rates has ", return_rates.size(),
                           "; they must have equally many, from 1 to ", kMostDarkStates));
  }
  Fluorophore fluorophore{bleach_rate / frame_rate};
  for (std::size_t i = 0; i < dark_rates.size(); ++i)
    fluorophore.dark_states.push_back({dark_rates[i] / frame_rate, return_rates[i] / frame_rate});
  return fluorophore;
}

}  // namespace unblink
