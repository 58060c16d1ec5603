#include <fmt/format.h>

#include "net/run/ballot.h"
#include "net/run/sealed_result.h"
#include "net/run/serve/node_service.h"
#include "net/transport/failures.h"
#include "protocol/core/submission.h"

namespace dofsp::net {
namespace {

void require_submitter(const Membership& membership, const Caller& caller) {
  if (membership.job.members[caller.id()].role != Role::kSubmitter)
    throw PeerError(fmt::format("wrong role: {} is not a submitter in the job", caller.name()));
}

}  // namespace

void serve_submission(NodeService& service, Caller& caller) {
  const Membership& membership = service.membership;
  require_submitter(membership, caller);
  expect(!has_equals(membership.job.scheme), "this job takes only ballots");
  const std::size_t size =
      part_bytes(membership.plan({}), membership.layout.seat(membership.self).lane);
  service.state.check_writable(size);
  wire::Submission label;
  label.set_party(caller.id());
  service.submissions.check_wanted(label);
  Frame reply;
  reply.mutable_welcome()->set_hears_causes(true);
  caller.write(reply);
  const Frame first = caller.next();
  expect_frame(first, Frame::kSubmission);
  expect(first.submission().id().size() == 16 && first.ByteSizeLong() < 256,
         "a submission is malformed");
  check_result_key(membership, {membership.job, caller.id(), {}}, first.submission().result_key());
  label.set_id(first.submission().id());
  *label.mutable_result_key() = first.submission().result_key();
  label.set_time(now_in_milliseconds());
  const Bytes part = receive_parcel(caller.next(), size, [&] { return caller.next(); });
  service.submissions.replace(label, part, service.submissions.expand(label, part));
  service.log(caller.name() + " submitted");
  reply.mutable_done();
  caller.write(reply);
}

void serve_result(NodeService& service, Caller& caller, const wire::Hello& hello) {
  const bool own = caller.id() == service.membership.self;
  if (!own) require_submitter(service.membership, caller);
  expect(hello.wanted() <= static_cast<std::uint32_t>(Operation::kCount),
         "a message is malformed: its operation is unknown");
  const std::optional<wire::KeptResult> kept = service.results.find(
      hello.has_wanted() ? std::optional(static_cast<Operation>(hello.wanted())) : std::nullopt);
  if (!own && service.submissions.froze_out(caller.id()))
    throw PeerError(
        fmt::format("the run went ahead without {}, and its result is only for those who answered; "
                    "ask one of them",
                    caller.name()));
  Frame first;
  wire::ResultNote& note = *first.mutable_parcel()->mutable_note();
  const wire::Submission latest = service.submissions.latest(caller.id());
  note.set_latest(latest.id());
  if (latest.ballot()) note.set_ballot_time(latest.time());
  if (!kept || (own ? kept->plain().empty()
                    : kept->sealed().empty() || !kept->counted().contains(caller.id()))) {
    // This is not logged, since a caller that waits asks again and again. It needs the note to
    // judge what the other holder gives it.
    const bool noted = hello.takes_note();
    caller.write(noted ? first : failure_frame(PeerError(std::string(kNoResultYet) + kAskAgain)));
    if (noted) caller.linger();
    return;
  }
  if (kept->foreign()) throw Rejected(kForeignResult);
  note.set_age(service.results.age(*kept, caller.id(), service.own_set().digest));
  note.set_run(kept->run());
  *note.mutable_opened() = kept->opened();
  const bool wanted = !hello.current_only() || note.age() != wire::ResultNote::STALE;
  send_parcel(
      !wanted ? std::string_view()
      : own   ? kept->plain()
              : kept->sealed(),
      [&](const Frame& frame) { caller.write(frame); }, first);
  caller.linger();
}

}  // namespace dofsp::net
