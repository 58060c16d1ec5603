#include "support/process.h"

#include <fcntl.h>
#include <sys/prctl.h>

#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <thread>

namespace dofsp::test {

Words operator+(Words a, const Words& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

std::string read_file(const std::filesystem::path& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

void flip_bits(const std::filesystem::path& path, std::size_t offset, int bits) {
  std::fstream file(path, std::ios::binary | std::ios::in | std::ios::out);
  const int byte = file.seekg(offset).get();
  if (!file.seekp(offset).put(static_cast<char>(byte ^ bits)))
    throw std::runtime_error("no such byte");
}

Scratch::Scratch() {
  std::string pattern = std::filesystem::temp_directory_path() / "dofsp-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("no temporary folder");
  root_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

std::string Scratch::write(const std::string& name, std::string_view content) const {
  std::ofstream(path(name), std::ios::binary) << content;
  return path(name);
}

Process::Process(const Words& command, std::string_view input) {
  const Words streams = {files_.write("in", input), files_.write("out", ""),
                         files_.write("err", "")};
  std::vector<char*> arguments;
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  id_ = fork();
  if (id_ < 0) throw std::runtime_error("fork failed");
  if (id_ > 0) return;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  for (int stream = 0; stream < 3; ++stream) {
    dup2(open(streams[stream].c_str(), (stream == 0 ? O_RDONLY : O_WRONLY) | O_CLOEXEC), stream);
  }
  execvp(arguments[0], arguments.data());
  _exit(127);
}

Process::~Process() {
  if (id_ < 0) return;
  signal(SIGKILL);
  waitpid(id_, nullptr, 0);
}

void Process::signal(int number) const {
  if (id_ <= 0) return;
  kill(id_, number);
  // On a busy machine, other threads run on until the one that got the signal has its turn.
  siginfo_t info{};
  if (number == SIGSTOP) waitid(P_PID, id_, &info, WSTOPPED | WEXITED | WNOWAIT);
}

bool Process::running() const {
  siginfo_t info{};
  return id_ > 0 && waitid(P_PID, id_, &info, WEXITED | WNOHANG | WNOWAIT) == 0 && info.si_pid == 0;
}

bool Process::says(std::string_view text) const {
  for (int attempt = 0; attempt < 30000; ++attempt) {
    const bool alive = running();
    if (err().find(text) != std::string::npos) return true;
    if (!alive) break;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return false;
}

Finished Process::wait() {
  int status = 0;
  waitpid(id_, &status, 0);
  id_ = -1;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), out(), err()};
}

Words program(const Words& arguments) { return Words{DOFSP_PROGRAM} + arguments; }

Words limited(const std::string& limits, const Words& arguments) {
  return Words{"bash", "-c", "ulimit " + limits + R"( && exec "$@")", "bash"} + program(arguments);
}

Finished run(const Words& arguments, std::string_view input) {
  return Process(program(arguments), input).wait();
}

}  // namespace dofsp::test
