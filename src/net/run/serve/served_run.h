#pragma once

#include "net/run/sealed_result.h"
#include "net/run/serve/link.h"
#include "net/run/serve/node_service.h"

namespace dofsp::net {

/// One run, or one rehearsal of its handshake, at a listening node.
class ServedRun final : public Peers {
 public:
  ServedRun(NodeService& service, Caller& leader, const wire::Hello& hello, Inbox& inbox);

  void serve();
  [[nodiscard]] bool has_opened() const { return opening_ || !opened_.empty(); }
  [[nodiscard]] std::string label() const { return to_hex(hello_.run().substr(0, 4)); }

  void send(NodeId to, Message message) override;
  Message receive(NodeId from) override;
  void inputs_taken() override;
  void opening() override { opening_ = true; }
  /// Lets parties submit again, if this run held them up.
  void release() { submitted_.reset(); }

 private:
  // admit_run.cc has the handshake.
  /// Returns the run's common randomness. Equals make their own.
  std::unique_ptr<Coins> shake_hands();
  std::unique_ptr<Coins> agree_on_coins(Frame welcome, const Digest& held);
  void link_to_equal(const Frame& welcome);
  void choose_schedule(bool brisk);
  void link_both_ways(const std::string& mark);
  void dial_successor(const std::string& mark);
  wire::Start await_start();
  void check_policy(const wire::Welcome& welcome) const;
  PadCoins::Slots take_slots(const wire::Agree& agree);
  void count_in(const Submissions::Snapshot& submitted);
  void take_run();
  [[noreturn]] void refuse_spent() const;
  [[nodiscard]] bool is_real() const { return hello_.purpose() == wire::Hello::RUN; }

  // serve_run.cc has the rest.
  void answer_leader(std::unique_ptr<Coins> coins);
  Frame play(Node& node);
  void confer();
  void take_result(Outcome outcome);
  bool accepts(const Outcome& outcome);
  void exchange_statements(const Conclusion& conclusion);
  Bytes receive_sealed();
  void keep_result();
  Frame await(std::optional<Frame::ContentCase> due = {});
  void write(const Frame& frame);

  NodeService& service_;
  const Membership& membership_;
  Caller& leader_;
  const wire::Hello& hello_;
  Inbox& inbox_;
  Plan plan_;
  OwnSet own_;
  Holdings holdings_;
  std::optional<Link> link_;
  std::optional<Submissions::Snapshot> submitted_;  // until the inputs are taken
  wire::Welcome counted_;
  bool brisk_ = false;
  bool opening_ = false;
  std::vector<Opening> opened_;
  wire::KeptResult kept_;
};

}  // namespace dofsp::net
