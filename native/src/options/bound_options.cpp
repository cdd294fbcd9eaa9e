#include "options/bound_options.h"

#include <cmath>
#include <string_view>

#include "base/numbers.h"
#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using Numbers = std::vector<double>;

std::string Shown(const OptionValue& value) {
  const auto* text = std::get_if<std::string>(&value);
  return text != nullptr ? Quoted(*text) : OptionText(value);
}

// The numbers in a list such as "1.5, 2", or nothing if any item is not one.
std::optional<Numbers> ParseList(std::string_view text) {
  Numbers numbers;
  for (const std::string_view item : Items(text)) {
    const std::optional<double> number = ParseNumber(item);
    if (!number || std::isnan(*number)) return std::nullopt;
    numbers.push_back(*number);
  }
  return numbers;
}

// Brings text, and a single number for a list, to the option's own type where that is possible.
OptionValue Coerced(const OptionSpec& spec, const OptionValue& value) {
  const bool is_list = spec.kind == OptionKind::kNumbers || spec.kind == OptionKind::kRectangle;
  if (const auto* number = std::get_if<double>(&value)) {
    if (is_list) return Numbers{*number};
    if (spec.kind == OptionKind::kText) return Text(*number);
  }
  const auto* text = std::get_if<std::string>(&value);
  if (text == nullptr || spec.kind == OptionKind::kChoices || spec.kind == OptionKind::kRegion ||
      spec.kind == OptionKind::kInputFile)
    return value;
  std::string word = Lowercase(Trim(*text));
  if (spec.kind == OptionKind::kChoice) return word;
  if (word == "auto") return {};
  if (spec.kind == OptionKind::kText) return value;
  if (spec.kind == OptionKind::kSwitch) {
    return word == "true" || word == "false" ? OptionValue(word == "true") : value;
  }
  const std::optional<Numbers> numbers = ParseList(word);
  if (!numbers) return value;
  if (is_list) return *numbers;
  return numbers->size() == 1 ? OptionValue(numbers->front()) : value;
}

std::string RangeRule(const OptionSpec& spec) {
  return Text("from ", spec.range.lowest, " to ", spec.range.highest, spec.unit.empty() ? "" : " ",
              spec.unit);
}

bool IsName(const OptionValue& value) {
  const auto* text = std::get_if<std::string>(&value);
  return text != nullptr && !Trim(*text).empty();
}

bool AreCorners(const Numbers& numbers) {
  return numbers.size() == 4 && numbers[0] < numbers[2] && numbers[1] < numbers[3];
}

const char* NameRule(const OptionSpec& spec) {
  if (spec.kind == OptionKind::kInputFile) return "the path of a file";
  return spec.kind == OptionKind::kText
             ? "a name or a number"
             : "the path of an ImageJ .roi, a RoiSet.zip, GeoJSON, picks or a list of corners";
}

// The rule that `value` breaks, if any.
std::optional<std::string> BrokenRule(const OptionSpec& spec, const OptionValue& value) {
  const auto in_range = [&](double number) {
    return number >= spec.range.lowest && number <= spec.range.highest && std::isfinite(number);
  };
  const auto is_choice = [&](std::string_view word) {
    return std::ranges::count(spec.choices, word) > 0;
  };
  const auto* number = std::get_if<double>(&value);
  const auto* numbers = std::get_if<Numbers>(&value);
  const auto* text = std::get_if<std::string>(&value);
  const bool all_in_range =
      numbers != nullptr && !numbers->empty() && std::ranges::all_of(*numbers, in_range);
  switch (spec.kind) {
    case OptionKind::kSwitch:
      if (std::holds_alternative<bool>(value)) break;
      return "true or false";
    case OptionKind::kInteger:
      if (number != nullptr && in_range(*number) && *number == std::floor(*number)) break;
      return "a whole number " + RangeRule(spec);
    case OptionKind::kNumber:
      if (number != nullptr && in_range(*number)) break;
      return "a number " + RangeRule(spec);
    case OptionKind::kNumbers:
      if (all_in_range) break;
      return "one or more numbers " + RangeRule(spec);
    case OptionKind::kChoice:
      if (text != nullptr && is_choice(*text)) break;
      return "one of " + Joined(spec.choices);
    case OptionKind::kChoices:
      if (text != nullptr && std::ranges::all_of(Items(*text), is_choice)) break;
      return Text("one or more of ", Joined(spec.choices), ", with commas between them");
    case OptionKind::kRegion:
    case OptionKind::kText:
    case OptionKind::kInputFile:
      if (IsName(value)) break;
      return NameRule(spec);
    case OptionKind::kRectangle:
      if (all_in_range && AreCorners(*numbers)) break;
      return "four numbers X0,Y0,X1,Y1 in nm, with X0 below X1 and Y0 below Y1";
  }
  return std::nullopt;
}

void Check(const OptionSpec& spec, const OptionValue& value) {
  if (const auto rule = BrokenRule(spec, value)) {
    throw OptionError(Text(spec.key, " is ", Shown(value), "; it must be ", *rule));
  }
}

}  // namespace

std::string OptionText(const OptionValue& value) {
  if (const auto* number = std::get_if<double>(&value)) return Text(*number);
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  if (const auto* numbers = std::get_if<Numbers>(&value)) {
    return numbers->empty() ? "empty" : Joined(*numbers, ",");
  }
  if (const auto* on = std::get_if<bool>(&value)) return *on ? "true" : "false";
  return "not set";
}

void BoundOptions::Insert(Binding binding) {
  binding.spec.default_value = binding.get();
  bindings_.insert(bindings_.end() - kept_last_, std::move(binding));
}

void BoundOptions::Reword(const std::string& key, std::string help) {
  std::ranges::find(bindings_, key, [](const Binding& binding) {
    return binding.spec.key;
  })->spec.help = std::move(help);
}

std::vector<OptionSpec> BoundOptions::Specs() const {
  std::vector<OptionSpec> specs;
  specs.reserve(bindings_.size());
  for (const Binding& binding : bindings_) specs.push_back(binding.spec);
  return specs;
}

void BoundOptions::Assign(const OptionValues& values) const {
  const auto key_of = [](const Binding& binding) { return binding.spec.key; };
  for (const auto& [key, given] : values) {
    const auto binding = std::ranges::find(bindings_, key, key_of);
    if (binding == bindings_.end()) {
      throw OptionError(Text("there is no option ", Quoted(key), ". The options are ",
                             Joined(bindings_, ", ", key_of)));
    }
    const OptionValue value = Coerced(binding->spec, given);
    if (std::holds_alternative<std::monostate>(value)) {
      binding->set(binding->spec.default_value);
    } else {
      Check(binding->spec, value);
      binding->set(value);
    }
  }
}

void BoundOptions::Validate() const {
  for (const Binding& binding : bindings_) {
    const OptionValue value = binding.get();
    if (!std::holds_alternative<std::monostate>(value)) Check(binding.spec, value);
  }
}

OptionValues BoundOptions::Values() const {
  OptionValues values;
  for (const Binding& binding : bindings_) {
    if (binding.spec.key != "threads") values[binding.spec.key] = binding.get();
  }
  return values;
}

}  // namespace unblink
