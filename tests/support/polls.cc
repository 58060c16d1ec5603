#include "support/polls.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "problem/names.h"

namespace dofsp::test {
namespace {

struct TestScale {
  const char* text;
  std::int64_t least, most, step;  // in hundredths
};

// The first six start at 0 or above.
constexpr std::array<TestScale, 9> kScales = {{{"", 0, 200, 100},
                                               {"1:5", 100, 500, 100},
                                               {"0.5:2:0.25", 50, 200, 25},
                                               {"10:70:15", 1000, 7000, 1500},
                                               {"3:3", 300, 300, 100},
                                               {"0:0", 0, 0, 100},
                                               {"-2:2:0.5", -200, 200, 50},
                                               {"-7.25:-1.25:3", -725, -125, 300},
                                               {"-1000:1000:0.01", -100000, 100000, 1}}};

const TestScale& scale_of(const Question& question) {
  return *std::ranges::find(kScales, question.ratings.scale,
                            [](const TestScale& each) { return std::string(each.text); });
}

}  // namespace

Poll Poll::draw(Random& random, Scheme scheme, std::size_t parties, std::uint64_t items) {
  Poll poll{Instance::draw(random, parties, items), {}};
  Question& question = poll.question;
  if (random() % 2 == 0 || !has_gates(scheme))
    question.top = between(random, 1, random() % 8 == 0 ? items + 2 : 6);
  if (!has_gates(scheme)) return poll;
  // Every count of acceptances should come up, and not only those near all.
  for (std::uint64_t rank = 0, thin = random() % 3; rank < items && thin > 0; ++rank) {
    const std::uint64_t percent = random() % (thin == 1 ? 101 : 4);
    for (BitVector& set : poll.instance.sets) {
      if (random() % 100 >= percent) set.bytes()[rank / 8] &= ~(1 << rank % 8);
    }
  }
  question.prefer = static_cast<Preference>(random() % 4);
  if (random() % 2 == 0 && question.prefer != Preference::kLowestTotal)
    question.quorum = between(random, 1, parties);
  while (random() % 3 == 0) question.require.push_back(random() % parties);
  if (question.prefer < Preference::kHighestTotal) return poll;
  const TestScale& scale = kScales[random() % (question.quorum > 0 ? 6 : kScales.size())];
  question.ratings = {"rating", scale.text};
  poll.hundredths.assign(parties, std::vector<std::int64_t>(items));
  const bool extremes = random() % 2 == 0;
  for (auto& ratings : poll.hundredths) {
    for (std::int64_t& rating : ratings)
      rating = extremes ? (random() % 8 == 0 ? scale.least : scale.most)
                        : scale.least +
                              scale.step * static_cast<std::int64_t>(between(
                                               random, 0, (scale.most - scale.least) / scale.step));
  }
  return poll;
}

Plan Poll::plan(const Layout& layout, Request request) const {
  return make_plan(layout, instance.levels, request, false,
                   Criteria::of(question, instance.sets.size()), absent);
}

std::vector<BitVector> Poll::inputs() const {
  const Criteria criteria = Criteria::of(question, instance.sets.size());
  std::vector<BitVector> all = instance.sets;
  for (std::size_t party = 0; party < hundredths.size(); ++party) {
    Rated rated{criteria.scale, {}};
    for (const std::int64_t rating : hundredths[party])
      rated.steps.push_back((rating - scale_of(question).least) / scale_of(question).step);
    all[party] = criteria.rated_input(all[party], rated);
  }
  return all;
}

Run Poll::run(const Plan& plan, std::uint64_t seed, const LocalOptions& options) const {
  return Instance{instance.levels, inputs()}.run(plan, seed, options);
}

std::string Poll::plain(Request request) const {
  const bool solves = request.operation == Operation::kSolve;
  const Preference prefer = solves ? question.prefer : Preference::kScore;
  const std::size_t parties = instance.sets.size(), answered = parties - absent.size();
  const std::size_t needed = question.quorum > 0           ? question.quorum
                             : prefer == Preference::kMost ? 1
                                                           : answered;
  const std::int64_t direction = prefer == Preference::kLowestTotal ? 1 : -1;
  std::map<std::pair<std::int64_t, std::uint64_t>, std::vector<std::uint64_t>> groups;
  std::uint64_t count = 0;
  for (std::uint64_t rank = 0; rank < instance.levels.items(); ++rank) {
    std::size_t accepting = 0;
    std::int64_t total = 0;
    for (std::size_t party = 0; party < parties; ++party) {
      if (std::ranges::count(absent, party) > 0 || !instance.sets[party].test(rank)) continue;
      ++accepting;
      total += prefer == Preference::kScore  ? 0
               : prefer == Preference::kMost ? 100
                                             : hundredths[party][rank];
    }
    if (accepting < needed || !std::ranges::all_of(question.require, [&](std::size_t party) {
          return instance.sets[party].test(rank);
        }))
      continue;
    groups[{direction * total, solves ? instance.levels.level_of(rank) : 0}].push_back(rank);
    ++count;
  }
  if (request.stops_at(count))
    return fmt::format("{} {}", count < request.threshold ? "below-threshold" : "found", count);
  std::string words;
  count = 0;
  for (const auto& [key, ranks] : groups) {
    words += fmt::format(" [{} = {}]", fmt::join(ranks, " "), direction * key.first);
    if ((count += ranks.size()) >= question.top) break;
  }
  return fmt::format("{} {}{}",
                     count == 0 ? "infeasible"
                     : solves   ? "optimal"
                                : "found",
                     count, words);
}

std::string in_words(const Plan& plan, const Outcome& outcome) {
  std::string words = fmt::format("{} {}", name_of(outcome.status), outcome.count);
  outcome.for_each_group([&](const Opening& where, const BitVector& items) {
    std::vector<std::uint64_t> ranks;
    items.for_each_one([&](std::uint64_t bit) { ranks.push_back(where.ranks.begin + bit); });
    const std::string total = plan.criteria.total(where.key, plan.answered());
    words += fmt::format(" [{} = {}]", fmt::join(ranks, " "),
                         total.empty() ? 0 : std::llround(100 * std::stod(total)));
  });
  return words;
}

}  // namespace dofsp::test
