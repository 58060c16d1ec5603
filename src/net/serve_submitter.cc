#include <fmt/format.h>

#include "net/host.h"
#include "net/sealed_result.h"
#include "protocol/shares/shares.h"

namespace dofsp::net {

void serve_submitter(Host& host, Incoming& call, NodeId caller, const wire::Hello& hello) {
  const Site& site = host.site;
  if (site.job.members[caller].post != Post::kSubmitter) {
    throw PeerError(
        fmt::format("wrong role: {} is not a submitter in the job", site.job.name(caller)));
  }
  const auto next = [&] {
    Frame frame;
    expect(call.read(frame), kHungUp);
    return frame;
  };
  Frame reply;
  if (hello.purpose() == wire::Hello::RESULT) {
    const Bytes sealed = host.state.result(site.job.id);
    expect(!sealed.empty(), "no run has finished yet; ask again after one has");
    send_parcel(sealed, [&](const Frame& frame) { call.write(frame); });
    call.read(reply);  // The caller hangs up first, so that it sees no early end.
    return;
  }
  reply.mutable_welcome();
  call.write(reply);
  const Frame label = next();
  expect_frame(label, Frame::kSubmission);
  expect(label.submission().id().size() == 16 && label.ByteSizeLong() < 256,
         "a submission is malformed");
  check_result_key(site, caller, label.submission().result_key());
  const std::size_t size = shares::share_bytes(site.plan({}), site.layout.seat(site.self).lane);
  host.submissions.replace(caller, label.submission(), receive_parcel(next(), size, next));
  host.log(site.job.name(caller) + " submitted");
  reply.mutable_done();
  call.write(reply);
}

}  // namespace dofsp::net
