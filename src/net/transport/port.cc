#include "net/transport/port.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <memory>
#include <set>

namespace dofsp::net {
namespace {

// Descriptors that connections leave free, for the state's journal and for links.
constexpr rlim_t kSpareDescriptors = 16;

// The kernel hands out the lowest free number.
bool has_descriptor_to_spare(int any) {
  const int lowest = fcntl(any, F_DUPFD_CLOEXEC, 0);
  if (lowest >= 0) close(lowest);
  return lowest >= 0 && static_cast<rlim_t>(lowest) + kSpareDescriptors < descriptor_limit();
}

// Accepted sockets inherit these options. Returns -1, and sets errno, on failure.
int bound_socket(const addrinfo& place, Duration timeout) {
  const int made = socket(place.ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  if (made < 0) return -1;
  const auto set = [made](int level, int option, int value) {
    setsockopt(made, level, option, &value, sizeof value);
  };
  set(SOL_SOCKET, SO_REUSEADDR, 1);
  set(IPPROTO_TCP, TCP_NODELAY, 1);
  set(IPPROTO_TCP, TCP_USER_TIMEOUT, static_cast<int>(timeout.count() / 5 * 4));
  if (place.ai_family == AF_INET6) set(IPPROTO_IPV6, IPV6_V6ONLY, 0);
  if (bind(made, place.ai_addr, place.ai_addrlen) == 0) return made;
  const int cause = errno;
  close(made);
  errno = cause;
  return -1;
}

}  // namespace

std::uint64_t descriptor_limit() {
  rlimit limit{};
  return getrlimit(RLIMIT_NOFILE, &limit) == 0 ? limit.rlim_cur : RLIM_INFINITY;
}

bool is_loopback(const sockaddr_storage& address) {
  if (address.ss_family == AF_INET)
    return ntohl(reinterpret_cast<const sockaddr_in&>(address).sin_addr.s_addr) >> 24 == 127;
  const in6_addr& six = reinterpret_cast<const sockaddr_in6&>(address).sin6_addr;
  return IN6_IS_ADDR_LOOPBACK(&six) || (IN6_IS_ADDR_V4MAPPED(&six) && six.s6_addr[12] == 127);
}

Port::Port(std::string address, Duration timeout, const char* option)
    : Port(std::move(address), option) {
  const std::size_t colon = address_.rfind(':');
  const bool bracketed = address_.starts_with('[');
  const std::string host = bracketed ? address_.substr(1, colon - 2) : address_.substr(0, colon);
  // Either wildcard means both families, where the host has both.
  const bool wildcard = host == "0.0.0.0" || host == "::";
  int cause = EADDRNOTAVAIL;
  for (const std::string& name :
       wildcard ? std::vector<std::string>{"::", "0.0.0.0"} : std::vector{host}) {
    addrinfo hints{};
    hints.ai_socktype = SOCK_STREAM;
    addrinfo* found = nullptr;
    if (getaddrinfo(name.c_str(), address_.c_str() + colon + 1, &hints, &found) != 0) continue;
    const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, freeaddrinfo);
    std::set<std::string> tried;  // /etc/hosts may list an address twice
    for (const addrinfo* place = found; place != nullptr; place = place->ai_next) {
      if (!tried.emplace(reinterpret_cast<const char*>(place->ai_addr), place->ai_addrlen).second)
        continue;
      const int made = bound_socket(*place, timeout);
      if (made >= 0) {
        sockets_.push_back(made);
      } else if ((cause = errno) == EADDRINUSE) {
        fail(cause);
      }
    }
    if (!sockets_.empty()) return;
  }
  fail(cause);
}

Port::~Port() {
  thread_.request_stop();
  for (const int each : sockets_) shutdown(each, SHUT_RDWR);  // This wakes the thread.
  if (thread_.joinable()) thread_.join();
  for (const int each : sockets_) close(each);
}

void Port::fail(int cause) const {
  std::string why =
      std::string(std::strerror(cause)) + "; check the address and this host's limits";
  if (cause == EADDRINUSE) why = "the port is in use; stop what holds it, or choose another";
  if (cause == EACCES) why = "this user may not bind that port; choose one above 1023";
  if (cause == EADDRNOTAVAIL)
    why = fmt::format("it is not an address of this host; give {}, such as 0.0.0.0:PORT", option_);
  throw InputError(fmt::format("cannot listen on {}: {}", address_, why));
}

void Port::open(Connected connected, Reporter report) {
  for (const int each : sockets_) {
    if (listen(each, SOMAXCONN) != 0) fail(errno);
  }
  thread_ =
      std::jthread([this, connected = std::move(connected), report = std::move(report)](
                       const std::stop_token& stop) { accept_until(stop, connected, report); });
}

bool Port::is_on_loopback() const {
  return std::ranges::all_of(sockets_, [](int each) {
    sockaddr_storage own{};
    socklen_t size = sizeof own;
    return getsockname(each, reinterpret_cast<sockaddr*>(&own), &size) == 0 && is_loopback(own);
  });
}

void Port::accept_until(const std::stop_token& stop, const Connected& connected,
                        const Reporter& report) const {
  using Clock = std::chrono::steady_clock;
  std::vector<pollfd> waits;
  for (const int each : sockets_) waits.push_back({each, POLLIN, 0});
  Clock::time_point next_warning;
  while (poll(waits.data(), waits.size(), -1), !stop.stop_requested()) {
    for (const pollfd& wait : waits) {
      if (wait.revents == 0) continue;
      errno = EMFILE;
      const int socket = has_descriptor_to_spare(wait.fd)
                             ? accept4(wait.fd, nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK)
                             : -1;
      if (socket >= 0) connected(wait.fd, socket);
      if (socket >= 0 || errno == EAGAIN || errno == EINTR || errno == ECONNABORTED ||
          stop.stop_requested())
        continue;
      if (Clock::now() >= next_warning) {
        tell(report, Severity::kWarning,
             fmt::format("cannot take a connection for now: {}; callers wait until others close, "
                         "and if that is common, raise the limit of {} open files",
                         std::strerror(errno), descriptor_limit()));
        next_warning = Clock::now() + std::chrono::minutes(1);
      }
      std::this_thread::sleep_for(Duration(50));
    }
  }
}

void check_descriptors(std::size_t connections) {
  const rlim_t needed = connections + kSpareDescriptors;
  if (needed <= descriptor_limit()) return;
  throw InputError(
      fmt::format("calling {} nodes takes {} open files, and this process may have {}; raise "
                  "`ulimit -n` on this host",
                  connections, needed, descriptor_limit()));
}

}  // namespace dofsp::net
