#include <fmt/format.h>

#include "harness.h"
#include "nodes.h"

namespace dofsp::bench {
namespace {

constexpr std::uint64_t kQuestionItems = 1 << 24;
constexpr std::size_t kQuestionParties = 16;

void compare_questions(const std::vector<Work>& works,
                       const std::function<Cost(std::size_t)>& cost) {
  const std::vector<double> times = race(works, 15);
  show("  the plain question", describe(times[0], cost(0)));
  show("  a quorum of 9", describe(times[1], cost(1)));
  show("  --most", describe(times[2], cost(2)));
  judge("    quorum / plain", times[1] / times[0], 1.5);
  judge("    most / plain", times[2] / times[0], 2.5);
}

void questions() {
  const std::array<Question, 3> asked = {{{}, {.quorum = 9}, {.prefer = Preference::kMost}}};
  const Catalog catalog = Catalog::ranked(kQuestionItems);
  std::vector<Words> words;
  for (std::size_t party = 0; party < kQuestionParties; ++party)
    words.push_back(worst_set(party, kQuestionItems));
  const std::vector<Set> sets = to_sets(catalog, std::move(words));
  std::array<Result, 3> results;
  std::deque<Nodes> jobs;
  std::vector<Work> here, apart;
  for (std::size_t i = 0; i < asked.size(); ++i) {
    here.emplace_back([&, i] {
      results[i] = solve(catalog, sets, {.scheme = Scheme::kShares, .question = asked[i]});
      require(results[i].items == Words{kQuestionItems - 1});
    });
    apart.emplace_back([&job = jobs.emplace_back(Scheme::kShares, kQuestionParties, kQuestionItems,
                                                 asked[i])] { job.solve(); });
  }
  show("in one process, submissions included", "");
  compare_questions(here, [&](std::size_t i) { return results[i].cost; });
  show("a process for each node", "");
  compare_questions(apart, [&](std::size_t i) { return jobs[i].cost; });
}

const Register kQuestions("questions: shares, K = 2^24, N = 16, the winner last", questions);

}  // namespace
}  // namespace dofsp::bench
