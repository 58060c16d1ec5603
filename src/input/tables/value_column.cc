#include "input/tables/value_column.h"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "dofsp/error.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

// A number without what a spreadsheet's format puts round it.
struct Bare {
  std::string_view number;
  std::string_view unit;
  bool negated = false;
};

Bare strip_format(std::string_view text) {
  Bare bare{trim(text), {}};
  std::string_view& rest = bare.number;
  if (rest.empty() || (is_digit(rest.front()) && is_digit(rest.back()))) return bare;
  const auto strip_brackets = [&] {
    if (bare.negated || rest.size() < 3 || rest.front() != '(' || rest.back() != ')' ||
        rest.find('-') != rest.npos)
      return;
    rest = trim(rest.substr(1, rest.size() - 2));
    bare.negated = true;
  };
  strip_brackets();
  for (const std::string_view unit : {"$", "€", "£", "¥", "₹", "%"}) {
    if (rest.starts_with('-') && rest.substr(1).starts_with(unit)) {
      rest.remove_prefix(1);
      bare.negated = true;
    }
    if (!rest.starts_with(unit) && !rest.ends_with(unit)) continue;
    rest = trim(rest.substr(rest.starts_with(unit) ? unit.size() : 0, rest.size() - unit.size()));
    bare.unit = unit;
    strip_brackets();
    break;
  }
  return bare;
}

}  // namespace

ValueColumn::ValueColumn(Cells cells, bool order_only) : cells_(std::move(cells)) {
  if (const auto first = Moment::parse(trim(cells_.text(0)))) {
    moments_ = first->kind;
  } else if (cells_.mark == DecimalMark::kDetect) {
    choose_mark(order_only);
  } else {
    mark_ = cells_.mark == DecimalMark::kPoint ? '.' : ',';
  }
  if (!moments_) unit_ = strip_format(cells_.text(0)).unit;
}

// The first cell that reads only one way decides, and `value` holds the others to it.
void ValueColumn::choose_mark(bool order_only) {
  std::optional<std::uint64_t> doubtful;
  std::array<std::uint64_t, 2> with_mark{};
  for (std::uint64_t row = 0; row < cells_.rows; ++row) {
    const std::string_view number = strip_format(cells_.text(row)).number;
    const std::size_t at = number.find_first_of(".,");
    if (at == number.npos) continue;
    const bool by_point = Decimal::parse(number, '.').has_value();
    const bool by_comma = Decimal::parse(number, ',').has_value();
    if (!by_point || !by_comma) {
      mark_ = by_comma ? ',' : '.';
      return;
    }
    ++with_mark[number[at] == ','];
    if (!doubtful) doubtful = row;
  }
  if (!doubtful) return;
  const bool continental = cells_.semicolons || strip_format(cells_.text(*doubtful)).unit == "€";
  if (with_mark[1] == 0 && !continental) return;
  if (order_only && (with_mark[0] == cells_.rows || with_mark[1] == cells_.rows)) return;
  fail(*doubtful,
       "could be a fraction or grouped thousands; say which mark starts a fraction "
       "with --decimal point or --decimal comma");
}

Decimal ValueColumn::value(std::uint64_t row) const {
  const std::string_view text = trim(cells_.text(row));
  if (text.empty()) {
    throw InputError(fmt::format("{}: {} is blank; fill it in, or remove the row",
                                 cells_.where(row), quote(cells_.column)));
  }
  if (moments_) {
    std::optional<Moment> moment = Moment::parse(text);
    if (!moment)
      fail(row,
           "is not an ISO date or time like the first row's; write 2024-01-31 or 2024-01-31T09:30");
    if (moment->kind != *moments_) {
      fail(row,
           "does not compare with the first row's; give every row a date and a time zone alike");
    }
    return std::move(moment->order);
  }
  const Bare bare = strip_format(text);
  std::optional<Decimal> number = Decimal::parse(bare.number, mark_);
  if (!number) {
    if (Moment::parse(text))
      fail(row, "is a date or time among numbers; use one kind in the column");
    if (looks_like_date(text)) fail(row, "is not an ISO date; write dates as 2024-01-31");
    if (Decimal::parse(bare.number, mark_ == '.' ? ',' : '.')) {
      fail(row, fmt::format("does not use the column's decimal mark, '{}'; use one mark throughout",
                            mark_));
    }
    fail(row, "is not a number or an ISO date; correct it, or remove the row");
  }
  if (bare.unit != unit_)
    fail(row, "has another unit than the first row's; use one unit throughout");
  if (bare.negated && number->negative) fail(row, "has two signs; correct it");
  if (bare.negated && !number->digits.empty()) number->negative = true;
  return std::move(*number);
}

Ranking ValueColumn::rank(const std::vector<std::uint32_t>& rows, Goal goal) const {
  const std::uint64_t items = rows.empty() ? cells_.rows : rows.size();
  const auto score = [&](std::uint64_t item) { return value(rows.empty() ? item : rows[item]); };
  LargeBuffer<SortEntry> entries(items);
  BitVector inexact(items);
  for (std::uint64_t item = 0; item < items; ++item) {
    const Decimal number = score(item);
    entries[item] = {item, number.key()};
    if (!number.key_is_exact()) inexact.set(item);
  }
  Ranking::Ties ties;
  if (inexact.count() > 0) {
    ties.compare = [&](std::uint64_t a, std::uint64_t b) {
      if (!inexact.test(a) && !inexact.test(b)) return 0;
      const auto order = score(a) <=> score(b);
      return std::is_lt(order) ? -1 : std::is_gt(order) ? 1 : 0;
    };
  }
  return {std::move(entries), items, goal, ties};
}

void ValueColumn::fail(std::uint64_t row, std::string_view problem) const {
  throw InputError(fmt::format("{}: {} in {} {}", cells_.where(row), quote(trim(cells_.text(row))),
                               quote(cells_.column), problem));
}

}  // namespace dofsp
