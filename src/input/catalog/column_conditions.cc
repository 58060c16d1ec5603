#include "input/catalog/column_conditions.h"

#include <absl/strings/ascii.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "input/catalog/typed_tests.h"
#include "input/models/constraints.h"
#include "input/models/tokens.h"
#include "input/values/amount.h"
#include "input/values/version.h"
#include "problem/limits.h"
#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {
namespace {

// A comparison that is not arithmetic becomes a variable of its own, after the columns'.
constexpr char kTestMark = '\x01';

bool is_value(std::string_view text) {
  return Amount::split(text).has_number() || Span::parse(text, DateOrder::kDayFirst) ||
         Span::parse(text, DateOrder::kMonthFirst) ||
         (text.find('.') != text.npos && Version::parse(text));
}

// The kind of a column is that of its first value.
bool holds_text(const Cells& cells) {
  for (std::uint64_t row = 0; row < cells.rows; ++row) {
    if (const std::string_view text = cells.text(row); !is_missing(text)) return !is_value(text);
  }
  return true;
}

class ColumnConditions {
 public:
  ColumnConditions(const ItemRows& catalog, const Text& text, const SetOptions& options)
      : catalog_(catalog), table_(catalog.rows.table), text_(text), options_(options) {}

  BitVector evaluate() {
    warn_of_bare_headings();
    const Vocabulary vocabulary{
        [this](const std::string& name) { return variable(name); }, table_.listing(),
        [this](std::string_view line) {
          return rewrite_comparisons(line,
                                     [this](const Comparison& each) { return rewrite(each); });
        }};
    std::vector<double> values(table_.header.size() + kMaxConditions);
    Constraints constraints(text_, vocabulary, values, options_);
    BitVector items(catalog_.items);
    for (std::uint64_t item = 0; item < catalog_.items; ++item) {
      const std::uint64_t row = catalog_.row_of(item);
      for (const auto& [column, numbers] : numbers_) {
        const std::optional<CellValue> value = numbers->value(row);
        values[column] = value ? value->start.to_double() : NAN;
      }
      for (std::size_t test = 0; test < tests_.size(); ++test) {
        const std::optional<bool> passes = tests_[test](row);
        values[table_.header.size() + test] = passes ? static_cast<double>(*passes) : NAN;
      }
      if (constraints.hold()) items.set(item);
    }
    return items;
  }

 private:
  // Unquoted, a heading such as price-2024 would be read as arithmetic.
  void warn_of_bare_headings() const {
    for (const std::string& heading : table_.header) {
      const std::size_t at = text_.content.find(heading);
      if (heading.empty() || at == std::string::npos || is_plain_name(heading)) continue;
      if (at > 0 && std::string_view("`\"[_").find(text_.content[at - 1]) != std::string_view::npos)
        continue;
      tell(options_.report, Severity::kWarning,
           fmt::format("{}: {} is not read as the column of that name; if it is meant to be, put "
                       "it in backticks",
                       text_.where(at), options_.quote_items ? quote(heading) : "a heading here"));
    }
  }

  // A condition may write "CO2 (g)" as co2_g.
  [[nodiscard]] std::optional<std::size_t> column_called(const std::string& name) const {
    if (const auto column = table_.find(catalog_.rows.text, name)) return column;
    Table plain = table_;
    for (std::string& heading : plain.header) {
      const auto splits = [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; };
      std::ranges::replace_if(heading, splits, ' ');
      absl::RemoveExtraAsciiWhitespace(&heading);
      std::ranges::replace(heading, ' ', '_');
    }
    return plain.find(catalog_.rows.text, name);
  }

  // What is said about a column shows that the party's conditions use it.
  [[nodiscard]] ColumnUse use_of(std::size_t column) const {
    return {column == catalog_.rows.score_column ? catalog_.score_kind : ScoreKind::kDetect, false,
            false, options_.quote_items ? options_.report : Reporter()};
  }

  const TypedColumn& typed(std::size_t column) {
    if (const auto known = typed_.find(column); known != typed_.end()) return known->second;
    TypedColumn made{catalog_.rows.cells(column), nullptr};
    if (!holds_text(made.cells))
      made.reading = read_column(made.cells, made.survey = Survey::of(made.cells), use_of(column));
    check_repeats(made);
    return typed_[column] = std::move(made);
  }

  void check_repeats(const TypedColumn& column) const {
    const Cells& cells = column.cells;
    for (const auto& [row, first] : catalog_.repeats) {
      const std::string here = plain_form(cells.text(row));
      if (column.reading ? column.reading->value(row) == column.reading->value(first)
                         : here == plain_form(cells.text(first)))
        continue;
      cells.fail(row,
                 fmt::format("differs from the same item's at {}, so the item has two different "
                             "values; keep one row, or choose another item column with --item",
                             cells.where(first)));
    }
  }

  std::optional<std::size_t> variable(const std::string& name) {
    if (name.starts_with(kTestMark) && test_names_.contains(name)) return test_names_.at(name);
    const std::optional<std::size_t> column = column_called(name);
    if (!column || numbers_.contains(*column)) return column;
    const TypedColumn& found = typed(*column);
    if (!found.holds(ScoreKind::kNumber) && (!found.reading || found.survey.other > 0)) {
      throw InputError(
          fmt::format("{} holds {}, and arithmetic takes numbers only; compare the column by "
                      "itself with one value",
                      quote(found.cells.column),
                      !found.reading                  ? "text"
                      : found.holds(ScoreKind::kDate) ? "dates or times"
                                                      : "versions"));
    }
    numbers_[*column] = found.holds(ScoreKind::kNumber)
                            ? found.reading
                            : read_numbers(found.cells, found.survey, use_of(*column));
    return column;
  }

  std::optional<std::string> rewrite(Comparison comparison) {
    std::optional<std::size_t> column = column_of(comparison.left);
    if (!column && comparison.relation != "in" && comparison.relation != "contains") {
      std::swap(comparison.left, comparison.right.front());
      char& sign = comparison.relation.front();
      sign = sign == '<' ? '>' : sign == '>' ? '<' : sign;
      column = column_of(comparison.left);
    }
    if (!column) return std::nullopt;
    std::vector<RowTest> any;
    for (const Operand& other : comparison.right) {
      const std::optional<RowTest> test = test_of(*column, comparison.relation, other);
      if (!test) return std::nullopt;
      any.push_back(*test);
    }
    if (tests_.size() == kMaxConditions)
      throw InputError(
          "the file is over the limit of 10000 comparisons of text, dates and versions; merge some "
          "with 'in'");
    const std::string name = kTestMark + std::to_string(tests_.size());
    test_names_[name] = table_.header.size() + tests_.size();
    tests_.emplace_back(
        [any, negated = comparison.negated](std::uint64_t row) -> std::optional<bool> {
          for (const RowTest& test : any) {
            const std::optional<bool> passes = test(row);
            if (!passes) return std::nullopt;
            if (*passes) return !negated;
          }
          return negated;
        });
    return "`" + name + "` = 1";
  }

  [[nodiscard]] std::optional<std::size_t> column_of(const Operand& operand) const {
    return operand.form == Operand::Form::kBare && !is_plain_name(operand.text)
               ? std::nullopt
               : column_called(operand.text);
  }

  // Nothing for a comparison of numbers, which is left to the arithmetic.
  std::optional<RowTest> test_of(std::size_t column, const std::string& written,
                                 const Operand& other) {
    const std::string relation = written == "in" ? "=" : written;
    const TypedColumn plain{catalog_.rows.cells(column), nullptr};
    const bool quoted = other.form == Operand::Form::kQuoted;
    const bool is_text = holds_text(plain.cells);
    const std::optional<std::size_t> second =
        quoted && (is_text || written == "in" || written == "contains") ? std::nullopt
                                                                        : column_of(other);
    if (second) {
      if (typed(column).holds(ScoreKind::kNumber) && typed(*second).holds(ScoreKind::kNumber) &&
          relation != "contains" && written != "in")
        return std::nullopt;
      return compare_columns(typed(column), relation, typed(*second));
    }
    if (other.form == Operand::Form::kName || (other.text.empty() && !quoted)) return std::nullopt;
    const bool equates = relation == "=" || relation == "!=";
    // Codes such as 01234 and 1A2 look like numbers, and quotes say that they are text.
    if (is_text || relation == "contains" || (quoted && equates && !is_date_or_version(column))) {
      check_repeats(plain);
      return warn_if_absent(compare_with_value(plain, relation, other.text), relation, other.text);
    }
    if (!typed(column).holds(ScoreKind::kNumber))
      return compare_with_value(typed(column), relation, other.text);
    if (other.text.size() > 1 && other.text[0] == 'v' && is_digit(other.text[1]) &&
        other.text.find('.') != std::string::npos)
      return compare_with_value({plain.cells, read_versions(plain.cells, typed(column).survey)},
                                relation, other.text);
    const std::string number = checked_number(typed(column), other.text);
    return quoted || written == "in" || number != other.text
               ? std::optional(compare_with_value(typed(column), relation, number))
               : std::nullopt;
  }

  // Takes the column's own unit off a value, and warns of a point that may be meant otherwise.
  [[nodiscard]] std::string checked_number(const TypedColumn& column,
                                           const std::string& value) const {
    const Amount amount = Amount::split(value);
    if (!Decimal::parse(amount.number) || amount.negated) return value;
    const std::string_view places =
        amount.number.substr(std::min(amount.number.find('.'), amount.number.size()));
    // Each of these describes a private condition, so a log gets none.
    const auto warn = [&](std::string_view what) {
      if (options_.quote_items)
        tell(options_.report, Severity::kWarning,
             fmt::format("{}: {} {}", text_.name, quote(value), what));
    };
    if (places.size() == 4 && amount.number[0] != '0' && column.reading->has_decimal_comma())
      warn("is read as a fraction; write thousands with no point");
    if (places == ".10" && column.survey.other == 0 && column.survey.most_places == 1)
      warn("is read as a decimal; write a version like v3.10");
    const Amount own = Amount::split(column.cells.text(column.survey.first_value));
    const std::optional<KnownUnit> unit = known_unit(own.suffix);
    if (unit && unit->family == "count" && unit->factor > 1 && amount.suffix.empty())
      warn("counts in the column's thousands or millions; write it with the column's letter");
    if (amount.unit(false) == own.unit(true) && !own.unit(true).empty())
      return std::string(amount.number);
    if (!amount.suffix.empty() && !own.suffix.empty() && known_unit(amount.suffix))
      throw InputError("the value has another unit than its column; write it in the column's");
    return value;
  }

  bool is_date_or_version(std::size_t column) {
    try {
      return !typed(column).holds(ScoreKind::kNumber);
    } catch (const InputError&) {
      return false;
    }
  }

  // A misspelt value would leave out every item, or none, in silence.
  RowTest warn_if_absent(const RowTest& test, const std::string& relation,
                         const std::string& value) const {
    for (std::uint64_t item = 0; item < catalog_.items; ++item) {
      if (test(catalog_.row_of(item)) == (relation != "!=")) return test;
    }
    const std::string message = fmt::format(
        "{}: no item has {}; check its spelling", text_.name,
        options_.quote_items ? "the value " + quote(value) : "a value that a condition names");
    if (options_.strict) throw InputError(message.substr(text_.name.size() + 2));
    tell(options_.report, Severity::kWarning, message);
    return test;
  }

  const ItemRows& catalog_;
  const Table& table_;
  const Text& text_;
  const SetOptions& options_;
  std::map<std::size_t, TypedColumn> typed_;
  std::map<std::size_t, std::shared_ptr<const Reading>> numbers_;
  std::vector<RowTest> tests_;
  std::map<std::string, std::size_t> test_names_;
};

}  // namespace

BitVector items_where(const ItemRows& catalog, const Text& text, const SetOptions& options) {
  return ColumnConditions(catalog, text, options).evaluate();
}

}  // namespace dofsp
