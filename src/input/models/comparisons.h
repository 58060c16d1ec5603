#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace dofsp {

/// One side of a comparison, as it is written.
struct Operand {
  enum class Form { kBare, kName, kQuoted };  ///< `a name` or [a name], and "a name or a text".
  std::string text;
  Form form = Form::kBare;
};

/// Two operands with = != < <= > >= or contains between them, or one and the list that it is "in".
struct Comparison {
  Operand left;
  std::string relation;
  std::vector<Operand> right;
  bool negated = false;
};

/// Gives what stands in for a comparison, or nothing to leave it as arithmetic.
using Rewrite = std::function<std::optional<std::string>(const Comparison&)>;

/// Rewrites the comparisons in one line of conditions. It comes before the tokens are made, because
/// only the column that it is compared with shows that 2027-03-01 is a date and no subtraction.
std::string rewrite_comparisons(std::string_view line, const Rewrite& rewrite);

}  // namespace dofsp
