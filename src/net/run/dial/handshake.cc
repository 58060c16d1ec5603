#include "net/run/dial/handshake.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "net/run/agreement.h"
#include "random/sources.h"
#include "text/unicode.h"

namespace dofsp::net {
namespace {

// Each pad's first slot that no node with a copy has used, which mends any crash.
std::map<std::string, std::uint64_t> choose_slots(const Membership& membership,
                                                  const Welcomes& welcomes) {
  std::map<std::string, std::uint64_t> slots;
  std::map<std::string, std::pair<NodeId, std::string>> first_seen;
  for (const auto& [node, welcome] : welcomes) {
    for (const wire::PadSlot& pad : welcome.pads()) {
      const auto& [other, id] = first_seen.try_emplace(pad.pad(), node, pad.id()).first->second;
      if (id != pad.id()) {
        throw PeerError(
            fmt::format("{} and {} hold different copies of the pad {}; give both the same file",
                        membership.job.name(other), membership.job.name(node), quote(pad.pad())));
      }
      slots[pad.pad()] = std::max(slots[pad.pad()], pad.slot());
    }
  }
  return slots;
}

void compare_tags(const Membership& membership, const std::map<NodeId, wire::Agreed>& answers) {
  const JobSpec& job = membership.job;
  std::map<std::pair<NodeId, NodeId>, std::string> set_tags;
  std::map<std::string, std::pair<NodeId, std::string>> pad_tags;
  for (const auto& [node, agreed] : answers) {
    for (const auto& [pad, tag] : agreed.pad_tags()) {
      const auto& [other, first_tag] = pad_tags.try_emplace(pad, node, tag).first->second;
      if (tag == first_tag) continue;
      throw PeerError(
          fmt::format("{}: the file is damaged: the copies at {} and {} differ; make new pads with "
                      "`dofsp pads`",
                      printable(pad.substr(0, 200)), job.name(other), job.name(node)));
    }
    for (const wire::Voucher& voucher : agreed.vouchers()) {
      const auto [pair, first] =
          set_tags.try_emplace(std::minmax<NodeId>({node, voucher.to()}), voucher.tag());
      if (first || pair->second == voucher.tag()) continue;
      throw PeerError(fmt::format(
          "{} and {} hold different sets; give both the same one, and reload or restart them",
          job.name(pair->first.first), job.name(node)));
    }
  }
}

}  // namespace

std::vector<NodeId> servers_of(const Layout& layout) {
  std::vector<NodeId> nodes;
  for (NodeId node = 0; node < layout.nodes(); ++node) {
    if (layout.serves(node)) nodes.push_back(node);
  }
  return nodes;
}

Welcomes greet(Session& session, const Frame& hello) {
  for (const NodeId node : session.nodes()) session.write(node, hello);
  session.begin_round();
  // A node that is checked reads its files through, which takes as long as they are large.
  const bool prompt = hello.hello().purpose() != wire::Hello::CHECK || hello.hello().rehearsal();
  Welcomes welcomes;
  for (const NodeId node : session.nodes())
    welcomes[node] = session.read(node, Frame::kWelcome, prompt).welcome();
  return welcomes;
}

std::optional<std::string> compare_run_counts(const Membership& membership,
                                              const Welcomes& welcomes) {
  if (welcomes.empty()) return std::nullopt;
  const auto [most, fewest] = std::ranges::minmax_element(
      welcomes, {}, [](const auto& entry) { return entry.second.runs_left(); });
  if (most->second.runs_left() == fewest->second.runs_left()) return std::nullopt;
  const auto used = [&](const auto& entry) {
    return membership.job.max_runs - std::min(membership.job.max_runs, entry->second.runs_left());
  };
  return fmt::format(
      "the nodes' run counts disagree: {} has used {} and {} has used {}; unless a run is under "
      "way or was cut short, {}'s state was lost or rolled back",
      membership.job.name(most->first), used(most), membership.job.name(fewest->first),
      used(fewest), membership.job.name(fewest->first));
}

std::map<NodeId, Frame> broker(const Membership& membership, const Plan& plan, Session& session,
                               const Welcomes& welcomes) {
  if (membership.job.scheme == Scheme::kPair) {
    // There is no link to dial, and nothing to agree on.
    Frame start;
    start.mutable_start()->set_brisk(plan.brisk);
    return {{session.nodes().front(), start}};
  }
  const std::vector<std::set<NodeId>> partners = partners_of(plan);
  const auto slots = choose_slots(membership, welcomes);
  std::vector<NodeId> staged;
  std::map<NodeId, std::string> upstream;
  for (const std::vector<NodeId>& siblings : siblings_of(membership.layout)) {
    for (const NodeId sibling : siblings) {
      if (const auto next = membership.layout.successor(sibling))
        upstream[*next] = welcomes.at(siblings.front()).offer().key();
    }
  }
  for (const auto& [node, welcome] : welcomes) {
    Frame frame;
    wire::Agree& agree = *frame.mutable_agree();
    for (const NodeId partner : partners[node]) *agree.add_offers() = welcomes.at(partner).offer();
    if (const auto first = upstream.find(node); first != upstream.end())
      agree.set_upstream(first->second);
    agree.set_tags_first(welcome.hears_causes() && membership.layout.can_be_left_out(node));
    agree.set_brisk(plan.brisk);
    if (agree.tags_first()) staged.push_back(node);
    *agree.mutable_pads() = welcome.pads();
    for (wire::PadSlot& pad : *agree.mutable_pads()) pad.set_slot(slots.at(pad.pad()));
    session.write(node, frame);
  }
  std::map<NodeId, wire::Agreed> answers;
  const auto collect = [&](const std::vector<NodeId>& nodes) {
    session.begin_round();
    for (const NodeId node : nodes) answers[node] = session.read(node, Frame::kAgreed).agreed();
  };
  collect(session.nodes());
  compare_tags(membership, answers);
  Frame again;
  again.mutable_agree();
  for (const NodeId node : staged) session.write(node, again);
  if (!staged.empty()) collect(staged);

  std::map<NodeId, Frame> starts;
  for (const auto& [node, agreed] : answers) {
    starts[node].mutable_start();
    for (const wire::Voucher& voucher : agreed.vouchers()) {
      if (!partners[node].contains(voucher.to()))
        throw PeerError(membership.job.name(node) + " sent a malformed voucher");
      *starts[voucher.to()].mutable_start()->add_vouchers() = voucher;
    }
  }
  return starts;
}

std::string new_run_id() { return SystemStream().bits(128); }

}  // namespace dofsp::net
