// hold JOB KEY SET: serves one party's set until a result comes.
#include <dofsp/net.h>

#include <iostream>
#include <semaphore>

int main(int argc, char** argv) try {
  if (argc != 4) throw dofsp::InputError("usage: hold JOB KEY SET");
  const auto job = dofsp::net::Job::read(argv[1]);
  const auto key = dofsp::net::PrivateKey::read(argv[2]);
  std::counting_semaphore<> results(0);
  const auto show = [&](const dofsp::net::Announcement& heard) {
    for (const auto item : heard.result.items)
      std::cout << key.public_key().name() + " hears: " + job.catalog().name(item) + '\n'
                << std::flush;
    results.release();
  };
  const dofsp::net::Server server(job, key, job.catalog().read_set(argv[3]), {.on_result = show});
  return results.try_acquire_for(std::chrono::minutes(1)) ? 0 : 3;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
