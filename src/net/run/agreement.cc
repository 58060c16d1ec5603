#include "net/run/agreement.h"

#include <algorithm>
#include <utility>

#include "random/seeded_coins.h"
#include "random/sources.h"

namespace dofsp::net {
namespace {

constexpr const char* kForged =
    "the key agreement failed: a partner's message is missing, replayed or altered";

bool has(const std::vector<NodeId>& members, NodeId node) {
  return std::ranges::binary_search(members, node);
}

Digest run_digest(const Membership& membership, const wire::Hello& hello) {
  Hasher hasher("dofsp run 1");
  for (const auto& term : membership.job.terms()) hasher.add(view(term.second));
  hasher.add(view(membership.catalog))
      .add(hello.run())
      .add(static_cast<std::uint64_t>(hello.purpose()));
  return hasher.add(hello.operation()).add(hello.threshold()).finish();
}

}  // namespace

std::vector<std::set<NodeId>> partners_of(const Plan& plan) {
  std::vector<std::set<NodeId>> partners(plan.layout.nodes());
  for (const Secret& secret : network_secrets(plan)) {
    for (std::size_t i = 1; i < secret.members.size(); ++i) {
      partners[secret.members.front()].insert(secret.members[i]);
      partners[secret.members[i]].insert(secret.members.front());
    }
  }
  return partners;
}

Agreement::Agreement(const Membership& membership, const Plan& plan, const wire::Hello& hello,
                     const Digest& held)
    : membership_(membership),
      run_(run_digest(membership, hello)),
      held_(held),
      secrets_(network_secrets(plan, membership.job.version)),
      partners_(partners_of(plan).at(membership.self)),
      key_(system_key()) {
  std::erase_if(secrets_,
                [&](const Secret& secret) { return !has(secret.members, membership.self); });
  for (const Secret& secret : secrets_) {
    if (secret.members.front() == membership.self) common_[secret.id] = system_key();
    if (secret.id.purpose == Purpose::kSetCheck) siblings_ = secret.members;
  }
}

std::string Agreement::mark(const wire::Agree& agree) const {
  if (siblings_.front() == membership_.self) return key_.public_part();
  const auto first = std::ranges::find(agree.offers(), siblings_.front(), &wire::Offer::node);
  expect(first != agree.offers().end(), kForged);
  return first->key();
}

Digest Agreement::signed_part(const wire::Offer& offer) const {
  return Hasher("dofsp offer 1").add(view(run_)).add(offer.node()).add(offer.key()).finish();
}

wire::Offer Agreement::offer() const {
  wire::Offer made;
  made.set_node(membership_.self);
  made.set_key(key_.public_part());
  made.set_signature(membership_.identity.sign(signed_part(made)));
  return made;
}

Digest Agreement::pair_context(NodeId partner) const {
  if (membership_.job.version == 1) return run_;
  const auto [low, high] = std::minmax(membership_.self, partner);
  return Hasher("dofsp pair 2").add(view(run_)).add(low).add(high).finish();
}

const Key& Agreement::pair_key(NodeId from, NodeId to) const {
  return pair_keys_.at(from == membership_.self ? to : from);
}

std::vector<StreamId> Agreement::told(NodeId from, NodeId to) const {
  std::vector<StreamId> ids;
  for (const Secret& secret : secrets_) {
    if (!membership_.uses_pads() && secret.members.front() == from && has(secret.members, to))
      ids.push_back(secret.id);
  }
  return ids;
}

Bytes Agreement::wrap(NodeId from, NodeId to, Bytes keys) const {
  KeyStream(derive_key(view(pair_key(from, to)), "dofsp wrap " + std::to_string(from)))
      .mask(raw(keys), 8 * keys.size());
  return keys;
}

Key Agreement::mac(const wire::Voucher& voucher) const {
  Hasher hasher("dofsp voucher 1");
  hasher.add(voucher.from()).add(voucher.to()).add(voucher.keys()).add(voucher.tag());
  if (has(siblings_, voucher.from()) && has(siblings_, voucher.to())) hasher.add(upstream_);
  // On different schedules, partners would draw the same masks for different items.
  if (brisk_) hasher.add("brisk");
  for (const auto& slot : slots_) {
    const std::vector<NodeId>& members = slot->pad().shape().members;
    if (has(members, voucher.from()) && has(members, voucher.to()))
      hasher.add(slot->pad().id()).add(slot->index());
  }
  return derive_key(view(pair_key(voucher.from(), voucher.to())), view(hasher.finish()));
}

// c * digest + s: two tags are equal or differ by a uniform value, so they tell only which.
Bytes Agreement::tag_for(NodeId partner) {
  if (!has(siblings_, partner) || (membership_.uses_pads() && slots_.empty())) return {};
  KeyStream seeded(derive_key(view(pair_keys_.at(partner)), "dofsp set check"));
  PadCoins pads(slots_);
  Stream& coins =
      membership_.uses_pads() ? pads.stream(Purpose::kSetCheck, siblings_.front()) : seeded;
  if (membership_.uses_pads() && membership_.job.version > 1) {
    // Each two have their own c and s. Three tags under one pair would give away a ratio of
    // digests.
    const auto place = [&](NodeId node) {
      return static_cast<std::uint64_t>(std::ranges::find(siblings_, node) - siblings_.begin());
    };
    const auto [low, high] = std::minmax({place(membership_.self), place(partner)});
    coins.skip((high * (high - 1) / 2 + low) * kSetCheckBytes);
  }
  const Block multiplier = coins.nonzero(128);
  const Block tag = dot_blocks(held_.data(), &multiplier, 1) ^ coins.block(128);
  return {reinterpret_cast<const char*>(&tag), sizeof tag};
}

wire::Agreed Agreement::agree(const wire::Agree& agree, PadCoins::Slots slots) {
  slots_ = std::move(slots);
  brisk_ = agree.brisk();
  upstream_ = membership_.job.scheme == Scheme::kShares ? mark(agree) : agree.upstream();
  // A partner that offers another's key as its own would make two pair keys equal in version 1.
  std::set<std::string> offered = {key_.public_part()};
  for (const wire::Offer& offer : agree.offers()) {
    expect(partners_.contains(offer.node()) && !pair_keys_.contains(offer.node()) &&
               offered.insert(offer.key()).second &&
               membership_.job.members[offer.node()].key.verifies(signed_part(offer),
                                                                  offer.signature()),
           kForged);
    pair_keys_[offer.node()] = key_.shared_with(offer.key(), pair_context(offer.node()));
  }
  expect(pair_keys_.size() == partners_.size(), kForged);
  wire::Agreed agreed;
  for (const NodeId partner : partners_) {
    Bytes keys;
    for (const StreamId id : told(membership_.self, partner)) keys += view(common_.at(id));
    wire::Voucher& voucher = *agreed.add_vouchers();
    voucher.set_from(membership_.self);
    voucher.set_to(partner);
    voucher.set_keys(wrap(membership_.self, partner, std::move(keys)));
    voucher.set_tag(tags_[partner] = tag_for(partner));
    voucher.set_mac(std::string(view(mac(voucher))));
  }
  for (const auto& slot : slots_) {
    if (Bytes tag = slot->tag(); !tag.empty())
      (*agreed.mutable_pad_tags())[slot->pad().shape().name] = std::move(tag);
  }
  return agreed;
}

std::unique_ptr<Coins> Agreement::start(const wire::Start& start, const std::string& link_mark) {
  expect(link_mark == upstream_, "the link into this node comes from another session");
  std::set<NodeId> awaited = partners_;
  for (const wire::Voucher& voucher : start.vouchers()) {
    expect(voucher.to() == membership_.self && awaited.erase(voucher.from()) == 1 &&
               same_secret(voucher.mac(), view(mac(voucher))),
           kForged);
    expect(same_secret(voucher.tag(), tags_.at(voucher.from())),
           "its sibling holds a different set");
    const std::vector<StreamId> ids = told(voucher.from(), membership_.self);
    const Bytes keys = wrap(voucher.from(), membership_.self, voucher.keys());
    expect(keys.size() == ids.size() * sizeof(Key), kForged);
    for (std::size_t i = 0; i < ids.size(); ++i)
      common_[ids[i]] = to_key(keys.substr(i * sizeof(Key)));
  }
  expect(awaited.empty(), kForged);
  if (membership_.uses_pads()) return std::make_unique<PadCoins>(slots_);
  return std::make_unique<SeededCoins>(system_key(), std::move(common_));
}

}  // namespace dofsp::net
