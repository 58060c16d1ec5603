#pragma once

#include <string>
#include <vector>

#include "command.h"
#include "dofsp/options.h"

namespace dofsp::cli {

/// The options that say what a group asks.
struct QuestionArguments {
  Value top, quorum, require, maximize_total, minimize_total, scale;
  bool most = false;

  /// A command that does not rank takes the quorum alone.
  void add_to(Command& command, bool ranks = true);
  /// Among parties with these names.
  [[nodiscard]] Question question(const std::vector<std::string>& parties) const;
  /// Among parties that are numbered from 1.
  [[nodiscard]] Question question(std::size_t parties) const;
  /// Throws `InputError` if an option says other than a job's question does.
  void check_agrees(const Question& fixed, const std::vector<std::string>& parties) const;
};

/// The scheme for a question, where none is named.
Scheme default_scheme(const Question& question, std::size_t parties);

}  // namespace dofsp::cli
