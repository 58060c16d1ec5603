#pragma once

#include <memory>
#include <span>

#include "input/models/translate.h"

namespace mu {
class Parser;
}

namespace dofsp {

/// A translated expression, compiled by muparser. One thread uses it at a time.
class Expression {
 public:
  /// It reads its variables from `values`, which must outlive it. Throws `InputError`.
  Expression(const Translation& translation, std::span<double> values);

  struct Value {
    double number;  ///< Not a number if it compares something that is not finite.
    bool defined;   ///< Whether every step was. `min(1/0, 3)` is not, though its number is 3.
  };
  [[nodiscard]] Value evaluate() const;

 private:
  std::shared_ptr<mu::Parser> parser_;
};

}  // namespace dofsp
