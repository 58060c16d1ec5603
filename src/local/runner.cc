#include "local/runner.h"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <mutex>
#include <utility>

#include "local/conference.h"
#include "protocol/core/submission.h"
#include "random/seeded_coins.h"
#include "random/sources.h"

namespace dofsp {

namespace {

// glibc hands pages back whenever a chunk's buffers are freed, until it has seen a larger block
// go. Showing it one overrides no setting of the host program's, as mallopt would.
void keep_heap_pages() {
  static std::once_flag once;
  std::call_once(once, [] {
    void* volatile block = std::malloc(4 << 20);
    std::free(block);
  });
}

}  // namespace

AllCoins deal_coins(const Plan& plan, Stream& keys) {
  std::vector<std::map<StreamId, Key>> common(plan.layout.nodes());
  for (const Secret& secret : secrets_of(plan)) {
    const Key key = draw_key(keys);
    for (const NodeId member : secret.members) common[member][secret.id] = key;
  }
  AllCoins coins;
  for (auto& known : common) {
    coins.push_back(std::make_unique<SeededCoins>(draw_key(keys), std::move(known)));
  }
  return coins;
}

Run run_locally(const Plan& plan, std::span<const BitVector* const> sets, const AllCoins& coins,
                const LocalOptions& options) {
  keep_heap_pages();
  const Layout& layout = plan.layout;
  Run run;
  run.cost.field = plan.field;
  const Tap meter = [&](NodeId from, NodeId to, const Message& message) {
    run.cost.bytes += kHeaderBytes + message.body.size();
    run.cost.symbols += message.symbols;
    if (from == kLeader) run.cost.upload_symbols += message.symbols;
    if (to == kLeader) run.cost.download_symbols += message.symbols;
    if (options.tap) options.tap(from, to, message);
  };

  std::vector<Holdings> holdings(layout.nodes());
  for (const NodeId party : layout.submitters()) {
    if (std::ranges::binary_search(plan.absent, party)) continue;
    std::vector<Bytes> parts =
        split_input(plan, *sets[party], coins[party]->stream(Purpose::kSplit));
    for (unsigned lane = 0; lane < parts.size(); ++lane) {
      const NodeId holder = layout.holders()[lane];
      const Message message{Kind::kSubmission, {0, plan.items()}, 0, 0, std::move(parts[lane])};
      meter(party, holder, message);
      holdings[holder].shares.resize(layout.parties());
      holdings[holder].shares[party] =
          std::make_shared<Shares>(expand_part(plan, lane, message.body));
    }
  }
  if (has_equals(layout.scheme())) {
    confer(layout.holders(), options.threads, meter, options.progress,
           [&](NodeId node, Peers& peers) {
             if (const auto party = layout.seat(node).party) holdings[node].set = sets[*party];
             Conclusion conclusion = options.part(plan, node, holdings[node], *coins[node], peers);
             if (node != kLeader) return;
             run.outcome = std::move(conclusion.outcome);
             run.cost.rounds = peers.rounds();
           });
    return run;
  }
  std::vector<std::unique_ptr<Node>> nodes(layout.nodes());
  for (NodeId node = 0; node < layout.nodes(); ++node) {
    if (!layout.serves(node)) continue;
    if (const auto party = layout.seat(node).party) holdings[node].set = sets[*party];
    nodes[node] = make_node(plan, node, holdings[node], *coins[node]);
  }
  {
    Switchboard board(layout, std::move(nodes), options.threads, meter, options.progress);
    run.outcome = lead(plan, *sets[0], *coins[kLeader], board);
    run.cost.rounds = board.rounds();
  }
  return run;
}

}  // namespace dofsp
