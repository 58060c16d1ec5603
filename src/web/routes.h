#pragma once

#include <map>
#include <mutex>
#include <stop_token>

#include "net/run/serve/node_service.h"
#include "web/guests.h"
#include "web/http/http.h"
#include "web/poll.h"

namespace dofsp::web {

/// What each path of the site answers. Any thread may call it.
class Routes {
 public:
  Routes(net::NodeService& node, Poll poll);

  Reply handle(const Request& request);
  /// Ends the waits of ballots that are under way.
  void stop() { stopping_.request_stop(); }

 private:
  /// The latest result, ready to hand out.
  struct Latest {
    std::uint64_t changes;
    std::optional<wire::KeptResult> kept;
    std::string id;
    Response response;

    [[nodiscard]] bool is_for(NodeId party) const;
  };

  Reply handle_guest(const Request& request, NodeId party);
  Response status(NodeId party);
  Response own_ballot(NodeId party);
  Response result(NodeId party);
  Response take_ballot(NodeId party, const std::string& ballot);
  std::shared_ptr<const Latest> latest();

  net::NodeService& node_;
  Guests guests_;
  Response poll_;
  std::string version_;
  std::map<std::string, Response> files_;
  std::stop_source stopping_;
  std::mutex mutex_;
  std::shared_ptr<const Latest> latest_;
};

}  // namespace dofsp::web
