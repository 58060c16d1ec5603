#include "local/conference.h"

#include <algorithm>
#include <map>
#include <optional>

namespace dofsp {
namespace {

struct Room {
  unsigned free_threads;
  std::size_t present;
  std::mutex mutex{};
  std::condition_variable changed{};
  std::map<std::pair<NodeId, NodeId>, std::deque<Message>> queues{};  // by sender and receiver
  std::map<NodeId, NodeId> waiting{};                                 // for whom
  std::exception_ptr failure{};

  bool is_stuck() {
    return waiting.size() == present && std::ranges::all_of(waiting, [&](const auto& wait) {
             return queues[{wait.second, wait.first}].empty();
           });
  }

  void take_thread(std::unique_lock<std::mutex>& lock) {
    changed.wait(lock, [&] { return free_threads > 0; });
    --free_threads;
  }
};

class Attendee final : public Peers {
 public:
  Attendee(Room& room, NodeId self, const Tap& tap,
           std::function<void(std::uint64_t, std::uint64_t)> on_progress)
      : room_(room), self_(self), tap_(tap), on_progress_(std::move(on_progress)) {}

  void attend(const std::function<void(NodeId, Peers&)>& part) {
    std::unique_lock lock(room_.mutex);
    room_.take_thread(lock);
    lock.unlock();
    std::exception_ptr failure;
    try {
      part(self_, *this);
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    if (!room_.failure) room_.failure = failure;
    --room_.present;
    ++room_.free_threads;
    room_.changed.notify_all();
  }

  void send(NodeId to, Message message) override {
    const std::lock_guard lock(room_.mutex);
    tap_(self_, to, message);
    room_.queues[{self_, to}].push_back(std::move(message));
    if (room_.free_threads > 0) room_.changed.notify_all();
  }

  Message receive(NodeId from) override {
    std::unique_lock lock(room_.mutex);
    std::deque<Message>& queue = room_.queues[{from, self_}];
    if (queue.empty()) {
      room_.waiting[self_] = from;
      ++room_.free_threads;
      room_.changed.notify_all();
      room_.changed.wait(lock, [&] { return !queue.empty() || room_.is_stuck(); });
      room_.waiting.erase(self_);
      room_.take_thread(lock);
    }
    expect(!queue.empty(), "a node waits for a message that no node will send");
    Message message = std::move(queue.front());
    queue.pop_front();
    return message;
  }

  void progress(std::uint64_t done, std::uint64_t total) override {
    if (on_progress_) on_progress_(done, total);
  }

 private:
  Room& room_;
  NodeId self_;
  const Tap& tap_;
  std::function<void(std::uint64_t, std::uint64_t)> on_progress_;
};

}  // namespace

void confer(std::span<const NodeId> nodes, unsigned threads, const Tap& tap,
            const std::function<void(std::uint64_t, std::uint64_t)>& on_progress,
            const std::function<void(NodeId, Peers&)>& part) {
  Room room{threads, 1};
  {
    std::vector<std::jthread> others;
    // A thread that cannot start then leaves the others stuck, and not waiting for ever.
    try {
      const std::lock_guard lock(room.mutex);
      for (const NodeId node : nodes.subspan(1)) {
        others.emplace_back([&, node] { Attendee(room, node, tap, {}).attend(part); });
        ++room.present;
      }
    } catch (const std::system_error&) {
      const std::lock_guard lock(room.mutex);
      room.failure = std::current_exception();
    }
    Attendee(room, nodes.front(), tap, on_progress).attend(part);
  }
  if (room.failure) std::rethrow_exception(room.failure);
}

}  // namespace dofsp
