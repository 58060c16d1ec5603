#include "input/models/variable.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "input/models/rounding.h"
#include "input/values/decimal.h"

namespace dofsp {
namespace {

double read_number(const TomlReader& in, const toml::node& node) {
  // toml++ gives nothing for an integer that a double cannot hold.
  const std::optional<double> value = node.value<double>();
  if (!value || !std::isfinite(*value))
    in.fail(node, "this must be a finite number of at most 15 digits, without quotes");
  return *value == 0 ? 0 : *value;
}

}  // namespace

std::string number_text(double value) {
  std::string text = fmt::to_string(value == 0 ? 0 : value);
  if (text.find("e-") == text.npos || std::abs(value) < 1e-15) return text;
  const Decimal decimal = *Decimal::parse(text);
  return fmt::format("{}0.{}{}", value < 0 ? "-" : "",
                     std::string(static_cast<std::size_t>(-decimal.exponent), '0'), decimal.digits);
}

Variable::Variable(std::string name, const TomlReader& in, const toml::node& definition)
    : name_(std::move(name)) {
  if (definition.is_array()) {
    read_list(in, in.array(definition));
    return;
  }
  const toml::table& table = in.table(definition);
  in.allow_only(table, {"min", "max", "step", "values"});
  if (!table.contains("values")) {
    read_range(in, table);
  } else if (table.size() == 1) {
    read_list(in, in.array(*table.get("values")));
  } else {
    in.fail(table, "a variable has either values or a range; keep one");
  }
}

void Variable::read_range(const TomlReader& in, const toml::table& table) {
  const std::array<double, 3> numbers = {
      read_number(in, in.require(table, "min")), read_number(in, in.require(table, "max")),
      table.contains("step") ? read_number(in, *table.get("step")) : 1};
  const auto [least, most, step] = numbers;
  if (step <= 0) in.fail(table, "the step must be above 0; correct it");
  if (most < least) in.fail(table, "max is below min; swap them");
  std::int64_t places = 0;
  for (const double number : {least, step}) {
    const Decimal decimal = *Decimal::parse(fmt::to_string(number));
    places = std::max(places, static_cast<std::int64_t>(decimal.digits.size()) - decimal.exponent);
  }
  for (std::int64_t i = 0; i < std::min<std::int64_t>(places, 23); ++i) scale_ *= 10;
  // Past these, neighbouring points could not be told from rounding error.
  const double widest = places == 0 ? 0x1p53 : 1e12;
  if (places > 22 || std::ranges::any_of(numbers, [&](double number) {
        return std::abs(number) * scale_ > widest;
      })) {
    in.fail(table,
            "the range is past the limit of 12 digits for its points, or 2^53 for whole numbers; "
            "use a coarser step, or rescale the variable");
  }
  first_ = std::llround(least * scale_);
  step_ = std::llround(step * scale_);
  const auto last = static_cast<std::int64_t>(std::floor(settle_whole(most * scale_)));
  size_ = static_cast<std::uint64_t>((last - first_) / step_) + 1;
}

void Variable::read_list(const TomlReader& in, const toml::array& list) {
  if (list.empty()) in.fail(list, "the list of values is empty; give at least one");
  for (const toml::node& node : list) {
    values_.push_back(read_number(in, node));
    sorted_.emplace_back(values_.back(), size_++);
  }
  std::ranges::sort(sorted_);
  for (std::size_t i = 1; i < sorted_.size(); ++i) {
    if (nearly_equal(sorted_[i - 1].first, sorted_[i].first)) {
      in.fail(list, number_text(sorted_[i].first) + " is listed twice; keep one");
    }
  }
}

std::optional<std::uint64_t> Variable::find(double wanted) const {
  if (values_.empty()) {
    const double index = std::nearbyint((wanted * scale_ - static_cast<double>(first_)) /
                                        static_cast<double>(step_));
    if (index < 0 || index >= static_cast<double>(size_)) return std::nullopt;
    const auto found = static_cast<std::uint64_t>(index);
    return nearly_equal(value(found), wanted) ? std::optional(found) : std::nullopt;
  }
  const auto entry = std::ranges::partition_point(sorted_, [&](const auto& each) {
    return each.first < wanted && !nearly_equal(each.first, wanted);
  });
  return entry != sorted_.end() && nearly_equal(entry->first, wanted) ? std::optional(entry->second)
                                                                      : std::nullopt;
}

}  // namespace dofsp
