#include "local/switchboard.h"

#include <pthread.h>
#include <sched.h>

#include <chrono>
#include <utility>

namespace dofsp {
namespace {

// How far the leader may run ahead of the other threads.
constexpr std::size_t kMostUndelivered = 64;

// Threads that wake each other often tend to be scheduled on one core, and a run is over before
// the kernel parts them.
void keep_off_this_core(std::jthread& thread) {
  cpu_set_t cores;
  const int here = sched_getcpu();
  if (here < 0 || sched_getaffinity(0, sizeof cores, &cores) != 0 || CPU_COUNT(&cores) < 2) return;
  CPU_CLR(static_cast<unsigned>(here), &cores);
  pthread_setaffinity_np(thread.native_handle(), sizeof cores, &cores);
}

}  // namespace

class Switchboard::Sender final : public Outbox {
 public:
  Sender(Switchboard& board, NodeId self) : board_(board), self_(self) {}

  void send(NodeId to, Message message) override {
    const Lock lock(board_.mutex_);
    board_.post({self_, to, std::move(message)});
  }

 private:
  Switchboard& board_;
  NodeId self_;
};

Switchboard::Switchboard(const Layout& layout, std::vector<std::unique_ptr<Node>> nodes,
                         unsigned threads, Tap tap,
                         std::function<void(std::uint64_t, std::uint64_t)> on_progress)
    : layout_(layout),
      nodes_(std::move(nodes)),
      tap_(std::move(tap)),
      on_progress_(std::move(on_progress)),
      queues_(threads),
      inbox_(nodes_.size()) {
  for (std::size_t thread = 1; thread < threads; ++thread) {
    keep_off_this_core(threads_.emplace_back([this, thread] { work(thread); }));
  }
}

Switchboard::~Switchboard() {
  const Lock lock(mutex_);
  stopping_ = true;
  note_change();
}

void Switchboard::note_change() {
  ++changes_;
  changed_.notify_all();
}

// The next chunk is microseconds away, and waking a thread takes about as long as the chunk.
void Switchboard::await_change(Lock& lock) {
  const std::uint64_t seen = changes_;
  const auto patience = std::chrono::steady_clock::now() + std::chrono::microseconds(200);
  lock.unlock();
  while ((changes_ == seen || !lock.try_lock()) && std::chrono::steady_clock::now() < patience)
    std::this_thread::yield();
  if (!lock.owns_lock()) lock.lock();
  changed_.wait(lock, [&] { return changes_ != seen; });
}

void Switchboard::post(Envelope envelope) {
  tap_(envelope.from, envelope.to, envelope.message);
  if (envelope.to == kLeader) {
    inbox_[envelope.from].push_back(std::move(envelope.message));
  } else {
    // Lane 1 stays with the leader, who writes its chunks. Lane 0 only needs a seed.
    Queues& queues =
        queues_[(layout_.seat(envelope.to).lane + queues_.size() - 1) % queues_.size()];
    (envelope.from == kLeader ? queues.fresh : queues.onward).push_back(std::move(envelope));
    ++undelivered_;
  }
  note_change();
}

void Switchboard::deliver_one(std::size_t thread, Lock& lock) {
  auto& queue = queues_[thread].onward.empty() ? queues_[thread].fresh : queues_[thread].onward;
  Envelope envelope = std::move(queue.front());
  queue.pop_front();
  lock.unlock();
  std::exception_ptr failure;
  try {
    Sender out(*this, envelope.to);
    nodes_[envelope.to]->receive(envelope.from, std::move(envelope.message), out);
  } catch (...) {
    failure = std::current_exception();
  }
  lock.lock();
  if (failure && !failure_) failure_ = failure;
  --undelivered_;
  note_change();
}

void Switchboard::work(std::size_t thread) {
  Lock lock(mutex_);
  for (;;) {
    while (!stopping_ && !failure_ && queues_[thread].empty()) await_change(lock);
    if (stopping_ || failure_) return;
    deliver_one(thread, lock);
  }
}

void Switchboard::help_until(Lock& lock, const std::function<bool()>& done) {
  for (;;) {
    if (failure_) std::rethrow_exception(failure_);
    if (!queues_[0].empty()) {
      deliver_one(0, lock);
    } else if (done()) {
      return;
    } else {
      expect(undelivered_ > 0, "the leader waits for a message that no node will send");
      await_change(lock);
    }
  }
}

void Switchboard::send(NodeId to, Message message) {
  Lock lock(mutex_);
  post({kLeader, to, std::move(message)});
  help_until(lock, [&] { return undelivered_ < kMostUndelivered; });
}

Message Switchboard::receive(NodeId from) {
  Lock lock(mutex_);
  help_until(lock, [&] { return !inbox_[from].empty(); });
  Message message = std::move(inbox_[from].front());
  inbox_[from].pop_front();
  return message;
}

void Switchboard::progress(std::uint64_t done, std::uint64_t total) {
  if (on_progress_) on_progress_(done, total);
}

}  // namespace dofsp
