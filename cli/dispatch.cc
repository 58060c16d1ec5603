#include <CLI/CLI.hpp>
#include <algorithm>

#include "command.h"
#include "dofsp/error.h"
#include "text/unicode.h"

namespace dofsp::cli {
namespace {

using Words = std::vector<std::string>;

// CLI11 reads meanings into values: [a] is a list, and [] and ++ are dropped. So it checks the
// form of a command line whose values are all this, and the real ones are stored here.
constexpr const char* kStandIn = "value";

bool is_option(const Argument& argument) { return argument.name.starts_with("--"); }

void add_argument(CLI::App& app, const Argument& argument) {
  CLI::Option* option = nullptr;
  if (bool* const* flag = std::get_if<bool*>(&argument.target)) {
    option = app.add_flag(argument.name, **flag, argument.help);
  } else if (std::holds_alternative<Value*>(argument.target)) {
    option = app.add_option_function<std::string>(
        argument.name, [](const std::string&) {}, argument.help);
  } else {
    option = app.add_option_function<Words>(
        argument.name, [](const Words&) {}, argument.help);
    // A repeatable option takes one value each time, and leaves the files after it alone.
    if (is_option(argument)) option->allow_extra_args(false);
  }
  option->type_name(argument.placeholder)->required(argument.required);
}

void store(const Argument& argument, const std::string& word) {
  if (Value* const* value = std::get_if<Value*>(&argument.target)) {
    **value = word;
  } else {
    std::get<Words*>(argument.target)->push_back(word);
  }
}

void store_positional(const Command& command, const std::string& word) {
  for (const Argument& argument : command.arguments) {
    Value* const* value = std::get_if<Value*>(&argument.target);
    if (!is_option(argument) && (value == nullptr || !**value)) return store(argument, word);
  }
  throw InputError(quote(word) + " is one argument too many; see `dofsp " + command.name +
                   " --help`");
}

// Stores the values among the words after the command's name, and returns what CLI11 gets.
Words take_values(const Command& command, const Words& words) {
  Words left = {command.name};
  bool options_ended = false;
  for (auto word = words.begin() + 1; word != words.end(); ++word) {
    if (options_ended || word->size() < 2 || word->front() != '-' || is_digit((*word)[1])) {
      store_positional(command, *word);
      left.emplace_back(kStandIn);
      continue;
    }
    options_ended = *word == "--";
    if (options_ended) continue;
    const std::string name = word->substr(0, word->find('='));
    const auto option = std::ranges::find(command.arguments, name, &Argument::name);
    if (option == command.arguments.end() && name != "--help" && name != "-h") {
      throw InputError("there is no option " + quote(name) + "; see `dofsp " + command.name +
                       " --help`, or put -- before a file of that name");
    }
    if (option == command.arguments.end() || std::holds_alternative<bool*>(option->target)) {
      left.push_back(*word);
      continue;
    }
    if (name == *word && word + 1 == words.end())
      throw InputError(name + " needs a value; give " + option->placeholder + " after it");
    store(*option, name == *word ? *++word : word->substr(name.size() + 1));
    left.push_back(name + "=" + kStandIn);
  }
  return left;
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
    Words words(argv + 1, argv + argc);
    if (!words.empty() && (words[0] == "help" || words[0] == "--help" || words[0] == "-h")) {
      words.erase(words.begin());
      words.emplace_back("--help");
    }
    const auto named =
        std::ranges::find(commands, words.empty() ? "" : words.front(), &Command::name);
    if (named != commands.end()) {
      words = take_values(*named, words);
    } else if (words.size() > 1) {
      words.resize(1);
    }
    std::ranges::reverse(words);  // as CLI11 takes them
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
