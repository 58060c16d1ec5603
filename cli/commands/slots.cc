#include "dofsp/slots.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <memory>

#include "console.h"
#include "input/values/date_words.h"
#include "input/values/span.h"
#include "text/words.h"
#include "values.h"

namespace dofsp::cli {
namespace {

struct SlotsArguments {
  Value from, to, days, hours, length, every, zone;
};

std::chrono::sys_days to_day(std::string_view option, const std::string& text) {
  const std::optional<Moment> day = Moment::parse(text);
  if (!day || day->grain != Moment::Grain::kDay || day->in_doubt || day->short_year)
    throw InputError(
        fmt::format("{} cannot be {}; give a day, such as 2027-03-01", option, quote(text)));
  return std::chrono::sys_days(std::chrono::days(*day->day));
}

std::array<bool, 7> to_weekdays(const std::string& list) {
  std::array<bool, 7> days{};
  for (const std::string& part : to_list("--days", list)) {
    const std::size_t hyphen = part.find('-');
    const auto first = weekday_named(fold_case(part.substr(0, hyphen))),
               last = weekday_named(fold_case(part.substr(hyphen + 1)));
    if (!first || !last)
      throw InputError(
          fmt::format("--days cannot be {}; write it like mon-fri or mon,wed,sat", quote(part)));
    for (int day = *first; day <= *last + (*last < *first ? 7 : 0); ++day)
      days.at(static_cast<std::size_t>(day % 7)) = true;
  }
  return days;
}

std::pair<std::chrono::minutes, std::chrono::minutes> to_hours(std::string text) {
  const std::string given = text;
  if (const std::size_t hyphen = text.find('-');
      hyphen != text.npos && text.find_first_not_of("0123456789-") == text.npos)
    text = text.substr(0, hyphen) + ":00" + text.substr(hyphen) + ":00";
  const std::optional<Span> span = Span::parse(text, DateOrder::kDetect, Span::Hyphen::kRange);
  if (!span || !span->end || span->start.day || span->start.offset)
    throw InputError(
        fmt::format("--hours cannot be {}; write it like 09:00-17:00, or 09:00-12:00,13:00-17:00",
                    quote(given)));
  return {std::chrono::minutes(span->start.minute), std::chrono::minutes(span->end->minute)};
}

// "45m", "1h30m", "1.5h" or "90".
std::chrono::minutes to_minutes(std::string_view option, const std::string& text) {
  double minutes = 0;
  for (std::string_view rest = text; !rest.empty() && minutes >= 0;) {
    double number = -1;
    rest = {std::from_chars(rest.begin(), rest.end(), number, std::chars_format::fixed).ptr,
            rest.end()};
    const std::string_view unit = rest.substr(0, rest.find_first_of("0123456789"));
    rest.remove_prefix(unit.size());
    const double factor = is_among(trim(unit), "|m|min") ? 1
                          : is_among(trim(unit), "h|hr") ? 60
                          : trim(unit) == "d"            ? 1440
                                                         : -1;
    minutes = number >= 0 && factor > 0 ? minutes + number * factor : -1;
  }
  if (!(minutes >= 1 && minutes < 1e6) || minutes != std::floor(minutes))
    throw InputError(fmt::format("{} cannot be {}; give whole minutes, such as 45m or 1h30m",
                                 option, quote(text)));
  return std::chrono::minutes(static_cast<int>(minutes));
}

int slots(const SlotsArguments& a) {
  SlotOptions options{to_day("--from", *a.from), to_day("--to", *a.to)};
  if (a.days) options.days = to_weekdays(*a.days);
  if (a.hours) options.hours.clear();
  for (const std::string& range :
       a.hours ? to_list("--hours", *a.hours) : std::vector<std::string>())
    options.hours.push_back(to_hours(range));
  if (a.length) options.length = to_minutes("--length", *a.length);
  if (a.every) options.every = to_minutes("--every", *a.every);
  if (a.zone) options.zone = *a.zone;
  const std::string table = make_slots(options);
  print(table);
  Console(false).say(
      fmt::format("{}, in {}{}",
                  counted(static_cast<std::uint64_t>(std::ranges::count(table, '\n')) - 1, "slot"),
                  options.zone, a.zone ? "" : "; --zone chooses another time zone"));
  return kExitResult;
}

}  // namespace

Command slots_command() {
  const auto arguments = std::make_shared<SlotsArguments>();
  SlotsArguments& a = *arguments;
  return {"slots",
          "Print a catalog of meeting slots, for sets that are calendars",
          "dofsp slots --from 2027-03-01 --to 2027-03-12 --days mon-fri --zone Europe/Berlin > "
          "slots.csv",
          {{"--from", "DAY", "The first day", &a.from, true},
           {"--to", "DAY", "The last day", &a.to, true},
           {"--days", "DAYS", "Such as mon-fri or mon,wed (default: every day)", &a.days},
           {"--hours", "FROM-TO[,...]", "When slots may be (default 09:00-17:00)", &a.hours},
           {"--length", "TIME", "How long a slot is (default 60m)", &a.length},
           {"--every", "TIME", "From one start to the next (default: the length)", &a.every},
           {"--zone", "ZONE", "Such as Europe/Berlin or +01:00 (default UTC)", &a.zone}},
          [arguments] { return slots(*arguments); }};
}

}  // namespace dofsp::cli
