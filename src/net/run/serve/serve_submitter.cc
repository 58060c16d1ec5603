#include <fmt/format.h>

#include "net/run/sealed_result.h"
#include "net/run/serve/host.h"
#include "net/transport/failures.h"
#include "protocol/shares/shares.h"

namespace dofsp::net {
namespace {

void require_submitter(const Site& site, const Caller& caller) {
  if (site.job.members[caller.id()].post != Post::kSubmitter)
    throw PeerError(fmt::format("wrong role: {} is not a submitter in the job", caller.name()));
}

}  // namespace

void serve_submission(Host& host, Caller& caller) {
  const Site& site = host.site;
  require_submitter(site, caller);
  const std::size_t size = shares::share_bytes(site.plan({}), site.layout.seat(site.self).lane);
  host.state.check_writable(size);
  Frame reply;
  reply.mutable_welcome()->set_hears_causes(true);
  caller.write(reply);
  const Frame label = caller.next();
  expect_frame(label, Frame::kSubmission);
  expect(label.submission().id().size() == 16 && label.ByteSizeLong() < 256,
         "a submission is malformed");
  check_result_key(site, caller.id(), label.submission().result_key());
  host.submissions.replace(caller.id(), label.submission(),
                           receive_parcel(caller.next(), size, [&] { return caller.next(); }));
  host.log(caller.name() + " submitted");
  reply.mutable_done();
  caller.write(reply);
}

void serve_result(Host& host, Caller& caller, const wire::Hello& hello) {
  const bool own = caller.id() == host.site.self;
  if (!own) require_submitter(host.site, caller);
  expect(hello.wanted() <= static_cast<std::uint32_t>(Operation::kCount),
         "a message is malformed: its operation is unknown");
  const std::optional<wire::KeptResult> kept = host.results.find(
      hello.has_wanted() ? std::optional(static_cast<Operation>(hello.wanted())) : std::nullopt);
  Frame first;
  wire::ResultNote& note = *first.mutable_parcel()->mutable_note();
  if (kept) note.set_age(host.results.age(*kept, caller.id(), host.own_set().digest));
  if (!kept || (own ? kept->plain().empty() : !kept->counted().contains(caller.id())) ||
      (hello.current_only() && note.age() == wire::ResultNote::STALE)) {
    // This is not logged, since a caller that waits asks again and again.
    caller.write(failure_frame(
        PeerError(std::string(kNoResultYet) + "; ask again after one has, or give --wait")));
    return;
  }
  if (kept->has_opened()) *note.mutable_opened() = kept->opened();
  send_parcel(
      own ? kept->plain() : kept->sealed(), [&](const Frame& frame) { caller.write(frame); },
      first);
  caller.linger();
}

}  // namespace dofsp::net
