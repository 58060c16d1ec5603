#include "read_sets.h"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <optional>
#include <set>
#include <thread>
#include <utility>

#include "dofsp/error.h"

namespace dofsp::cli {

void check_read_once(const std::vector<std::string>& paths) {
  std::set<std::pair<dev_t, ino_t>> pipes;
  for (const std::string& path : paths) {
    struct stat status {};
    if ((path == "-" ? fstat(STDIN_FILENO, &status) : stat(path.c_str(), &status)) != 0) continue;
    if ((path == "-" || S_ISFIFO(status.st_mode)) &&
        !pipes.emplace(status.st_dev, status.st_ino).second) {
      throw InputError(path + ": a pipe can be read only once; give it for one file at most");
    }
  }
}

std::vector<Set> read_sets(const Catalog& catalog, const std::vector<std::string>& paths,
                           const std::vector<SetOptions>& options, unsigned threads) {
  struct Reading {
    std::optional<Set> set;
    std::vector<std::pair<Severity, std::string>> messages;
    std::exception_ptr failure;
  };
  std::vector<Reading> readings(paths.size());
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t i = next++; i < paths.size(); i = next++) {
      SetOptions own = options[i];
      own.report = [&](Severity severity, const std::string& text) {
        readings[i].messages.emplace_back(severity, text);
      };
      try {
        readings[i].set = catalog.read_set(paths[i], own);
      } catch (...) {
        readings[i].failure = std::current_exception();
        next = paths.size();
      }
    }
  };
  {
    const std::size_t wanted =
        threads == 0 ? std::min(8U, std::thread::hardware_concurrency()) : threads;
    std::vector<std::jthread> helpers;
    while (helpers.size() + 1 < std::min(wanted, paths.size())) helpers.emplace_back(work);
    work();
  }
  std::vector<Set> sets;
  for (Reading& reading : readings) {
    for (const auto& [severity, text] : reading.messages)
      options[sets.size()].report(severity, text);
    if (reading.failure) std::rethrow_exception(reading.failure);
    sets.push_back(std::move(*reading.set));
  }
  return sets;
}

}  // namespace dofsp::cli
