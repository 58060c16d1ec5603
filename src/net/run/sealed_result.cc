#include "net/run/sealed_result.h"

#include <algorithm>

#include "net/keys/exchange_key.h"
#include "random/sources.h"

namespace dofsp::net {
namespace {

constexpr const char* kMalformedResult = "its last result is malformed";

// The start of the plaintext, in fixed widths. The outcome's bits follow.
struct Heading {
  std::uint64_t operation, threshold, status, count, first_rank, bits;
  std::int64_t time;
};

// The signer is in it, so that no node can pass off another's ciphertext as its own.
Digest context(const Membership& membership, NodeId signer) {
  Hasher hasher("dofsp result 1");
  hasher.add(membership.job.id).add(view(membership.catalog));
  if (const Bytes question = question_mark(membership.job); !question.empty()) hasher.add(question);
  if (signer != kLeader) hasher.add(signer);
  return hasher.finish();
}

ExchangeKey own_key(const Membership& membership) {
  return ExchangeKey(derive_key(membership.identity.private_pem(), "dofsp result key 1"));
}

Digest signed_key(const Membership& membership, const std::string& key) {
  return Hasher("dofsp result key 1").add(membership.job.id).add(key).finish();
}

void check_signed(const Membership& membership, const Signer& signer, const wire::Offer& offer) {
  expect(signer.verifies(signed_key(membership, offer.key()), offer.signature()),
         "a submission is malformed: its key for results is not its party's");
}

Digest signed_part(const Digest& bound_to, const wire::Sealed& sealed) {
  Hasher hasher("dofsp sealed 1");
  hasher.add(view(bound_to)).add(sealed.version()).add(sealed.key()).add(sealed.ciphertext());
  for (const wire::Sealed::Copy& copy : sealed.copies())
    hasher.add(copy.recipient()).add(copy.content_key());
  return hasher.finish();
}

Bytes crypt(const Key& key, Bytes text) {
  KeyStream(key).mask(raw(text), 8 * text.size());
  return text;
}

}  // namespace

Bytes question_mark(const JobSpec& job) {
  for (const auto& [name, digest] : job.terms()) {
    if (name == "question") return Bytes(view(digest));
  }
  return {};
}

wire::Offer result_key(const Membership& membership) {
  wire::Offer offer;
  offer.set_key(own_key(membership).public_part());
  offer.set_signature(membership.identity.sign(signed_key(membership, offer.key())));
  return offer;
}

void check_result_key(const Membership& membership, const Signer& signer,
                      const wire::Offer& offer) {
  check_signed(membership, signer, offer);
  static_cast<void>(ExchangeKey(system_key()).shared_with(offer.key(), {}));
}

PastResult result_of(const Plan& plan, Outcome outcome, const wire::Welcome& welcome) {
  PastResult result{.request = plan.request, .outcome = std::move(outcome), .absent = plan.absent};
  for (const wire::Submission& label : welcome.submissions()) {
    // The labels are a holder's word.
    if (label.stale() || label.party() >= plan.layout.nodes() ||
        plan.layout.seat(label.party()).duty != Duty::kSubmitter)
      continue;
    wire::Submission& counted = result.counted.emplace_back();
    counted.set_party(label.party());
    counted.set_id(label.id());
    counted.set_time(label.time());
  }
  return result;
}

wire::Details answers_in(const PastResult& result) {
  wire::Details answers;
  for (const wire::Submission& label : result.counted) *answers.add_counted() = label;
  for (const std::size_t party : result.absent)
    answers.add_absent(static_cast<std::uint32_t>(party));
  return answers;
}

void take_answers(const Membership& membership, const wire::Details& answers, PastResult& result) {
  result.counted.assign(answers.counted().begin(), answers.counted().end());
  result.absent.assign(answers.absent().begin(), answers.absent().end());
  const auto submits = [&](std::size_t party) {
    return party < membership.layout.nodes() &&
           membership.job.members[party].role == Role::kSubmitter;
  };
  expect(std::ranges::all_of(result.counted, submits, &wire::Submission::party) &&
             std::ranges::all_of(result.absent, submits) &&
             std::ranges::adjacent_find(result.absent, std::greater_equal()) == result.absent.end(),
         kMalformedResult);
}

Bytes encode_result(const PastResult& result) {
  const Outcome& outcome = result.outcome;
  const Heading heading{static_cast<std::uint64_t>(result.request.operation),
                        result.request.threshold,
                        static_cast<std::uint64_t>(outcome.status),
                        outcome.count,
                        outcome.first_rank,
                        outcome.common.size(),
                        result.time.time_since_epoch().count()};
  return Bytes(reinterpret_cast<const char*>(&heading), sizeof heading) +
         pack_outcome(outcome, answers_in(result));
}

PastResult decode_result(const Bytes& plain, const Membership& membership) {
  Heading heading{};
  plain.copy(reinterpret_cast<char*>(&heading), sizeof heading);
  expect(plain.size() >= sizeof heading && heading.status <= UINT32_MAX, kMalformedResult);
  wire::Announce announce;
  announce.set_status(static_cast<std::uint32_t>(heading.status));
  announce.set_count(heading.count);
  announce.set_first_rank(heading.first_rank);
  announce.set_bits(heading.bits);
  wire::Details details;
  PastResult result{checked_request(heading.operation, heading.threshold),
                    unpack_outcome(announce, std::string_view(plain).substr(sizeof heading),
                                   membership.levels, details),
                    std::chrono::sys_seconds(std::chrono::seconds(heading.time))};
  take_answers(membership, details, result);
  return result;
}

Bytes seal_result(const Membership& membership, const wire::Welcome& welcome,
                  const PastResult& result) {
  const Operation operation = result.request.operation;
  Bytes plain = encode_result(result);
  // A helper knows the size of each group's level, but not whether an intersection is empty.
  if (operation != Operation::kSolve && operation != Operation::kCount)
    plain.resize(plain.size() + bytes_for(membership.levels.items()) -
                 result.outcome.common.byte_size());
  return seal(membership, welcome, std::move(plain));
}

Bytes seal(const Membership& membership, const wire::Welcome& welcome, Bytes plain) {
  const Digest bound_to = context(membership, membership.self);
  const Key content_key = system_key();
  const ExchangeKey sender(system_key());
  wire::Sealed sealed;
  sealed.set_version(1);
  sealed.set_key(sender.public_part());
  sealed.set_ciphertext(crypt(content_key, std::move(plain)));
  for (const wire::Submission& label : welcome.submissions()) {
    if (label.stale()) continue;
    const wire::Offer& offer = label.result_key();
    check_signed(membership, {membership.job, label.party(), label.claim()}, offer);
    wire::Sealed::Copy& copy = *sealed.add_copies();
    copy.set_recipient(offer.key());
    copy.set_content_key(
        crypt(sender.shared_with(offer.key(), bound_to), Bytes(view(content_key))));
  }
  sealed.set_signature(membership.identity.sign(signed_part(bound_to, sealed)));
  return sealed.SerializeAsString();
}

PastResult open_result(const Membership& membership, const Bytes& sealed) {
  return decode_result(unseal(membership, kLeader, sealed), membership);
}

Bytes unseal(const Membership& membership, NodeId signer, const Bytes& sealed) {
  const std::string foreign = "its last result is not one that " +
                              (signer == kLeader ? "the leader" : membership.job.name(signer)) +
                              " left for this party and catalog; wait for a new run";
  const Digest bound_to = context(membership, signer);
  wire::Sealed parts;
  expect(parts.ParseFromString(sealed) && parts.version() == 1 &&
             membership.job.members[signer].key.verifies(signed_part(bound_to, parts),
                                                         parts.signature()),
         foreign.c_str());
  const ExchangeKey own = own_key(membership);
  const auto copy =
      std::ranges::find(parts.copies(), own.public_part(), &wire::Sealed::Copy::recipient);
  expect(copy != parts.copies().end() && copy->content_key().size() == sizeof(Key),
         foreign.c_str());
  const Key content_key =
      to_key(crypt(own.shared_with(parts.key(), bound_to), copy->content_key()));
  return crypt(content_key, parts.ciphertext());
}

std::uint64_t most_sealed_bytes(const Membership& membership) {
  const std::uint64_t one = bytes_for(membership.levels.items()) +
                            most_outcome_bytes(membership.plan({})) +
                            128 * membership.layout.parties() + 256;
  // Each of a trio seals two shares.
  return membership.job.scheme == Scheme::kTrio ? 6 * one : one;
}

}  // namespace dofsp::net
