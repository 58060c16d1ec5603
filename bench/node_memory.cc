#include "node_memory.h"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>

#include "../cli/process.h"
#include "deployment.h"
#include "net/job/roster.h"
#include "net/run/dial/leader.h"
#include "net/run/serve/listening_node.h"

namespace dofsp::bench {
namespace {

namespace fs = std::filesystem;

constexpr const char* kFolderVariable = "DOFSP_BENCH_JOB";

net::Membership membership_in(const fs::path& folder, NodeId node, const Levels& levels) {
  const net::JobSpec job = net::read_job(folder / "job.toml");
  return {job, net::Identity::load(folder / (job.name(node) + ".key")), levels, Digest{}};
}

BitVector set_of(const net::Membership& membership) {
  return {worst_set(membership.self, membership.levels.items()), membership.levels.items()};
}

template <bool kLeads>
double run_node(std::uint64_t items, std::uint64_t node) {
  cli::tune_malloc_for_runs();
  const fs::path folder = std::getenv(kFolderVariable);
  const Levels levels(items);
  const net::Membership membership = membership_in(folder, node, levels);
  if (kLeads) {
    require(net::lead_run(membership, {}, set_of(membership)).outcome.first_rank == items - 1);
    return 0;
  }
  const net::ListeningNode server(membership, std::make_shared<BitVector>(set_of(membership)),
                                  {folder / membership.member().name});
  fmt::print(stderr, "listening\n");
  return pause();
}

const RegisterChild kServe("serve", run_node<false>);
const RegisterChild kLead("lead", run_node<true>);

}  // namespace

double peak_of_nodes(Scheme scheme, std::size_t parties, std::uint64_t items) {
  const test::Scratch files;
  net::JobOptions options{.scheme = scheme, .base_port = static_cast<std::uint16_t>(take_ports(4))};
  while (options.parties.size() < parties)
    options.parties.push_back(fmt::format("p{}", options.parties.size()));
  const net::Roster roster = net::make_roster(options, {});
  net::JobSpec job;
  job.id = "bench";
  job.scheme = scheme;
  job.members = roster.members;
  const Layout layout = job.arrange();
  files.write("job.toml", net::format_job(job));
  net::NewFiles keys;
  for (const net::Identity& key : roster.identities)
    key.save(keys, files.path(key.public_key().name() + ".key"));
  keys.keep();
  const auto command = [&](const std::string& child, NodeId node) {
    return test::operator+({"env", fmt::format("{}={}", kFolderVariable, files.path(""))},
                           child_command(child, items, node));
  };
  std::deque<test::Process> servers;
  for (NodeId node = 0; node < layout.nodes(); ++node) {
    if (layout.serves(node))
      require(servers.emplace_back(command("serve", node)).says("listening"));
  }
  double peak = run_measured(command("lead", kLeader)).second;
  for (const test::Process& server : servers) {
    const std::string status = test::read_file(fmt::format("/proc/{}/status", server.id()));
    peak = std::max(peak, 1024 * std::stod(status.substr(status.find("VmHWM:") + 6)));
  }
  return peak;
}

}  // namespace dofsp::bench
