#include <set>

#include "support/cheats.h"
#include "support/checks.h"

// `./dev mutants` takes each check out in turn, and shows that this test then fails.
namespace dofsp::test {
namespace {

struct SmallJob {
  Question question;
  Request request{};
  unsigned helpers = 0;
};

constexpr std::uint64_t kTamperedItems = 7;

// Every run is made twice. The second has the same result and the same set at the cheat, and other
// secrets, so anything that differs between the two is more than the result implies.
class TamperedJob {
 public:
  TamperedJob(const SmallJob& job, NodeId cheat, std::set<std::string>& causes)
      : request_(job.request),
        cheat_(cheat),
        causes_(causes),
        layout_(Scheme::kTrio, Topology::kRing, {2, 2, 2, 2}, job.helpers) {
    do {
      polls_[0] = draw(job);
    } while (polls_[0].plain({Operation::kCount}) < "found 2" || !find_twin(job));
    plan_.emplace(polls_[0].plan(layout_, request_));
    plan_->tuning.fan_out = 3;
    truth_ = run_with(polls_[0], *plan_, {});
    EXPECT_EQ(in_words(*plan_, truth_[kLeader].outcome.value()), polls_[0].plain(request_));
  }

  void spoil_every_message() {
    const auto& sent = truth_.at(cheat_).sent;
    std::map<Kind, std::size_t> shares;
    for (std::size_t index = 0; index < sent.size() && !testing::Test::HasFailure(); ++index) {
      const Message& honest = sent[index].second;
      SCOPED_TRACE(testing::Message() << "node " << cheat_ << ", message " << index << ", of kind "
                                      << static_cast<int>(honest.kind));
      const auto on_wire = [&](const std::function<void(Bytes&)>& spoil) {
        check([=, this] {
          return Cheat{cheat_, [=, seen = std::size_t{0}](NodeId, Message& message) mutable {
                         if (seen++ == index) spoil(message.body);
                         return true;
                       }};
        });
      };
      const std::size_t byte = random_() % honest.body.size();
      on_wire([=](Bytes& body) { body[byte] ^= 1; });
      if (honest.kind == Kind::kKey) on_wire([](Bytes& body) { body[32] ^= 1; });
      if (honest.kind == Kind::kChallenge && index < 20)
        on_wire([](Bytes& body) { std::fill(body.end() - 16, body.end(), 0); });
      if (honest.kind != Kind::kProduct && honest.kind != Kind::kOutcomes) continue;
      // A changed input would only be another set. Tests are spoiled from each one on.
      const std::size_t which = shares[honest.kind]++,
                        tests = honest.kind == Kind::kOutcomes ? honest.body.size() / 16 : 1;
      for (std::size_t first = 0; first < tests; ++first) {
        check(
            [&] {
              return Cheat{.node = cheat_,
                           .at_source = [=, due = honest.kind, seen = std::size_t{0}](
                                            Kind kind, Bytes& share) mutable {
                             if (kind == due && seen++ == which)
                               share[due == Kind::kOutcomes ? 16 * first : byte] ^= 1;
                           }};
            },
            honest.kind == Kind::kProduct ? std::optional(which) : std::nullopt);
      }
    }
  }

  // The last party gives one node another copy of a share than its neighbour gets.
  void spoil_ballots() {
    for (std::uint64_t bit = 0; bit < kTamperedItems; ++bit) {
      check([&] {
        return Cheat{.node = 3,
                     .in_ballots = [bit, node = layout_.holders()[bit % 3]](NodeId self,
                                                                            Holdings& holdings) {
                       Shares copies = *holdings.shares[3];
                       copies[0].bytes()[0] ^= self == node ? 1 << bit : 0;
                       holdings.shares[3] = std::make_shared<Shares>(copies);
                     }};
      });
    }
  }

 private:
  Poll draw(const SmallJob& job) {
    Poll poll{{Levels(kTamperedItems, {0, 1, 3, 4, 6}), {}}, job.question};
    for (int party = 0; party < 4; ++party) {
      poll.instance.sets.emplace_back(std::vector{random_() | random_()}, kTamperedItems);
      if (job.question.ratings.column.empty()) continue;
      auto& ratings = poll.hundredths.emplace_back(kTamperedItems);
      for (std::int64_t& rating : ratings) rating = 100 * between(random_, 1, 2);
    }
    return poll;
  }

  bool find_twin(const SmallJob& job) {
    for (int tries = 0; tries < 300; ++tries) {
      polls_[1] = draw(job);
      if (cheat_ < 4) polls_[1].instance.sets[cheat_] = polls_[0].instance.sets[cheat_];
      if (cheat_ < polls_[1].hundredths.size())
        polls_[1].hundredths[cheat_] = polls_[0].hundredths[cheat_];
      if (polls_[1].plain(request_) == polls_[0].plain(request_)) return true;
    }
    return false;
  }

  void check(const std::function<Cheat()>& make_cheat,
             std::optional<std::size_t> flipped_gate = {}) {
    const auto fates = run_with(polls_[0], *plan_, make_cheat()),
               twins = run_with(polls_[1], *plan_, make_cheat());
    for (const auto& [node, fate] : fates) {
      if (node == cheat_) continue;
      causes_.insert(fate.abort);
      if (fate.outcome && layout_.seat(node).party) {
        ASSERT_EQ(in_words(*plan_, *fate.outcome), polls_[0].plain(request_)) << "a wrong answer";
      }
      ASSERT_EQ(fate.revealed + fate.abort, twins.at(node).revealed + twins.at(node).abort)
          << "a leak";
      if (flipped_gate) {
        ASSERT_FALSE(opens_after(fate, *flipped_gate)) << "an opening before the proof";
      }
    }
  }

  Random random_{16};
  Request request_;
  NodeId cheat_;
  std::set<std::string>& causes_;
  Layout layout_;
  std::array<Poll, 2> polls_;
  std::optional<Plan> plan_;
  std::map<NodeId, Fate> truth_;
};

TEST(Tampering, HonestNodesEndRightOrAbortAndOpenNothingMore) {
  std::set<std::string> causes;
  for (const SmallJob& job :
       std::vector<SmallJob>{{},
                             {{.top = 3}},
                             {{.top = 2}, {}, 2},
                             {{.quorum = 3, .require = {3}}},
                             {{.prefer = Preference::kMost}},
                             {{.prefer = Preference::kHighestTotal, .ratings = {"r", ""}}},
                             {{}, {Operation::kThreshold, 2}, 1}}) {
    const Layout layout(Scheme::kTrio, Topology::kRing, {2, 2, 2, 2}, job.helpers);
    for (const NodeId cheat : layout.holders())
      TamperedJob(job, cheat, causes).spoil_every_message();
    TamperedJob(job, 3, causes).spoil_ballots();
    if (HasFailure()) return;
  }
  // Some checks overlap, so that an abort alone does not show that each has done its part.
  EXPECT_THAT(causes, testing::IsSupersetOf({"the nodes were given different operations or ballots",
                                             "two copies of a ballot's share differ",
                                             "a proof's last challenge is 0 or 1",
                                             "a proof's challenges differ between its verifiers",
                                             "a proof of gates fails at its right verifier",
                                             "a proof of gates fails at its left verifier",
                                             "the two copies of an opened share differ",
                                             "the answers to the tests contradict each other",
                                             "an opening contradicts the answers to the tests",
                                             "a test found items with a key, and no level has them",
                                             "a group turns out to have no items"}))
      << "a check that never fired";
}

}  // namespace
}  // namespace dofsp::test
