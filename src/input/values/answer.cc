#include "input/values/answer.h"

#include <absl/strings/str_split.h>

#include <string>
#include <unordered_map>

#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {
namespace {

constexpr std::string_view kYesWords =
    "yes|y|true|t|1|1.0|+|+1|ok|okay|sure|yep|fine|can|available|free|accept|accepted|"
    "acceptable|approve|approved|checked|selected|ja|j|wahr|oui|vrai|sí|si|sì|verdadero|vero|"
    "sim|verdadeiro|waar|tak|ano|igen|kyllä|da|evet|да|так|ναι|כן|نعم|हाँ|"
    "是|是的|可以|はい|예|네|✓|✔|✅|☑|☒|√|👍|🟢|○|◯|〇|●|[x]";
constexpr std::string_view kMaybeWords =
    "maybe|perhaps|possibly|tentative|if need be|if needed|if necessary|ifneedbe|(ok)|(yes)|(x)|"
    "(✓)|(✔)|?|~|vielleicht|evtl.|eventuell|notfalls|unter vorbehalt|wenn nötig|(ja)|"
    "peut-être|si nécessaire|si besoin|(oui)|quizá|quizás|tal vez|si es necesario|forse|"
    "talvez|misschien|może|kanske|может быть|возможно|也许|△|🟡|"
    "under reserve|sous réserve";
constexpr std::string_view kNoWords =
    "no|n|false|f|0|0.0|-|-1|nope|never|not ok|can't|cannot|busy|unavailable|not available|"
    "reject|rejected|decline|declined|unchecked|unknown|nein|falsch|non|faux|falso|não|nao|nee|"
    "onwaar|nie|ne|nem|ei|nej|nei|nu|hayır|hayir|нет|ні|όχι|לא|لا|नहीं|否|"
    "不|不是|いいえ|아니요|아니오|☐|□|👎|🚫|🔴|[ ]|[]";

constexpr std::string_view kNegations =
    "no|not|non|isn't|aren't|doesn't|don't|can't|cannot|won't|unable|nicht|kein|keine|pas|niet|"
    "não";
constexpr std::string_view kAcceptHeadings =
    "answer|answers|response|reply|rsvp|vote|available|availability|accept|accepts|accepted|"
    "acceptable|approve|approved|ok|yes|tick|ticked|checked|selected|choice|chosen|attend|"
    "attending|suits|want|antwort|verfügbar|passt|zusage|réponse|disponible|dispo|respuesta|"
    "risposta|disponibile|resposta|disponível|antwoord|beschikbaar";
constexpr std::string_view kWholeAcceptHeadings =
    "y/n|x|✓|✔|can|can do|can make it|free|free?|works|works?|select|pick|include|check|ja|"
    "oui|ja/nein|oui/non";
constexpr std::string_view kRefuseHeadings =
    "busy|unavailable|unacceptable|impossible|blocked|veto|reject|rejected|exclude|excluded|"
    "decline|declined|conflict|conflicts|clash|clashes|absent|dislike|avoid|banned|barred|"
    "blacklist|"
    "blacklisted|blocklist|blocklisted|denied|denylist|disallowed|forbidden|prohibited|refused|"
    "vetoed|belegt|abwesend|"
    "absage|occupé|indisponible|ocupado";
constexpr std::string_view kWholeRefuseHeadings =
    "booked|booked?|away|away?|taken|taken?|remove|drop|skip|out of office|ruled out|on leave";

Answer answer_in(std::string_view word) {
  static const auto known = [] {
    std::unordered_map<std::string, Answer> all = {{"x", Answer::kLetterX}};
    for (const auto& [list, answer] : {std::pair{kYesWords, Answer::kYes},
                                       {kMaybeWords, Answer::kMaybe},
                                       {kNoWords, Answer::kNo},
                                       {"✗|✘|✕|✖|×|❌", Answer::kCross}}) {
      for (const auto each : absl::StrSplit(absl::string_view(list.data(), list.size()), '|'))
        all.emplace(each, answer);
    }
    return all;
  }();
  const auto found = known.find(std::string(word));
  return found == known.end() ? Answer::kOther : found->second;
}

}  // namespace

Answer read_answer(std::string_view cell) {
  cell = trim(cell);
  if (cell.empty()) return Answer::kBlank;
  if (cell.size() > 200) return Answer::kOther;
  const std::string plain = plain_form(cell);
  const Answer whole = answer_in(plain);
  // A remark may follow a word, as in "No, sorry".
  const std::string_view first =
      trim(std::string_view(plain).substr(0, plain.find_first_of(",.!(")));
  return whole != Answer::kOther || first.size() < 2 || is_digit(first.back()) ||
                 plain.starts_with("no. ")
             ? whole
             : answer_in(first);
}

Heading read_heading(std::string_view heading) {
  const std::string plain = plain_form(heading);
  // A heading that offers both answers negates nothing.
  const bool offers_both =
      has_word(heading, "yes|ja|oui|sí|si") || plain.find("or not") != plain.npos;
  const auto any = [&](std::string_view list) { return has_word(heading, list); };
  const bool negated = !offers_both && any(kNegations);
  const bool personal = any("you|i|me|we|us");
  const bool accepts =
      any(kAcceptHeadings) || is_among(plain, kWholeAcceptHeadings) ||
      ((personal || negated) && any("can|can't|cannot|make|work|works|free|go|possible|fine"));
  const bool refuses = any(kRefuseHeadings) || is_among(plain, kWholeRefuseHeadings);
  if (is_among(plain, "no|nein|non|nee")) return Heading::kRefuses;
  if (accepts && refuses && !negated) return Heading::kAccepts;  // "Available/busy"
  if (accepts || refuses) return refuses != negated ? Heading::kRefuses : Heading::kAccepts;
  if (negated || any("note|notes|comment|comments|remark|remarks|description|out|off|never|too"))
    return Heading::kUnclear;
  const std::vector<std::string> words = words_of(heading);
  const bool asks_about_item = words.size() > 1 && is_among(words.front(), "is|has|supports");
  const bool attribute =
      asks_about_item || any("shared|deprecated|active|enabled|disabled|public|private|default|"
                             "archived|deleted|verified|count|quantity|qty|rank|id");
  return attribute && !personal && !any("it|this|that") ? Heading::kAttribute : Heading::kPlain;
}

}  // namespace dofsp
