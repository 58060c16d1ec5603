#include "input/calendars/components.h"

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>
#include <absl/strings/str_split.h>
#include <libical/ical.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "problem/limits.h"
#include "text/words.h"

namespace dofsp {
namespace {

constexpr std::string_view kKept =
    "UID|DTSTART|DTEND|DURATION|RRULE|EXRULE|RDATE|EXDATE|RECURRENCE-ID|SEQUENCE|STATUS|TRANSP|"
    "FREEBUSY|TZID|TZOFFSETFROM|TZOFFSETTO";

struct ContentLine {
  std::string name;  // in upper case
  std::vector<std::string> parameters;
  std::string value;
};

std::string stripped(std::string_view text) {
  return std::string(absl::StripAsciiWhitespace({text.data(), text.size()}));
}

// Unfolds the line at `at`, and moves past it.
std::string take_line(const std::string& content, std::size_t& at) {
  std::string line;
  for (bool first = true;
       at < content.size() && (first || content[at] == ' ' || content[at] == '\t'); first = false) {
    const std::size_t end = static_cast<std::size_t>(
        std::find_if(content.begin() + static_cast<std::ptrdiff_t>(at), content.end(),
                     [](char c) { return c == '\r' || c == '\n'; }) -
        content.begin());
    const std::size_t from = at + (first ? 0 : 1);
    line.append(content, from, end - from);
    at = std::min(content.find_first_not_of("\r\n", end), content.size());
  }
  return line;
}

ContentLine split_line(std::string_view line) {
  ContentLine parts;
  bool quoted = false;
  std::size_t from = 0;
  for (std::size_t at = 0; at < line.size(); ++at) {
    quoted ^= line[at] == '"';
    if (quoted || (line[at] != ';' && line[at] != ':')) continue;
    // Outlook leaves a name such as "(UTC+01:00) Berlin" without its quotes.
    const std::string_view so_far = line.substr(from, at - from);
    if (so_far.starts_with("TZID=") && line[at] == ':' && line.find(':', at + 1) != line.npos &&
        so_far.find('"') == so_far.npos)
      continue;
    if (from == 0) {
      parts.name = absl::AsciiStrToUpper(stripped(so_far));
    } else {
      parts.parameters.push_back(stripped(so_far));
    }
    from = at + 1;
    if (line[at] == ':') break;
  }
  if (from > 0) parts.value = stripped(line.substr(from));
  return parts;
}

// A zone's name goes to libical as hexadecimal, which no escape or quote can change.
std::string coded(std::string_view name) {
  std::string plain;
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (name[at] == '\\' && at + 1 < name.size()) ++at;
    if (name[at] != '"') plain += name[at];
  }
  return "x" + absl::BytesToHexString(plain);
}

// libical drops a list's values past the 500th, so each gets a line.
void keep_line(const ContentLine& line, std::string& kept) {
  std::string head = line.name;
  for (const std::string& parameter : line.parameters) {
    const std::string upper = absl::AsciiStrToUpper(parameter);
    const std::string_view name = std::string_view(upper).substr(0, upper.find('='));
    if (name == "TZID" && upper.size() > 5)
      head += ";TZID=" + coded(std::string_view(parameter).substr(5));
    if (is_among(name, "RANGE|FBTYPE")) head += ";" + upper;
  }
  const bool is_name = line.name == "UID" || line.name == "TZID";
  std::vector<std::string> values = {is_name ? coded(line.value)
                                             : absl::AsciiStrToUpper(line.value)};
  if (is_among(line.name, "RDATE|EXDATE|FREEBUSY"))
    values = absl::StrSplit(std::string(values[0]), ',', absl::SkipWhitespace());
  for (std::string& value : values) {
    value = stripped(value);
    while (value.ends_with(';')) value.pop_back();
    // The value shows its own type, which many programs leave unsaid.
    const bool timed = is_among(line.name, "DTSTART|DTEND|RDATE|EXDATE|RECURRENCE-ID");
    const char* type = !timed                          ? ""
                       : value.find('/') != value.npos ? ";VALUE=PERIOD"
                       : value.size() == 8             ? ";VALUE=DATE"
                                                       : "";
    if (!value.empty() || line.name == "DTSTART") kept += head + type + ":" + value + "\r\n";
  }
}

Component parse_component(const std::string& kept, const Text& text, std::size_t offset) {
  Component component(icalparser_parse_string(kept.c_str()), icalcomponent_free);
  if (!component || icalcomponent_count_errors(component.get()) > 0)
    text.fail(offset,
              "a time or a rule in the entry that starts here cannot be read; export the calendar "
              "again, or remove the entry");
  return component;
}

}  // namespace

void for_each_component(const Text& text, bool zones,
                        const std::function<void(Component, std::size_t)>& visit) {
  std::vector<std::string> open;
  std::string kept;
  std::size_t start = 0;
  const auto is_kept = [&] {
    if (open.size() < 2 || !is_among(open[1], zones ? "VTIMEZONE" : "VEVENT|VFREEBUSY"))
      return false;
    return open.size() == 2 ||
           (zones && open.size() == 3 && is_among(open[2], "STANDARD|DAYLIGHT"));
  };
  for (std::size_t at = 0; at < text.content.size();) {
    const std::size_t offset = at;
    ContentLine line = split_line(take_line(text.content, at));
    if (line.name.starts_with("\xEF\xBB\xBF")) line.name.erase(0, 3);
    if (line.name == "BEGIN") {
      open.push_back(absl::AsciiStrToUpper(line.value));
      const bool misplaced = is_among(open.back(), "VCALENDAR") != (open.size() == 1) ||
                             (open.size() > 2 && is_among(open.back(), "VEVENT|VFREEBUSY"));
      if (misplaced || open.size() > 10)
        text.fail(offset, "this starts an entry where none can be; export the calendar again");
      if (open.size() == 2) start = offset;
      if (is_kept()) kept += "BEGIN:" + open.back() + "\r\n";
    } else if (line.name == "END") {
      if (open.empty() || open.back() != absl::AsciiStrToUpper(line.value))
        text.fail(offset, "this ends an entry that has not begun; export the calendar again");
      if (is_kept()) kept += "END:" + open.back() + "\r\n";
      if (is_kept() && open.size() == 2)
        visit(parse_component(std::exchange(kept, {}), text, start), start);
      open.pop_back();
    } else if (is_kept() && is_among(line.name, kKept)) {
      if (line.value.size() > kMaxFieldBytes || line.value.find('\0') != line.value.npos)
        text.fail(offset, "this line is over the limit of 1 MiB, or is not text; remove it");
      keep_line(line, kept);
    }
  }
  if (!open.empty()) text.fail(text.content.size(), "the calendar is cut short; export it again");
}

}  // namespace dofsp
