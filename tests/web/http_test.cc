#include "web/http/http.h"

#include <netinet/in.h>
#include <unistd.h>

#include <deque>

#include "support/checks.h"
#include "support/cluster.h"

namespace dofsp::test {
namespace {

using namespace std::chrono_literals;
using testing::EndsWith;
using testing::StartsWith;

class RawCall {
 public:
  RawCall(int port, const std::string& bytes) : socket_(socket(AF_INET, SOCK_STREAM, 0)) {
    const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {}};
    EXPECT_EQ(connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address), 0);
    say(bytes);
  }
  RawCall(const RawCall&) = delete;
  RawCall& operator=(const RawCall&) = delete;
  ~RawCall() { close(socket_); }

  void say(const std::string& bytes) const {
    send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
  }
  /// All until the server hangs up.
  [[nodiscard]] std::string heard() const {
    std::string all;
    std::array<char, 4096> some{};
    for (ssize_t size = 0; (size = read(socket_, some.data(), some.size())) > 0;)
      all.append(some.data(), size);
    return all;
  }

 private:
  int socket_;
};

class Http : public testing::Test {
 protected:
  void start(const web::HttpLimits& limits = {}) {
    const auto text = [](const std::string& body) {
      return web::Response{200, "text/plain", std::make_shared<std::string>(body)};
    };
    server_.emplace("127.0.0.1:" + std::to_string(port_), limits);
    server_->start(
        [=](const web::Request& request) -> web::Reply {
          if (request.path == "/fail") throw InputError("/a/private/path");
          if (request.path == "/take") return web::Upload{5, text};
          return text(request.method + " " + request.path);
        },
        {});
  }
  static std::string request(const std::string& line, const std::string& rest = "\r\n") {
    return line + " HTTP/1.1\r\nConnection: close\r\n" + rest;
  }
  std::string ask(const std::string& line, const std::string& rest = "\r\n") const {
    return RawCall(port_, request(line, rest)).heard();
  }

  const int port_ = reserve_ports();
  std::optional<web::HttpServer> server_;
};

TEST_F(Http, EveryResponseHasThePolicy) {
  start();
  for (const std::string line : {"GET /a?b", "GET /fail", "POST /take"})
    EXPECT_THAT(ask(line), AllOf(HasSubstr("Policy: default-src 'none';"), HasSubstr("nosniff")));
  EXPECT_THAT(ask("GET /a?b"), EndsWith("\r\n\r\nGET /a"));
  EXPECT_THAT(ask("GET //a"), EndsWith("GET /a"));
  EXPECT_THAT(ask("HEAD /a"), AllOf(HasSubstr("Content-Length: 6\r\n"), EndsWith("\r\n\r\n")));
  EXPECT_THAT(ask("GET /fail"), AllOf(StartsWith("HTTP/1.1 500"), Not(HasSubstr("private"))));
  EXPECT_THAT(RawCall(port_, "GET /1 HTTP/1.1\r\n\r\n" + request("GET /2")).heard(),
              AllOf(HasSubstr("GET /1"), EndsWith("GET /2")));
}

TEST_F(Http, WhatIsTooLargeIsRefusedUnread) {
  start();
  EXPECT_THAT(ask("POST /take", "Content-Length: 5\r\n\r\n12345"), EndsWith("\r\n12345"));
  EXPECT_THAT(ask("POST /take", "Content-Length: 6\r\n\r\n"), StartsWith("HTTP/1.1 413"));
  EXPECT_THAT(ask("POST /take", "Content-Length: 99999999999999\r\n\r\n"),
              StartsWith("HTTP/1.1 413"));
  EXPECT_THAT(ask("POST /take", "Transfer-Encoding: chunked\r\n\r\n"), StartsWith("HTTP/1.1 411"));
  EXPECT_THAT(ask("GET /", "A: " + std::string(100'000, 'a')), StartsWith("HTTP/1.1 431"));
  EXPECT_EQ(ask("\x16\x03\x01"), "");
  // A body that nobody wanted is not taken for the next request.
  const std::string inner = request("GET /inner");
  EXPECT_THAT(RawCall(port_, "POST /a HTTP/1.1\r\nContent-Length: " + std::to_string(inner.size()) +
                                 "\r\n\r\n" + inner)
                  .heard(),
              EndsWith("POST /a"));
}

TEST_F(Http, SilentCallersHoldUpNobody) {
  start({.patience = 10min});
  std::deque<RawCall> silent;
  for (int i = 0; i < 50; ++i)
    silent.emplace_back(port_,
                        i % 2 == 0 ? "GET /" : request("POST /take", "Content-Length: 5\r\n\r\n1"));
  EXPECT_THAT(ask("POST /take", "Content-Length: 2\r\n\r\nok"), EndsWith("ok"));
  server_.reset();
  EXPECT_EQ(silent.front().heard(), "");
}

TEST_F(Http, ASilentCallerIsDropped) {
  start({.patience = 50ms});
  EXPECT_EQ(RawCall(port_, "GET /").heard(), "");
  EXPECT_EQ(ask("POST /take", "Content-Length: 5\r\n\r\n1"), "");
}

TEST_F(Http, AnAddressIsHeldToItsLimits) {
  for (const web::HttpLimits& limits :
       {web::HttpLimits{.connections = 2}, {.connections_each = 2, .trusts_loopback = false}}) {
    start(limits);
    const RawCall first(port_, ""), second(port_, "");
    EXPECT_EQ(ask("GET /"), "");
    // It does not ask to close, and is closed to make room.
    second.say("GET /2 HTTP/1.1\r\n\r\n");
    EXPECT_THAT(second.heard(), AllOf(HasSubstr("Connection: close"), EndsWith("GET /2")));
  }
  // The connection itself counts as one.
  start({.requests_each = {2, 0}, .trusts_loopback = false});
  EXPECT_THAT(RawCall(port_, "GET /1 HTTP/1.1\r\n\r\n" + request("GET /2")).heard(),
              AllOf(HasSubstr("GET /1"), HasSubstr("HTTP/1.1 429"), Not(HasSubstr("GET /2"))));
}

TEST(Allowance, RecoversAtItsRateUpToItsBurst) {
  const web::Rate rate{3, 0.5};
  web::Allowance allowance;
  const auto start = web::Allowance::Clock::now();
  EXPECT_TRUE(allowance.spend(rate, 3, start));
  EXPECT_FALSE(allowance.spend(rate, 1, start + 1s));
  EXPECT_TRUE(allowance.spend(rate, 1, start + 2s));
  EXPECT_FALSE(allowance.spend(rate, 4, start + 1h));
  EXPECT_TRUE(allowance.is_full(rate, start + 1h));
}

}  // namespace
}  // namespace dofsp::test
