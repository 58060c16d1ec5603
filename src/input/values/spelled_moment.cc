#include "input/values/spelled_moment.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>

#include <algorithm>
#include <chrono>
#include <span>
#include <vector>

#include "input/values/date_words.h"
#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {
namespace {

// Day 0 was a Thursday.
std::int64_t days_past_monday(std::int64_t day) { return ((day + 3) % 7 + 7) % 7; }

// A run of digits, a run of letters, or one other character.
struct Piece {
  std::string_view text;
  bool spaced = false;  // A space comes before it.

  [[nodiscard]] std::size_t digits() const {
    return !text.empty() && is_digit(text[0]) ? text.size() : 0;
  }
  [[nodiscard]] bool is_short_number() const { return digits() == 1 || digits() == 2; }
  [[nodiscard]] int number(std::size_t from = 0, std::size_t count = 8) const {
    int value = 0;
    for (const char digit : text.substr(from, count)) value = 10 * value + (digit - '0');
    return value;
  }
  [[nodiscard]] bool is(std::string_view list) const { return is_among(text, list); }
};

using Pieces = std::span<const Piece>;

std::vector<Piece> pieces_of(std::string_view text) {
  const auto type = [](char c) {
    return is_digit(c)                                                             ? 1
           : (c & 0x80) != 0 || absl::ascii_isalpha(static_cast<unsigned char>(c)) ? 2
                                                                                   : 0;
  };
  std::vector<Piece> pieces;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
    for (end = at + 1;
         end < text.size() && type(text[at]) != 0 && type(text[end]) == type(text[at]);)
      ++end;
    if (text[at] != ' ')
      pieces.push_back({text.substr(at, end - at), at > 0 && text[at - 1] == ' '});
  }
  return pieces;
}

Piece piece_at(Pieces pieces, std::size_t index) {
  return index < pieces.size() ? pieces[index] : Piece{};
}

bool starts_time(Pieces all, std::size_t at) {
  if (all[at].is("noon|midnight")) return true;
  if (all[at].is_short_number() && piece_at(all, at + 1).is(":|am|pm|uhr|h")) return true;
  return at > 0 && all[at - 1].is("t") &&
         (all[at].digits() == 2 || all[at].digits() == 4 || all[at].digits() == 6);
}

// Each of these reads from the front of `rest`, and moves it on.
bool take_clock(Pieces& rest, Moment& moment) {
  const auto skip = [&](std::size_t count) { rest = rest.subspan(count); };
  const Piece first = rest[0];
  skip(1);
  moment.grain = Moment::Grain::kTime;
  moment.minute = first.is("noon") ? 720 : 0;
  if (first.digits() == 0) return true;
  int hour = first.number(0, 2);
  int minute = first.digits() >= 4 ? first.number(2, 2) : 0;
  if (first.digits() == 6) moment.second = first.number(4);
  for (int* part : {&minute, &moment.second}) {
    if (first.digits() > 2 || !piece_at(rest, 0).is(part == &minute ? ":|h" : ":") ||
        piece_at(rest, 1).digits() != 2)
      break;
    *part = rest[1].number();
    skip(2);
    if (part == &minute || !piece_at(rest, 0).is(".") || piece_at(rest, 1).digits() == 0) continue;
    moment.fraction = rest[1].text;
    skip(2);
  }
  if (piece_at(rest, 0).is("am|pm")) {
    if (hour < 1 || hour > 12) return false;
    hour = hour % 12 + (rest[0].is("pm") ? 12 : 0);
  }
  if (piece_at(rest, 0).is("am|pm|uhr|h")) skip(1);
  moment.minute = 60 * hour + minute;
  return minute < 60 && moment.second <= 60 &&
         (hour < 24 || (moment.minute == 1440 && moment.second == 0));
}

bool take_zone(Pieces& rest, Moment& moment) {
  if ((moment.offset = zone_named(piece_at(rest, 0).text))) rest = rest.subspan(1);
  if (!piece_at(rest, 0).is("+|-") || piece_at(rest, 1).digits() == 0 || rest[1].spaced)
    return true;
  const bool whole = rest[1].digits() == 4;
  // 09:00-10:00 is a range, unless something shows that an offset is meant.
  if (rest[0].is("-") && !moment.offset && !whole && !rest[0].spaced) return true;
  if (moment.offset.value_or(0) != 0 || (!whole && !rest[1].is_short_number())) return false;
  const bool parted = !whole && piece_at(rest, 2).is(":") && piece_at(rest, 3).digits() == 2;
  const int hours = rest[1].number(0, 2);
  const int minutes = whole ? rest[1].number(2) : parted ? rest[3].number() : 0;
  moment.offset = (rest[0].is("-") ? -1 : 1) * (60 * hours + minutes);
  rest = rest.subspan(parted ? 4 : 2);
  return hours <= 14 && minutes < 60;
}

std::optional<std::int64_t> day_of(int year, int month, int day) {
  if (month > 12 || day > 31) return std::nullopt;
  const auto date = std::chrono::year(year) / month / day;
  if (!date.ok()) return std::nullopt;
  return std::chrono::sys_days(date).time_since_epoch().count();
}

int year_of(const Piece& piece, Moment& moment) {
  moment.short_year = piece.digits() == 2;
  return piece.number() + (!moment.short_year ? 0 : piece.number() < 69 ? 2000 : 1900);
}

// Week 1 is the one that has 4 January, and a week's year is its Thursday's.
std::optional<std::int64_t> week_day(int year, int week, int weekday) {
  const std::int64_t fourth = *day_of(year, 1, 4);
  const std::int64_t monday = fourth - days_past_monday(fourth) + 7 * (week - 1);
  if (week < 1 || weekday < 1 || weekday > 7 || monday + 3 > *day_of(year, 12, 31))
    return std::nullopt;
  return monday + weekday - 1;
}

// Three numbers, of which the last is the year.
void read_in_order(Pieces date, char separator, DateOrder order, Moment& moment) {
  const int year = year_of(date[2], moment);
  const auto day_first = day_of(year, date[1].number(), date[0].number());
  const auto month_first = day_of(year, date[0].number(), date[1].number());
  if (order != DateOrder::kDetect) {
    moment.day = order == DateOrder::kDayFirst ? day_first : month_first;
  } else if (separator != '-' || !moment.short_year) {  // 27-03-01 may start with its year
    moment.day = day_first ? day_first : month_first;
    moment.in_doubt = day_first && month_first && day_first != month_first && separator != '.';
  }
  if (day_first.has_value() != month_first.has_value())
    moment.shows = day_first ? DateOrder::kDayFirst : DateOrder::kMonthFirst;
}

void read_date(Pieces all, DateOrder order, Moment& moment) {
  std::vector<Piece> date;
  std::string shape;  // a letter for each piece that counts
  int month = 0;
  char separator = 0;
  std::optional<int> weekday;
  for (const Piece& piece : all) {
    if (piece.digits() == 0 && piece.is("/|.|-") && !date.empty() && separator == 0)
      separator = piece.text[0];
    if (piece.digits() > 0) {
      date.push_back(piece);
      shape += piece.is_short_number() ? 'n'
               : piece.digits() == 3   ? 'o'
               : piece.digits() == 4   ? 'y'
               : piece.digits() == 8   ? 'b'
                                       : '?';
    } else if (const auto named = month_named(piece.text)) {
      // "mar" is also a Tuesday, so of two names the later counts.
      if (month != 0 && shape != "m") return;
      if (month != 0) shape.clear();
      month = *named;
      shape += 'm';
    } else if (piece.is("w|q")) {
      shape += piece.text;
    } else if (!piece.is("/|.|-|,|(|)|'|t|at|um|à|a|om|las|of|the|de|del|den|feira|st|nd|rd|th|er|"
                         "年|月|日") &&
               !weekday_named(piece.text)) {
      return;
    } else if (piece.text.size() > 2 && weekday_named(piece.text)) {
      weekday = weekday_named(piece.text);
    }
  }
  const auto number = [&](std::size_t index) { return date[index].number(); };
  if (is_among(shape, "my|ym|ywn|yqn|qny") || (shape == "yn" && all.back().is("月")) ||
      (shape == "ny" && separator == '/'))
    moment.grain = Moment::Grain::kPeriod;
  const bool period = moment.grain == Moment::Grain::kPeriod;
  if (shape == "b")
    moment.day = day_of(date[0].number(0, 4), date[0].number(4, 2), date[0].number(6));
  if (shape == "ynn" && (separator != 0 || all[1].is("年")))
    moment.day = day_of(number(0), number(1), number(2));
  if (shape == "ymn") moment.day = day_of(number(0), month, number(1));
  if (is_among(shape, "nmy|mny") || (is_among(shape, "nmn|mnn") && date[1].digits() == 2))
    moment.day = day_of(year_of(date[1], moment), month, number(0));
  if (is_among(shape, "my|ym")) moment.day = day_of(number(0), month, 1);
  if (period && is_among(shape, "yn|ny"))
    moment.day = day_of(number(shape == "ny"), number(shape == "yn"), 1);
  if (is_among(shape, "yqn|qny"))
    moment.day = day_of(number(shape == "qny"), std::max(0, 3 * number(shape == "yqn") - 2), 1);
  if (is_among(shape, "ywn|ywnn"))
    moment.day = week_day(number(0), number(1), shape == "ywn" ? 1 : number(2));
  if (shape == "ywo") moment.day = week_day(number(0), number(1) / 10, number(1) % 10);
  if (shape == "yo" && separator == '-' && number(1) >= 1 &&
      *day_of(number(0), 1, 1) + number(1) - 1 <= *day_of(number(0), 12, 31))
    moment.day = *day_of(number(0), 1, 1) + number(1) - 1;
  // One of the two is a slip, and nothing says which.
  if (weekday && moment.day && days_past_monday(*moment.day) != *weekday) moment.day.reset();
  if (separator != 0 && (shape == "nny" || (shape == "nnn" && date[2].digits() == 2)))
    read_in_order(date, separator, order, moment);
}

}  // namespace

std::optional<Moment> parse_spelled(std::string_view text, DateOrder order) {
  if (text.size() > 100 || text.starts_with('-')) return std::nullopt;
  if (text.ends_with(']'))
    text = text.substr(0, text.rfind('['));  // a zone's name after its offset
  const std::string plain =
      absl::StrReplaceAll(plain_form(text), {{"a.m.", "am"}, {"p.m.", "pm"}, {"−", "-"}});
  const std::vector<Piece> all = pieces_of(plain);
  std::size_t time = 0;
  while (time < all.size() && !starts_time(all, time)) ++time;
  Moment moment;
  moment.is_iso = false;
  Pieces date = Pieces(all).first(time);
  Pieces rest = Pieces(all).subspan(time);
  if (!rest.empty() && (!take_clock(rest, moment) || !take_zone(rest, moment))) return std::nullopt;
  if (date.empty()) std::swap(date, rest);
  if (!rest.empty() || all.empty()) return std::nullopt;
  if (date.empty()) return moment;
  read_date(date, order, moment);
  if (!moment.day || (moment.grain == Moment::Grain::kPeriod && time < all.size()))
    return std::nullopt;
  return moment;
}

}  // namespace dofsp
