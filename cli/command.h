#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

/// Commands describe themselves as data, so that one description serves the parser, the man page
/// and the shell's completion, and only one file compiles CLI11.
namespace dofsp::cli {

inline constexpr int kExitResult = 0;
inline constexpr int kExitNothing = 1;
inline constexpr int kExitUsage = 2;
inline constexpr int kExitPeer = 3;

using Value = std::optional<std::string>;

struct Argument {
  std::string name;         ///< "--catalog", or "SET" for a positional.
  std::string placeholder;  ///< "FILE", or choices such as "ring|star". Empty for a flag.
  std::string help;
  std::variant<bool*, Value*, std::vector<std::string>*> target;
  bool required = false;
};

struct Command {
  std::string name;
  std::string summary;
  std::string example;
  std::vector<Argument> arguments;
  /// Returns the exit code. It owns what the arguments point to.
  std::function<int()> run;
};

std::vector<Command> all_commands();

/// Parses the command line and runs the command that it names.
int dispatch(const std::vector<Command>& commands, int argc, char** argv);

Command solve_command();
Command intersect_command();
Command count_command();
Command keygen_command();
Command init_command();
Command serve_command();
Command submit_command();
Command deliver_command();
Command result_command();
Command add_command();
Command invite_command();
Command status_command();
Command check_command();
Command pads_command();
Command audit_command();
Command study_command();
Command plan_command();
Command slots_command();
Command manual_command();

}  // namespace dofsp::cli
