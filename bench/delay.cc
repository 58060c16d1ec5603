#include "delay.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <unistd.h>

#include <condition_variable>
#include <deque>
#include <mutex>
#include <stdexcept>
#include <string>

namespace dofsp::bench {
namespace {

using Clock = std::chrono::steady_clock;
constexpr int kOn = 1;

template <typename Action>
bool at_port(Action action, int socket, int port) {
  const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {}};
  return action(socket, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
}

void carry(int from, int to, std::chrono::milliseconds delay) {
  setsockopt(to, IPPROTO_TCP, TCP_NODELAY, &kOn, sizeof kOn);
  std::mutex mutex;
  std::condition_variable ready;
  std::deque<std::pair<Clock::time_point, std::string>> held;  // an empty block ends the stream
  const std::jthread writer([&] {
    for (bool open = true; open;) {
      std::unique_lock lock(mutex);
      ready.wait(lock, [&] { return !held.empty(); });
      const auto [due, block] = std::move(held.front());
      held.pop_front();
      lock.unlock();
      std::this_thread::sleep_until(due);
      open = !block.empty() && send(to, block.data(), block.size(), MSG_NOSIGNAL) > 0;
    }
    shutdown(to, SHUT_RDWR);
  });
  std::vector<char> block(1 << 18);
  for (ssize_t got = 1; got > 0;) {
    got = std::max<ssize_t>(0, recv(from, block.data(), block.size(), 0));
    const std::lock_guard lock(mutex);
    held.emplace_back(Clock::now() + delay, std::string(block.data(), got));
    ready.notify_one();
  }
}

}  // namespace

DelayRelay::DelayRelay(int port, int target_port, std::chrono::milliseconds delay)
    : listener_(socket(AF_INET, SOCK_STREAM, 0)) {
  setsockopt(listener_, SOL_SOCKET, SO_REUSEADDR, &kOn, sizeof kOn);
  if (!at_port(bind, listener_, port) || listen(listener_, 16) != 0)
    throw std::runtime_error("the relay cannot listen");
  acceptor_ = std::jthread([this, target_port, delay] {
    std::vector<std::jthread> connections;
    for (int near = 0; (near = accept(listener_, nullptr, nullptr)) >= 0;) {
      connections.emplace_back([=] {
        const int far = socket(AF_INET, SOCK_STREAM, 0);
        if (at_port(connect, far, target_port)) {
          // On a real link, TCP's own handshake takes a round trip.
          std::this_thread::sleep_for(2 * delay);
          const std::jthread back(carry, far, near, delay);
          carry(near, far, delay);
        }
        close(near);
        close(far);
      });
    }
  });
}

DelayRelay::~DelayRelay() {
  shutdown(listener_, SHUT_RDWR);
  acceptor_.join();
  close(listener_);
}

}  // namespace dofsp::bench
