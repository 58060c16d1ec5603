#include "input/values/answer.h"

#include <string>

#include "text/unicode.h"
#include "text/words.h"

namespace dofsp {
namespace {

constexpr std::string_view kYesWords =
    "yes|y|true|t|1|1.0|+|+1|ok|okay|sure|yep|fine|can|available|free|accept|accepted|acceptable|"
    "approve|approved|"
    "checked|selected|ja|j|wahr|oui|vrai|sí|si|sì|verdadero|vero|sim|verdadeiro|waar|tak|ano|igen|"
    "kyllä|da|evet|да|так|"
    "ναι|כן|نعم|हाँ|是|是的|可以|はい|예|네|✓|✔|✅|☑|☒|√|👍|○|◯|〇|●|[x]";
constexpr std::string_view kMaybeWords =
    "maybe|perhaps|possibly|tentative|if need be|if needed|if "
    "necessary|ifneedbe|(ok)|(yes)|(x)|(✓)|(✔)|?|~|vielleicht|"
    "evtl.|eventuell|notfalls|unter vorbehalt|wenn nötig|(ja)|peut-être|si nécessaire|si "
    "besoin|(oui)|quizá|quizás|tal vez|"
    "si es necesario|forse|talvez|misschien|może|kanske|может быть|возможно|也许|△";
constexpr std::string_view kNoWords =
    "no|n|false|f|0|0.0|-|-1|nope|never|not ok|can't|cannot|busy|unavailable|not "
    "available|reject|rejected|decline|declined|"
    "unchecked|nein|falsch|non|faux|falso|não|nao|nee|onwaar|nie|ne|nem|ei|nej|nei|nu|hayır|hayir|"
    "нет|ні|όχι|לא|لا|नहीं|否|不|不是|"
    "いいえ|아니요|아니오|☐|□|👎|🚫|[ ]|[]";

Answer answer_in(std::string_view word) {
  if (is_among(word, kYesWords)) return Answer::kYes;
  if (is_among(word, kMaybeWords)) return Answer::kMaybe;
  if (is_among(word, kNoWords)) return Answer::kNo;
  if (word == "x") return Answer::kLetterX;
  return is_among(word, "✗|✘|✕|✖|×|❌") ? Answer::kCross : Answer::kOther;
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
  const std::vector<std::string> words = words_of(heading);
  const auto any = [&](std::string_view list) { return has_word(heading, list); };
  const bool negated = any("not|can't|cannot|don't|won't|nicht|pas|niet");
  const bool accepts =
      any("answer|answers|response|reply|rsvp|vote|available|availability|accept|accepts|accepted|"
          "acceptable|approve|approved|ok|"
          "yes|tick|ticked|checked|selected|choice|chosen|attend|attending|suits|want|antwort|"
          "verfügbar|passt|zusage|"
          "réponse|disponible|dispo|respuesta|risposta|disponibile|resposta|disponível|antwoord|"
          "beschikbaar") ||
      is_among(
          plain_form(heading),
          "y/n|x|✓|✔|can|can do|can make "
          "it|can't|cannot|free|free?|works|works?|select|pick|include|check|ja/nein|oui/non") ||
      (any("can|can't|cannot|works") && any("you|i|me|we|us|make"));
  const bool refuses =
      any("busy|unavailable|unacceptable|blocked|veto|reject|rejected|exclude|excluded|decline|"
          "declined|conflict|belegt|occupé|indisponible|ocupado");
  if (accepts && refuses) return Heading::kAccepts;  // "Available/busy"
  if (accepts || refuses) return refuses != negated ? Heading::kRefuses : Heading::kAccepts;
  const bool asks_about_item = words.size() > 1 && is_among(words.front(), "is|has|supports");
  return asks_about_item || any("shared|deprecated|active|enabled|disabled|public|private|default|"
                                "archived|deleted|verified|count|quantity|qty|"
                                "rank|id|note|notes|comment|comments|remark|remarks|description")
             ? Heading::kAttribute
             : Heading::kPlain;
}

}  // namespace dofsp
