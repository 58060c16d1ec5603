#include "net/run/statements.h"

#include <fmt/format.h>

#include <algorithm>

#include "algebra/bit_kernels.h"
#include "net/run/ballot.h"
#include "net/transport/failures.h"

namespace dofsp::net {
namespace {

using ThreeStatements = std::array<wire::Statement, 3>;

// Each share comes from two nodes, of which one at least is honest.
std::vector<Bytes> combine_shares(const Membership& membership, const ThreeStatements& said) {
  std::vector<Bytes> opened(static_cast<std::size_t>(said[0].shares_size()));
  for (unsigned lane = 0; lane < 3; ++lane) {
    const wire::Statement &own = said[lane], &next = said[(lane + 1) % 3];
    bool agree = own.run().SerializeAsString() == next.run().SerializeAsString() &&
                 own.shares_size() == next.shares_size();
    for (int i = 0; agree && i < own.shares_size(); ++i) {
      const Bytes& both = own.shares(i);
      const std::size_t size = both.size() / 2;
      agree = both.size() == next.shares(i).size() &&
              both.compare(size, both.npos, next.shares(i), 0, size) == 0;
      Bytes& sum = opened[static_cast<std::size_t>(i)];
      sum.resize(size);
      xor_bytes(raw(sum), raw(sum), raw(both), size);
    }
    if (agree) continue;
    const std::vector<NodeId>& nodes = membership.layout.holders();
    throw Rejected(
        fmt::format("cheating: the statements of {} and {} differ, so one of them lied, or a node "
                    "that carried them mixed two runs",
                    membership.job.name(nodes[lane]), membership.job.name(nodes[(lane + 1) % 3])));
  }
  return opened;
}

}  // namespace

Bytes make_statement(const Membership& membership, const Plan& plan, const Conclusion& conclusion,
                     const wire::Welcome& counted) {
  const PastResult result = result_of(plan, {}, counted);
  wire::Statement statement;
  wire::Statement::Run& run = *statement.mutable_run();
  run.set_job(Bytes(view(job_digest(membership.job))));
  run.set_tag(Bytes(view(conclusion.run_tag)));
  run.set_operation(static_cast<std::uint32_t>(plan.operation()));
  run.set_threshold(plan.request.threshold);
  if (plan.operation() == Operation::kSolve)
    *run.mutable_groups() = to_wire(conclusion.outcome.openings());
  *run.mutable_answers() = answers_in(result);
  statement.set_time(result.time.time_since_epoch().count());
  for (const Bytes& shares : conclusion.disclosed) statement.add_shares(shares);
  return seal(membership, counted, statement.SerializeAsString());
}

PastResult read_statements(const Membership& membership, const Bytes& statements) {
  wire::Statements all;
  expect(all.ParseFromString(statements) && all.sealed_size() == 3,
         "its last result lacks the three nodes' statements");
  ThreeStatements said;
  std::array<std::int64_t, 3> times{};
  for (unsigned lane = 0; lane < 3; ++lane) {
    expect(said[lane].ParseFromString(unseal(membership, membership.layout.holders()[lane],
                                             all.sealed(static_cast<int>(lane)))),
           "a statement is malformed");
    times[lane] = said[lane].time();
  }
  const std::vector<Bytes> opened = combine_shares(membership, said);
  const wire::Statement::Run& run = said[0].run();
  expect(run.job() == view(job_digest(membership.job)),
         "its last result is from before the job changed; wait for a new run");
  // The middle time lies between two honest ones.
  std::ranges::sort(times);
  PastResult result{checked_request(run.operation(), run.threshold()),
                    {},
                    std::chrono::sys_seconds(std::chrono::seconds(times[1]))};
  take_answers(membership, run.answers(), result);
  try {
    result.outcome =
        outcome_of(membership.plan(result.request, result.absent), from_wire(run.groups()), opened);
  } catch (const ProtocolError& error) {
    throw Rejected(std::string("cheating: ") + error.what());
  }
  return result;
}

}  // namespace dofsp::net
