#include "deployment.h"

namespace dofsp::bench {
namespace {

void questions() {
  const auto asking = [](test::Words question) {
    return Setting{.scheme = Scheme::kShares, .parties = 16, .question = std::move(question)};
  };
  Deployment plain(asking({})), quorum(asking({"--quorum", "9"})), most(asking({"--most"}));
  const std::vector<double> times = race_timed(
      {[&] { return plain.solve(); }, [&] { return quorum.solve(); }, [&] { return most.solve(); }},
      9);
  show("the plain question", describe(times[0], plain.cost));
  show("a quorum of 9", describe(times[1], quorum.cost));
  show("--most", describe(times[2], most.cost));
  judge("  quorum / plain", times[1] / times[0], 1.5);
  judge("  most / plain", times[2] / times[0], 2.5);
}

const Register kQuestions("questions: shares, K = 2^24, N = 16, the winner last", questions);

}  // namespace
}  // namespace dofsp::bench
