#include "protocol/trio/verified.h"

namespace dofsp::trio {

Verified::Verified(const Plan& plan, NodeId self, const Holdings& holdings, Stream& coins,
                   Peers& peers)
    : Replicated(plan, self, holdings, peers),
      keys_(greet(coins)),
      with_previous_(derive_key(view(keys_.previous), "dofsp trio masks")),
      with_next_(derive_key(view(keys_.next), "dofsp trio masks")),
      proofs_(ring_, keys_) {}

// Of the request, the schedule and the ballots' ids, and then of one share of each ballot. On a
// small catalog, shares of different ballots could be equal by chance.
std::vector<Digest> Verified::digests_of(std::size_t share) const {
  std::vector<Digest> digests = {
      Hasher(plan_.brisk ? "dofsp trio brisk request" : "dofsp trio request")
          .add(static_cast<std::uint64_t>(plan_.operation()))
          .add(plan_.request.threshold)
          .add(view(holdings_.ballots))
          .finish()};
  for (const NodeId party : plan_.layout.submitters()) {
    Hasher hasher("dofsp ballot share");
    if (!std::ranges::binary_search(plan_.absent, party)) {
      const BitVector& bits = holdings_.shares.at(party)->at(share);
      hasher.add(bits.bytes(), bits.byte_size());
    }
    digests.push_back(hasher.finish());
  }
  return digests;
}

// A digest goes only to the node that should have that share. With unequal copies, whether a proof
// holds would depend on the honest nodes' secrets.
RingKeys Verified::greet(Stream& coins) {
  const std::array<std::vector<Digest>, 2> digests = {digests_of(0), digests_of(1)};
  const std::size_t size = (1 + digests[0].size()) * sizeof(Digest);
  std::array<Key, 3> nonces{};
  const Bytes nonce(view(nonces[ring_.lane] = draw_key(coins)));
  const Key key = draw_key(coins);
  ring_.previous.send(Kind::kKey, Bytes(nonce).append(bytes_in(digests[0])).append(view(key)));
  ring_.next.send(Kind::kKey, Bytes(nonce).append(bytes_in(digests[1])));
  const std::array<std::vector<Key>, 2> heard = {
      values_in<Key>(ring_.previous.await(Kind::kKey, size)),
      values_in<Key>(ring_.next.receive(Kind::kKey, size + sizeof key))};
  const std::vector<NodeId> submitters = plan_.layout.submitters();
  for (const std::size_t share : {0, 1}) {
    const NodeId other = (share == 0 ? ring_.previous : ring_.next).other();
    nonces[plan_.layout.seat(other).lane] = heard[share].front();
    catch_unless(heard[share][1] == digests[share].front(),
                 "the nodes were given different operations or ballots",
                 {ring_.previous.other(), ring_.next.other()});
    for (std::size_t i = 0; i < submitters.size(); ++i)
      catch_unless(heard[share][2 + i] == digests[share][1 + i],
                   "two copies of a ballot's share differ", {submitters[i], other});
  }
  run_tag_ = Hasher("dofsp trio run").add(bytes_in(nonces)).finish();
  return {key, heard[1].back()};
}

void Verified::send_share(Kind kind, Bytes& share) {
  proofs_.note_sent(share);
  Replicated::send_share(kind, share);
}

Bytes Verified::receive_share(Kind kind, std::size_t bytes) {
  proofs_.verify();
  Bytes share = Replicated::receive_share(kind, bytes);
  proofs_.note_received(share);
  return share;
}

std::optional<Bytes> Verified::open(const Bytes& wire, std::uint64_t bits, Audience audience) {
  proofs_.settle();
  return Replicated::open(wire, bits, audience);
}

Block Verified::hash_key() {
  Bytes wire = with_previous_.bits(128);
  wire += with_next_.bits(128);
  return values_in<Block>(open(wire, 128, Audience::kAll).value()).front();
}

// Each hash is multiplied by a factor that no node knows. That product needs no proof: an error in
// it can only make zero look non-zero, and the search then ends in an abort.
std::vector<bool> Verified::test(std::span<const Block> hashes) {
  const std::size_t tests = hashes.size() / 2;
  const auto own_coins = values_in<Block>(with_previous_.bits(256 * tests)),
             next_coins = values_in<Block>(with_next_.bits(256 * tests));
  std::vector<Block> products;
  for (std::size_t i = 0; i < hashes.size(); i += 2) {
    products.push_back(dofsp::multiply(own_coins[i], hashes[i] ^ hashes[i + 1]) ^
                       dofsp::multiply(next_coins[i], hashes[i]) ^ own_coins[i + 1] ^
                       next_coins[i + 1]);
  }
  Bytes wire(bytes_in(products));
  send_share(Kind::kOutcomes, wire);
  wire += receive_share(Kind::kOutcomes, wire.size());
  std::vector<bool> found;
  for (const Block product : values_in<Block>(open(wire, 128 * tests, Audience::kAll).value()))
    found.push_back(product != Block());
  return found;
}

}  // namespace dofsp::trio
