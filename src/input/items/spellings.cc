#include "input/items/spellings.h"

#include <fmt/format.h>

#include <algorithm>

#include "input/tables/rows.h"
#include "input/values/span.h"
#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {
namespace {

std::vector<std::string> parts_of(std::string_view name, std::size_t parts) {
  if (parts == 1) return {std::string(name)};
  try {
    const Text text{"", std::string(name)};
    RowReader row(text, ',');
    row.next();
    return {row.fields().begin(), row.fields().end()};
  } catch (const InputError&) {
    return {};
  }
}

// A date that is in doubt equals only one that is in the same doubt.
std::optional<std::string> moment_key(std::string_view text, DateOrder dates, bool in_catalog) {
  // Such items are more likely codes or versions.
  if (in_catalog && std::ranges::all_of(text, is_digit)) return std::nullopt;
  const std::optional<Span> span = Span::parse(text, dates);
  if (!span ||
      (in_catalog && span->start.short_year && text.find_first_not_of("0123456789.") == text.npos))
    return std::nullopt;
  const Moment& start = span->start;
  const auto code = [](const Moment& moment) {
    return fmt::format("{}e{}", moment.order().digits, moment.order().exponent);
  };
  return fmt::format("\x01{}{}{}{}-{}", static_cast<int>(start.kind()), start.in_doubt ? "?" : "",
                     start.grain == Moment::Grain::kPeriod ? "p" : "", code(start),
                     span->end ? code(*span->end) : "");
}

std::optional<std::string> value_key(std::string_view name, std::size_t parts, DateOrder dates,
                                     bool in_catalog) {
  if (parts == 1) return moment_key(name, dates, in_catalog);
  std::string key;
  for (const std::string& part : parts_of(name, parts))
    key += moment_key(trim(part), dates, in_catalog).value_or(plain_form(part)) + '\x02';
  return key;
}

}  // namespace

DateOrder order_shown(std::string_view name) {
  if (const std::optional<Span> span = Span::parse(name, DateOrder::kDetect))
    return span->start.shows;
  if (name.find(',') == name.npos) return DateOrder::kDetect;
  for (const std::string& part : parts_of(name, 2)) {
    const std::optional<Span> span = Span::parse(trim(part), DateOrder::kDetect);
    if (span && span->start.shows != DateOrder::kDetect) return span->start.shows;
  }
  return DateOrder::kDetect;
}

std::uint32_t Spellings::look_up(Keyed& keyed, const KeyOf& key_of, const std::string& key) const {
  std::call_once(keyed.once, [&] {
    NameList keys;
    for (std::uint32_t item = 0; item < index_.names().size(); ++item) {
      const std::optional<std::string> own = key_of(index_.names()[item]);
      if (!own || own == index_.names()[item]) continue;
      keys.add(*own);
      keyed.items.push_back(item);
    }
    keyed.keys = NameIndex(std::move(keys));
    for (const auto& repeat : keyed.keys.repeats()) keyed.items[repeat.second] = kManyItems;
  });
  const std::uint32_t unchanged = index_.find(key);
  const std::uint32_t changed = keyed.keys.find(key);
  if (changed == kNoItem) return unchanged;
  return unchanged == kNoItem ? keyed.items[changed] : kManyItems;
}

std::uint32_t Spellings::find(std::string_view name, DateOrder dates) const {
  const std::string folded = fold_case(name);
  std::uint32_t found = look_up(folded_, fold_case, folded);
  if (found != kNoItem) return found;
  std::call_once(spacing_once_, [this] {
    const std::string& all = index_.names().text();
    plainly_spaced_ = is_ascii(all) && all.find("  ") == all.npos && all.find('\t') == all.npos &&
                      all.find('\n') == all.npos;
  });
  // Most catalogs' plain forms are their folded ones, which saves an index.
  const std::string plain = plain_form(name);
  if (!plainly_spaced_ || plain != folded)
    found = look_up(plainly_spaced_ ? folded_ : plain_, plain_form, plain);
  return found != kNoItem ? found : find_by_value(name, dates);
}

std::uint32_t Spellings::find_by_value(std::string_view name, DateOrder dates) const {
  const std::optional<std::string> key = value_key(name, parts_, DateOrder::kDetect, false);
  const auto in_catalog = [this](std::string_view item) {
    return value_key(item, parts_, catalog_dates(), true);
  };
  const auto read_as = [&](DateOrder order) {
    const std::optional<std::string> settled = value_key(name, parts_, order, false);
    return settled ? look_up(values_, in_catalog, *settled) : kNoItem;
  };
  const bool in_doubt = key && value_key(name, parts_, DateOrder::kDayFirst, false) != key &&
                        order_shown(name) == DateOrder::kDetect;
  const std::uint32_t found =
      in_doubt || dates == DateOrder::kDetect ? read_as(DateOrder::kDetect) : kNoItem;
  if (found != kNoItem) return found;
  if (dates != DateOrder::kDetect) return read_as(dates);
  return in_doubt && (is_item(read_as(DateOrder::kDayFirst)) ||
                      is_item(read_as(DateOrder::kMonthFirst)))
             ? kEitherDate
             : kNoItem;
}

DateOrder Spellings::catalog_dates() const {
  std::call_once(dates_once_, [this] {
    dates_ = given_dates_;
    for (std::size_t item = 0; dates_ == DateOrder::kDetect && item < index_.names().size(); ++item)
      dates_ = order_shown(index_.names()[item]);
  });
  return dates_;
}

}  // namespace dofsp
