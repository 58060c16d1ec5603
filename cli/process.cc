#include "process.h"

#include <absl/synchronization/mutex.h>
#include <malloc.h>
#include <sys/resource.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>

namespace dofsp::cli {

void set_up_process() {
  // gRPC's own resolver ignores nsswitch, and can stall for a second on a name in /etc/hosts.
  setenv("GRPC_DNS_RESOLVER", "native", 0);
  setenv("GRPC_VERBOSITY", "NONE", 0);
  // Debian's Abseil checks every lock for cycles, which is a debugging aid.
  absl::SetMutexDeadlockDetectionMode(absl::OnDeadlockCycle::kIgnore);
  // A write past a size limit then fails like any other, and its file is cleaned up.
  std::signal(SIGXFSZ, SIG_IGN);
  // A leader has a connection to every node.
  if (rlimit files{}; getrlimit(RLIMIT_NOFILE, &files) == 0) {
    files.rlim_cur = std::max(files.rlim_cur, std::min<rlim_t>(files.rlim_max, 1 << 16));
    setrlimit(RLIMIT_NOFILE, &files);
  }
}

void tune_malloc_for_runs() {
#ifdef __GLIBC__
  // Chunks come and go by the thousand, and malloc would hand their pages back each time.
  mallopt(M_MMAP_THRESHOLD, 4 << 20);
  mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
}

}  // namespace dofsp::cli
