#include "deployment.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdlib>
#include <nlohmann/json.hpp>
#include <utility>

#include "net/job/job_spec.h"
#include "problem/names.h"

namespace dofsp::bench {
namespace {

using test::operator+;  // NOLINT(misc-unused-using-decls): the check misses operators

constexpr const char* kGrid =
    "\n[variables]\nx = { min = 0, max = 4095 }\ny = { min = 0, max = 4095 }\n";

void run_or_throw(const test::Words& command) {
  const test::Finished end = test::Process(command).wait();
  if (end.code != 0) throw std::runtime_error(command.at(1) + " failed: " + end.err);
}

}  // namespace

std::string measured_program() {
  const char* chosen = std::getenv("DOFSP_PROGRAM");
  return chosen != nullptr ? chosen : DOFSP_PROGRAM;
}

int take_ports(int count) {
  static int next = 19400;
  return std::exchange(next, next + count);
}

Deployment::Deployment(Setting setting) : setting_(std::move(setting)) {
  std::vector<std::string> parties;
  while (parties.size() < setting_.parties) parties.push_back(fmt::format("p{}", parties.size()));
  const std::string objective = setting_.model.empty() ? "4096*x + y" : setting_.model;
  run_or_throw(
      test::Words{setting_.program, "init", files_.path("job"), "--max-runs", "1000", "--parties",
                  fmt::format("{}", fmt::join(parties, ",")), "--scheme",
                  std::string(name_of(setting_.scheme)), "--base-port",
                  std::to_string(take_ports(10)), "--model",
                  files_.write("model.toml", fmt::format("minimize = '{}'{}", objective, kGrid))} +
      (setting_.topology == Topology::kStar ? test::Words{"--topology", "star"} : test::Words{}) +
      setting_.question);

  // What a run sends and computes depends on where the winner is, and on nothing else in the sets.
  const auto set_of = [&](const net::MemberSpec& member) {
    return files_.write(member.name + ".txt",
                        fmt::format("x=1 y={}\n{}\n", member.party.substr(1), winner()));
  };
  const net::JobSpec job = net::read_job(files_.path("job/job.toml"));
  for (const net::MemberSpec& member : job.members) {
    if (!member.listens()) continue;
    test::Words serve = command("serve", member.name) + test::Words{set_of(member)};
    if (setting_.delay.count() > 0) {
      const int port = take_ports(1);
      relays_.emplace_back(std::stoi(member.address.substr(member.address.rfind(':') + 1)), port,
                           setting_.delay);
      serve = serve + test::Words{"--listen", fmt::format("127.0.0.1:{}", port)};
    }
    require(servers_.emplace_back(serve).says("listening"));
  }
  for (const net::MemberSpec& member : job.members) {
    if (member.role == net::Role::kSubmitter)
      run_or_throw(command("submit", member.name) + test::Words{set_of(member)});
  }
}

test::Words Deployment::command(const std::string& verb, const std::string& node) const {
  return {setting_.program, verb,
          "--job",          files_.path("job/job.toml"),
          "--key",          files_.path("job/keys/" + node + ".key")};
}

std::string Deployment::winner() const { return setting_.early ? "x=0 y=100" : "x=4095 y=4095"; }

test::Words Deployment::leader(const std::string& set) const {
  return command("solve", "p0") + test::Words{set};
}

double Deployment::solve() {
  const std::string pipe = files_.path("leader.txt");
  const auto [seconds, line] =
      time_answer(leader(pipe) + test::Words{"--json"}, pipe, "x=1 y=0\n" + winner() + "\n");
  const auto result = nlohmann::json::parse(line);
  require(result.at("items") == nlohmann::json::array({winner()}));
  cost.bytes = result.at("cost").at("bytes");
  cost.rounds = result.at("cost").at("rounds");
  return seconds;
}

}  // namespace dofsp::bench
