#include "input/sets/rating.h"

#include <fmt/format.h>

#include "input/values/amount.h"
#include "problem/limits.h"
#include "text/unicode.h"

namespace dofsp {
namespace {

// The number times 10^places, if that is whole and no longer than a scale's numbers.
std::optional<std::int64_t> multiple_of(Decimal number, unsigned places) {
  if (number.digits.empty()) return 0;
  const std::int64_t length = number.exponent + places;
  if (length < std::ssize(number.digits) || length > std::int64_t{kMaxScaleDigits})
    return std::nullopt;
  number.digits.resize(static_cast<std::size_t>(length), '0');
  return (number.negative ? -1 : 1) * std::stoll(number.digits);
}

}  // namespace

RatingReader::RatingReader(const SetOptions& options, char delimiter)
    : options_(options), scale_(Scale::parse(options.ratings.scale)), delimiter_(delimiter) {}

bool RatingReader::is_number(std::string_view cell) {
  const Amount amount = Amount::split(cell);
  return amount.suffix.empty() && amount.has_number();
}

std::string RatingReader::shown(std::string_view cell) const {
  return options_.quote_items ? quote(trim(cell)) : "a rating";
}

// Tabs say nothing of a file's habits, so there the doubt is whether the scale has room for both.
bool RatingReader::may_be_grouped(std::string_view number) const {
  if (delimiter_ != '\t') return may_group_thousands(number, delimiter_ == ';');
  if (may_group_thousands(number, false)) return true;
  if (!may_group_thousands(number, true)) return false;
  const auto grouped = multiple_of(Decimal::parse(number, ',').value(), scale_.places);
  return grouped && (scale_.steps_to(*grouped) || scale_.steps_to(-*grouped));
}

Vote RatingReader::from_number(std::string_view cell) {
  if (options_.ratings.scale.empty()) {
    throw InputError(shown(cell) +
                     " is a number, and the question has no scale; give --scale MIN:MAX, or write "
                     "yes, maybe or no");
  }
  const Amount amount = Amount::split(cell);
  if (amount.symbol != symbol_.value_or(std::string(amount.symbol)))
    throw InputError(shown(cell) +
                     " has another unit than the ratings before it; write them alike");
  symbol_ = amount.symbol;
  if (may_be_grouped(amount.number)) {
    throw InputError(shown(cell) +
                     " could be a fraction or grouped thousands; drop the grouping, or add a "
                     "trailing 0 to the fraction");
  }
  const std::optional<Decimal> by_point = Decimal::parse(amount.number, '.');
  const auto value =
      multiple_of(by_point ? *by_point : Decimal::parse(amount.number, ',').value(), scale_.places);
  const auto steps = value ? scale_.steps_to(amount.negated ? -*value : *value) : std::nullopt;
  if (!steps) {
    throw InputError(fmt::format(
        "{} is not on the scale, which runs from {} to {} in steps of {}; correct it", shown(cell),
        scale_.decimal(scale_.least), scale_.decimal(scale_.most), scale_.decimal(scale_.step)));
  }
  return {true, steps};
}

Vote RatingReader::among_numbers(std::string_view cell) {
  if (is_number(cell)) return from_number(cell);
  if (is_missing(cell) || read_answer(cell) == Answer::kNo) return {false};
  throw InputError(shown(cell) + (options_.ratings.scale.empty()
                                      ? " is not an answer; write yes, maybe or no"
                                      : " is not a number; write one, or no to reject the item"));
}

Vote RatingReader::from_answer(std::string_view cell, const Tally& tally) const {
  if (!tally.accepts(cell)) return {false};
  const char* worth = read_answer(cell) == Answer::kMaybe ? "1" : "2";
  const auto value = multiple_of(Decimal::parse(worth).value(), scale_.places);
  const auto steps = value ? scale_.steps_to(*value) : std::nullopt;
  if (!steps) {
    throw InputError(
        fmt::format("yes counts as 2 and maybe as 1, so {} is not on the scale {}; write a number",
                    shown(cell), scale_.text()));
  }
  return {true, steps};
}

void RatingReader::doubt_answers(const Text& text, std::size_t offset) const {
  if (scale_.decimal(scale_.most) == "2") return;
  doubt_set(
      text, offset, options_,
      fmt::format("counting yes as 2 and maybe as 1, on the scale {}; to be sure, write numbers",
                  scale_.text()));
}

Vote RatingReader::from_word_or_number(std::string_view cell) {
  if (is_number(cell)) return from_number(cell);
  const Answer answer = read_answer(cell);
  if (answer != Answer::kYes && answer != Answer::kMaybe && answer != Answer::kNo)
    throw InputError(shown(cell) + " is neither a number nor an answer; correct it");
  return from_answer(cell, Tally());
}

void refuse_unrated(const std::string& source, const SetOptions& options, std::string_view more) {
  throw InputError(
      fmt::format("{}: a total needs this party's ratings; give a table with a header, a column of "
                  "items and the column {}{}",
                  source, quote(options.ratings.column), more));
}

}  // namespace dofsp
