#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <variant>

#include "dofsp/options.h"
#include "web/http/rate_limit.h"

/// HTTP/1.1, with or without TLS. No other folder sees Boost.
namespace dofsp::web {

struct Request {
  std::string method;  ///< HEAD comes as GET.
  std::string path;    ///< Without its query.
  std::string authorization{};
};

struct Response {
  unsigned status = 200;
  std::string type;
  std::shared_ptr<const std::string> body;

  /// As JSON: a word for the page, and a sentence for people.
  static Response error(unsigned status, std::string_view code, std::string_view message);
};

/// A request whose body is wanted. No other's is read, so a stranger cannot fill the memory.
struct Upload {
  std::uint64_t most_bytes;
  std::function<Response(const std::string& body)> take;
};

using Reply = std::variant<Response, Upload>;

/// docs/poll.md states these.
struct HttpLimits {
  std::size_t connections = 1024;
  std::size_t connections_each = 128;  ///< From one address, or one IPv6 /64.
  Rate requests_each{1000, 200};
  bool trusts_loopback = true;  ///< A reverse proxy there speaks for everyone.
  std::uint32_t header_bytes = 16 << 10;
  /// For a handshake or a header. A body gets a second more for each 10 kB.
  std::chrono::milliseconds patience{15'000};
};

/// Listens until destroyed. A caller that is slow holds no thread.
class HttpServer {
 public:
  /// Throws `InputError` if the address cannot be bound. Callers are refused until `start`.
  explicit HttpServer(const std::string& address, HttpLimits limits = {});
  ~HttpServer();

  /// For later connections. Both files are PEM. Throws `InputError`.
  void use_certificate(const std::string& chain_file, const std::string& key_file);
  /// `handle` is called on several threads.
  void start(std::function<Reply(const Request&)> handle, Reporter report);
  [[nodiscard]] bool is_on_loopback() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace dofsp::web
