#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "base/named.h"
#include "unblink/analysis/options.h"
#include "unblink/geometry/rectangle.h"

namespace unblink {

// The value as a user would type it.
std::string OptionText(const OptionValue& value);

// Ties the members of an Options struct to their declarations. The struct must outlive it.
class BoundOptions {
 public:
  // The member's type gives the option's kind, and its present value the default. Text holds
  // several of spec.choices, or else a region, unless spec.kind says that it is plain or a file.
  template <class Member>
  void Add(Member& member, OptionSpec spec) {
    if (spec.kind != OptionKind::kText && spec.kind != OptionKind::kInputFile)
      spec.kind = KindOf(member);
    if (spec.kind == OptionKind::kRegion && !spec.choices.empty()) spec.kind = OptionKind::kChoices;
    Insert({std::move(spec), [&member] { return ToValue(member); },
            [&member](const OptionValue& value) { FromValue(value, member); }});
  }

  // For an enum, with the name of each value.
  template <class Enum>
  void Add(Enum& member, OptionSpec spec, const std::vector<Named<Enum>>& choices) {
    spec.kind = OptionKind::kChoice;
    for (const Named<Enum>& choice : choices) spec.choices.emplace_back(choice.name);
    Insert({std::move(spec), [&member, choices] { return NameIn(choices, member); },
            [&member, choices](const OptionValue& value) {
              member = FindNamed(choices, "choice", std::get<std::string>(value)).value;
            }});
  }

  // Those added from now on go before the last `count`.
  void KeepLast(std::ptrdiff_t count) { kept_last_ = count; }

  // For an option that an analysis shares with others, and uses in a way of its own.
  void Reword(const std::string& key, std::string help);

  std::vector<OptionSpec> Specs() const;

  // Sets the members. Throws OptionError for an unknown key or a value that breaks a rule.
  void Assign(const OptionValues& values) const;

  // Throws OptionError for a member that breaks a rule.
  void Validate() const;

  // Those that bear on the result: all but `threads`.
  OptionValues Values() const;

 private:
  struct Binding {
    OptionSpec spec;
    std::function<OptionValue()> get;
    std::function<void(const OptionValue&)> set;
  };

  void Insert(Binding binding);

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
    static_assert(!std::is_enum_v<Member>, "an enum needs the names of its values");
    return OptionKind::kNumbers;
  }

  template <class Member>
  static OptionValue ToValue(const Member& member) {
    if constexpr (kIsOptional<Member>) {
      return member ? ToValue(*member) : OptionValue();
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
  static void FromValue(const OptionValue& value, Member& member) {
    if constexpr (kIsOptional<Member>) {
      member.reset();
      if (!std::holds_alternative<std::monostate>(value)) FromValue(value, member.emplace());
    } else if constexpr (std::is_same_v<Member, Rectangle>) {
      const auto& corners = std::get<std::vector<double>>(value);
      member = {corners[0], corners[1], corners[2], corners[3]};
    } else if constexpr (std::is_same_v<Member, int>) {
      member = static_cast<int>(std::get<double>(value));
    } else {
      member = std::get<Member>(value);
    }
  }

  std::vector<Binding> bindings_;
  std::ptrdiff_t kept_last_ = 0;
};

// Checks a copy of `options`, and returns it for the analysis to resolve.
template <class Options>
Options Validated(Options options) {
  Bind(options).Validate();
  return options;
}

}  // namespace unblink
