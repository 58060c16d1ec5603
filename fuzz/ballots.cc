#include "input.h"
#include "net/run/ballot.h"
#include "net/run/statements.h"
#include "protocol/core/submission.h"
#include "random/sources.h"

// Ballots and statements of a trio, as a member that cheats could change and then sign them.
namespace dofsp::fuzz {
namespace {

struct Trio {
  Trio() {
    net::JobSpec job;
    job.id = "fuzz";
    job.scheme = Scheme::kTrio;
    job.question = {.top = 2, .prefer = Preference::kMost};
    job.min_answers = 3;
    std::vector<net::Identity> keys;
    using enum net::Role;
    for (const net::Role role : {kLeader, kHolder, kHolder, kSubmitter, kSubmitter}) {
      const std::string name = "n" + std::to_string(keys.size());
      keys.push_back(net::Identity::generate(name));
      job.members.push_back({name, name, role, name + ":1", keys.back().public_key()});
    }
    for (const net::Identity& key : keys) nodes.emplace_back(job, key, levels, Digest{});
    KeyStream coins(Key{});
    ballot = net::make_ballot(nodes[3], BitVector(levels.items()), 1, coins);
    *counted.add_submissions() = net::check_ballot(nodes[0], net::Ballot::parse(ballot));
  }

  Levels levels{20};
  std::vector<net::Membership> nodes;
  Bytes ballot;
  wire::Welcome counted;
};

void change_ballot(const Trio& trio, Input& input) {
  Bytes bytes = trio.ballot;
  const unsigned choice = input.byte();
  while (!input.empty()) {
    const std::size_t high = input.byte(), at = (256 * high + input.byte()) % (bytes.size() + 1);
    const std::size_t removed = input.byte();
    bytes.replace(at, removed, input.bytes(input.byte()));
  }
  net::Ballot ballot = net::Ballot::parse(bytes);
  const std::string signature = trio.nodes[3].identity.sign(ballot.digest());
  if (choice % 2 == 0) ballot.signature = signature;
  const unsigned lane = choice / 2 % 3;
  const net::Membership& holder = trio.nodes[lane];
  net::check_ballot(holder, ballot);
  // No change that leaves a part able to open can have touched it.
  const Bytes part = net::open_part(holder, ballot);
  require(part == net::open_part(holder, net::Ballot::parse(trio.ballot)));
  expand_part(holder.plan({}), lane, part);
}

void forge_statements(const Trio& trio, Input& input) {
  wire::Statement statement;
  if (!statement.ParseFromString(input.bytes())) return;
  statement.mutable_run()->set_job(Bytes(view(net::job_digest(trio.nodes[0].job))));
  for (Bytes& shares : *statement.mutable_shares()) shares += shares;
  wire::Statements all;
  for (unsigned lane = 0; lane < 3; ++lane)
    all.add_sealed(net::seal(trio.nodes[lane], trio.counted, statement.SerializeAsString()));
  require(net::read_statements(trio.nodes[3], all.SerializeAsString()).outcome.common.size() <=
          trio.levels.items());
}

}  // namespace
}  // namespace dofsp::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dofsp::fuzz;
  google::protobuf::SetLogHandler(nullptr);
  static const Trio trio;
  Input input(data, size);
  try {
    input.byte() % 2 == 0 ? change_ballot(trio, input) : forge_statements(trio, input);
  } catch (const dofsp::PeerError&) {
    return 0;
  }
  return 0;
}
