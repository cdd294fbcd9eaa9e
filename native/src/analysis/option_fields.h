#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "unblink/analysis/options.h"
#include "unblink/geometry/rectangle.h"

namespace unblink {

// The value as a user would type it.
std::string OptionText(const OptionValue& value);

// Ties the members of an Options struct to their declarations. The struct must outlive it.
class OptionFields {
 public:
  // The member's type gives the option's kind, and its present value the default. An enum's
  // values are named, in order, by spec.choices. Text holds several choices, or else a region,
  // unless spec.kind says that it is plain.
  template <class Member>
  void Add(Member& member, OptionSpec spec) {
    if (spec.kind != OptionKind::kText) spec.kind = KindOf(member);
    if (spec.kind == OptionKind::kRegion && !spec.choices.empty()) spec.kind = OptionKind::kChoices;
    const auto get = [&member, choices = spec.choices] { return ToValue(member, choices); };
    const auto set = [&member, choices = spec.choices](const OptionValue& value) {
      FromValue(value, choices, member);
    };
    spec.default_value = get();
    fields_.insert(fields_.end() - kept_last_, {std::move(spec), get, set});
  }

  // Those added from now on go before the last `count`.
  void KeepLast(std::ptrdiff_t count) { kept_last_ = count; }

  std::vector<OptionSpec> Specs() const;

  // Sets the members. Throws OptionError for an unknown key or a value that breaks a rule.
  void Assign(const OptionValues& values) const;

  // Throws OptionError for a member that breaks a rule.
  void Validate() const;

  // Those that bear on the result: all but `threads`.
  OptionValues Values() const;

 private:
  using Choices = std::vector<std::string>;
  struct Field {
    OptionSpec spec;
    std::function<OptionValue()> get;
    std::function<void(const OptionValue&)> set;
  };

  template <class Member>
  static constexpr bool kIsOptional = requires(Member member) { member.has_value(); };

  template <class Member>
  static OptionKind KindOf(const Member& /*member*/) {
    if constexpr (kIsOptional<Member>) return KindOf(typename Member::value_type{});
    if (std::is_same_v<Member, bool>) return OptionKind::kSwitch;
    if (std::is_same_v<Member, int>) return OptionKind::kInteger;
    if (std::is_same_v<Member, double>) return OptionKind::kNumber;
    if (std::is_same_v<Member, Rectangle>) return OptionKind::kRectangle;
    if (std::is_same_v<Member, std::string>) return OptionKind::kRegion;
    return std::is_enum_v<Member> ? OptionKind::kChoice : OptionKind::kNumbers;
  }

  template <class Member>
  static OptionValue ToValue(const Member& member, const Choices& choices) {
    if constexpr (kIsOptional<Member>) {
      return member ? ToValue(*member, choices) : OptionValue();
    } else if constexpr (std::is_enum_v<Member>) {
      const auto index = static_cast<std::size_t>(member);
      return index < choices.size() ? choices[index] : std::to_string(index);
    } else if constexpr (std::is_same_v<Member, Rectangle>) {
      return std::vector{member.x0, member.y0, member.x1, member.y1};
    } else if constexpr (std::is_same_v<Member, int>) {
      return static_cast<double>(member);
    } else {
      return member;
    }
  }

  // `value` has been checked against the member's declaration.
  template <class Member>
  static void FromValue(const OptionValue& value, const Choices& choices, Member& member) {
    if constexpr (kIsOptional<Member>) {
      member.reset();
      if (!std::holds_alternative<std::monostate>(value))
        FromValue(value, choices, member.emplace());
    } else if constexpr (std::is_enum_v<Member>) {
      member = static_cast<Member>(std::ranges::find(choices, std::get<std::string>(value)) -
                                   choices.begin());
    } else if constexpr (std::is_same_v<Member, Rectangle>) {
      const auto& corners = std::get<std::vector<double>>(value);
      member = {corners[0], corners[1], corners[2], corners[3]};
    } else if constexpr (std::is_same_v<Member, int>) {
      member = static_cast<int>(std::get<double>(value));
    } else {
      member = std::get<Member>(value);
    }
  }

  std::vector<Field> fields_;
  std::ptrdiff_t kept_last_ = 0;
};

// Checks a copy of `options`, and returns it for the analysis to resolve.
template <class Options>
Options Validated(Options options) {
  FieldsOf(options).Validate();
  return options;
}

}  // namespace unblink
