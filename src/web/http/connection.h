#pragma once

#include <utility>
// Boost 1.74 uses std::exchange without that header.

#include <boost/asio/ssl.hpp>
#include <boost/asio/thread_pool.hpp>
#include <boost/beast/core.hpp>

#include "web/http/callers.h"

namespace dofsp::web {

/// What the connections of one server share.
struct Hub {
  explicit Hub(const HttpLimits& chosen) : limits(chosen), callers(chosen) {}

  HttpLimits limits;
  Callers callers;
  std::function<Reply(const Request&)> handle;
  Reporter report;
  boost::asio::io_context sockets{1};
  boost::asio::thread_pool readers{2};
  boost::asio::thread_pool uploads{8};  ///< These may wait for the disk, and for the other holder.
};

/// Serves a socket to its end, unless it is over a limit. Call it on the thread of `hub.sockets`.
void serve_connection(Hub& hub, boost::asio::ip::tcp::socket socket,
                      std::shared_ptr<boost::asio::ssl::context> tls);

}  // namespace dofsp::web
