#include "net/run/dial/carrier.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "net/run/dial/handshake.h"

namespace dofsp::net {

Carrier::Carrier(const Membership& membership, NodeId node, const WaitRules& rules, bool passing_on)
    : node_(node), session_(membership, {node}, rules) {
  Frame hello = make_hello(membership, wire::Hello::DELIVER);
  hello.mutable_hello()->set_passed_on(passing_on);
  try {
    greet(session_, hello);
  } catch (const PeerError& error) {
    if (std::string_view(error.what()).find("its purpose is unknown") == std::string_view::npos)
      throw;
    throw PeerError(membership.job.name(node) +
                    " runs a dofsp that takes no ballots; upgrade it, or submit without --out");
  }
}

wire::Receipt Carrier::deliver(std::string_view ballot) {
  send_parcel(ballot, [&](const Frame& frame) { session_.write(node_, frame); });
  return session_.read(node_, Frame::kReceipt, false).receipt();
}

namespace {

// Gives a holder every ballot that the other took. Returns why it could not be asked, if so.
std::string confirm(const Membership& membership, NodeId node,
                    std::span<const std::string_view> ballots, const WaitRules& rules,
                    Carried& carried) {
  try {
    Carrier carrier(membership, node, rules);
    for (std::size_t i = 0; i < ballots.size(); ++i) {
      if (!carried.refusals[i].empty()) continue;
      const wire::Receipt receipt = carrier.deliver(ballots[i]);
      if (!receipt.refusal().empty() && !receipt.held() && !receipt.overtaken())
        carried.refusals[i] =
            fmt::format("one holder took it, but {} refused: {}", membership.job.name(node),
                        words_of_peer(receipt.refusal()));
    }
    carried.bytes += carrier.bytes();
    return {};
  } catch (const PeerError& error) {
    return error.what();
  }
}

}  // namespace

Carried carry(const Membership& membership, std::span<const std::string_view> ballots,
              const WaitRules& rules, const Reporter& report) {
  Carried carried;
  std::vector<std::string> failures;
  bool in_doubt = false;  // whether a node that failed had passed the next ballot on
  const std::vector<NodeId> holders = servers_of(membership.layout);
  for (const NodeId node : holders) {
    const std::string& name = membership.job.name(node);
    std::string not_passed_on;
    try {
      Carrier carrier(membership, node, rules);
      while (carried.refusals.size() < ballots.size()) {
        const bool may_be_held = std::exchange(in_doubt, true);
        const wire::Receipt receipt = carrier.deliver(ballots[carried.refusals.size()]);
        in_doubt = false;
        const bool taken = receipt.refusal().empty() || (may_be_held && receipt.held());
        carried.refusals.push_back(
            taken ? "" : fmt::format("{} refused: {}", name, words_of_peer(receipt.refusal())));
        if (!receipt.not_passed_on().empty())
          not_passed_on = words_of_peer(receipt.not_passed_on());
      }
      carried.bytes = carrier.bytes();
    } catch (const PeerError& error) {
      if (std::ranges::count(failures, error.what()) == 0) failures.emplace_back(error.what());
      continue;
    }
    // One holder of a trio may cheat, and drop what only it has.
    const bool distrusted = membership.job.scheme == Scheme::kTrio;
    if (distrusted && std::ranges::count(carried.refusals, "") > 0)
      not_passed_on = failures.empty()
                          ? confirm(membership, holders.back(), ballots, rules, carried)
                          : failures.front();
    if (!not_passed_on.empty())
      tell(report, Severity::kWarning,
           fmt::format("only {} is known to have it, and will pass it on before the next run{}: {}",
                       name, distrusted ? " unless it cheats" : "", not_passed_on));
    return carried;
  }
  const std::string cause = fmt::format("{}", fmt::join(failures, "; and "));
  if (carried.refusals.empty()) throw PeerError(cause);
  carried.refusals.resize(ballots.size(), cause);
  return carried;
}

}  // namespace dofsp::net
