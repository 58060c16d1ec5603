#include "protocol/trio/proofs.h"

#include <utility>

namespace dofsp::trio {
namespace {

constexpr std::array kRecordVectors = {&GateRecord::own_x,   &GateRecord::own_y,
                                       &GateRecord::next_x,  &GateRecord::next_y,
                                       &GateRecord::of_next, &GateRecord::of_previous};
constexpr const char* kChallengesLabel = "dofsp challenges";

}  // namespace

Proofs::Proofs(Ring& ring, const RingKeys& keys)
    : ring_(ring),
      own_transcript_(derive_key(view(keys.previous), "dofsp trio transcript")),
      next_transcript_(derive_key(view(keys.next), "dofsp trio transcript")),
      to_left_(derive_key(view(keys.previous), "dofsp trio left")),
      to_right_(derive_key(view(keys.next), "dofsp trio right")),
      as_left_(derive_key(view(keys.next), "dofsp trio left")),
      as_right_(derive_key(view(keys.previous), "dofsp trio right")),
      next_challenges_(kChallengesLabel),
      previous_challenges_(kChallengesLabel) {}

void Proofs::add(const GateRecord& gates) {
  for (const auto vector : kRecordVectors) unproved_.*vector += gates.*vector;
  prove(kBatch, unproved_.own_x.size() / kBatch.bytes());
  if (of_next_.size() + unverified_ < kMostUnchecked) return;
  verify();
  check();
}

void Proofs::settle() {
  verify();
  if (!unproved_.own_x.empty()) {
    const auto shape = proof::Shape::holding(unproved_.own_x.size());
    for (const auto vector : kRecordVectors) (unproved_.*vector).resize(shape.bytes());
    prove(shape, 1);
    verify();
  }
  if (!of_next_.empty()) check();
}

// Each prover claims x_i & y_(i+1) ^ y_i & x_(i+1).
void Proofs::prove(proof::Shape shape, std::size_t batches) {
  const auto& [own_x, own_y, next_x, next_y, of_next, of_previous] = unproved_;
  const std::size_t end = batches * shape.bytes();
  for (std::size_t at = 0; at < end; at += shape.bytes()) {
    const proof::Proof made =
        prover_.prove(shape, {raw(own_x) + at, raw(own_y) + at},
                      {raw(next_y) + at, raw(next_x) + at}, own_transcript_, to_left_, to_right_);
    ring_.previous.send(Kind::kProof, Bytes(bytes_in(made.left_share)));
    ring_.next.send(Kind::kChallenge, Bytes(bytes_in(made.challenges)));
  }
  shape_ = shape;
  unverified_ = batches;
}

void Proofs::verify() {
  const auto& [own_x, own_y, next_x, next_y, of_next, of_previous] = unproved_;
  const proof::Shape shape = shape_;
  const std::size_t end = std::exchange(unverified_, 0) * shape.bytes();
  for (std::size_t at = 0; at < end; at += shape.bytes()) {
    const auto share =
        values_in<Block>(ring_.next.receive(Kind::kProof, shape.proof_blocks() * sizeof(Block)));
    const proof::Challenges drawn = proof::challenges_for(shape, share, next_transcript_);
    const auto told = values_in<Block>(
        ring_.previous.receive(Kind::kChallenge, shape.challenge_blocks() * sizeof(Block)));
    catch_unless(proof::is_safe(drawn) && proof::is_safe(told),
                 "a proof's last challenge is 0 or 1",
                 {ring_.previous.other(), ring_.next.other()});
    next_challenges_.add(bytes_in(drawn));
    previous_challenges_.add(bytes_in(told));
    of_next_.push_back(proof::verify(proof::Side::kLeft, shape,
                                     {raw(next_x) + at, raw(next_y) + at}, raw(of_next) + at, share,
                                     drawn, as_left_));
    of_previous_.push_back(proof::verify(proof::Side::kRight, shape,
                                         {raw(own_y) + at, raw(own_x) + at}, raw(of_previous) + at,
                                         {}, told, as_right_));
  }
  for (const auto vector : kRecordVectors) (unproved_.*vector).erase(0, end);
}

// The other verifier of the next node's proofs is the previous node, and the other way round. A
// right verifier has its challenges from the prover, and shows nothing until the left one's match.
void Proofs::check() {
  const std::size_t size = of_next_.size() * sizeof(proof::Residue);
  const auto suspects = {ring_.previous.other(), ring_.next.other()};
  const auto finish = [](Hasher& challenges) {
    return Bytes(view(std::exchange(challenges, Hasher(kChallengesLabel)).finish()));
  };
  ring_.next.begin_round();  // for the last of the proofs
  ring_.previous.send(Kind::kCheck, finish(next_challenges_).append(bytes_in(of_next_)));
  const Bytes from_left = ring_.next.await(Kind::kCheck, sizeof(Digest) + size);
  catch_unless(from_left.starts_with(finish(previous_challenges_)),
               "a proof's challenges differ between its verifiers", suspects);
  catch_unless(std::ranges::equal(values_in<proof::Residue>(from_left.substr(sizeof(Digest))),
                                  of_previous_, proof::holds),
               "a proof of gates fails at its right verifier", suspects);
  ring_.next.send(Kind::kCheck, Bytes(bytes_in(of_previous_)));
  const Bytes from_right = ring_.previous.await(Kind::kCheck, size);
  catch_unless(std::ranges::equal(of_next_, values_in<proof::Residue>(from_right), proof::holds),
               "a proof of gates fails at its left verifier", suspects);
  of_next_.clear();
  of_previous_.clear();
}

}  // namespace dofsp::trio
