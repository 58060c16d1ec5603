#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace dofsp {

struct Token {
  enum class Kind { kNumber, kName, kSymbol, kEnd };

  Kind kind = Kind::kEnd;
  std::string text;  ///< A symbol has one spelling here: "<=" for ≤, and "and" for && and AND.
};

/// Splits an expression, less its `#` comments. The last token is the end. Throws `InputError`.
std::vector<Token> tokenize(std::string_view text);

/// Whether an expression can use this name without quotes.
bool is_plain_name(const std::string& name);

}  // namespace dofsp
