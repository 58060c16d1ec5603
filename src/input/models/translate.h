#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>

namespace dofsp {

/// The names that an expression may use.
struct Vocabulary {
  /// The index of a variable. It may throw `InputError`.
  std::function<std::optional<std::size_t>(const std::string& name)> find;
  std::string listing;  ///< For the message about an unknown name.
  /// Rewrites a line before it is read, if there is anything to rewrite. It may throw `InputError`.
  std::function<std::string(std::string_view line)> prepare{};
};

struct Translation {
  std::string text;  ///< For muparser: variable i is "v<i>". Empty for a blank line or a comment.
  bool is_condition = false;
  std::set<std::size_t> variables{};  ///< Those that the whole expression uses.
};

/// Rewrites an expression as people write it into what muparser must be given to mean the same.
/// Left alone, muparser would assign at `x = 1`, and read `1 <= x <= 5` as always true.
/// Throws `InputError`.
Translation translate(std::string_view source, const Vocabulary& vocabulary);

}  // namespace dofsp
