#include "input/values/span.h"

#include <utility>

#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {
namespace {

// The end may leave out what it shares with the start, and the start its am or pm and its zone.
std::optional<Span> join_ends(const std::string& left, const std::string& right, DateOrder order) {
  std::optional<Moment> end = Moment::parse(right, order);
  if (!end) return std::nullopt;
  std::optional<Moment> start = Moment::parse(left, order);
  const auto twelve_hour = [](const std::string& text) {
    return text.find("am") != text.npos || text.find("pm") != text.npos ||
           text.find(".m.") != text.npos;
  };
  if (!end->day && twelve_hour(right) && !left.empty() && is_digit(left.back())) {
    const auto afternoon = Moment::parse(left + " pm", order);
    if (afternoon)
      start = afternoon->minute <= end->minute ? afternoon : Moment::parse(left + " am", order);
  }
  if (!start || (end->day && !start->day) || (!end->day && start->grain != Moment::Grain::kTime))
    return std::nullopt;
  if (!start->offset) start->offset = end->offset;
  if (!end->offset) end->offset = start->offset;
  if (!end->day) {
    end->day = start->day;
    if (end->order() <= start->order()) end->minute += 1440;
  }
  if (!start->in_doubt && end->in_doubt && start->shows != DateOrder::kDetect)
    return join_ends(left, right, start->shows);
  if (start->in_doubt && end->shows != DateOrder::kDetect)
    return join_ends(left, right, end->shows);
  start->in_doubt = start->in_doubt || end->in_doubt;
  if (start->shows == DateOrder::kDetect) start->shows = end->shows;
  if (!start->in_doubt && end->order() < start->order()) return std::nullopt;
  start->is_iso = false;
  return Span{std::move(*start), std::move(end)};
}

std::optional<Span> parse_range(std::string_view text, DateOrder order) {
  if (text.size() > 200) return std::nullopt;
  const std::string plain = plain_form(text);
  for (const std::string_view separator :
       {" to ", " until ", " bis ", " au ", " - ", "--", "..", "/", "-"}) {
    for (std::size_t at = plain.find(separator); at != plain.npos;
         at = plain.find(separator, at + 1)) {
      const std::string left(trim(std::string_view(plain).substr(0, at)));
      if (auto span = join_ends(
              left, std::string(trim(std::string_view(plain).substr(at + separator.size()))),
              order))
        return span;
    }
  }
  return std::nullopt;
}

}  // namespace

HyphenSign hyphen_sign(std::string_view text) {
  if (text.size() < 10 || text[text.size() - 6] != '-' || text[text.size() - 3] != ':')
    return HyphenSign::kNone;
  const std::optional<Moment> zoned = Moment::parse_iso(text);
  if (!zoned || !zoned->offset) return HyphenSign::kNone;
  const int behind = -*zoned->offset;
  // Newfoundland's two and the Marquesas' are the only half hours behind UTC.
  if (behind > 720 ||
      (behind % 60 != 0 && behind != 150 && behind != 210 && behind != 270 && behind != 570))
    return HyphenSign::kNoOffset;
  const bool plain_start = text.find_first_of("Tt") == text.npos &&
                           text.find(':', text.find(':') + 1) == text.size() - 3;
  return plain_start && behind > zoned->minute ? HyphenSign::kRisingTimes : HyphenSign::kIsoOffset;
}

std::optional<Span> Span::parse(std::string_view text, DateOrder order, Hyphen hyphen) {
  const HyphenSign sign = hyphen == Hyphen::kZone ? HyphenSign::kNone : hyphen_sign(text);
  if (sign == HyphenSign::kNone ||
      (sign == HyphenSign::kIsoOffset && hyphen == Hyphen::kLikelier)) {
    if (std::optional<Moment> moment = Moment::parse(text, order)) return Span{std::move(*moment)};
  }
  return parse_range(text, order);
}

}  // namespace dofsp
