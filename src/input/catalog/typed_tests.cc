#include "input/catalog/typed_tests.h"

#include <fmt/format.h>

#include "dofsp/error.h"
#include "input/values/amount.h"
#include "input/values/version.h"
#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {
namespace {

bool relates(std::partial_ordering order, const std::string& relation) {
  if (relation == "!=") return std::is_neq(order);
  if (std::is_eq(order)) return relation.ends_with('=');
  return relation.front() == (std::is_lt(order) ? '<' : '>');
}

void require_equality(const Cells& cells, const std::string& relation) {
  if (relation == "=" || relation == "!=" || relation == "contains") return;
  throw InputError(
      fmt::format("{} holds text, which has no order; compare it with =, !=, in or contains",
                  quote(cells.column)));
}

bool relates_text(const std::string& cell, const std::string& relation, const std::string& plain) {
  return relation == "contains" ? cell.find(plain) != cell.npos
                                : (cell == plain) == (relation == "=");
}

// A value that says less than the cells is compared with that much of each: its day, or its time.
RowTest compare_with_moment(const std::shared_ptr<const MomentReading>& reading,
                            const std::string& relation, const std::string& value) {
  const Cells& cells = reading->cells();
  std::optional<Moment> wanted = Moment::parse(value);
  if (wanted && wanted->in_doubt) wanted = Moment::parse(value, reading->date_order());
  if (!wanted || wanted->grain == Moment::Grain::kPeriod)
    throw InputError(fmt::format(
        "{} holds dates or times, and {} is not a day or a time; write it like 2027-03-01 or 09:30",
        quote(cells.column), quote(value)));
  if (wanted->in_doubt)
    throw InputError(quote(value) +
                     " could have its day or its month first; write it like 2027-03-01");
  const Moment usual = reading->span(Survey::of(cells).first_value).start;
  if ((wanted->day && !usual.day) || (wanted->offset && !usual.offset) ||
      (!wanted->day && wanted->offset && usual.day))
    throw InputError(
        fmt::format("{} has a date or a time zone that {} lacks; write it as the column does",
                    quote(value), quote(cells.column)));
  return [reading, relation, wanted = *wanted](std::uint64_t row) -> std::optional<bool> {
    if (is_missing(reading->cells().text(row))) return std::nullopt;
    Moment own = reading->span(row).start;
    if (wanted.grain == Moment::Grain::kDay) return relates(own.day <=> wanted.day, relation);
    if (!wanted.offset) own.offset.reset();
    if (!wanted.day) own.day.reset();
    return relates(own.order() <=> wanted.order(), relation);
  };
}

}  // namespace

RowTest compare_with_value(const TypedColumn& column, const std::string& relation,
                           const std::string& value) {
  const Cells& cells = column.cells;
  if (!column.reading || relation == "contains" || trim(value).empty()) {
    require_equality(cells, relation);
    return [cells, relation, plain = plain_form(value)](std::uint64_t row) {
      return relates_text(plain_form(cells.text(row)), relation, plain);
    };
  }
  if (column.holds(ScoreKind::kDate))
    return compare_with_moment(std::static_pointer_cast<const MomentReading>(column.reading),
                               relation, value);
  std::optional<Decimal> wanted = Decimal::parse(value);
  if (column.holds(ScoreKind::kVersion)) {
    const std::optional<Version> version = Version::parse(value);
    wanted = version ? std::optional(version->order) : std::nullopt;
  }
  if (!wanted) {
    throw InputError(fmt::format("{} holds {}, and {} is none; correct it", quote(cells.column),
                                 column.holds(ScoreKind::kVersion) ? "versions" : "numbers",
                                 quote(value)));
  }
  return [reading = column.reading, relation,
          wanted = *wanted](std::uint64_t row) -> std::optional<bool> {
    const std::optional<CellValue> own = reading->value(row);
    return own ? std::optional(relates(own->start <=> wanted, relation)) : std::nullopt;
  };
}

RowTest compare_columns(const TypedColumn& left, const std::string& relation,
                        const TypedColumn& right) {
  if (relation == "contains" || (!left.reading && !right.reading)) {
    require_equality(left.cells, relation);
    return [=](std::uint64_t row) {
      const std::string own = plain_form(left.cells.text(row));
      return relates_text(own, relation, plain_form(right.cells.text(row)));
    };
  }
  const auto moments_in = [](const TypedColumn& column) {
    return static_cast<const MomentReading&>(*column.reading)
        .span(Survey::of(column.cells).first_value)
        .start.kind();
  };
  if (!left.reading || !right.holds(left.reading->kind()) ||
      (left.holds(ScoreKind::kDate) && moments_in(left) != moments_in(right))) {
    throw InputError(
        fmt::format("{} and {} hold different kinds of value; compare each with one of its own "
                    "kind, and put a text in quotes",
                    quote(left.cells.column), quote(right.cells.column)));
  }
  return [=](std::uint64_t row) -> std::optional<bool> {
    const std::optional<CellValue> a = left.reading->value(row), b = right.reading->value(row);
    return a && b ? std::optional(relates(a->start <=> b->start, relation)) : std::nullopt;
  };
}

}  // namespace dofsp
