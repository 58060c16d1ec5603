#include <CLI/CLI.hpp>

#include "command.h"
#include "dofsp/error.h"
#include "input/unicode.h"

namespace dofsp::cli {
namespace {

void add_argument(CLI::App& app, const Argument& argument) {
  CLI::Option* option = nullptr;
  if (bool* const* flag = std::get_if<bool*>(&argument.target)) {
    option = app.add_flag(argument.name, **flag, argument.help);
  } else if (Value* const* value = std::get_if<Value*>(&argument.target)) {
    const auto store = [target = *value](const std::string& text) { *target = text; };
    option = app.add_option_function<std::string>(argument.name, store, argument.help);
  } else {
    option = app.add_option(argument.name, *std::get<std::vector<std::string>*>(argument.target),
                            argument.help);
    // A repeatable option takes one value each time, and leaves the files after it alone.
    if (argument.name.starts_with("--")) option->allow_extra_args(false);
  }
  option->type_name(argument.placeholder)->required(argument.required);
}

}  // namespace

int dispatch(const std::vector<Command>& commands, int argc, char** argv) {
  CLI::App app("Finds the best options that every party accepts, and reveals nothing else.",
               "dofsp");
  app.set_version_flag("--version", "dofsp " DOFSP_VERSION);
  app.require_subcommand(0, 1);
  app.get_formatter()->column_width(34);
  app.footer(
      "Exit codes: 0 a result; 1 nothing in common, or below the threshold; 2 bad usage or input;\n"
      "3 a peer failed, refused or disagreed. See `dofsp COMMAND --help`.");
  for (const Command& command : commands) {
    CLI::App* sub = app.add_subcommand(command.name, command.summary);
    sub->footer("Example:\n  " + command.example);
    for (const Argument& argument : command.arguments) add_argument(*sub, argument);
  }
  try {
    // CLI11 takes the words last first.
    std::vector<std::string> words(std::make_reverse_iterator(argv + argc),
                                   std::make_reverse_iterator(argv + 1));
    if (!words.empty() && words.back() == "help") {
      words.pop_back();
      words.insert(words.begin(), "--help");
    }
    app.parse(words);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return app.exit(error);
    const auto chosen = app.get_subcommands();
    throw InputError(printable(error.what()) + "; see `dofsp " +
                     (chosen.empty() ? "" : chosen.front()->get_name() + " ") + "--help`");
  }
  for (const Command& command : commands) {
    if (app.got_subcommand(command.name)) return command.run();
  }
  std::cerr << app.help();
  return kExitUsage;
}

}  // namespace dofsp::cli
