#include "input/values/moment.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <regex>
#include <string>

namespace dofsp {
namespace {

// A minute has room for a leap second, which would otherwise run into the next.
constexpr std::int64_t kMinute = 100;
constexpr std::int64_t kHour = 60 * kMinute;

class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) {}

  [[nodiscard]] bool done() const { return text_.empty(); }
  bool take(std::string_view any_of) {
    if (done() || any_of.find(text_.front()) == any_of.npos) return false;
    text_.remove_prefix(1);
    return true;
  }
  std::string_view digits(std::size_t most) {
    const std::string_view run =
        text_.substr(0, std::min(most, text_.find_first_not_of("0123456789")));
    text_.remove_prefix(run.size());
    return run;
  }
  // A number of `least` to `most` digits that is at most `largest`, or -1.
  int number(std::size_t least, std::size_t most, int largest) {
    const std::string_view run = digits(most);
    int value = 0;
    for (const char digit : run) value = value * 10 + (digit - '0');
    return run.size() < least || value > largest ? -1 : value;
  }

 private:
  std::string_view text_;
};

std::optional<std::int64_t> take_date(Scanner& in) {
  const int year = in.number(4, 4, 9999);
  const int month = in.take("-/") ? in.number(1, 2, 12) : -1;
  const int day = in.done() ? 1 : in.take("-/") ? in.number(1, 2, 31) : -1;
  if (year < 0 || month < 0 || day < 0) return std::nullopt;
  const auto date = std::chrono::year(year) / month / day;
  if (!date.ok()) return std::nullopt;
  return 24 * kHour * std::chrono::sys_days(date).time_since_epoch().count();
}

std::optional<std::int64_t> take_time(Scanner& in, std::string_view& fraction) {
  const int hour = in.number(1, 2, 24);
  const int minute = in.take(":") ? in.number(2, 2, 59) : -1;
  int second = 0;
  if (in.take(":")) {
    second = in.number(2, 2, 60);
    if (in.take(".,")) fraction = in.digits(std::string_view::npos);
  }
  if (hour < 0 || minute < 0 || second < 0 || (hour == 24 && minute + second > 0))
    return std::nullopt;
  return kHour * hour + kMinute * minute + second;
}

std::optional<std::int64_t> take_offset(Scanner& in) {
  in.take(" ");
  if (in.take("Zz") || (in.take("U") && in.take("T") && in.take("C"))) return 0;
  const int sign = in.take("+") ? 1 : in.take("-") ? -1 : 0;
  const int hours = in.number(2, 2, 23);
  const int minutes = in.take(":") || !in.done() ? in.number(2, 2, 59) : 0;
  if (sign == 0 || hours < 0 || minutes < 0) return std::nullopt;
  return sign * (kHour * hours + kMinute * minutes);
}

}  // namespace

std::optional<Moment> Moment::parse(std::string_view text) {
  Scanner in(text);
  const bool dated = text.substr(0, 3).find(':') == text.npos;
  const auto date = dated ? take_date(in) : 0;
  if (!date || (dated && !in.done() && !in.take("Tt "))) return std::nullopt;
  std::string_view fraction;
  const auto time = in.done() ? 0 : take_time(in, fraction);
  const bool zoned = !in.done();
  const auto offset = zoned ? take_offset(in) : 0;
  if (!time || !offset || !in.done()) return std::nullopt;
  // Counting from before the year 0 keeps the count positive, so the fraction just follows.
  const std::int64_t whole = 200'000'000'000 + *date + *time - *offset;
  const Kind kind = dated ? (zoned ? Kind::kZonedDate : Kind::kLocalDate)
                          : (zoned ? Kind::kZonedTime : Kind::kLocalTime);
  return Moment{kind, *Decimal::parse(fmt::format("{}.{}", whole, fraction))};
}

bool looks_like_date(std::string_view text) {
  static const std::regex pattern(
      R"(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}\b.*|(\d{1,2}[- ])?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*([- ]\d.*)?)",
      std::regex::icase);
  return text.size() < 40 && text.find_first_of("0123456789") != text.npos &&
         std::regex_match(text.begin(), text.end(), pattern);
}

}  // namespace dofsp
