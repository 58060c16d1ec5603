#include "net/run/ballot.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "net/job/fields.h"
#include "net/job/invitation.h"
#include "net/run/sealed_result.h"
#include "protocol/core/submission.h"
#include "random/sources.h"
#include "text/unicode.h"

namespace dofsp::net {
namespace {

constexpr std::string_view kBallotHeading = "dofsp-ballot-1\n";
constexpr std::string_view kClaimedHeading = "dofsp-ballot-2\n";
constexpr std::size_t kBallotIdBytes = 16;

Bytes whose_and_when(const Ballot& ballot) {
  return Bytes(ballot.claim.empty() ? kBallotHeading : kClaimedHeading) + text_field(ballot.job) +
         text_field(ballot.catalog) + text_field(ballot.party) + number_field(ballot.time) +
         (ballot.claim.empty() ? "" : text_field(ballot.claim));
}

// Without the party and the time here, one party could sign another's parts as its own.
Bytes sealing_info(const Ballot& ballot, std::string_view recipient) {
  return whose_and_when(ballot) + text_field(recipient);
}

Bytes signed_bytes(const Ballot& ballot) {
  Bytes bytes = whose_and_when(ballot) + text_field(ballot.result_key) +
                text_field(ballot.result_key_signature) + number_field(ballot.parts.size());
  for (const Ballot::Part& part : ballot.parts)
    bytes += text_field(part.recipient) + text_field(part.digest);
  return bytes;
}

}  // namespace

Ballot Ballot::parse(std::string_view bytes) {
  expect(bytes.starts_with("dofsp-ballot-"),
         "this is not a ballot; give a file from `dofsp submit --out`");
  const bool claimed = bytes.starts_with(kClaimedHeading);
  expect(
      claimed || bytes.starts_with(kBallotHeading),
      "the ballot is from a newer dofsp, or was altered; upgrade this one, or have it sent again");
  FieldReader in(bytes.substr(kBallotHeading.size()),
                 "the ballot is cut short or was altered; have its party send it again, as a file");
  Ballot ballot{in.text(), in.text(), in.text(), in.number(), claimed ? in.text() : "",
                in.text(), in.text(), {},        {}};
  const std::uint64_t parts = in.number();
  in.require(parts <= 4 && claimed != ballot.claim.empty());
  while (ballot.parts.size() < parts) ballot.parts.push_back({in.text(), in.text()});
  ballot.signature = in.text();
  for (Part& part : ballot.parts) part.sealed = in.text();
  in.finish();
  return ballot;
}

Bytes Ballot::bytes() const {
  Bytes all = signed_bytes(*this) + text_field(signature);
  for (const Part& part : parts) all.append(number_field(part.sealed.size())).append(part.sealed);
  return all;
}

Digest Ballot::digest() const { return sha256(signed_bytes(*this)); }

Digest job_digest(const JobSpec& job) {
  Hasher hasher("dofsp job 1");
  for (const auto& term : job.terms()) hasher.add(view(term.second));
  return hasher.finish();
}

std::uint64_t now_in_milliseconds() {
  return static_cast<std::uint64_t>(std::chrono::system_clock::now().time_since_epoch() /
                                    Duration(1));
}

std::uint64_t most_ballot_bytes(const Plan& plan) {
  std::uint64_t bytes = 2048 + bytes_for(plan.input_size());
  for (unsigned lane = 0; lane < plan.layout.holders().size(); ++lane)
    bytes += part_bytes(plan, lane);
  return bytes;
}

Bytes make_ballot(const Membership& membership, const BitVector& input, std::uint64_t time,
                  Stream& coins) {
  check_takes_ballots(membership.job);
  const Digest job = job_digest(membership.job);
  const wire::Offer key = result_key(membership);
  Ballot ballot{view(job),
                view(membership.catalog),
                membership.member().name,
                time,
                {},
                key.key(),
                key.signature(),
                {},
                {}};
  std::vector<Bytes> parts = split_input(membership.plan({}), input, coins);
  std::deque<Digest> digests;
  for (std::size_t lane = 0; lane < parts.size(); ++lane) {
    const MemberSpec& holder = membership.job.members[membership.layout.holders()[lane]];
    parts[lane] =
        SealingKey(view(draw_key(coins)))
            .seal(*holder.key.sealing_key(), sealing_info(ballot, holder.name), parts[lane]);
    ballot.parts.push_back(
        {holder.name, view(digests.emplace_back(sha256(parts[lane]))), parts[lane]});
  }
  const std::string signature = membership.identity.sign(ballot.digest());
  ballot.signature = signature;
  return ballot.bytes();
}

wire::Submission check_ballot(const Membership& membership, const Ballot& ballot, bool whole) {
  const JobSpec& job = membership.job;
  expect(ballot.job == view(job_digest(job)),
         "the ballot is for another job, or the job has changed since; its party must submit "
         "again, with this job file");
  expect(ballot.catalog == view(membership.catalog),
         "the ballot is for another catalog, or the catalog has changed since; its party must "
         "submit again, with this one");
  const auto member = std::ranges::find(job.members, ballot.party, &MemberSpec::name);
  if (member == job.members.end() || member->role != Role::kSubmitter)
    throw ProtocolError(
        "the ballot bears a name that is no submitter's in this job; have its party send it again");
  const Digest digest = ballot.digest();
  const auto party = static_cast<NodeId>(member - job.members.begin());
  const Signer signer(job, party, ballot.claim);
  if (!signer.verifies(digest, ballot.signature)) {
    throw ProtocolError(
        fmt::format("the ballot is not as {0} signed it: it was altered, or copied under that "
                    "name; have {0} send it again",
                    member->name));
  }
  const std::vector<NodeId>& holders = membership.layout.holders();
  bool intact = ballot.parts.size() == holders.size() + (ballot.claim.empty() ? 0 : 1);
  for (std::size_t lane = 0; intact && lane < ballot.parts.size(); ++lane) {
    const Ballot::Part& part = ballot.parts[lane];
    intact = part.recipient == job.name(lane < holders.size() ? holders[lane] : party) &&
             (part.digest == view(sha256(part.sealed)) || (!whole && lane > 0));
  }
  if (!intact)
    throw ProtocolError(
        fmt::format("the ballot's shares were altered after {0} signed it; have {0} send it again",
                    member->name));

  wire::Submission label;
  label.set_party(party);
  label.set_claim(Bytes(ballot.claim));
  label.set_id(Bytes(view(digest).substr(0, kBallotIdBytes)));
  label.set_time(ballot.time);
  label.set_ballot(true);
  label.mutable_result_key()->set_key(Bytes(ballot.result_key));
  label.mutable_result_key()->set_signature(Bytes(ballot.result_key_signature));
  check_result_key(membership, signer, label.result_key());
  if (!has_equals(job.scheme)) return label;
  // The leader opens its part only in a run, so its size is checked for it now.
  expect(ballot.parts.front().sealed.size() ==
             (holders.size() - 1) * sizeof(Key) + SealingKey::kOverhead,
         "the ballot's part for the leader has the wrong size; its party must submit again");
  Ballot extract = ballot;
  for (std::size_t lane = 1; lane < ballot.parts.size(); ++lane) extract.parts[lane].sealed = {};
  label.set_for_leader(extract.bytes());
  return label;
}

Digest digest_of_labels(std::span<const wire::Submission> labels) {
  Hasher hasher("dofsp submissions");
  for (const wire::Submission& label : labels) {
    if (!label.stale()) hasher.add(label.party()).add(label.id());
  }
  return hasher.finish();
}

Bytes open_part(const Membership& membership, const Ballot& ballot) {
  const Ballot::Part& part = ballot.parts.at(membership.layout.seat(membership.self).lane);
  std::optional<Bytes> plain =
      membership.identity.sealing_key().open(part.sealed, sealing_info(ballot, part.recipient));
  if (!plain) {
    throw ProtocolError(
        fmt::format("the share for {0} was not sealed for this ballot: it was copied from another, "
                    "under {1}'s name; {1} must submit again",
                    membership.member().name, printable(ballot.party)));
  }
  return std::move(*plain);
}

}  // namespace dofsp::net
