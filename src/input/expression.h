#pragma once

#include <memory>
#include <span>

#include "input/translate.h"

namespace mu {
class Parser;
}

namespace dofsp {

/// A translated expression, compiled by muparser. One thread uses it at a time.
class Expression {
 public:
  /// It reads its variables from `values`, which must outlive it. Throws `InputError`.
  Expression(const Translation& translation, std::span<double> values);

  /// Not a number if it is undefined, or compares something that is not finite.
  [[nodiscard]] double evaluate() const;

 private:
  std::shared_ptr<mu::Parser> parser_;
};

}  // namespace dofsp
