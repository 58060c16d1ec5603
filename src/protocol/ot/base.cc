#include "protocol/ot/base.h"

#include "random/curve.h"
#include "random/sources.h"

namespace dofsp::ot {
namespace {

using p256::Point;
using p256::Scalar;

constexpr const char* kBadBase = "the base OTs fail their check";

Point point_at(const Channel& channel, std::string_view bytes, std::size_t index) {
  const std::optional<Point> point =
      Point::from_bytes(bytes.substr(index * Point::kBytes, Point::kBytes));
  catch_unless(point.has_value(), "a base OT has a point that is not on the curve",
               {channel.other()});
  return *point;
}

// Of the sender's Schnorr proof that it knows its secret.
Scalar challenge_for(std::string_view points) {
  KeyStream stream(Hasher("dofsp base ot proof").add(points).finish());
  return Scalar::draw(stream);
}

// With the whole exchange in it, no key can be made to equal another's.
Key base_key(std::string_view offer, std::size_t index, std::string_view picked,
             const Point& shared) {
  return Hasher("dofsp base ot key").add(offer).add(index).add(picked).add(shared.bytes()).finish();
}

Key hashed(const Key& key) { return Hasher("dofsp base ot check").add(view(key)).finish(); }

Key plus(Key a, const Key& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] ^= b[i];
  return a;
}

// It reads both, so that no cache shows the choice.
template <typename Value>
Value pick(bool second, Value a, const Value& b) {
  using Byte = typename Value::value_type;
  for (std::size_t i = 0; i < a.size(); ++i)
    a[i] = static_cast<Byte>(a[i] ^ ((a[i] ^ b[i]) & -static_cast<int>(second)));
  return a;
}

}  // namespace

std::vector<std::array<Key, 2>> send_base(Channel& channel, Stream& coins) {
  const Scalar secret = Scalar::draw(coins), nonce = Scalar::draw(coins);
  const Point own = Point::of(secret), shift = -(own * secret);
  Bytes offer = own.bytes() + Point::of(nonce).bytes();
  offer += nonce.plus_product(challenge_for(offer), secret).bytes();
  channel.send(Kind::kBaseTransfer, offer);

  const Bytes picks = channel.await(Kind::kBaseTransfer, kBaseTransfers * Point::kBytes);
  std::vector<std::array<Key, 2>> keys, openings;
  std::vector<Key> challenges, answers;
  for (std::size_t i = 0; i < kBaseTransfers; ++i) {
    const Point shared = point_at(channel, picks, i) * secret;
    const Bytes picked = picks.substr(i * Point::kBytes, Point::kBytes);
    keys.push_back(
        {base_key(offer, i, picked, shared), base_key(offer, i, picked, shared + shift)});
    openings.push_back({hashed(keys[i][0]), hashed(keys[i][1])});
    answers.push_back(hashed(openings[i][0]));
    challenges.push_back(plus(answers[i], hashed(openings[i][1])));
  }
  channel.send(Kind::kBaseTransfer, Bytes(bytes_in(challenges)));
  catch_unless(same_secret(channel.await(Kind::kBaseTransfer, kBaseTransfers * sizeof(Key)),
                           bytes_in(answers)),
               kBadBase, {channel.other()});
  channel.send(Kind::kBaseTransfer, Bytes(bytes_in(openings)));
  return keys;
}

std::vector<Key> receive_base(Channel& channel, Stream& coins, const Bytes& choices) {
  const Bytes offer = channel.receive(Kind::kBaseTransfer, 2 * Point::kBytes + 32);
  const Point theirs = point_at(channel, offer, 0);
  const std::optional<Scalar> proof = Scalar::from_bytes(offer.substr(2 * Point::kBytes));
  catch_unless(proof && Point::of(*proof).bytes() ==
                            (point_at(channel, offer, 1) +
                             theirs * challenge_for(offer.substr(0, 2 * Point::kBytes)))
                                .bytes(),
               kBadBase, {channel.other()});

  std::vector<Scalar> secrets;
  Bytes picks;
  for (std::size_t i = 0; i < kBaseTransfers; ++i) {
    const Point own = Point::of(secrets.emplace_back(Scalar::draw(coins)));
    picks += pick(bit_at(raw(choices), i), own.bytes(), (own + theirs).bytes());
  }
  channel.send(Kind::kBaseTransfer, picks);
  std::vector<Key> keys;
  for (std::size_t i = 0; i < kBaseTransfers; ++i)
    keys.push_back(
        base_key(offer, i, picks.substr(i * Point::kBytes, Point::kBytes), theirs * secrets[i]));

  const auto challenges =
      values_in<Key>(channel.receive(Kind::kBaseTransfer, kBaseTransfers * sizeof(Key)));
  std::vector<Key> answers;
  for (std::size_t i = 0; i < kBaseTransfers; ++i)
    answers.push_back(
        plus(hashed(hashed(keys[i])), pick(bit_at(raw(choices), i), Key(), challenges[i])));
  channel.send(Kind::kBaseTransfer, Bytes(bytes_in(answers)));

  const auto openings = values_in<std::array<Key, 2>>(
      channel.receive(Kind::kBaseTransfer, 2 * kBaseTransfers * sizeof(Key)));
  bool sound = true;
  for (std::size_t i = 0; i < kBaseTransfers; ++i) {
    sound &= same_secret(view(pick(bit_at(raw(choices), i), openings[i][0], openings[i][1])),
                         view(hashed(keys[i])));
    sound &= plus(hashed(openings[i][0]), hashed(openings[i][1])) == challenges[i];
  }
  catch_unless(sound, kBadBase, {channel.other()});
  return keys;
}

}  // namespace dofsp::ot
