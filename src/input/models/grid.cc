#include "input/models/grid.h"

#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <fmt/format.h>

#include <algorithm>

#include "input/models/tokens.h"
#include "input/values/decimal.h"
#include "problem/limits.h"
#include "text/unicode.h"

namespace dofsp {

Grid::Grid(const TomlReader& in, const toml::table& table) {
  if (table.empty() || table.size() > kMaxVariables)
    in.fail(table, "a model needs 1 to 256 variables; correct it");
  // A TOML table has no order, but the file does.
  std::vector<std::pair<std::string, const toml::node*>> entries;
  std::string scratch;
  for (const auto& [key, node] : table) entries.emplace_back(normalize(key.str(), scratch), &node);
  std::ranges::sort(entries, [](const auto& a, const auto& b) {
    return a.second->source().begin < b.second->source().begin;
  });
  for (const auto& [name, node] : entries) {
    if (!is_plain_name(name))
      in.fail(*node,
              quote(name) +
                  " cannot name a variable; use letters, digits and _, starting with a letter");
    const std::uint64_t values = variables_.emplace_back(name, in, *node).size();
    if (values > kMaxGridPoints / size_) {
      in.fail(*node,
              fmt::format("with {} the grid has {:.3g} points, over the limit of {}; use coarser "
                          "steps or narrower ranges",
                          quote(name), static_cast<double>(values) * static_cast<double>(size_),
                          kMaxGridPoints));
    }
    size_ *= values;
  }
}

std::optional<std::size_t> Grid::variable(std::string_view name) const {
  const auto exact = std::ranges::find(variables_, name, &Variable::name);
  if (exact != variables_.end()) return exact - variables_.begin();
  const auto alike = [&](const Variable& each) { return same_name(each.name(), name); };
  if (std::ranges::count_if(variables_, alike) != 1) return std::nullopt;
  return std::ranges::find_if(variables_, alike) - variables_.begin();
}

Vocabulary Grid::vocabulary() const {
  std::string listing;
  for (const Variable& each : variables_)
    listing += (listing.empty() ? "" : ", ") + printable(each.name());
  return {[this](const std::string& name) { return variable(name); }, listing};
}

std::vector<double> Grid::values_at(std::uint64_t point) const {
  std::vector<double> values(variables_.size());
  for (std::size_t axis = values.size(); axis-- > 0; point /= variables_[axis].size()) {
    values[axis] = variables_[axis].value(point % variables_[axis].size());
  }
  return values;
}

std::string Grid::name(std::uint64_t point) const {
  const std::vector<double> values = values_at(point);
  std::string text;
  for (std::size_t axis = 0; axis < values.size(); ++axis) {
    text += fmt::format("{}{}={}", axis == 0 ? "" : " ", variables_[axis].name(),
                        number_text(values[axis]));
  }
  return text;
}

std::optional<std::uint64_t> Grid::find(std::string_view text) const {
  // Between semicolons, a comma is a decimal mark.
  const char* comma = text.find(';') == text.npos ? " " : ".";
  const std::vector<std::string> words =
      absl::StrSplit(absl::StrReplaceAll(std::string(text), {{"=", " = "}, {",", comma}}),
                     absl::ByAnyChar(" \t;()[]\""), absl::SkipEmpty());
  const std::size_t axes = variables_.size();
  const bool named = words.size() == 3 * axes;
  if (!named && words.size() != axes) return std::nullopt;
  std::vector<std::optional<std::uint64_t>> indices(axes);
  for (std::size_t i = 0; i < axes; ++i) {
    const std::optional<std::size_t> axis = named ? variable(words[3 * i]) : i;
    const std::optional<Decimal> value = Decimal::parse(words[named ? 3 * i + 2 : i]);
    if (!axis || !value || (named && words[3 * i + 1] != "=")) return std::nullopt;
    indices[*axis] = variables_[*axis].find(value->to_double());
  }
  std::uint64_t point = 0;
  for (std::size_t axis = 0; axis < axes; ++axis) {
    if (!indices[axis]) return std::nullopt;
    point = point * variables_[axis].size() + *indices[axis];
  }
  return point;
}

}  // namespace dofsp
