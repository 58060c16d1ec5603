#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "text/toml_reader.h"

namespace dofsp {

/// One axis of a model's grid. A range stores no values: each is an exact decimal, worked out
/// in integers and rounded once.
class Variable {
 public:
  /// From `{ min, max, step }` or `{ values }`. Throws `InputError`.
  Variable(std::string name, const TomlReader& in, const toml::node& definition);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] double value(std::uint64_t index) const {
    if (!values_.empty()) return values_[index];
    return static_cast<double>(first_ + static_cast<std::int64_t>(index) * step_) / scale_;
  }
  /// The index of the value that nearly equals this one.
  [[nodiscard]] std::optional<std::uint64_t> find(double wanted) const;

 private:
  void read_range(const TomlReader& in, const toml::table& table);
  void read_list(const TomlReader& in, const toml::array& list);

  std::string name_;
  std::uint64_t size_ = 0;
  std::int64_t first_ = 0;
  std::int64_t step_ = 1;
  double scale_ = 1;
  std::vector<double> values_;
  std::vector<std::pair<double, std::uint64_t>> sorted_;
};

/// The shortest text that reads back as this value.
std::string number_text(double value);

}  // namespace dofsp
