#include "question_arguments.h"

#include <algorithm>

#include "problem/criteria.h"
#include "problem/limits.h"
#include "text/amounts.h"
#include "values.h"

namespace dofsp::cli {

void QuestionArguments::add_to(Command& command, bool ranks) {
  command.arguments.insert(
      command.arguments.end(),
      {{"--quorum", "T", "Take items that at least T parties accept (default: all)", &quorum},
       {"--require", "NAME[,NAME]",
        "Parties that must be among them. Without names, their numbers from 1", &require}});
  if (!ranks) return;
  command.arguments.insert(
      command.arguments.end(),
      {{"--top", "N", "The best N items, best first, with any that tie with the last", &top},
       {"--most", "", "Prefer the items that the most parties accept", &most},
       {"--maximize-total", "COLUMN",
        "Prefer the highest sum of the sets' private ratings in this column", &maximize_total},
       {"--minimize-total", "COLUMN", "Prefer the lowest such sum", &minimize_total},
       {"--scale", "MIN:MAX[:STEP]",
        "The numbers that a rating may be. Without it, yes is 2 and maybe is 1", &scale}});
}

Question QuestionArguments::question(const std::vector<std::string>& parties) const {
  if (most + maximize_total.has_value() + minimize_total.has_value() > 1) {
    throw InputError(
        "--most, --maximize-total and --minimize-total each rank the items; give one. For the best "
        "total among any who accept, give --maximize-total with --quorum 1");
  }
  if (maximize_total == "" || minimize_total == "" || scale == "")
    throw InputError(
        "a total's column or its scale is empty; give one, such as --maximize-total rating --scale "
        "1:5");
  Question made{
      .prefer = most             ? Preference::kMost
                : maximize_total ? Preference::kHighestTotal
                : minimize_total ? Preference::kLowestTotal
                                 : Preference::kScore,
      .ratings = {maximize_total.value_or(minimize_total.value_or("")), scale.value_or("")}};
  if (top) made.top = to_number("--top", *top, 1, kMaxTop);
  if (quorum) made.quorum = to_number("--quorum", *quorum, 1, parties.size());
  for (const std::string& name :
       require ? to_list("--require", *require) : std::vector<std::string>()) {
    const auto party = std::ranges::find(parties, name);
    if (party == parties.end()) {
      throw InputError(fmt::format(
          "--require cannot be {}; give {}", quote(name),
          parties.front() == "1" ? fmt::format("a party's number, from 1 to {}", parties.size())
                                 : fmt::format("some of: {}", some_of(parties))));
    }
    made.require.push_back(static_cast<std::size_t>(party - parties.begin()));
  }
  static_cast<void>(Criteria::of(made, parties.size()));
  return made;
}

Question QuestionArguments::question(std::size_t parties) const {
  std::vector<std::string> numbers;
  while (numbers.size() < parties) numbers.push_back(std::to_string(numbers.size() + 1));
  return question(numbers);
}

void QuestionArguments::check_agrees(const Question& fixed,
                                     const std::vector<std::string>& parties) const {
  QuestionArguments whole = *this;
  if (!quorum && fixed.quorum > 0) whole.quorum = std::to_string(fixed.quorum);
  if (!most && !maximize_total && !minimize_total) {
    whole.most = fixed.prefer == Preference::kMost;
    if (fixed.prefer == Preference::kHighestTotal) whole.maximize_total = fixed.ratings.column;
    if (fixed.prefer == Preference::kLowestTotal) whole.minimize_total = fixed.ratings.column;
  }
  if (!scale && !whole.most && !fixed.ratings.scale.empty()) whole.scale = fixed.ratings.scale;
  Question asked = whole.question(parties);
  if (!top) asked.top = fixed.top;
  if (!require) asked.require = fixed.require;
  if (Criteria::of(asked, parties.size()) != Criteria::of(fixed, parties.size()) ||
      !same_name(asked.ratings.column, fixed.ratings.column)) {
    throw InputError(
        "the question is a term of the job, and this job asks another; drop the question's "
        "options, or give them to `dofsp init` for a new job");
  }
}

Scheme default_scheme(const Question& question, std::size_t parties) {
  return Criteria::of(question, parties).adds() ? Scheme::kShares : Scheme::kSieve;
}

}  // namespace dofsp::cli
