#include "input/values/date_words.h"

#include <array>
#include <string>
#include <utility>

namespace dofsp {
namespace {

// A space comes before each name, so that a search finds its start.
constexpr std::array<std::string_view, 12> kMonths = {
    " january januar jänner janvier enero gennaio janeiro januari",
    " february februar février fevrier febrero febbraio fevereiro februari",
    " march märz maerz mrz mars marzo março marco maart mrt",
    " april avril abril aprile",
    " may mai mayo maggio maio mei",
    " june juni juin junio giugno junho",
    " july juli juillet julio luglio julho",
    " august août aout agosto augustus",
    " september septembre septiembre settembre setembro",
    " october oktober octobre octubre ottobre outubro",
    " november novembre noviembre novembro",
    " december dezember décembre decembre diciembre dicembre dezembro"};

constexpr std::array<std::string_view, 7> kWeekdays = {
    " monday montag lundi lunes lunedì segunda maandag",
    " tuesday dienstag mardi martes martedì terça dinsdag",
    " wednesday mittwoch mercredi miércoles mercoledì quarta woensdag",
    " thursday donnerstag jeudi jueves giovedì quinta donderdag",
    " friday freitag vendredi viernes venerdì sexta vrijdag",
    " saturday samstag samedi sábado sabato zaterdag",
    " sunday sonntag dimanche domingo domenica zondag"};

}  // namespace

std::optional<int> month_named(std::string_view word) {
  std::optional<int> found;
  const std::string start = " " + std::string(word);
  for (std::size_t month = 0; word.size() >= 3 && month < kMonths.size(); ++month) {
    if (kMonths[month].find(start) == std::string_view::npos) continue;
    if (found) return std::nullopt;
    found = static_cast<int>(month) + 1;
  }
  return found;
}

std::optional<int> weekday_named(std::string_view word) {
  const std::string start = " " + std::string(word);
  for (std::size_t day = 0; word.size() >= 2 && day < kWeekdays.size(); ++day) {
    if (kWeekdays[day].find(start) != std::string_view::npos) return static_cast<int>(day);
  }
  return std::nullopt;
}

std::optional<int> zone_named(std::string_view word) {
  constexpr std::array<std::pair<std::string_view, int>, 16> kHours = {{{"z", 0},
                                                                        {"utc", 0},
                                                                        {"gmt", 0},
                                                                        {"cet", 1},
                                                                        {"mez", 1},
                                                                        {"cest", 2},
                                                                        {"mesz", 2},
                                                                        {"eet", 2},
                                                                        {"eest", 3},
                                                                        {"jst", 9},
                                                                        {"edt", -4},
                                                                        {"est", -5},
                                                                        {"mdt", -6},
                                                                        {"mst", -7},
                                                                        {"pdt", -7},
                                                                        {"pst", -8}}};
  for (const auto& [name, hours] : kHours) {
    if (name == word) return 60 * hours;
  }
  return std::nullopt;
}

}  // namespace dofsp
