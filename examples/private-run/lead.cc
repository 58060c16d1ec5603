// lead JOB KEY SET: finds the best items that every party accepts.
#include <dofsp/net.h>

#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 4) throw dofsp::InputError("usage: lead JOB KEY SET");
  const auto job = dofsp::net::Job::read(argv[1]);
  const dofsp::net::Client leader(job, dofsp::net::PrivateKey::read(argv[2]));
  const auto best =
      leader.solve(job.catalog().read_set(argv[3]), {.deadline = std::chrono::seconds(30)});
  for (const auto item : best.items)
    std::cout << "alice finds: " << job.catalog().name(item) << '\n';
  return best.items.empty() ? 1 : 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
