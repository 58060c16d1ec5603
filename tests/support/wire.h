#pragma once

#include "net/run/dial/handshake.h"

namespace dofsp::test {

/// Takes a session through the handshake, for a test that then leads in its own way.
inline net::Welcomes start_run(const net::Membership& membership, net::Session& session,
                               Request request = {}) {
  net::Welcomes welcomes = net::greet(
      session, net::make_hello(membership, wire::Hello::RUN, net::new_run_id(), request));
  for (const auto& [node, start] :
       net::broker(membership, membership.plan(request), session, welcomes))
    session.write(node, start);
  return welcomes;
}

}  // namespace dofsp::test
