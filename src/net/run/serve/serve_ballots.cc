#include <fmt/format.h>

#include "net/run/ballot.h"
#include "net/run/dial/carrier.h"
#include "net/run/serve/node_service.h"

namespace dofsp::net {
namespace {

constexpr Duration kClockSlack = std::chrono::minutes(5);

// The other listening holder, which is dialled when the first ballot is ready for it.
class SiblingLine {
 public:
  explicit SiblingLine(const Membership& membership, std::stop_token stop = {})
      : membership_(membership),
        rules_{.stop = std::move(stop)},
        node_(membership.layout.successor(membership.self)) {}

  // Throws `ProtocolError` if the sibling refuses it.
  void pass_on(const Bytes& ballot) {
    if (!node_ || !trouble.empty()) return;
    wire::Receipt receipt;
    try {
      if (!carrier_) carrier_.emplace(membership_, *node_, rules_, true);
      receipt = carrier_->deliver(ballot);
    } catch (const PeerError& error) {
      trouble = error.what();
    }
    if (!receipt.refusal().empty() && !receipt.held())
      throw ProtocolError(fmt::format("its sibling, {}, does not take the ballot: {}",
                                      membership_.job.name(*node_),
                                      words_of_peer(receipt.refusal())));
  }

  std::string trouble;

 private:
  const Membership& membership_;
  WaitRules rules_;
  std::optional<NodeId> node_;
  std::optional<Carrier> carrier_;
};

// The sibling gets it first, so that a ballot which only this node could use replaces nothing.
void take_ballot(NodeService& service, const std::string& carrier, const Bytes& bytes,
                 SiblingLine* sibling) {
  const wire::Submission label = check_ballot(service.membership, Ballot::parse(bytes));
  const std::string& party = service.membership.job.name(label.party());
  if (label.time() > now_in_milliseconds() + kClockSlack.count()) {
    throw ProtocolError(
        fmt::format("the ballot is from the future; set the clock right on {}'s host or on {}'s, "
                    "and submit again",
                    party, service.membership.member().name));
  }
  Shares shares = service.submissions.expand(label, bytes);
  const std::shared_ptr<void> first_claim = service.submissions.reserve(label);
  service.state.check_writable(bytes.size());
  if (sibling != nullptr) sibling->pass_on(bytes);
  if (sibling != nullptr && !sibling->trouble.empty()) {
    // Alone, the two could pin different browsers.
    if (first_claim)
      throw SiblingAway("both holders must take a browser's first ballot at once: " +
                        sibling->trouble);
    // Older nodes may run such a job, and could never catch up on a ballot.
    if (service.membership.job.is_as_first_released())
      throw SiblingAway(
          "older nodes can run this job, so both holders must take a ballot at once: " +
          sibling->trouble);
  }
  service.submissions.replace(label, bytes, std::move(shares));
  service.log(fmt::format("{} submitted: ballot {}{}", party, to_hex(label.id()),
                          carrier == party ? "" : ", by way of " + carrier));
}

}  // namespace

std::string take_from_page(NodeService& service, NodeId party, const Bytes& ballot,
                           const std::stop_token& stop) {
  const Ballot parsed = Ballot::parse(ballot);
  expect(parsed.party == service.membership.job.name(party) && !parsed.claim.empty(),
         "the ballot is not from this person's browser");
  SiblingLine sibling(service.membership, stop);
  take_ballot(service, "its own page", ballot, &sibling);
  return sibling.trouble;
}

void serve_ballots(NodeService& service, Caller& caller, const wire::Hello& hello) {
  const Membership& membership = service.membership;
  expect(takes_ballots(membership.job), "this job has no ballots");
  const bool passed_on =
      hello.passed_on() && membership.layout.successor(membership.self) == caller.id();
  const std::uint64_t most = service.submissions.most_ballot_bytes();
  Frame reply;
  reply.mutable_welcome()->set_hears_causes(true);
  caller.write(reply);
  SiblingLine sibling(membership);
  for (Frame first; caller.read(first) && !first.has_failure(); caller.write(reply)) {
    const Bytes bytes = receive_parcel(first, most, [&] { return caller.next(); });
    wire::Receipt& receipt = *reply.mutable_receipt() = {};
    try {
      take_ballot(service, caller.name(), bytes, passed_on ? nullptr : &sibling);
      receipt.set_not_passed_on(sibling.trouble);
    } catch (const ProtocolError& error) {
      receipt.set_refusal(error.what());
      receipt.set_held(dynamic_cast<const AlreadyHeld*>(&error) != nullptr);
      receipt.set_overtaken(dynamic_cast<const Overtaken*>(&error) != nullptr);
      // Under trio every ballot comes twice.
      if (!receipt.held()) service.log_failure("refused a ballot from " + caller.name(), error);
    }
  }
}

void pass_ballots_on(NodeService& service, Caller& leader, const wire::Hello& hello) {
  expect(leader.id() == kLeader, "wrong role: only the leader may have ballots passed on");
  SiblingLine sibling(service.membership);
  for (const NodeId party : hello.parties()) {
    if (const std::optional<Bytes> ballot = service.submissions.ballot(party))
      sibling.pass_on(*ballot);
  }
  if (!sibling.trouble.empty()) throw PeerError("it cannot pass ballots on: " + sibling.trouble);
  Frame done;
  done.mutable_done();
  leader.write(done);
  leader.linger();
}

}  // namespace dofsp::net
