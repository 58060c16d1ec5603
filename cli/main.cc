#include <algorithm>
#include <cstdio>
#include <exception>
#include <new>

#include "command.h"
#include "console.h"
#include "dofsp/error.h"
#include "json_output.h"
#include "process.h"

namespace dofsp::cli {
namespace {

// The words are looked at here, since the error may be that they do not parse.
int report_failure(const std::string& message, int code,
                   const std::vector<std::string_view>& words) {
  print_error(message);
  const auto options_end = std::ranges::find(words, "--");
  if (std::find(words.begin(), options_end, "--json") != options_end)
    std::puts(json_text(error_json(message, code)).c_str());
  return code;
}

}  // namespace

std::vector<Command> all_commands() {
  return {solve_command(),   intersect_command(), count_command(),  keygen_command(),
          init_command(),    add_command(),       serve_command(),  submit_command(),
          deliver_command(), result_command(),    invite_command(), status_command(),
          check_command(),   pads_command(),      slots_command(),  plan_command(),
          audit_command(),   study_command(),     manual_command()};
}

}  // namespace dofsp::cli

int main(int argc, char** argv) {
  using namespace dofsp::cli;
  set_up_process();
  const std::vector<std::string_view> words(argv + 1, argv + argc);
  try {
    return dispatch(all_commands(), argc, argv);
  } catch (const dofsp::PeerError& error) {
    return report_failure(error.what(), kExitPeer, words);
  } catch (const std::bad_alloc&) {
    return report_failure("out of memory; use a smaller catalog, or a machine with more",
                          kExitUsage, words);
  } catch (const std::exception& error) {
    return report_failure(error.what(), kExitUsage, words);
  }
}
