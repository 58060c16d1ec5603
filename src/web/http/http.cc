#include "web/http/http.h"

#include <fmt/format.h>

#include <mutex>
#include <nlohmann/json.hpp>
#include <optional>
#include <thread>

#include "net/transport/port.h"
#include "text/text.h"
#include "web/http/connection.h"

namespace dofsp::web {
namespace {

using Tls = boost::asio::ssl::context;

// Half of the process's descriptors stay free for the node's runs.
HttpLimits within_descriptors(HttpLimits limits) {
  limits.connections = std::min<std::uint64_t>(limits.connections, net::descriptor_limit() / 2);
  return limits;
}

}  // namespace

Response Response::error(unsigned status, std::string_view code, std::string_view message) {
  const nlohmann::json body = {{"code", code}, {"message", message}};
  return {status, "application/json",
          std::make_shared<std::string>(
              body.dump(-1, ' ', true, nlohmann::json::error_handler_t::replace))};
}

struct HttpServer::Parts {
  Hub hub;
  std::mutex mutex{};
  std::shared_ptr<Tls> tls{};
  std::optional<net::Port> port{};
  std::thread thread{};
};

HttpServer::HttpServer(const std::string& address, HttpLimits limits)
    : parts_(new Parts{Hub(within_descriptors(limits))}) {
  net::check_address(address);
  parts_->port.emplace(address, std::chrono::minutes(1), "--web");
}

HttpServer::~HttpServer() {
  parts_->port.reset();
  Hub& hub = parts_->hub;
  hub.sockets.stop();
  if (parts_->thread.joinable()) parts_->thread.join();
  hub.readers.stop();
  hub.uploads.stop();
  hub.readers.join();
  hub.uploads.join();
}

void HttpServer::use_certificate(const std::string& chain_file, const std::string& key_file) {
  const Text chain = read_binary(chain_file), key = read_binary(key_file);
  auto tls = std::make_shared<Tls>(Tls::tls_server);
  SSL_CTX_set_min_proto_version(tls->native_handle(), TLS1_2_VERSION);
  SSL_CTX_set_options(tls->native_handle(), SSL_OP_NO_RENEGOTIATION);
  // OpenSSL would otherwise ask for a password on the terminal.
  tls->set_password_callback([](std::size_t, Tls::password_purpose) { return std::string(); });
  boost::system::error_code error;
  tls->use_certificate_chain(boost::asio::buffer(chain.content), error);
  if (error)
    throw InputError(
        chain.name +
        ": this is no certificate that TLS can use; give the site's chain as PEM, such "
        "as fullchain.pem");
  tls->use_private_key(boost::asio::buffer(key.content), Tls::pem, error);
  if (error || SSL_CTX_check_private_key(tls->native_handle()) != 1) {
    ERR_clear_error();
    throw InputError(fmt::format(
        "{}: this is not the key of {}; give that, as PEM with no password", key.name, chain.name));
  }
  const std::lock_guard lock(parts_->mutex);
  parts_->tls = std::move(tls);
}

void HttpServer::start(std::function<Reply(const Request&)> handle, Reporter report) {
  Parts& parts = *parts_;
  parts.hub.handle = std::move(handle);
  parts.hub.report = report;
  const auto connected = [&parts](int /*listener*/, int descriptor) {
    boost::asio::ip::tcp::socket socket(parts.hub.sockets);
    boost::system::error_code error;
    // Only calls that name an address would care about the family.
    socket.assign(boost::asio::ip::tcp::v6(), descriptor, error);
    if (error) return static_cast<void>(close(descriptor));
    const std::lock_guard lock(parts.mutex);
    boost::asio::post(parts.hub.sockets,
                      [&parts, taken = std::move(socket), tls = parts.tls]() mutable {
                        serve_connection(parts.hub, std::move(taken), std::move(tls));
                      });
  };
  parts.port->open(connected, std::move(report));
  parts.thread = std::thread([&hub = parts.hub] {
    const auto busy = boost::asio::make_work_guard(hub.sockets);
    while (!hub.sockets.stopped()) {
      try {
        hub.sockets.run();
      } catch (const std::exception& error) {
        tell(hub.report, Severity::kWarning,
             fmt::format("a connection to the page failed: {}", error.what()));
      }
    }
  });
}

bool HttpServer::is_on_loopback() const { return parts_->port->is_on_loopback(); }

}  // namespace dofsp::web
