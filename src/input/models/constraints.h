#pragma once

#include <span>
#include <vector>

#include "input/models/expression.h"
#include "text/text.h"

namespace dofsp {

/// The conditions of a `.constraints` file, one a line.
class Constraints {
 public:
  /// They read their variables from `values`. Throws `InputError` with the file and the line.
  Constraints(const Text& text, const Vocabulary& vocabulary, std::span<double> values,
              const SetOptions& options);

  /// Whether all hold for the current values. One that is undefined does not, with a warning.
  bool hold();

 private:
  struct Line {
    Expression condition;
    std::size_t offset;
    bool warned = false;
  };

  const Text& text_;
  Reporter report_;
  std::vector<Line> lines_;
};

}  // namespace dofsp
