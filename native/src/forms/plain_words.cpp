#include "forms/plain_words.h"

#include <algorithm>
#include <array>

#include "base/named.h"
#include "forms/colour_words.h"
#include "forms/columnar_words.h"
#include "forms/orientation_words.h"

namespace unblink {
namespace {

using PlainWord = Named<std::string_view>;

constexpr auto kTitles = std::to_array<PlainWord>({
    {"analyze", "Analyze"},
    {"correct", "Count molecules"},
    {"kinetics", "Measure blinking"},
    {"calibrate", "Learn from a control"},
    {"test-csr", "Test for clustering"},
    {"clusters", "Measure clusters"},
    {"compare", "Compare cluster shapes"},
    {"summary", "Plot spatial curves"},
    {"undrift", "Correct drift"},
    {"simulate", "Simulate"},
    {"convert", "Convert"},
    {"info", "Check a table"},
});

constexpr auto kModels = std::to_array<PlainWord>({
    {"double-thomas", "Soft, round clusters"},
    {"thomas", "Soft, round clusters at one scale"},
    {"matern", "Evenly filled patches"},
    {"thomas-exponential", "A dense core that thins out"},
    {"cauchy", "A core with a very wide halo"},
    {"variance-gamma", "A peak of a chosen sharpness"},
    {"gaussian-sum", "A core and a halo"},
    {"nested", "Clusters within domains"},
    {"two-populations", "Small and large clusters"},
    {"ising", "Patches of many sizes"},
    {"power-law", "No typical size"},
    {"determinantal", "Proteins that keep apart"},
    {"spaced-clusters", "Clusters that keep apart"},
    {"iterated", "Clusters of clusters"},
});

constexpr auto kLabels = std::to_array<PlainWord>({
    {"palm", "A fluorescent protein"},
    {"dstorm", "A dye"},
    {"paint", "DNA-PAINT"},
});

bool IsKeyLetter(char letter) { return (letter >= 'a' && letter <= 'z') || letter == '_'; }

// A key of one word could also be a plain word.
bool NamesOption(std::string_view before, std::string_view word, std::string_view after) {
  if (word.find('_') != std::string_view::npos) return true;
  if (before.empty()) return after.starts_with(" is ");
  const std::string lead = Lowercase(Text(" ", before));
  return lead.ends_with(" the option ") || lead.ends_with(" set ") || lead.ends_with(" turn ");
}

bool EndsWord(std::string_view after) {
  if (after.starts_with(',') || after.starts_with('.') || after.starts_with(';'))
    after.remove_prefix(1);
  return after.empty() || after.front() == ' ' || after.front() == '\n';
}

}  // namespace

std::string TitleOfAnalysis(std::string_view name) {
  for (const PlainWord* title :
       {TryFindNamed(kColumnarTitles, name), TryFindNamed(kOrientationTitles, name),
        TryFindNamed(kColourTitles, name)}) {
    if (title != nullptr) return std::string(title->value);
  }
  return std::string(FindNamed(kTitles, "analysis", name).value);
}

std::string LabelOfChoice(std::string_view key, std::string_view choice) {
  const PlainWord* words = nullptr;
  if (key == "model" || key == "models" || key == "layout") words = TryFindNamed(kModels, choice);
  if (key == "label" || key == "partner_label") words = TryFindNamed(kLabels, choice);
  return words == nullptr ? std::string(choice) : Text(words->value, " (", choice, ")");
}

std::string RespellKeys(std::string_view message,
                        const std::map<std::string, std::string>& spellings) {
  std::string respelled;
  for (std::size_t at = 0; at < message.size();) {
    std::size_t end = at + 1;
    if (message[at] == '"') {
      const std::size_t closing = message.find('"', end);
      if (closing != std::string_view::npos) end = closing + 1;
    } else if (IsKeyLetter(message[at])) {
      while (end < message.size() && IsKeyLetter(message[end])) ++end;
    }
    const std::string_view word = message.substr(at, end - at);
    const auto spelling = spellings.find(std::string(word));
    const bool is_key = spelling != spellings.end() &&
                        (at == 0 || message[at - 1] == ' ' || message[at - 1] == '\n') &&
                        EndsWord(message.substr(end)) &&
                        NamesOption(message.substr(0, at), word, message.substr(end));
    respelled += is_key ? spelling->second : word;
    at = end;
  }
  return respelled;
}

}  // namespace unblink
