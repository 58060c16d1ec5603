#include "input/sets/miss_causes.h"

#include <absl/strings/str_split.h>

#include <algorithm>

#include "input/tables/margins.h"
#include "input/values/span.h"
#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {

std::string likely_cause(const RankedItems& catalog, const std::string& name) {
  const auto known = [&](std::string_view other) { return is_item(catalog.find_one(other)); };
  if (catalog.find_one(name) == kManyItems)
    return "several items fit in other spellings, so spell it exactly";
  for (std::size_t zeros = 1; zeros <= 12; ++zeros) {
    if (known(std::string(zeros, '0') + name))
      return "leading zeros were lost, so save the column as text";
  }
  if (name.front() == '0' &&
      known(name.substr(std::min(name.find_first_not_of('0'), name.size() - 1)))) {
    return "the catalog has lost its leading zeros, so save its column as text";
  }
  if (Decimal::parse(name) && (name.ends_with(".0") || name.find("E+") != name.npos)) {
    return "a spreadsheet turned codes into numbers, so save the column as text";
  }
  const std::optional<Span> date = Span::parse(name, DateOrder::kDetect),
                            usual = Span::parse(catalog.name(0), DateOrder::kDetect);
  if (date && usual && date->start.day.has_value() == usual->start.day.has_value() &&
      date->start.offset.has_value() != usual->start.offset.has_value())
    return "only one side gives a time zone; the catalog writes items like " +
           quote(catalog.name(0));
  if (date && usual && date->start.kind() == usual->start.kind() &&
      date->end.has_value() == usual->end.has_value() && !usual->start.in_doubt)
    return "the catalog has no item at that date or time";
  const auto has_known_part = [&](const char* separators) {
    const std::vector<std::string> parts =
        absl::StrSplit(name.substr(0, name.size() < 1000 ? name.size() : 0),
                       absl::ByAnyChar(separators), absl::SkipEmpty());
    return catalog.item_columns().size() == 1 && parts.size() > 1 &&
           std::ranges::any_of(parts, [&](const std::string& part) { return known(trim(part)); });
  };
  if (has_known_part(",;\t|\"")) return "a line holds several fields, so put one item on each";
  if (may_be_total(name) && name.find(' ') == name.npos) return "a row of totals is no item";
  if (date || looks_like_date(name))
    return "a date was respelled; the catalog writes items like " + quote(catalog.name(0));
  if (name.find("Ã") != name.npos || name.find("\uFFFD") != name.npos) {
    return "the text was damaged by a change of encoding, so export it again as UTF-8";
  }
  if (same_name(name, catalog.item_columns().front()))
    return "the catalog's first line is its header; if it is an item, give --no-header";
  if (name.find_first_of("<>") != name.npos || name.find("≤") != name.npos ||
      name.find("≥") != name.npos) {
    return "these are conditions, whose file name must end in .constraints";
  }
  if (has_known_part(" "))
    return "its columns are parted by spaces, so keep only the items, or part them with commas or "
           "tabs";
  return {};
}

std::optional<std::string> nearest_item(const RankedItems& catalog, const std::string& name) {
  // Short codes and numbered names are all near each other, and a long catalog is slow to search.
  if (name.size() < 4 || name.size() > 200 || catalog.size() > 1'000'000 ||
      Span::parse(name, DateOrder::kDetect))
    return std::nullopt;
  const auto digits_of = [](std::string text) {
    std::erase_if(text, [](char c) { return !is_digit(c); });
    return text;
  };
  const std::string wanted = fold_case(name);
  for (std::size_t slips = 1; slips <= (name.size() < 8 ? 1 : 2); ++slips) {
    std::vector<std::string> near;
    for (std::uint64_t item = 0; item < catalog.size() && near.size() < 2; ++item) {
      std::string other = catalog.name(item);
      if (within_slips(wanted, fold_case(other), slips) && digits_of(other) == digits_of(name))
        near.push_back(std::move(other));
    }
    if (!near.empty()) return near.size() == 1 ? std::optional(near.front()) : std::nullopt;
  }
  return std::nullopt;
}

}  // namespace dofsp
