#include "protocol/proof/proof.h"

#include "random/sources.h"
#include "support/checks.h"
#include "support/jobs.h"

namespace dofsp::test {
namespace {

using proof::Side;

KeyStream proof_coins(std::uint64_t seed) {
  return KeyStream(Hasher("proof test").add(seed).finish());
}

// A true statement, until a test spoils it.
struct Statement {
  explicit Statement(std::size_t blocks) : shape{blocks} {
    KeyStream coins = proof_coins(blocks);
    for (Bytes* vector : {&a, &b, &c, &d, &l}) *vector = coins.bits(8 * shape.bytes());
    for (std::size_t i = 0; i < shape.bytes(); ++i)
      r += static_cast<char>((a[i] & b[i]) ^ (c[i] & d[i]) ^ l[i]);
  }

  [[nodiscard]] proof::Proof prove(bool plainly = false) const {
    proof::Transcript transcript({1});
    KeyStream left = proof_coins(100), right = proof_coins(200);
    return plainly ? proof::plain::prove(shape, {raw(a), raw(c)}, {raw(b), raw(d)}, transcript,
                                         left, right)
                   : proof::Prover().prove(shape, {raw(a), raw(c)}, {raw(b), raw(d)}, transcript,
                                           left, right);
  }

  [[nodiscard]] std::array<proof::Residue, 2> residues(const proof::Proof& made,
                                                       bool plainly = false) const {
    proof::Transcript transcript({1});
    const proof::Challenges drawn = proof::challenges_for(shape, made.left_share, transcript);
    KeyStream left = proof_coins(100), right = proof_coins(200);
    const auto verify = plainly ? proof::plain::verify : proof::verify;
    return {verify(Side::kLeft, shape, {raw(a), raw(c)}, raw(l), made.left_share, drawn, left),
            verify(Side::kRight, shape, {raw(b), raw(d)}, raw(r), {}, drawn, right)};
  }

  [[nodiscard]] bool accepts(const proof::Proof& made) const {
    const auto [left, right] = residues(made);
    return proof::holds(left, right);
  }

  proof::Shape shape;
  Bytes a, b, c, d, l, r;
};

TEST(Proof, TheTunedOneIsItsPlainTwinBitForBit) {
  for (const std::size_t blocks : {2, 4, 16}) {
    Statement statement(blocks);
    const proof::Proof made = statement.prove();
    EXPECT_EQ(made.left_share.size(), statement.shape.proof_blocks());
    EXPECT_EQ(made.challenges.size(), statement.shape.challenge_blocks());
    EXPECT_EQ(made, statement.prove(true));
    EXPECT_TRUE(statement.accepts(made));
    statement.l[5] ^= 1;
    EXPECT_EQ(statement.residues(made), statement.residues(made, true));
  }
}

TEST(Proof, AnyFalseBitFailsAndNoTwoCancel) {
  Random random(16);
  for (int trial = 0; trial < 200; ++trial) {
    Statement statement(trial % 50 == 0 ? 128 : 2);
    const proof::Proof made = statement.prove();
    ASSERT_TRUE(statement.accepts(made));
    const std::uint64_t bits = 8 * statement.shape.bytes(), first = random() % bits;
    raw(statement.l)[first / 8] ^= 1 << first % 8;
    ASSERT_FALSE(statement.accepts(made));
    // In the same block, the same stripe, or the same place of another stripe.
    const std::uint64_t second = first ^ std::array<std::uint64_t, 3>{1, 128, bits / 2}[trial % 3];
    raw(statement.r)[second / 8] ^= 1 << second % 8;
    ASSERT_FALSE(statement.accepts(made));
  }
}

TEST(Proof, EveryBlockOfItCounts) {
  const Statement statement(2);
  for (std::size_t block = 0; block < statement.shape.proof_blocks(); ++block) {
    proof::Proof made = statement.prove();
    made.left_share[block].high ^= 1;
    EXPECT_FALSE(statement.accepts(made)) << block;
    proof::Transcript transcript({1});
    EXPECT_NE(proof::challenges_for(statement.shape, made.left_share, transcript).back(),
              made.challenges.back())
        << block;
  }
}

// Without the last round's random pair, factors of zero would show as zero.
TEST(Proof, WhatTheVerifiersShowEachOtherIsMasked) {
  Statement zeros(2);
  for (Bytes* vector : {&zeros.a, &zeros.b, &zeros.c, &zeros.d})
    vector->assign(zeros.shape.bytes(), '\0');
  zeros.r = zeros.l;
  const proof::Proof made = zeros.prove();
  EXPECT_TRUE(zeros.accepts(made));
  EXPECT_EQ(std::ranges::count(made.left_share, Block()), 0);
  for (const proof::Residue& residue : zeros.residues(made)) EXPECT_NE(residue.factor, Block());
}

}  // namespace
}  // namespace dofsp::test
