#include <exception>
#include <new>

#include "command.h"
#include "console.h"
#include "dofsp/error.h"
#include "process.h"

namespace dofsp::cli {

std::vector<Command> all_commands() {
  return {solve_command(), intersect_command(), count_command(),  keygen_command(), init_command(),
          serve_command(), submit_command(),    result_command(), check_command(),  pads_command(),
          plan_command(),  audit_command(),     study_command(),  manual_command()};
}

}  // namespace dofsp::cli

int main(int argc, char** argv) {
  using namespace dofsp::cli;
  set_up_process();
  try {
    return dispatch(all_commands(), argc, argv);
  } catch (const dofsp::PeerError& error) {
    print_error(error.what());
    return kExitPeer;
  } catch (const std::bad_alloc&) {
    print_error("out of memory; use a smaller catalog, or a machine with more");
  } catch (const std::exception& error) {
    print_error(error.what());
  }
  return kExitUsage;
}
