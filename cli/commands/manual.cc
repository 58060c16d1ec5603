#include <absl/strings/str_replace.h>
#include <fmt/format.h>

#include <memory>

#include "console.h"
#include "values.h"

// The man page and the completion come from the same descriptions as --help.
namespace dofsp::cli {
namespace {

bool is_option(const Argument& argument) { return argument.name.starts_with("--"); }

std::string roff(const std::string& text) {
  return "\\&" + absl::StrReplaceAll(text, {{"\\", "\\e"}, {"-", "\\-"}});
}

std::string man_page() {
  std::string page = R"(.TH DOFSP 1 "" "dofsp )" DOFSP_VERSION R"(" "User Commands"
.SH NAME
dofsp \- find the best options that every party accepts, and reveal nothing else
.SH SYNOPSIS
.B dofsp
.I command
.RI [ options ]
.RI [ file ...]
.SH DESCRIPTION
Each party has a private set of items from a public, scored catalog.
dofsp finds the best items that are in every set.
Without \fB\-\-job\fR, every node runs in one process, which sees every set.
Only a networked run is private, and only against nodes that follow the protocol and do not collude.
.PP
Standard output is the result alone.
The summary, warnings and progress go to standard error.
.SH COMMANDS
)";
  for (const Command& command : all_commands()) {
    page += fmt::format(".SS {}\n{}.\n.PP\n.RS\n{}\n.RE\n", command.name, roff(command.summary),
                        roff(command.example));
    for (const Argument& argument : command.arguments) {
      page += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}.{}\n", roff(argument.name),
                          is_option(argument) ? roff(argument.placeholder) : "",
                          roff(argument.help), argument.required ? " Required." : "");
    }
  }
  return page + R"(.SH EXIT STATUS
.TP
0
A result. A count of 0 is a result.
.TP
1
Nothing in common, or below the threshold.
.TP
2
Bad usage or input.
.TP
3
A peer failed, refused or disagreed.
.SH SEE ALSO
The manual in /usr/share/doc/dofsp.
.PP
Shreya Meel and Sennur Ulukus, "Multi\-Agent Distributed Optimization With Feasible Set Privacy".
)";
}

std::string bash_completion() {
  std::string names;
  std::string cases;
  for (const Command& command : all_commands()) {
    names += command.name + " ";
    std::string options = "--help";
    for (const Argument& argument : command.arguments) {
      if (!is_option(argument)) continue;
      options += " " + argument.name;
      if (argument.placeholder.find('|') == std::string::npos) continue;
      cases += fmt::format("    {}:{}:*) words='{}' ;;\n", command.name, argument.name,
                           absl::StrReplaceAll(argument.placeholder, {{"N|", ""}, {"|", " "}}));
    }
    cases += fmt::format("    {}:*:-*) words='{}' ;;\n", command.name, options);
  }
  return fmt::format(R"sh(_dofsp() {{
  local words='' current=${{COMP_WORDS[COMP_CWORD]}}
  case ${{COMP_WORDS[1]}}:${{COMP_WORDS[COMP_CWORD-1]}}:$current in
{}  esac
  ((COMP_CWORD == 1)) && words='{}--help --version'
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}}
complete -o default -F _dofsp dofsp
)sh",
                     cases, names);
}

}  // namespace

Command manual_command() {
  const auto what = std::make_shared<Value>();
  return {"manual",
          "Print the man page, or the completion for bash",
          "source <(dofsp manual bash)",
          {{"FORM", "man|bash", "Which of the two", what.get(), true}},
          [what] {
            constexpr std::array<std::string_view, 2> kForms = {"man", "bash"};
            print(to_choice<int>("FORM", *what, kForms) == 0 ? man_page() : bash_completion());
            return kExitResult;
          }};
}

}  // namespace dofsp::cli
