#include "input/values/moment.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <regex>
#include <string>

#include "input/values/spelled_moment.h"

namespace dofsp {
namespace {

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

bool take_date(Scanner& in, Moment& moment) {
  const int year = in.number(4, 4, 9999);
  const int month = in.take("-/") ? in.number(1, 2, 12) : -1;
  if (in.done()) moment.grain = Moment::Grain::kPeriod;
  const int day = in.done() ? 1 : in.take("-/") ? in.number(1, 2, 31) : -1;
  if (year < 0 || month < 0 || day < 0) return false;
  const auto date = std::chrono::year(year) / month / day;
  moment.day = std::chrono::sys_days(date).time_since_epoch().count();
  return date.ok();
}

bool take_time(Scanner& in, Moment& moment) {
  const int hour = in.number(1, 2, 24);
  const int minute = in.take(":") ? in.number(2, 2, 59) : -1;
  if (in.take(":")) {
    moment.second = in.number(2, 2, 60);
    if (in.take(".,")) moment.fraction = in.digits(std::string_view::npos);
  }
  moment.minute = 60 * hour + minute;
  moment.grain = Moment::Grain::kTime;
  return hour >= 0 && minute >= 0 && moment.second >= 0 &&
         (hour < 24 || minute + moment.second == 0);
}

std::optional<int> take_offset(Scanner& in) {
  in.take(" ");
  if (in.take("Zz") || (in.take("U") && in.take("T") && in.take("C"))) return 0;
  const int sign = in.take("+") ? 1 : in.take("-") ? -1 : 0;
  const int hours = in.number(2, 2, 23);
  const int minutes = in.take(":") || !in.done() ? in.number(2, 2, 59) : 0;
  if (sign == 0 || hours < 0 || minutes < 0) return std::nullopt;
  return sign * (60 * hours + minutes);
}

}  // namespace

std::optional<Moment> Moment::parse_iso(std::string_view text) {
  Scanner in(text);
  Moment moment;
  const bool dated = text.substr(0, 3).find(':') == text.npos;
  if (dated && (!take_date(in, moment) || (!in.done() && !in.take("Tt ")))) return std::nullopt;
  if (!in.done() && !take_time(in, moment)) return std::nullopt;
  if (!in.done() && !(moment.offset = take_offset(in))) return std::nullopt;
  if (!in.done()) return std::nullopt;
  return moment;
}

std::optional<Moment> Moment::parse(std::string_view text, DateOrder order) {
  if (std::optional<Moment> moment = parse_iso(text)) return moment;
  return parse_spelled(text, order);
}

Moment::Kind Moment::kind() const {
  return day ? (offset ? Kind::kZonedDate : Kind::kLocalDate)
             : (offset ? Kind::kZonedTime : Kind::kLocalTime);
}

Decimal Moment::order() const {
  // A minute counts for 100, which leaves room for a leap second. Counting from before the year 0
  // keeps the number positive, so the fraction just follows.
  const std::int64_t minutes = 2'000'000'000 + 1440 * day.value_or(0) + minute - offset.value_or(0);
  return *Decimal::parse(fmt::format("{}.{}", 100 * minutes + second, fraction));
}

bool looks_like_date(std::string_view text) {
  static const std::regex pattern(
      R"(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}([ T,].*)?|(\d{1,2}[- ])?(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*([- ]\d.*)?)",
      std::regex::icase);
  return text.size() < 40 && text.find_first_of("0123456789") != text.npos &&
         std::regex_match(text.begin(), text.end(), pattern);
}

}  // namespace dofsp
