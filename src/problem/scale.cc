#include "problem/scale.h"

#include <absl/strings/str_split.h>
#include <fmt/format.h>

#include <algorithm>

#include "dofsp/error.h"
#include "problem/limits.h"

namespace dofsp {
namespace {

struct ScaleNumber {
  bool negative;
  std::string whole, fraction;  // with no zero leading, and none trailing
};

ScaleNumber split_number(std::string text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.erase(0, 1);
  const std::size_t point = std::min(text.find('.'), text.size());
  std::string whole = text.substr(0, point), fraction = text.erase(0, point + 1);
  if (const std::string digits = whole + fraction;
      digits.empty() || digits.find_first_not_of("0123456789") != digits.npos)
    throw InputError("a scale is MIN:MAX or MIN:MAX:STEP; write it like 1:5 or -2:2:0.5");
  whole.erase(0, whole.find_first_not_of('0'));
  fraction.erase(fraction.find_last_not_of('0') + 1);
  return {negative, whole, fraction};
}

}  // namespace

Scale Scale::parse(std::string_view text) {
  if (text.empty()) return {};
  std::vector<std::string> parts = absl::StrSplit(std::string(text), absl::MaxSplits(':', 2));
  parts.resize(std::max<std::size_t>(parts.size(), 2));
  parts.resize(3, "1");
  std::vector<ScaleNumber> numbers;
  std::size_t places = 0;
  for (const std::string& part : parts)
    places = std::max(places, numbers.emplace_back(split_number(part)).fraction.size());
  const auto multiple = [&](ScaleNumber number) {
    if (number.whole.size() + places > kMaxScaleDigits)
      throw InputError(fmt::format("a scale's numbers are over the limit of {} digits; round them",
                                   kMaxScaleDigits));
    number.fraction.resize(places, '0');
    return (number.negative ? -1 : 1) * std::stoll("0" + number.whole + number.fraction);
  };
  const Scale scale{multiple(numbers[0]), multiple(numbers[1]), multiple(numbers[2]),
                    static_cast<unsigned>(places)};
  if (scale.least > scale.most || scale.step <= 0)
    throw InputError(
        "a scale rises from MIN to MAX, by a STEP above 0; write it like 1:5 or -2:2:0.5");
  if ((scale.most - scale.least) % scale.step != 0) {
    throw InputError(fmt::format(
        "steps of {} do not lead from {} to {}; give the scale a STEP that does",
        scale.decimal(scale.step), scale.decimal(scale.least), scale.decimal(scale.most)));
  }
  if (static_cast<std::uint64_t>((scale.most - scale.least) / scale.step) > kMaxScaleSteps)
    throw InputError(
        fmt::format("the scale is over the limit of {} steps; give a larger STEP", kMaxScaleSteps));
  return scale;
}

std::string Scale::text() const {
  return fmt::format("{}:{}{}", decimal(least), decimal(most),
                     decimal(step) == "1" ? "" : ":" + decimal(step));
}

std::string Scale::decimal(std::int64_t value) const {
  std::string digits = fmt::format("{:0{}}", std::abs(value), places + 1);
  digits.insert(digits.size() - places, ".");
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.back() == '.') digits.pop_back();
  return value < 0 ? "-" + digits : digits;
}

std::optional<std::uint32_t> Scale::steps_to(std::int64_t value) const {
  if (value < least || value > most || (value - least) % step != 0) return std::nullopt;
  return static_cast<std::uint32_t>((value - least) / step);
}

}  // namespace dofsp
