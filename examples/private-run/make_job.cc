// make_job FOLDER CATALOG PORT: writes a job for three parties on this machine, with their keys.
#include <dofsp/net.h>

#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 4) throw dofsp::InputError("usage: make_job FOLDER CATALOG PORT");
  // Between hosts, each party calls PrivateKey::create, and `nodes` lists the public keys.
  const auto job = dofsp::net::Job::create(
      argv[1], {.parties = {"alice", "bob", "carol"},
                .catalog = argv[2],
                .reading = {.score_column = "price"},
                .scheme = dofsp::Scheme::kShares,
                .base_port = static_cast<std::uint16_t>(std::stoi(argv[3]))});
  for (const auto& member : job.members())
    std::cerr << member.name << " has the key " << member.key.fingerprint() << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
