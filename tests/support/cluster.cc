#include "support/cluster.h"

#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <stdexcept>
#include <thread>

#include "input/catalog/catalogs.h"
#include "net/transport/transport.h"

namespace dofsp::test {

int reserve_ports() {
  // A block's first port stays bound until the process ends, as the claim on the rest. The
  // blocks lie below the range that the kernel gives to outgoing connections.
  for (int attempt = 0; attempt < 300; ++attempt) {
    const int port = 20000 + 32 * ((getpid() * 7 + attempt) % 300);
    const int claim = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {}};
    if (bind(claim, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0)
      return port + 1;
    close(claim);
  }
  throw std::runtime_error("no free ports");
}

Cluster::Cluster(const Words& init_arguments, std::map<std::string, std::string> party_sets)
    : sets(std::move(party_sets)) {
  const Finished made =
      run(Words{"init", files.path("job"), "--base-port", std::to_string(reserve_ports())} +
          init_arguments);
  if (made.code != 0) throw std::runtime_error(made.err);
  job = net::read_job(job_file());
}

Cluster Cluster::venues(const Words& more) {
  const std::string folder = DOFSP_SOURCE_DIR "/examples/venues/";
  return {Words{"--parties", "alice,bob,carol", "--catalog", folder + "venues.csv", "--minimize",
                "price"} +
              more,
          {{"alice", folder + "alice.txt"},
           {"bob", folder + "bob.txt"},
           {"carol", folder + "carol.csv"}}};
}

Cluster Cluster::lunch(const Words& more) {
  const std::string folder = DOFSP_SOURCE_DIR "/examples/lunch/";
  std::map<std::string, std::string> sets;
  for (const std::string name : {"alice", "bob", "carol", "dave"})
    sets[name] = folder + name + ".csv";
  return {Words{"--parties", "alice,bob,carol,dave", "--catalog", folder + "places.csv",
                "--minimize", "minutes"} +
              more,
          sets};
}

void Cluster::submit_all() const {
  for (const net::MemberSpec& each : job.members) {
    if (each.role != net::Role::kSubmitter) continue;
    if (const Finished done = run(command("submit", each.name)); done.code != 0)
      throw std::runtime_error(done.err);
  }
}

const net::MemberSpec& Cluster::member(const std::string& node) const {
  return *std::ranges::find(job.members, node, &net::MemberSpec::name);
}

Words Cluster::command(const std::string& verb, const std::string& node, const Words& more) const {
  Words words = {verb, "--job", job_file(), "--key", key_file(node)};
  if (verb != "check" && verb != "result" && verb != "deliver" && verb != "status" &&
      verb != "invite" && member(node).role != net::Role::kHelper)
    words.push_back(sets.at(member(node).party));
  return words + more;
}

void Cluster::start_command(const std::string& node, const Words& words) {
  kill(node);
  const Process& process = *(nodes[node] = std::make_unique<Process>(program(words)));
  if (!process.says("listening")) throw std::runtime_error(process.err());
}

void Cluster::start(const std::string& node, const Words& more) {
  start_command(node, command("serve", node, more));
}

void Cluster::start_all(const Words& more) {
  nodes.clear();
  for (const net::MemberSpec& each : job.members) {
    if (each.listens())
      nodes[each.name] = std::make_unique<Process>(program(command("serve", each.name, more)));
  }
  for (const auto& [name, process] : nodes) {
    if (!process->says("listening")) throw std::runtime_error(process->err());
  }
}

bool calls_twice(const Process& caller, const std::string& address, const std::string& key_file) {
  std::atomic<int> calls = 0;
  net::Listener silent(address, net::kDefaultTimeout);
  silent.start(net::Identity::load(key_file), [&](net::Incoming&) { ++calls; });
  for (int attempt = 0; attempt < 30000 && calls < 2 && caller.running(); ++attempt)
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  return calls >= 2;
}

bool Cluster::outlasts_silence_of(const std::string& node, const Process& caller) {
  kill(node);
  const bool outlasts = calls_twice(caller, member(node).address, key_file(node));
  start(node);
  return outlasts;
}

Finished Cluster::lead(const std::string& verb, const Words& more) const {
  return run(command(verb, job.name(kLeader), more));
}

net::Membership Cluster::membership(const std::string& node) {
  if (!catalog_) catalog_ = table_catalog(read_text(job.catalog_file), job.catalog);
  const auto& ranked_items = *static_cast<const RankedItems*>(catalog_.get());
  return {job, net::Identity::load(key_file(node)), ranked_items.ranking().levels(),
          ranked_items.digest()};
}

}  // namespace dofsp::test
