#pragma once

#include <span>
#include <string>
#include <vector>

#include "input/models/translate.h"
#include "input/models/variable.h"
#include "problem/levels.h"

namespace dofsp {

/// Every combination of a model's variables, numbered with the first varying slowest.
class Grid {
 public:
  /// From a model's [variables]. Throws `InputError`, also for a grid past the limit.
  Grid(const TomlReader& in, const toml::table& table);

  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] std::optional<std::size_t> variable(std::string_view name) const;
  [[nodiscard]] Vocabulary vocabulary() const;

  [[nodiscard]] std::vector<double> values_at(std::uint64_t point) const;
  /// "x=1 y=0.5"
  [[nodiscard]] std::string name(std::uint64_t point) const;
  /// Reads a name, with its variables in any order, or bare values such as "(1, 0.5)".
  [[nodiscard]] std::optional<std::uint64_t> find(std::string_view text) const;

  /// Calls `visit(point)` for these points in order, with each one's coordinates in `values`.
  template <typename Visit>
  void for_each(Range points, std::span<double> values, Visit visit) const {
    std::vector<std::uint64_t> indices(variables_.size());
    std::uint64_t rest = points.begin;
    for (std::size_t axis = indices.size(); axis-- > 0; rest /= variables_[axis].size()) {
      indices[axis] = rest % variables_[axis].size();
      values[axis] = variables_[axis].value(indices[axis]);
    }
    for (std::uint64_t point = points.begin; point < points.end; ++point) {
      visit(point);
      for (std::size_t axis = indices.size(); axis-- > 0;) {
        if (++indices[axis] == variables_[axis].size()) indices[axis] = 0;
        values[axis] = variables_[axis].value(indices[axis]);
        if (indices[axis] != 0) break;
      }
    }
  }

 private:
  std::vector<Variable> variables_;
  std::uint64_t size_ = 1;
};

}  // namespace dofsp
