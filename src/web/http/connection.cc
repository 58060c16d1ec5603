#include "web/http/connection.h"

#include <fmt/format.h>

#include <boost/beast/http.hpp>
#include <boost/beast/ssl.hpp>
#include <optional>

#include "text/text.h"

namespace dofsp::web {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
namespace http = beast::http;

constexpr std::array<std::pair<const char*, const char*>, 7> kSafetyHeaders = {{
    {"Content-Security-Policy",
     "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
     "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for "
     "'script'"},
    {"X-Content-Type-Options", "nosniff"},
    {"Referrer-Policy", "no-referrer"},
    {"Cross-Origin-Opener-Policy", "same-origin"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"X-Robots-Tag", "noindex"},
    {"Cache-Control", "no-store"},
}};

class Connection : public std::enable_shared_from_this<Connection> {
 public:
  Connection(Hub& hub, std::string caller, asio::ip::tcp::socket socket,
             std::shared_ptr<asio::ssl::context> tls)
      : hub_(hub),
        caller_(std::move(caller)),
        tcp_(std::move(socket)),
        context_(std::move(tls)),
        buffer_(4 * std::size_t{hub.limits.header_bytes}) {}
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  ~Connection() { hub_.callers.leave(caller_); }

  void start() {
    if (!context_) return read_header();
    allow(0);
    tls_.emplace(tcp_, *context_)
        .async_handshake(asio::ssl::stream_base::server,
                         [self = shared_from_this()](beast::error_code error) {
                           if (!error) self->read_header();
                         });
  }

 private:
  // One type for every step keeps Beast's templates few.
  using Next = std::function<void(beast::error_code, std::size_t)>;

  Next then(void (Connection::*step)(beast::error_code)) {
    return [self = shared_from_this(), step](beast::error_code error, std::size_t /*bytes*/) {
      ((*self).*step)(error);
    };
  }

  template <typename Use>
  void with_stream(Use use) {
    tls_ ? use(*tls_) : use(tcp_);
  }

  void allow(std::uint64_t bytes) {
    tcp_.expires_after(hub_.limits.patience + std::chrono::milliseconds(bytes / 10));
  }

  void read_header() {
    parser_.emplace().header_limit(hub_.limits.header_bytes);
    parser_->body_limit(UINT64_MAX);
    allow(0);
    with_stream([&](auto& stream) {
      http::async_read_header(stream, buffer_, *parser_, then(&Connection::on_header));
    });
  }

  void on_header(beast::error_code error) {
    if (error == http::error::header_limit || error == http::error::buffer_overflow)
      return send(Response::error(431, "too-large", "the request's header is over the limit"));
    if (error) return;
    if (!hub_.callers.may_ask(caller_))
      return send(Response::error(429, "busy", "this address has sent too many requests"));
    const auto& header = parser_->get();
    std::string target(header.target());
    // A proxy that strips a folder without its slash leaves two.
    if (target.starts_with("//")) target.erase(0, 1);
    work(hub_.readers,
         [&hub = hub_, request = Request{is_head() ? "GET" : std::string(header.method_string()),
                                         target.substr(0, target.find('?')),
                                         std::string(header[http::field::authorization])}] {
           return hub.handle(request);
         });
  }

  void work(asio::thread_pool& pool, std::function<Reply()> task) {
    asio::post(pool, [self = shared_from_this(), task = std::move(task)]() mutable {
      Hub& hub = self->hub_;
      Reply reply = Response::error(500, "failed", "the node failed, and its own log says why");
      try {
        reply = task();
      } catch (const std::exception& error) {
        tell(hub.report, Severity::kWarning,
             fmt::format("a request for the page failed: {}", error.what()));
      }
      // The last owner must be the sockets' thread.
      asio::post(hub.sockets, [owner = std::move(self), made = std::move(reply)]() mutable {
        owner->on_reply(std::move(made));
      });
    });
  }

  void on_reply(Reply reply) {
    if (auto* response = std::get_if<Response>(&reply)) return send(std::move(*response));
    upload_ = std::get<Upload>(std::move(reply));
    const auto size = parser_->content_length();
    if (!size || parser_->chunked())
      return send(Response::error(411, "no-length", "the request must state its length"));
    if (*size > upload_.most_bytes)
      return send(Response::error(413, "too-large", "the ballot is too large for this job"));
    allow(*size);
    with_stream([&](auto& stream) {
      http::async_read(stream, buffer_, *parser_, then(&Connection::on_body));
    });
  }

  void on_body(beast::error_code error) {
    if (!error)
      work(hub_.uploads,
           [take = upload_.take, body = std::move(parser_->get().body())] { return take(body); });
  }

  [[nodiscard]] bool is_head() const { return parser_->get().method() == http::verb::head; }

  void send(Response response) {
    body_ = std::move(response.body);
    message_ = {};
    message_.result(response.status);
    message_.set(http::field::content_type, response.type);
    for (const auto& [name, value] : kSafetyHeaders) message_.set(name, value);
    message_.keep_alive(parser_->is_done() && parser_->keep_alive() &&
                        hub_.callers.may_stay(caller_));
    message_.content_length(body_->size());
    if (!is_head()) message_.body() = {body_->data(), body_->size()};
    allow(body_->size());
    with_stream(
        [&](auto& stream) { http::async_write(stream, message_, then(&Connection::on_sent)); });
  }

  void on_sent(beast::error_code error) {
    if (error) return;
    if (message_.keep_alive()) return read_header();
    // Closing with bytes unread would reset the connection, and could lose the response.
    tcp_.socket().shutdown(asio::socket_base::shutdown_send, error);
    tcp_.expires_after(std::chrono::seconds(2));
    buffer_.clear();
    drain(error);
  }

  void drain(beast::error_code error) {
    if (!error) tcp_.async_read_some(buffer_.prepare(buffer_.max_size()), then(&Connection::drain));
  }

  Hub& hub_;
  std::string caller_;
  beast::tcp_stream tcp_;
  std::shared_ptr<asio::ssl::context> context_;
  std::optional<beast::ssl_stream<beast::tcp_stream&>> tls_;
  beast::flat_buffer buffer_;
  std::optional<http::request_parser<http::string_body>> parser_;
  Upload upload_{};
  std::shared_ptr<const std::string> body_;
  http::response<http::span_body<const char>> message_;
};

}  // namespace

void serve_connection(Hub& hub, asio::ip::tcp::socket socket,
                      std::shared_ptr<asio::ssl::context> tls) {
  std::string caller = hub.callers.name_of(socket.native_handle());
  if (hub.callers.enter(caller))
    std::make_shared<Connection>(hub, std::move(caller), std::move(socket), std::move(tls))
        ->start();
}

}  // namespace dofsp::web
